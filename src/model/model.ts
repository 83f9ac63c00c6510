// The two forms in which users write a model.
import type { Limits } from "../input/values";

export type Sense = "min" | "max";

/** Coefficients by variable name. */
export type Terms<V extends string = string> = { readonly [Name in V]?: number };

/** Limits on a weighted sum of variables: `min`, `max`, both, or `equal`. */
export interface Constraint<V extends string = string> {
  readonly terms: Terms<V>;
  readonly min?: number;
  readonly max?: number;
  readonly equal?: number;
  /** The constraint may be missed, at this price a unit. */
  readonly soft?: number;
  /** `{ open: 1 }`: the constraint applies only when this one binary variable has this value. */
  readonly when?: { readonly [Name in V]?: number | boolean };
}

export interface Variable {
  /** 0 unless given; -Infinity for none. */
  readonly min?: number;
  readonly max?: number;
  /** Both `min` and `max`. */
  readonly equal?: number;
  readonly integer?: boolean;
  /** 0 or 1. */
  readonly binary?: boolean;
  /** It may be 0 as well as from `min` to `max`. */
  readonly semicontinuous?: boolean;
}

/** A special ordered set. Of type 1, at most one variable is not zero. Of type 2, at most two, which are neighbours. */
export interface OrderedSet {
  /** 1 or 2. */
  readonly type: number;
  /** Variables that the model mentions elsewhere. */
  readonly variables: readonly string[];
}

/** How one of several objectives counts. */
export interface ObjectiveRank {
  /** The model's unless given. */
  readonly sense?: Sense;
  /** Higher ones are optimised first. 0 unless given. */
  readonly priority?: number;
  /** Objectives of one priority are summed with these weights. 1 unless given. */
  readonly weight?: number;
  /** A constant added to the objective. */
  readonly offset?: number;
  /** So much of this priority's best value may be given up for the lower ones. 0 unless given. */
  readonly absoluteTolerance?: number;
  /** The same as a share of that value. The larger of the two counts. */
  readonly relativeTolerance?: number;
}

export interface Objective<V extends string = string> extends ObjectiveRank {
  readonly terms: Terms<V>;
}

/** A model by name. A variable exists once it is mentioned, and its place in `x` is that of its first mention. */
export interface NamedModel<V extends string = string, C extends string = string> {
  readonly name?: string;
  /** "min" unless given. */
  readonly sense?: Sense;
  readonly objective?: Terms<V>;
  /** `{ a: { b: q } }` adds q·a·b to the objective, which must be convex, or concave for "max". */
  readonly quadratic?: { readonly [Name in V]?: Terms<V> };
  /** A constant added to the objective. */
  readonly offset?: number;
  readonly constraints?: { readonly [Name in C]: Constraint<V> };
  readonly variables?: { readonly [Name in V]?: Variable };
  readonly sos?: { readonly [name: string]: OrderedSet };
  /** Several objectives. `objective`, `quadratic` and `offset`, if given, are one more, of priority 0. */
  readonly objectives?: { readonly [name: string]: Objective<V> };
}

/** A special ordered set in an array model. */
export interface IndexedSet {
  readonly name?: string;
  /** 1 or 2. */
  readonly type: number;
  readonly columns: ArrayLike<number>;
}

/** The row applies only when the binary variable in this column has this value. */
export interface Indicator {
  readonly row: number;
  readonly column: number;
  /** 0 or 1. */
  readonly value: number;
}

/** One of several objectives in an array model. */
export interface IndexedObjective extends ObjectiveRank {
  readonly name?: string;
  readonly cost: ArrayLike<number>;
}

/** A matrix compressed by column: column j is entries `start[j]` up to `start[j + 1]` of `index` and `value`. */
export interface ColumnMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly start: ArrayLike<number>;
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

/** A model as arrays: optimise cost·x + offset over rowMin ≤ Ax ≤ rowMax and min ≤ x ≤ max. */
export interface ArrayModel {
  readonly name?: string;
  /** "min" unless given. */
  readonly sense?: Sense;
  readonly cost: ArrayLike<number>;
  /** Each entry (i, j, q) adds q·xᵢ·xⱼ to the objective, which must be convex, or concave for "max". */
  readonly quadratic?: ColumnMatrix;
  readonly offset?: number;
  readonly matrix: ColumnMatrix;
  /** -Infinity unless given. */
  readonly rowMin?: Limits;
  /** Infinity unless given. */
  readonly rowMax?: Limits;
  /** 0 unless given. */
  readonly min?: Limits;
  /** Infinity unless given. */
  readonly max?: Limits;
  /** A flag for each column (true or 1, false or 0), or one for all. */
  readonly integer?: boolean | ArrayLike<boolean | number>;
  /** The price of missing each row by a unit, or one for all. Infinity for a row that must hold. */
  readonly soft?: Limits;
  /** Flags as in `integer`, for the variables that may be 0 as well as within their bounds. */
  readonly semicontinuous?: boolean | ArrayLike<boolean | number>;
  readonly sos?: readonly IndexedSet[];
  /** At most one for each row. */
  readonly indicators?: readonly Indicator[];
  /** Several objectives. `cost`, `quadratic` and `offset`, unless all zero, are one more, of priority 0. */
  readonly objectives?: readonly IndexedObjective[];
  /** The keys of a result's `duals`. */
  readonly rowNames?: readonly string[];
  /** The keys of a result's `values`. */
  readonly columnNames?: readonly string[];
}

export type Model = NamedModel | ArrayModel;

/** The entries of a vector that are not zero. */
export interface SparseVector {
  readonly index: ArrayLike<number>;
  readonly value: ArrayLike<number>;
}

export type Coefficients = ArrayLike<number> | SparseVector;

type KeysOfEach<T> = T extends object ? `${Extract<keyof T, string | number>}` : never;
type Field<T, K extends string> = T extends { readonly [Key in K]?: infer F } ? NonNullable<F> : never;
type Values<T> = T[keyof T];

/** The names of a model's variables, wherever its type mentions them. */
export type VariableName<M extends Model> = M extends ArrayModel
  ? string
  : KeysOfEach<
      | Field<M, "objective">
      | Field<M, "variables">
      | Field<M, "quadratic">
      | Values<Field<M, "quadratic">>
      | Field<Values<Field<M, "constraints">>, "terms">
      | Field<Values<Field<M, "objectives">>, "terms">
    >;

/** The names of a model's constraints. */
export type ConstraintName<M extends Model> = M extends ArrayModel ? string : KeysOfEach<Field<M, "constraints">>;
