// From a solution of the reduced model to one of the original, by undoing the stack from its end.
import { AT_MAX, AT_MIN, BASIC, Lp, Solution } from "../model/lp";
import { copyF64, F64, greater, lesser, newF64 } from "../platform";
import { undoFixing, undoForcingColumn } from "./columns";
import { undoPinning, undoTransferring } from "./limits";
import { undoMerging } from "./merging";
import { FIXING, FORCING_COLUMN, FORCING_ROW, PINNING, Replay, SUBSTITUTING, TRANSFERRING } from "./postsolve-stack";
import { Reduction } from "./reduction";
import { undoForcingRow } from "./rows";
import { undoSubstituting } from "./substitution";
import { CLOSE, finite } from "./tolerances";

/** With `isCertificate`, x is a ray and y a Farkas vector; either may be zero. */
export function postsolve(reduction: Reduction, reduced: Solution, isCertificate: bool): Solution {
  const lp = reduction.original;
  const replay = new Replay(reduction.stack, lp.rows, lp.cols);
  replay.hasBasis = reduced.hasBasis;
  replay.isCertificate = isCertificate;
  scatter(reduction, reduced, replay);
  while (replay.at > 0) undoStep(replay);
  if (replay.hasBasis) settleNonbasic(lp, replay);
  else if (!isCertificate) clampToBounds(lp, replay.x);
  const solution = new Solution(lp.rows, 0);
  solution.x = replay.x;
  copyF64(replay.dual, lp.cols, solution.y, 0, lp.rows);
  solution.basis = replay.status;
  solution.hasBasis = replay.hasBasis;
  return solution;
}

function undoStep(replay: Replay): void {
  const kind = replay.takeInt();
  if (kind === FIXING) undoFixing(replay);
  else if (kind === TRANSFERRING) undoTransferring(replay);
  else if (kind === SUBSTITUTING) undoSubstituting(replay);
  else if (kind === FORCING_ROW) undoForcingRow(replay);
  else if (kind === FORCING_COLUMN) undoForcingColumn(replay);
  else if (kind === PINNING) undoPinning(replay);
  else undoMerging(replay);
}

/** Puts the reduced solution and its reduced costs in their original places. */
function scatter(reduction: Reduction, solution: Solution, replay: Replay): void {
  const lp = reduction.reduced;
  const y = newF64(lp.rows);
  for (let i = 0; i < lp.rows; i++) {
    // A dual that presses on an absent limit is noise, and the final check takes it as zero too.
    if (finite(solution.y[i] > 0 ? lp.rowMin[i] : lp.rowMax[i])) y[i] = solution.y[i];
    const slot = replay.cols + reduction.rows[i];
    replay.dual[slot] = y[i];
    replay.status[slot] = solution.basis[lp.cols + i];
  }
  const start = lp.matrix.start;
  const index = lp.matrix.index;
  const value = lp.matrix.value;
  for (let j = 0; j < lp.cols; j++) {
    let reducedCost: f64 = replay.isCertificate ? 0 : lp.cost[j];
    let size: f64 = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const term = value[p] * y[index[p]];
      reducedCost -= term;
      size += Math.abs(term);
    }
    const slot = reduction.columns[j];
    replay.x[slot] = solution.x[j];
    replay.dual[slot] = Math.abs(reducedCost) <= CLOSE * size ? 0 : reducedCost;
    replay.status[slot] = solution.basis[j];
  }
}

/** Where two limits are equal the dual names the side, and a nonbasic variable sits exactly on its bound. */
function settleNonbasic(lp: Lp, replay: Replay): void {
  const n = lp.cols;
  const status = replay.status;
  for (let slot = 0; slot < status.length; slot++) {
    if (status[slot] === BASIC) continue;
    const isFixed = slot < n ? lp.min[slot] === lp.max[slot] : lp.rowMin[slot - n] === lp.rowMax[slot - n];
    if (isFixed) status[slot] = replay.dual[slot] < 0 ? AT_MAX : AT_MIN;
    if (slot >= n) continue;
    // The duals of a stopped run can name a side that has no bound.
    if (status[slot] === AT_MIN && finite(lp.min[slot])) replay.x[slot] = lp.min[slot];
    if (status[slot] === AT_MAX && finite(lp.max[slot])) replay.x[slot] = lp.max[slot];
  }
}

/** A substituted variable inherits its row's residual. That is small beside the row's terms, so it goes back there. */
function clampToBounds(lp: Lp, x: F64): void {
  for (let j = 0; j < lp.cols; j++) x[j] = greater(lp.min[j], lesser(lp.max[j], x[j]));
}
