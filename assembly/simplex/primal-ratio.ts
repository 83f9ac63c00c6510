import { greater } from "../platform";
import { LEAST_ROOM, Tableau } from "./tableau";

/** How far basic variable r can go before its bound, when it falls at the rate α. Negative if it is beyond it. */
export function roomOf(t: Tableau, r: i32, alpha: f64): f64 {
  return alpha > 0 ? t.xB[r] - t.lowerB[r] : t.upperB[r] - t.xB[r];
}

/**
 * Harris's ratio test for a step xB −= θ·sign·column: the position with the largest pivot among those that block
 * within the tolerance, or −1 if none does up to θ = `longest`.
 */
export function blockingPosition(t: Tableau, sign: f64, longest: f64, smallestPivot: f64): i32 {
  const index = t.column.index;
  const value = t.column.value;
  const count = t.column.count;
  const tolerance = t.primalTolerance;
  let reach = longest;
  for (let e = 0; e < count; e++) {
    const alpha = sign * value[index[e]];
    const size = Math.abs(alpha);
    const room = roomOf(t, index[e], alpha) + tolerance;
    if (room < reach * size && size > smallestPivot) reach = greater(room, LEAST_ROOM * tolerance) / size;
  }
  if (reach >= longest) return -1;
  let best = -1;
  let largest = smallestPivot;
  for (let e = 0; e < count; e++) {
    const alpha = sign * value[index[e]];
    const size = Math.abs(alpha);
    if (size > largest && roomOf(t, index[e], alpha) <= reach * size * (1 + 1e-15)) {
      largest = size;
      best = index[e];
    }
  }
  return best;
}
