// The two families on which Mitchell found interior cutting planes to overtake the simplex as the instances grew.
import type { IsingProblem, OrderingProblem } from "../../src/applications";
import { range } from "../../src/applications/common/structures/lists";
import { seeded } from "../../test/support/random";

/** A hidden order, with weights up to 99 along it and up to 39 against it. A tenth of them are zero. */
export function noisyOrder(items: number, seed = 1): OrderingProblem {
  const random = seeded(seed);
  const place = random.permutation(items);
  const weight = (i: number, j: number) => (random.chance(0.1) ? 0 : random.integer(0, place[i] < place[j] ? 99 : 39));
  return { weights: range(items).map((i) => range(items).map((j) => weight(i, j))) };
}

/** A square lattice on a torus, with bonds of 1 and −1. */
export function spinGlass(side: number, seed = 1): IsingProblem {
  const random = seeded(seed);
  const nodes = side * side;
  const edges = range(nodes).flatMap((from) =>
    [from - (from % side) + ((from + 1) % side), (from + side) % nodes].map((to) => ({
      from,
      to,
      weight: random.chance(0.5) ? 1 : -1,
    })),
  );
  return { nodes, edges };
}
