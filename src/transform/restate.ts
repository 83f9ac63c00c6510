// A model with extensions, as a plain program and what is left to enforce. Solving and `verify` both start from this.

import { hasSwitches } from "../model/extensions";
import type { CheckedModel, Program } from "../model/program";
import { Activities } from "../proof/activities";
import { padded } from "../structures/arrays";
import { Enlargement } from "./enlarge";
import { atPriorityLevel, type PriorityLevel, priorityLevelsOf } from "./priority-levels";
import { pieceAt, type Switches, switchesOf, withoutSwitches } from "./switches";

/** A miss is noise while neither it nor its price comes to this. */
const NEGLIGIBLE_MISS = 1e-9;

/** A column that makes up what a soft row misses on one side. */
export interface MissColumn {
  readonly row: number;
  readonly column: number;
  /** Its coefficient: 1 to reach the row's min, and −1 to come down to its max. */
  readonly sign: 1 | -1;
}

/** The program with a column after its own for each side of each soft row. */
export function withMissColumns(program: Program, soft: Float64Array | undefined): [Program, MissColumn[]] {
  const larger = new Enlargement(program);
  const misses: MissColumn[] = [];
  soft?.forEach((price, row) => {
    for (const sign of [1, -1] as const) {
      if (price === Infinity || !Number.isFinite((sign > 0 ? program.rowMin : program.rowMax)[row])) continue;
      const column = larger.column(Infinity, 0, price);
      larger.entry(row, column, sign);
      misses.push({ row, column, sign });
    }
  });
  return [larger.build(), misses];
}

export class Restatement {
  /** The model's rows and columns and then the miss columns, at the first level, and without the switches. */
  readonly program: Program;
  readonly misses: readonly MissColumn[];
  /** The first has the prices of the misses. */
  readonly levels: readonly PriorityLevel[];
  /** Absent when the model has none, or they are relaxed. */
  readonly switches: Switches | undefined;

  constructor(
    private readonly model: CheckedModel,
    relax = false,
  ) {
    const [first, ...later] = priorityLevelsOf(model);
    const [elastic, misses] = withMissColumns(atPriorityLevel(model.program, first), model.extensions?.soft);
    const switches = hasSwitches(model.extensions) ? switchesOf(model) : undefined;
    const open = switches ? withoutSwitches(elastic, switches) : elastic;
    this.program = relax ? { ...open, integer: undefined } : open;
    this.misses = misses;
    this.levels = [{ ...first, cost: elastic.cost, hessian: elastic.hessian }, ...later];
    this.switches = relax ? undefined : switches;
  }

  /** The program with the limits that the switches impose at a point. */
  pieceAt(x: Float64Array, ray?: Float64Array): Program {
    return this.switches ? pieceAt(this.program, this.switches, x, ray) : this.program;
  }

  /** The model's variables, followed by the least misses that they allow. */
  withMisses(own: Float64Array): Float64Array {
    const x = padded(own, this.program.matrix.cols);
    if (this.misses.length === 0) return x;
    const { rowMin, rowMax, cost } = this.pieceAt(x);
    const activities = new Activities(this.model.program, own);
    for (const { row, column, sign } of this.misses) {
      const limit = sign > 0 ? rowMin[row] : rowMax[row];
      const miss = sign * activities.distanceTo(row, limit);
      if (miss > activities.rounding(row, limit) && miss * Math.max(1, cost[column]) > NEGLIGIBLE_MISS)
        x[column] = miss;
    }
    return x;
  }

  /** For each row, what a point of the program misses it by. */
  missesByRow(x: Float64Array): Float64Array {
    const byRow = new Float64Array(this.program.matrix.rows);
    for (const { row, column } of this.misses) byRow[row] += x[column];
    return byRow;
  }
}
