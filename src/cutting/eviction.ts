// Which cuts leave a full master. A cut that is many Dikin radii from the centre hardly affects it.
import type { Halfspace } from "../cuts/cut";
import type { Iterate } from "./iterate";

/** For each coordinate, the cut that adds most to its row of A x. Without it, that row might be left with none. */
function essentialCuts<Cut extends Halfspace<unknown>>({ x, y }: Iterate, held: readonly Cut[]): Set<Cut> {
  const most = new Float64Array(y.length);
  const cuts = new Array<Cut>(y.length);
  for (const cut of held) {
    const { index, value, column } = cut;
    for (let p = 0; p < index.length; p++) {
      const share = x[column] * Math.abs(value[p]);
      if (share <= most[index[p]]) continue;
      most[index[p]] = share;
      cuts[index[p]] = cut;
    }
  }
  return new Set(cuts);
}

/** All but the `kept` cuts that matter most: those that are the fewest Dikin radii from the point. */
export function staleCuts<Cut extends Halfspace<unknown>>(iterate: Iterate, held: readonly Cut[], kept: number): Cut[] {
  const distance = iterate.radii("held", iterate.columns.length);
  const needed = essentialCuts(iterate, held);
  const { s } = iterate;
  for (const cut of held)
    distance[cut.column] = cut.isImplicitEquality || needed.has(cut) ? 0 : s[cut.column] / distance[cut.column];
  return held.toSorted((a, b) => distance[a.column] - distance[b.column] || 0).slice(kept);
}
