import type { FlowLink, FlowProblem } from "../../src/applications";
import { seeded } from "../../test/support/random";

/**
 * A square grid of two-way streets, of which every fourth is a faster and wider avenue, with trips between pairs of
 * zones. At a `load` of 1 the busiest streets carry well over their capacity.
 */
export function city({ side = 20, pairs = 1400, load = 1, seed = 1 } = {}): FlowProblem {
  const random = seeded(seed);
  const nodes = side * side;
  const links: FlowLink[] = [];
  const street = (a: number, b: number, line: number) => {
    const avenue = line % 4 === 2;
    const time = random.between(1, 2) * (avenue ? 0.6 : 1);
    const capacity = Math.round(random.between(600, 1000) * (avenue ? 2.5 : 1));
    links.push({ from: a, to: b, time, capacity }, { from: b, to: a, time, capacity });
  };
  for (let node = 0; node < nodes; node++) {
    const [row, column] = [Math.floor(node / side), node % side];
    if (column + 1 < side) street(node, node + 1, row);
    if (row + 1 < side) street(node, node + side, column);
  }

  const zones = random.permutation(nodes).slice(0, Math.ceil(2 * Math.sqrt(pairs)));
  const all = zones.flatMap((from) => zones.filter((to) => to !== from).map((to) => ({ from, to })));
  const mean = (load * 4000 * side) / pairs;
  const demands = random
    .permutation(all.length)
    .slice(0, pairs)
    .map((k) => ({ ...all[k], amount: Math.ceil(mean * random.between(0.2, 1.8)) }));
  return { nodes, links, demands };
}
