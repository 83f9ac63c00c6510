import type { Cut } from "../api/oracle/cuts";
import type { SolveOptions } from "../input/options";
import type { ArrayModel, Variable as Declaration, ObjectiveRank } from "../model/model";
import type { Result } from "../result/result";
import type { Condition, Operand, Quadratic, Relation, Variable } from "./expression";
import type { Axis, Family, KeysOf } from "./families";
import type { Requirement } from "./formulation";
import type { Name } from "./names";
import type { Nested } from "./nested";
import type { Alternative, Plan, Point } from "./plan";
import type { Sparse } from "./sparse";
import type { Tuple } from "./tuple-list";

type Limit = "min" | "max" | "equal";

/** For a family, a bound may be a function of the keys. */
export type Declarations<Keys extends readonly unknown[]> = Omit<Declaration, Limit> & {
  readonly [Key in Limit]?: number | ((...keys: Keys) => number);
};

export interface RequireOptions<Price = number> {
  /** The constraint may be missed, at this price a unit. */
  readonly soft?: Price;
}

export interface GoalOptions extends Omit<ObjectiveRank, "sense" | "offset"> {
  /** Its key in the result's `objectives`, and its name in files. */
  readonly name?: string;
}

/** Those of `solve`, with handles in place of names. */
export interface PlanOptions extends Omit<SolveOptions, "start" | "distinct" | "onSolution"> {
  /** An earlier plan, or some variables with their values. */
  readonly start?: Point | Iterable<readonly [Variable, number]>;
  /** The integer variables in which `solutions` must differ. All that you declared, unless given. */
  readonly distinct?: Nested<Variable>;
  readonly onSolution?: (solution: Alternative) => unknown;
}

/** A model that is being written. A variable, constraint or objective that is refused leaves it as it was. */
export interface Builder {
  /** A variable from 0 upwards, unless declared otherwise. */
  variable(name: Name, declaration?: Declaration): Variable;
  /** A variable for each combination of keys: `ship.Leeds.York`. */
  variables<const Axes extends readonly [Axis, ...Axis[]]>(
    name: string,
    axes: Axes,
    declarations?: Declarations<KeysOf<Axes>>,
  ): Family<Axes, Variable>;
  /** A variable for each of these tuples of keys: `flow.get("Leeds", "York")`. */
  sparseVariables<const T extends Tuple>(
    name: string,
    tuples: Iterable<T>,
    declarations?: Declarations<NoInfer<T>>,
  ): Sparse<T, Variable>;

  require(relation: Relation, options?: RequireOptions): Requirement;
  require(name: Name, relation: Relation, options?: RequireOptions): Requirement;
  /** A constraint for each combination of keys, but those for which the rule gives null. */
  requireEach<const Axes extends readonly [Axis, ...Axis[]]>(
    name: string,
    axes: Axes,
    rule: (...keys: KeysOf<Axes>) => Relation | null,
    options?: RequireOptions<number | ((...keys: KeysOf<Axes>) => number)>,
  ): Family<Axes, Requirement>;
  /** Of type 1, at most one of the variables is not zero. Of type 2, at most two, which are neighbours. */
  sos(name: Name, type: 1 | 2, variables: readonly Variable[]): void;

  /** Sets the objective, in place of an earlier one. */
  minimize(objective: Quadratic | number): void;
  /** Adds one of several objectives. */
  minimize(objective: Operand, options: GoalOptions): void;
  maximize(objective: Quadratic | number): void;
  maximize(objective: Operand, options: GoalOptions): void;

  /** The model as it stands, for any function that takes one. */
  toModel(): ArrayModel;
  solve(options?: PlanOptions): Plan;
  /** Reads a result for `toModel()`, such as that of `solveAsync`, or a point, such as an oracle is shown. */
  read(result: Result): Plan;
  read(x: ArrayLike<number>): Point;
  /** A comparison as a row for `generateRows`. */
  cut(comparison: Condition): Cut<never>;
}
