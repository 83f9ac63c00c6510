// How far one number of the program can move while an optimal basis stays optimal.
import { F64, greater, lesser } from "../platform";
import { roomOf } from "./primal-ratio";
import { Tableau } from "./tableau";

/** An entry of the tableau below this is taken for rounding error, and limits nothing. */
const NOISE: f64 = 1e-11;

/** Sets min[j] and max[j] to the ends of the unscaled range of column j's cost. */
export function rangeCost(t: Tableau, j: i32, min: F64, max: F64): void {
  let down: f64 = Infinity;
  let up: f64 = Infinity;
  if (t.position[j] >= 0) {
    // Raising the cost by δ gives d − δ·α.
    t.computeRho(t.position[j]);
    t.computeRow();
    for (let e = 0; e < t.row.count; e++) {
      const k = t.row.index[e];
      const alpha = t.row.value[e];
      if (Math.abs(alpha) <= NOISE) continue;
      const room = greater(t.d[k] * t.move[k], 0) / Math.abs(alpha);
      if (t.isFree(k) || alpha * t.move[k] > 0) up = lesser(up, room);
      if (t.isFree(k) || alpha * t.move[k] < 0) down = lesser(down, room);
    }
  } else {
    const room = greater(t.d[j] * t.move[j], 0);
    if (t.isFree(j) || t.move[j] > 0) down = room;
    if (t.isFree(j) || t.move[j] < 0) up = room;
  }
  min[j] = (t.cost[j] - down) / t.scale[j];
  max[j] = (t.cost[j] + up) / t.scale[j];
}

/** The same for the limit that row i is nearer to. The two limits of an equality move together. */
export function rangeLimit(t: Tableau, i: i32, min: F64, max: F64): void {
  const k = t.cols + i;
  const value = t.value(k);
  const fixed = t.min[k] === t.max[k];
  let down: f64 = Infinity;
  let up: f64 = Infinity;
  if (t.min[k] > -Infinity || t.max[k] < Infinity) {
    const atMax = t.max[k] - value < value - t.min[k];
    if (t.position[k] >= 0) {
      if (fixed || atMax) down = 0;
      if (fixed || !atMax) up = 0;
    } else {
      if (!fixed && atMax) down = value - t.min[k];
      if (!fixed && !atMax) up = t.max[k] - value;
      t.computeColumn(k);
      up = lesser(up, reach(t, 1));
      down = lesser(down, reach(t, -1));
    }
  }
  min[i] = (value - down) * t.scale[k];
  max[i] = (value + up) * t.scale[k];
}

/** The longest step xB −= θ·sign·column that stays within the bounds. */
function reach(t: Tableau, sign: f64): f64 {
  let longest: f64 = Infinity;
  for (let e = 0; e < t.column.count; e++) {
    const r = t.column.index[e];
    const alpha = sign * t.column.value[r];
    if (Math.abs(alpha) > NOISE) longest = lesser(longest, greater(roomOf(t, r, alpha), 0) / Math.abs(alpha));
  }
  return longest;
}
