import { a as SolveOptions, n as CommonOptions } from "./options-Cv5zLJ1d.js";
import { a as Reference, it as Summary } from "./index-BRlekNpj.js";
import { o as Model } from "./model-Bqz3g2In.js";
type Change = {
    readonly row: Reference;
    readonly min?: number;
    readonly max?: number;
    readonly equal?: number;
} | {
    readonly variable: Reference;
    readonly cost?: number;
    readonly min?: number;
    readonly max?: number;
} | {
    readonly row: Reference;
    readonly variable: Reference;
    readonly coefficient: number;
};
interface Scenario {
    readonly probability: number;
    readonly changes: readonly Change[];
}
type Factor = {
    readonly name?: string;
    readonly scenarios: readonly Scenario[];
} | {
    readonly name?: string;
    readonly draw: (random: () => number) => readonly Change[];
};
interface StochasticProblem<M extends Model = Model> {
    readonly model: M;
    readonly firstStage: ArrayLike<Reference>;
    readonly scenarios?: readonly Scenario[];
    readonly factors?: readonly Factor[];
}
interface StochasticOptions extends CommonOptions, Pick<SolveOptions, "relax"> {
    readonly gap?: number;
    readonly cuts?: "single" | "multiple";
    readonly samples?: number;
    readonly seed?: number;
}
interface StochasticResult extends Summary {
    readonly x: Float64Array;
    readonly values: Readonly<Record<string, number>>;
    readonly scenarios: number;
    readonly probabilities: Float64Array;
    readonly scenarioCosts: Float64Array;
    readonly sampled: boolean;
    readonly decomposed: boolean;
    readonly warnings: readonly string[];
}
declare function solveStochastic(problem: StochasticProblem, options?: StochasticOptions): Promise<StochasticResult>;
export { Factor as a, Change as i, StochasticResult as n, Scenario as o, solveStochastic as r, StochasticProblem as s, StochasticOptions as t };
