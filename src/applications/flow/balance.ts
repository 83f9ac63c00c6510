import type { Monitor } from "../../model/monitor";
import { sum } from "../common/lists";
import type { LoadedPath, Routing } from "./routing";

const SWEEPS = 40;
const HALVINGS = 30;

/** Moves flow from one path to a quicker one, by a Newton step on the difference between their times. */
function shift(routing: Routing, flows: Float64Array, slow: LoadedPath, quick: LoadedPath): void {
  const relieved = slow.links.filter((link) => !quick.links.includes(link));
  const burdened = quick.links.filter((link) => !slow.links.includes(link));
  const saving = (moved: number) =>
    sum(relieved, (link) => routing.marginal(link, flows[link] - moved)) -
    sum(burdened, (link) => routing.marginal(link, flows[link] + moved));
  const first = saving(0);
  const steepness = sum(
    [...relieved, ...burdened],
    (link) => routing.costs[link].congestion?.steepness(flows[link]) ?? 0,
  );
  if (!(first > 0) || burdened.some((link) => routing.costs[link].limit === 0)) return;
  let moved = Math.min(slow.flow, first / steepness);
  for (let k = 0; k < HALVINGS && saving(moved) < -first / 2; k++) moved /= 2;
  slow.flow -= moved;
  quick.flow += moved;
  for (const link of relieved) flows[link] = Math.max(0, flows[link] - moved);
  for (const link of burdened) flows[link] += moved;
}

/**
 * Evens out the times of each demand's paths, without looking for new ones. The objective is flat at its minimum, so a
 * gap of 1e-6 settles the flows to about 1e-3 only. This is to the master's answer what crossover is to an interior one.
 */
export function balance(routing: Routing, paths: readonly LoadedPath[], monitor: Monitor): LoadedPath[] {
  const balanced = paths.map((path) => ({ ...path }));
  const choices = routing.demands.map((): LoadedPath[] => []);
  for (const path of balanced) choices[path.demand].push(path);
  const contested = choices.filter((options) => options.length > 1);
  const flows = routing.load(balanced);
  for (let sweep = 0; sweep < SWEEPS && !monitor.interruption(); sweep++) {
    for (const options of contested) {
      const times = options.map(({ links }) => sum(links, (link) => routing.marginal(link, flows[link])));
      const quick = options[times.indexOf(Math.min(...times))];
      for (const slow of options) if (slow !== quick && slow.flow > 0) shift(routing, flows, slow, quick);
    }
  }
  return balanced.filter(({ flow }) => flow > 0);
}
