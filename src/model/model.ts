// The two forms in which users write a model.
import type { Limits } from "./input";

export type Sense = "min" | "max";

/** Coefficients by variable name. */
export type Terms<V extends string = string> = { readonly [Name in V]?: number };

/** Limits on a weighted sum of variables: `min`, `max`, both, or `equal`. */
export interface Constraint<V extends string = string> {
  readonly terms: Terms<V>;
  readonly min?: number;
  readonly max?: number;
  readonly equal?: number;
}

export interface Variable {
  /** 0 unless given; -Infinity for none. */
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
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
    >;

/** The names of a model's constraints. */
export type ConstraintName<M extends Model> = M extends ArrayModel ? string : KeysOfEach<Field<M, "constraints">>;
