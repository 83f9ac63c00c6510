// The rival for traffic: path-based gradient projection (Jayakrishnan, Tsai, Prashker and Rajadhyaksha, 1994), with
// link times updated after every shift, and with extra passes over the known paths between searches.
import type { FlowProblem } from "../../src/applications";
import { ShortestPaths } from "../../src/applications/common/structures/graph";

interface Path {
  readonly links: Int32Array;
  flow: number;
}

/** Solves a problem with BPR's usual delays until (total time − shortest time) / objective is at most `gap`. */
export function gradientProjection({ nodes, links, demands }: FlowProblem, gap: number, extraPasses: number) {
  const tree = ShortestPaths.over(nodes, links);
  const free = Float64Array.from(links, ({ time }) => time);
  const capacity = Float64Array.from(links, (link) => link.capacity);
  const [flows, slopes, times] = [new Float64Array(links.length), new Float64Array(links.length), free.slice()];
  const add = (link: number, change: number) => {
    flows[link] = Math.max(0, flows[link] + change);
    const load = flows[link] / capacity[link];
    const cubed = 0.15 * free[link] * load * load * load;
    times[link] = free[link] + cubed * load;
    slopes[link] = (4 * cubed) / capacity[link];
  };
  const timeOf = (path: Path) => {
    let time = 0;
    for (let p = 0; p < path.links.length; p++) time += times[path.links[p]];
    return time;
  };

  const side = new Int8Array(links.length);
  const shift = (slow: Path, quick: Path) => {
    for (const link of slow.links) side[link]--;
    for (const link of quick.links) side[link]++;
    let [saving, slope] = [0, 0];
    for (const path of [slow, quick]) {
      for (const link of path.links) {
        saving -= side[link] * times[link];
        if (side[link] !== 0) slope += slopes[link];
      }
    }
    const moved = saving > 0 ? Math.min(slow.flow, saving / slope) : 0;
    slow.flow -= moved;
    quick.flow += moved;
    for (const path of [slow, quick]) {
      for (const link of path.links) {
        if (side[link] !== 0 && moved > 0) add(link, side[link] * moved);
        side[link] = 0;
      }
    }
  };
  const equalise = (pair: { paths: Path[] }) => {
    const pathTimes = pair.paths.map(timeOf);
    const quick = pair.paths[pathTimes.indexOf(Math.min(...pathTimes))];
    for (const path of pair.paths) if (path !== quick) shift(path, quick);
    pair.paths = pair.paths.filter(({ flow }) => flow > 0);
  };

  const pairs = demands.map(({ from, to, amount }) => ({ from, to, amount, paths: [] as Path[] }));
  const byOrigin = new Map(pairs.map(({ from }) => [from, [] as typeof pairs]));
  for (const pair of pairs) byOrigin.get(pair.from)?.push(pair);
  const isInTree = (path: Path) => path.links.every((link) => tree.arriving[links[link].to] === link);
  for (let rounds = 1; ; rounds++) {
    for (const [origin, served] of byOrigin) {
      tree.search(origin, times, {});
      for (const pair of served) {
        const flow = rounds === 1 ? pair.amount : 0;
        if (!pair.paths.some(isInTree)) pair.paths.push({ links: Int32Array.from(tree.pathTo(pair.to)), flow });
        if (rounds === 1) for (const link of pair.paths[0].links) add(link, flow);
        if (pair.paths.length > 1) equalise(pair);
      }
    }
    for (let pass = 0; pass < extraPasses; pass++) for (const pair of pairs) if (pair.paths.length > 1) equalise(pair);

    let excess = flows.reduce((total, flow, link) => total + flow * times[link], 0);
    for (const [origin, served] of byOrigin) {
      tree.search(origin, times, {});
      for (const { to, amount } of served) excess -= amount * tree.distance[to];
    }
    const objective = flows.reduce((total, flow, link) => total + (flow * (4 * free[link] + times[link])) / 5, 0);
    if (excess <= gap * objective) return { objective, flows, rounds };
  }
}
