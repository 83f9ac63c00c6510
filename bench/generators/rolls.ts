import type { CuttingStockProblem } from "../../src/applications";
import { range, sum } from "../../src/applications/common/structures/lists";
import { seeded } from "../../test/support/random";

/** An order that fits in `rolls` rolls, since it was made by cutting each into three or four pieces and some `waste`. */
export function plantedOrder({ rolls = 56, capacity = 100_000, waste = 0.008, pieces = [3, 4], seed = 1 } = {}) {
  const random = seeded(seed);
  const sizes = range(rolls).flatMap(() => {
    const used = Math.round(capacity * (1 - 2 * waste * random.between(0, 1)));
    const shares = range(pieces[random.integer(0, pieces.length - 1)]).map(() => random.between(1, 1.6));
    const cut = shares.slice(1).map((share) => Math.round((used * share) / sum(shares, Number)));
    return [...cut, used - sum(cut, Number)];
  });
  return { capacity, items: sizes.map((size) => ({ size })) } satisfies CuttingStockProblem;
}
