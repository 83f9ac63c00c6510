import type { SolveOptions } from "../../input/options";
import type { ArrayModel, Coefficients, Constraint, Sense, SparseVector, Terms, Variable } from "../../model/model";
import type { Basis, Result } from "../../result/result";

/** A row to add, with `terms` by variable name or `coefficients` by index, and `min`, `max`, both, or `equal`. */
export interface NewRow extends Omit<Constraint, "terms"> {
  readonly name?: string;
  readonly terms?: Terms;
  readonly coefficients?: Coefficients;
}

/** A column to add, with `terms` by row name or `coefficients` by index. */
export interface NewColumn extends Variable {
  readonly name?: string;
  /** 0 unless given. */
  readonly cost?: number;
  readonly terms?: Terms;
  readonly coefficients?: Coefficients;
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
  /** Removes rows, given by name or index. The others keep their order, and so their indices close up. */
  removeRows(rows: readonly (string | number)[]): void;
  removeColumns(variables: readonly (string | number)[]): void;
  /** Changes the bounds of one variable, given by name or index, or of several. */
  setBounds(variable: string | number, bounds: NewLimits): void;
  setBounds(bounds: ByName<NewLimits>): void;
  /** The same for the limits of rows. */
  setLimits(row: string | number, limits: NewLimits): void;
  setLimits(limits: ByName<NewLimits>): void;
  /** Changes the cost of one variable, of several, or with an array of all. */
  setCosts(variable: string | number, cost: number): void;
  setCosts(costs: ByName<number> | ArrayLike<number> | SparseVector): void;
  /** Changes one entry of the matrix, which need not have been there. */
  setCoefficient(row: string | number, variable: string | number, coefficient: number): void;
  /** Changes whether one variable, or each of several, is an integer. */
  setInteger(variable: string | number, integer: boolean): void;
  setInteger(integers: ByName<boolean>): void;
  /** The costs stay as they were given. */
  setSense(sense: Sense): void;
  /** Changes the objective's constant. */
  setOffset(offset: number): void;
  /** Has the next solve start from these statuses, such as a result's. If they are no basis, they are repaired. */
  setBasis(basis: Basis): void;
  /**
   * Solves from the last basis, or an integer model from its last solution. These options go before those given to
   * `createSolver`.
   */
  solve(options?: Omit<SolveOptions, "backend">): Result;
  /** A copy of the model as it now stands. */
  model(): ArrayModel;
}
