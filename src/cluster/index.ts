// dikin/cluster: the decomposing solvers, with their subproblems on other machines.
import * as decomposed from "../api/solve-decomposed";
import type { StochasticProblem } from "../applications/stochastic/problem";
import * as stochastic from "../applications/stochastic/solve";
import { checkFunction, checkObject, refuse } from "../input/values";
import type { ConstraintName, Model, VariableName } from "../model/model";
import type { OpenSubproblems } from "../parallel/subproblems";
import { HOSTS } from "../parallel/worker-pool";
import { checkUrl, connect } from "./connect";
import { Dispatcher } from "./dispatcher";

/** The default of the option `patience`. */
const PATIENCE_SECONDS = 15;

export { ClusterError } from "./connect";
export { type ClusterWorker, startWorker } from "./worker";

export interface ClusterOptions {
  /** As in "redis://127.0.0.1:6379". */
  readonly redis: string;
  /** How many seconds to wait for a worker, or for Redis to come back: 15 unless given. */
  readonly patience?: number;
  /** Hears what the solve is waiting for, and of lost jobs. */
  readonly onNote?: (text: string) => void;
}

async function onCluster<Options extends object, T>(
  options: Options & ClusterOptions,
  solve: (options: Omit<Options, keyof ClusterOptions>) => Promise<T>,
): Promise<T> {
  checkObject("options", options);
  const { redis, patience = PATIENCE_SECONDS, onNote, ...others } = options;
  if (!(typeof patience === "number" && patience > 0)) refuse("options.patience", "a number of seconds", patience);
  if (onNote !== undefined) checkFunction("options.onNote", onNote);
  const commandTimeout = Math.min(1000 * patience, 2 ** 31 - 1);
  const link = await connect(checkUrl("The address of Redis", redis), { enableOfflineQueue: false, commandTimeout });
  const open: OpenSubproblems = (...opening) => new Dispatcher({ link, patience, onNote }, ...opening);
  try {
    return await solve({ ...others, [HOSTS]: open });
  } finally {
    link.close();
  }
}

/** Dantzig-Wolfe decomposition, with the blocks on the workers. */
export function solveDecomposed<const M extends Model>(
  problem: decomposed.DecomposedProblem<M>,
  options: decomposed.DecomposedOptions & ClusterOptions,
): Promise<decomposed.DecomposedResult<VariableName<M>, ConstraintName<M>>> {
  return onCluster(options, (others) => decomposed.solveDecomposed(problem, others));
}

/** Benders decomposition, with the scenarios on the workers. */
export function solveStochastic(
  problem: StochasticProblem,
  options: stochastic.StochasticOptions & ClusterOptions,
): Promise<stochastic.StochasticResult> {
  return onCluster(options, (others) => stochastic.solveStochastic(problem, others));
}
