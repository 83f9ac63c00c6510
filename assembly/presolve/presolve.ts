// Presolve: a smaller model from whose solution that of the original follows. This file has the order of the rules, and
// rules.ts lists them. One round, `reduceOnce`, does the following, and applies the rules for single rows and columns
// after each step until nothing changes.
//
// 1. Fix the dominated columns.
// 2. Substitute the columns that are implied free, the shortest first.
// 3. Merge parallel rows and columns, and fold slack columns into their rows.
// 4. Drop the rows that other rows imply.
// 5. If all that removed little, drop the dependent equations.
//
// Each rule records on a stack what postsolve.ts needs to undo it. In this folder a "line" is a row or a column, and a
// "slot" numbers both in one range: the columns first, and then the rows.
//
// Andersen and Andersen, "Presolving in linear programming" (1995). Achterberg, Bixby, Gu, Rothberg and Weninger,
// "Presolve reductions in mixed integer programming" (2020).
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
/** Columns up to this length are substituted first, since that adds no entries. */
const LONGEST_EARLY_COLUMN: i32 = 2;

/** Applies the rules for single rows and columns until nothing changes. */
function applyLocalRules(d: WorkingModel): void {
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
  applyLocalRules(d);
  const before = d.size;
  removeDominatedColumns(d);
  applyLocalRules(d);
  substituteFreeColumns(d, 1, LONGEST_EARLY_COLUMN);
  applyLocalRules(d);
  substituteFreeColumns(d, LONGEST_EARLY_COLUMN + 1, LONGEST_FREE_COLUMN);
  removeParallelLines(d);
  applyLocalRules(d);
  removeSlackColumns(d);
  removeImpliedRows(d);
  applyLocalRules(d);
  if (hasShrunk(d, before)) return true;
  // Dropping the root of a network leaves singleton columns, from which much can follow.
  const beforeElimination = d.size;
  removeDependentRows(d);
  if (d.size === beforeElimination) return false;
  removeDominatedColumns(d);
  applyLocalRules(d);
  substituteFreeColumns(d, 1, LONGEST_EARLY_COLUMN);
  applyLocalRules(d);
  return hasShrunk(d, beforeElimination);
}

function hasShrunk(d: WorkingModel, before: i32): bool {
  return ((before - d.size) as f64) > WORTH_A_ROUND * Math.sqrt(before as f64) && !d.isHalted;
}
