import { W as InputError, n as DecomposedProblem, r as DecomposedResult, t as DecomposedOptions } from "./index-BRlekNpj.js";
import { a as ConstraintName, f as VariableName, o as Model } from "./model-Bqz3g2In.js";
import { n as StochasticResult, s as StochasticProblem, t as StochasticOptions } from "./solve-BuUhBSGg.js";
declare class ClusterError extends InputError {
    readonly name: string;
}
interface WorkerOptions {
    readonly onNote?: (text: string) => void;
}
interface ClusterWorker {
    close(): Promise<void>;
}
declare function startWorker(redis: string, options?: WorkerOptions): Promise<ClusterWorker>;
interface ClusterOptions {
    readonly redis: string;
    readonly patience?: number;
    readonly onNote?: (text: string) => void;
}
declare function solveDecomposed<const M extends Model>(problem: DecomposedProblem<M>, options: DecomposedOptions & ClusterOptions): Promise<DecomposedResult<VariableName<M>, ConstraintName<M>>>;
declare function solveStochastic(problem: StochasticProblem, options: StochasticOptions & ClusterOptions): Promise<StochasticResult>;
export { ClusterError, ClusterOptions, type ClusterWorker, solveDecomposed, solveStochastic, startWorker };
