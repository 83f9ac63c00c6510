import type { ArrayModel, Coefficients, SparseVector, Terms } from "../../model/model";
import type { SolveOptions } from "../../model/options";
import type { Result } from "../../model/result";

/** A row to add, with `terms` by variable name or `coefficients` by index, and `min`, `max`, both, or `equal`. */
export interface NewRow {
  readonly name?: string;
  readonly terms?: Terms;
  readonly coefficients?: Coefficients;
  readonly min?: number;
  readonly max?: number;
  readonly equal?: number;
}

/** A column to add, with `terms` by row name or `coefficients` by index. */
export interface NewColumn {
  readonly name?: string;
  /** 0 unless given. */
  readonly cost?: number;
  readonly terms?: Terms;
  readonly coefficients?: Coefficients;
  /** 0 unless given; -Infinity for none. */
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
}

/** New limits for a variable or a row. One that is not given stays as it is. */
export interface NewLimits {
  readonly min?: number;
  readonly max?: number;
  readonly equal?: number;
}

type ByName<T> = { readonly [name: string]: T };

/** A model that is kept between solves. A change that is refused leaves it as it was. */
export interface Solver {
  addRows(rows: readonly NewRow[] | ByName<NewRow>): void;
  addColumns(columns: readonly NewColumn[] | ByName<NewColumn>): void;
  /** Changes the bounds of one variable, given by name or index, or of several. */
  setBounds(variable: string | number, bounds: NewLimits): void;
  setBounds(bounds: ByName<NewLimits>): void;
  /** The same for the limits of rows. */
  setLimits(row: string | number, limits: NewLimits): void;
  setLimits(limits: ByName<NewLimits>): void;
  /** Changes the cost of one variable, of several, or with an array of all. */
  setCosts(variable: string | number, cost: number): void;
  setCosts(costs: ByName<number> | ArrayLike<number> | SparseVector): void;
  /** Solves from the last basis. These options go before those given to `createSolver`. */
  solve(options?: Omit<SolveOptions, "backend">): Result;
  /** A copy of the model as it now stands. */
  model(): ArrayModel;
}
