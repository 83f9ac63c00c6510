import { ask, type Loop, type Run } from "../../coroutine/run";
import { Halfspace, type MasterColumn, VIOLATION } from "../../cuts/cut";
import { Pool } from "../../cuts/pool";
import { clamped } from "../../cuts/region";
import { relativeGap } from "../../model/answer";

/** Minimise Σ cost·λ + offset over rowMin ≤ Σ column·λ ≤ rowMax and λ ≥ 0. */
export interface ColumnProgram<Column> {
  readonly rowMin: Float64Array;
  readonly rowMax: Float64Array;
  readonly columns: readonly Column[];
  readonly offset?: number;
}

export interface PriceQuery {
  readonly y: Float64Array;
  /** y proves the restricted master infeasible: return the columns with y·a > 0, whatever they cost. */
  readonly farkas: boolean;
  /** The master has nearly converged, so a partial reply is of little use. */
  readonly needsBound: boolean;
  /** While an integer solution is being rounded: how much of each row is still needed. */
  readonly remaining?: Float64Array | undefined;
}

export interface Priced<Column> {
  readonly columns: readonly Column[];
  /** A lower bound on the whole program. */
  readonly bound?: number | undefined;
  /** The search was incomplete, so that finding no column proves nothing. */
  readonly partial?: boolean;
}

export type ColumnLoop<Result, Column> = Loop<PriceQuery, Result, Priced<Column>>;

export function dualCuts<Column extends MasterColumn>(columns: readonly Column[]): Halfspace<Column>[] {
  return columns.map((column) => new Halfspace(column, 1, column.cost, column));
}

/** The oracle of a column program, with what it has told us so far: the columns, and the best bound. */
export class Pricing<Column extends MasterColumn> {
  readonly pool = new Pool<Column>();
  /** The signs that the multipliers may take. */
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** Each row's limit: the lower one if it has both. */
  readonly target: Float64Array;
  bound = -Infinity;
  /** The multipliers that gave the bound. */
  y: Float64Array | undefined;

  constructor(
    readonly program: ColumnProgram<Column>,
    readonly run: Run,
  ) {
    this.min = program.rowMax.map((limit) => (limit < Infinity ? -Infinity : 0));
    this.max = program.rowMin.map((limit) => (limit > -Infinity ? Infinity : 0));
    this.target = program.rowMin.map((min, i) => (min > -Infinity ? min : this.min[i] < 0 ? program.rowMax[i] : 0));
  }

  /** Whether the row is an inequality that holds without any column. */
  isOptional(row: number): boolean {
    const { rowMin, rowMax } = this.program;
    return rowMin[row] <= 0 && rowMax[row] >= 0 && rowMin[row] < rowMax[row];
  }

  /** The first rows of y, with the wrong signs removed. */
  signed(y: Float64Array): Float64Array {
    return clamped(y, this);
  }

  /** Whether the bound proves this objective optimal. */
  closes(objective: number): boolean {
    return relativeGap(objective, Math.min(objective, this.bound)) <= this.run.tolerance;
  }

  /**
   * Prices at y, and returns the columns that are new. If the oracle has none that improves, and by `feasible` neither
   * has the caller, then y is feasible in the whole dual and its value is a bound.
   */
  *price(
    query: PriceQuery,
    feasible: () => boolean,
  ): ColumnLoop<{ cuts: Halfspace<Column>[]; complete: boolean; bound: number }, Column> {
    const { y, farkas } = query;
    const reply = yield* ask<PriceQuery, Priced<Column>>(this.run, query);
    const offered = dualCuts(reply.columns);
    const cuts = this.pool.learn(offered);
    this.run.monitor.columnsGenerated += cuts.length;
    const complete = !reply.partial;
    let bound = farkas ? -Infinity : (reply.bound ?? -Infinity);
    if (complete && !offered.some((cut) => cut.excludes(y, VIOLATION)) && feasible()) {
      bound = Math.max(bound, this.dualValue(y));
    }
    this.record(y, bound);
    return { cuts, complete, bound };
  }

  record(y: Float64Array, bound: number): void {
    if (bound <= this.bound) return;
    this.bound = bound;
    this.y = y;
  }

  private dualValue(y: Float64Array): number {
    const { rowMin, rowMax, offset = 0 } = this.program;
    return y.reduce((sum, value, i) => (value === 0 ? sum : sum + value * (value > 0 ? rowMin[i] : rowMax[i])), offset);
  }
}
