// Flows with smooth costs, by gradient projection on paths (Bertsekas 1982; Jayakrishnan and others 1994). Each round:
//
// 1. Grow a shortest path tree from each origin, all at the same travel times. That proves a Lagrangian bound.
// 2. Give each demand its shortest path, if it lacks it.
// 3. Move flow among the paths so far, nearly to their best flows (swaps.ts).
import { dot } from "../../model/sparse";
import type { Assignment } from "./assignment";
import { Load } from "./delays";
import { PathSet } from "./paths";
import { Swaps } from "./swaps";

/** A round balances its paths until this share of the gap is left. Any more would be undone by the next paths. */
const BALANCED = 0.05;
/** A gap that has not halved in this many rounds is held up by rounding, or by queues that are nearly full. */
const MOST_IDLE_ROUNDS = 40;
/**
 * The objective is flat at its minimum, so the tolerance leaves the flows less exact than itself. A small network goes
 * on until its rounds have visited this many links, which takes a few milliseconds.
 */
const FREE_WORK = 100_000;
/** Times that agree to this share differ only by the rounding of their sums. */
const SETTLED = 1e-14;

/** Improves on these paths, which it uses up, until the gap is within the tolerance. Returns the last ones. */
export async function project(assignment: Assignment, start: PathSet, tolerance: number): Promise<PathSet> {
  const { routing, series } = assignment;
  const { monitor } = series;
  const { demands, tree, costs } = routing;
  const swaps = new Swaps(costs.price.length);
  let [paths, spare] = [start, new PathSet()];
  let work = 0;
  let [record, waited] = [Infinity, 0];
  for (let flows = assignment.offer(paths); waited++ < MOST_IDLE_ROUNDS; flows = assignment.offer(paths)) {
    const load = new Load(costs, flows);
    const lengths = routing.withoutClosed(load.times);
    const next = (assignment.holds(spare) ? new PathSet() : spare).clear(paths);
    let path = 0;
    const paid = await routing.search(lengths, series, (first, end) => {
      for (let demand = first; demand < end; demand++) {
        let shortest = Infinity;
        for (; path < paths.size && paths.demand[path] === demand; path++) {
          if (paths.flow[path] > 0) shortest = Math.min(shortest, next.copy(paths, path, lengths));
        }
        const { to } = demands[demand];
        if (tree.distance[to] < shortest) next.trace(tree, to, demand, 0);
      }
    });
    if (paid === undefined) break;
    monitor.oracleCalls++;
    series.prove(routing.bound(load.times, paid));
    const spent = dot(flows, load.times);
    const gap = spent - paid;
    assignment.measure(paths, gap / (spent || 1));
    work += routing.origins * flows.length + next.start[next.size];
    if (work > FREE_WORK && series.isWithin(gap, tolerance) && series.closed(tolerance)) break;
    if ((await series.report()) || gap <= SETTLED * spent) break;
    if (gap < record / 2) [record, waited] = [gap, 0];
    [paths, spare] = [next, paths];
    await swaps.balance(paths, load, BALANCED * gap, series);
  }
  return paths;
}
