type Limits = number | ArrayLike<number>;
type Sense = "min" | "max";
type Terms<V extends string = string> = {
    readonly [Name in V]?: number;
};
interface Constraint<V extends string = string> {
    readonly terms: Terms<V>;
    readonly min?: number;
    readonly max?: number;
    readonly equal?: number;
}
interface Variable {
    readonly min?: number;
    readonly max?: number;
    readonly integer?: boolean;
}
interface NamedModel<V extends string = string, C extends string = string> {
    readonly name?: string;
    readonly sense?: Sense;
    readonly objective?: Terms<V>;
    readonly offset?: number;
    readonly constraints?: {
        readonly [Name in C]: Constraint<V>;
    };
    readonly variables?: {
        readonly [Name in V]?: Variable;
    };
}
interface ColumnMatrix {
    readonly rows: number;
    readonly cols: number;
    readonly start: ArrayLike<number>;
    readonly index: ArrayLike<number>;
    readonly value: ArrayLike<number>;
}
interface ArrayModel {
    readonly name?: string;
    readonly sense?: Sense;
    readonly cost: ArrayLike<number>;
    readonly offset?: number;
    readonly matrix: ColumnMatrix;
    readonly rowMin?: Limits;
    readonly rowMax?: Limits;
    readonly min?: Limits;
    readonly max?: Limits;
    readonly integer?: boolean | ArrayLike<boolean | number>;
    readonly rowNames?: readonly string[];
    readonly columnNames?: readonly string[];
}
type Model = NamedModel | ArrayModel;
interface SparseVector {
    readonly index: ArrayLike<number>;
    readonly value: ArrayLike<number>;
}
type Coefficients = ArrayLike<number> | SparseVector;
type KeysOfEach<T> = T extends object ? `${Extract<keyof T, string | number>}` : never;
type Field<T, K extends string> = T extends {
    readonly [Key in K]?: infer F;
} ? NonNullable<F> : never;
type Values<T> = T[keyof T];
type VariableName<M extends Model> = M extends ArrayModel ? string : KeysOfEach<Field<M, "objective"> | Field<M, "variables"> | Field<Values<Field<M, "constraints">>, "terms">>;
type ConstraintName<M extends Model> = M extends ArrayModel ? string : KeysOfEach<Field<M, "constraints">>;
export { ConstraintName as a, Sense as c, Variable as d, VariableName as f, Constraint as i, SparseVector as l, Coefficients as n, Model as o, Limits as p, ColumnMatrix as r, NamedModel as s, ArrayModel as t, Terms as u };
