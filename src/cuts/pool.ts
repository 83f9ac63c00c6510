import { norm } from "../numeric/numbers";
import { weightOf } from "../numeric/random";
import type { Halfspace } from "./cut";

/** A simplex takes at once a cut for each coordinate of y, as a vertex rests on no more, and this many extra. */
const SIMPLEX_SPARE = 100;

type Test<Source> = (cut: Halfspace<Source>) => boolean;

/** A hash of a cut's numbers. The opposite cut has the opposite hash. */
function keyOf({ index, value, sign, limit }: Halfspace<unknown>): number {
  let sum = 0;
  for (let p = 0; p < index.length; p++) sum += value[p] * weightOf(index[p]);
  return sign * sum + limit * Math.PI;
}

/** Whether a = factor·b. */
function isMultiple(a: Halfspace<unknown>, factor: number, b: Halfspace<unknown> | undefined): boolean {
  if (b === undefined || a.limit !== factor * b.limit || a.index.length !== b.index.length) return false;
  const sign = factor * a.sign * b.sign;
  return a.index.every((i, p) => i === b.index[p] && a.value[p] === sign * b.value[p]);
}

/** The `count` cuts that y violates most, and the others. */
export function deepest<Cut extends Halfspace<unknown>>(cuts: Cut[], y: Float64Array, count: number): [Cut[], Cut[]] {
  if (cuts.length <= count) return [cuts, []];
  const depth = Float64Array.from(cuts, (cut) => cut.excess(y) / norm(cut.value) || 0);
  const least = depth.slice().sort()[cuts.length - count];
  let ties = count - depth.reduce((above, value) => above + (value > least ? 1 : 0), 0);
  const chosen: Cut[] = [];
  const others: Cut[] = [];
  cuts.forEach((cut, k) => {
    (depth[k] > least || (depth[k] === least && ties-- > 0) ? chosen : others).push(cut);
  });
  return [chosen, others];
}

/** Knows every cut in use, so that none is taken twice, and stores those that wait outside the master. */
export class Pool<Source> {
  waiting: Halfspace<Source>[] = [];
  private readonly known = new Map<number, Halfspace<Source>>();

  /**
   * Beyond its capacity it forgets the cuts that have waited longest. Those whose source is in `given` were stated in
   * advance, so the oracle may not know them, and they are never forgotten.
   */
  constructor(
    private readonly capacity = Infinity,
    private readonly given: ReadonlySet<unknown> = new Set(),
  ) {}

  /** Records the cuts, and returns those that were not known. Two that make an equality are linked to each other. */
  learn(cuts: readonly Halfspace<Source>[]): Halfspace<Source>[] {
    return cuts.filter((cut) => {
      cut.key = keyOf(cut);
      if (isMultiple(cut, 1, this.known.get(cut.key))) return false;
      const opposite = this.known.get(-cut.key);
      if (opposite && isMultiple(cut, -1, opposite)) {
        cut.isImplicitEquality = opposite.isImplicitEquality = true;
        [cut.opposite, opposite.opposite] = [opposite, cut];
      }
      this.known.set(cut.key, cut);
      return true;
    });
  }

  store(cuts: readonly Halfspace<Source>[]): void {
    for (const cut of cuts) this.waiting.push(cut);
    let excess = this.waiting.length - this.capacity - 2 * this.given.size;
    if (excess <= 0) return;
    this.waiting = this.waiting.filter((cut) => {
      if (this.given.has(cut.source) || excess-- <= 0) return true;
      this.known.delete(cut.key);
      return false;
    });
  }

  /** Returns at most `count` of the new cuts that pass the test, those that y violates most, and stores the others. */
  sift(cuts: Halfspace<Source>[], y: Float64Array, test: Test<Source>, count = y.length + SIMPLEX_SPARE) {
    const passing: Halfspace<Source>[] = [];
    const failing: Halfspace<Source>[] = [];
    for (const cut of cuts) (test(cut) ? passing : failing).push(cut);
    const [chosen, others] = deepest(passing, y, count);
    this.store(failing.concat(others));
    return chosen;
  }

  /** Takes out at most `count` of the waiting cuts that pass the test: those that y violates most. */
  recall(y: Float64Array, test: Test<Source>, count = y.length + SIMPLEX_SPARE): Halfspace<Source>[] {
    const [chosen] = deepest(this.waiting.filter(test), y, count);
    if (chosen.length === 0) return chosen;
    const leaving = new Set(chosen);
    this.waiting = this.waiting.filter((cut) => !leaving.has(cut));
    return chosen;
  }
}
