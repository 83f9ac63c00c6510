type Entries<Key, Value> = Iterable<readonly [
    Key,
    Value
]>;
interface Total {
    readonly min?: number;
    readonly max?: number;
    readonly equal?: number;
}
type Constraint = Total;
type Keyed<Key, Value> = Entries<Key, Value> | ([
    Key
] extends [
    string
] ? {
    readonly [Name in Key]?: Value;
} : never);
type Coefficients<ConstraintKey = string> = Keyed<ConstraintKey, number>;
type OptimizationDirection = "maximize" | "minimize";
interface Model<VariableKey = string, ConstraintKey = string> {
    readonly direction?: OptimizationDirection;
    readonly objective?: ConstraintKey;
    readonly constraints: Keyed<ConstraintKey, Constraint>;
    readonly variables: Keyed<VariableKey, Coefficients<ConstraintKey>>;
    readonly integers?: boolean | Iterable<VariableKey>;
    readonly binaries?: boolean | Iterable<VariableKey>;
}
type SolutionStatus = "optimal" | "infeasible" | "unbounded" | "timedout" | "cycled";
interface Solution<VariableKey = string> {
    status: SolutionStatus;
    result: number;
    variables: [
        VariableKey,
        number
    ][];
}
interface Options {
    readonly precision?: number;
    readonly tolerance?: number;
    readonly timeout?: number;
    readonly includeZeroVariables?: boolean;
    readonly checkCycles?: boolean;
    readonly maxPivots?: number;
    readonly maxIterations?: number;
}
declare const defaultOptions: Required<Options>;
declare const lessEq: (value: number) => Constraint;
declare const greaterEq: (value: number) => Constraint;
declare const equalTo: (value: number) => Constraint;
declare const inRange: (lower: number, upper: number) => Constraint;
declare function solve<VariableKey = string, ConstraintKey = string>(model: Model<VariableKey, ConstraintKey>, options?: Options): Solution<VariableKey>;
export { Coefficients, Constraint, Model, OptimizationDirection, Options, Solution, SolutionStatus, defaultOptions, equalTo, greaterEq, inRange, lessEq, solve };
