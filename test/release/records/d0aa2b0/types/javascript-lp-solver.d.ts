type ObjectiveDirection = "max" | "min";
type ConstraintRelation = "min" | "max" | "equal";
type VariableCoefficients = Record<string, number>;
interface ConstraintBound {
    min?: number;
    max?: number;
    equal?: number;
    weight?: number;
    priority?: number | "required" | "strong" | "medium" | "weak";
}
interface SolveOptions {
    tolerance?: number;
    timeout?: number;
    useMIRCuts?: boolean;
    exitOnCycles?: boolean;
    keep_solutions?: boolean;
    nodeSelection?: "best-first" | "depth-first" | "hybrid";
    branching?: "most-fractional" | "pseudocost" | "strong";
    presolve?: boolean;
    useIncremental?: boolean;
}
type Flags = Record<string, boolean | number>;
interface Model extends Pick<SolveOptions, "tolerance" | "timeout"> {
    name?: string;
    optimize: string | Record<string, ObjectiveDirection>;
    opType?: ObjectiveDirection;
    constraints: Record<string, ConstraintBound>;
    variables: Record<string, VariableCoefficients>;
    ints?: Flags;
    binaries?: Flags;
    unrestricted?: Flags;
    options?: SolveOptions;
}
declare function reformat(text: string | readonly string[]): Model;
declare function reformat(model: Model): string;
interface SolveResult {
    feasible: boolean;
    result: number;
    bounded?: boolean;
    isIntegral?: boolean;
    [variable: string]: number | boolean | undefined;
}
type Solution<Variable extends string = string> = SolveResult & Record<Variable, number | undefined>;
interface FullSolution {
    feasible: boolean;
    evaluation: number;
    bounded: boolean;
    solutionSet: Record<string, number>;
}
type SolverAPI = typeof solver;
declare function Solve<Variable extends string = never>(model: Model, precision?: number, full?: false, validate?: boolean): Solution<Variable>;
declare function Solve(model: Model, precision: number | undefined, full: boolean, validate?: boolean): FullSolution;
declare const solver: {
    Solve: typeof Solve;
    ReformatLP: typeof reformat;
    MultiObjective: (_model: Model) => never;
    Model: {
        new (): {};
    };
};
export { type ConstraintBound, type ConstraintRelation, FullSolution, type Model, type Model as ModelDefinition, type ObjectiveDirection, Solution, type SolveOptions, SolveResult, SolverAPI, type VariableCoefficients, solver as default };
