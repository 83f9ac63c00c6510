// The order in which the rules run.
import { reduceColumn } from "./columns";
import { removeDependentRows } from "./dependent";
import { removeDominatedColumns, removeImpliedRows } from "./implied";
import { removeSlackColumns } from "./merging";
import { removeParallelLines } from "./parallel";
import { reduceRow } from "./rows";
import { substituteFreeColumns } from "./substitution";
import { WorkingModel } from "./working-model";

/**
 * A round sweeps the whole model, so another follows only one that removed this many rows and columns per √size.
 * That is a falling share, because the time of a solve grows faster than the time of a sweep.
 */
const WORTH_A_ROUND: f64 = 2;
/** Long lines get this many turns each time the agendas are worked off. */
const LONG_LINE_TURNS: i32 = 6;
/** A longer column nearly always brings too much fill. */
const LONGEST_FREE_COLUMN: i32 = 40;

/** Applies the rules for single rows and columns until nothing changes. */
function settle(d: WorkingModel): void {
  const rows = d.rowAgenda;
  const columns = d.columnAgenda;
  for (let turn = 0; turn < LONG_LINE_TURNS; turn++) {
    rows.admit();
    columns.admit();
    if (rows.isEmpty && columns.isEmpty) return;
    while (!rows.isEmpty || !columns.isEmpty) {
      while (!columns.isEmpty) {
        const j = columns.take();
        if (d.columnGone[j] === 0) reduceColumn(d, j);
      }
      while (!rows.isEmpty) {
        if (d.isHalted) return;
        const i = rows.take();
        if (d.rowGone[i] === 0) reduceRow(d, i);
      }
    }
  }
}

/** Applies every rule, the cheaper ones first, and says whether another round is worth its time. */
export function reduceOnce(d: WorkingModel): bool {
  settle(d);
  const before = d.size;
  removeDominatedColumns(d);
  settle(d);
  substituteFreeColumns(d, 1, 2);
  settle(d);
  substituteFreeColumns(d, 3, LONGEST_FREE_COLUMN);
  removeParallelLines(d);
  settle(d);
  removeSlackColumns(d);
  removeImpliedRows(d);
  settle(d);
  if (hasShrunk(d, before)) return true;
  // Dropping the root of a network leaves singleton columns, from which much can follow.
  const beforeElimination = d.size;
  removeDependentRows(d);
  if (d.size === beforeElimination) return false;
  removeDominatedColumns(d);
  settle(d);
  substituteFreeColumns(d, 1, 2);
  settle(d);
  return hasShrunk(d, beforeElimination);
}

function hasShrunk(d: WorkingModel, before: i32): bool {
  return ((before - d.size) as f64) > WORTH_A_ROUND * Math.sqrt(before as f64) && !d.isHalted;
}
