// The interface of the package "glpk.js". Its calls return promises, and ours can be read at once as well.
import { solveAsync } from "../../api/solve-async";
import { isNodeLike } from "../../kernel/host";
import { Monitor } from "../../monitor/monitor";
import { Overrun, trialSignal } from "../../parallel/trial";
import { type Immediate, immediate, thenable } from "./immediate";
import { type Problem, readProblem } from "./problem";
import { callbackOf, report, settingsOf, solveProblem, writeProblem } from "./solve";
import { CONSTANTS, type Constants, type LP, type Options, type Result } from "./types";

export type { LP, Options, Result };

export interface GLPK extends Constants {
  /** A number in place of the options is a message level. */
  solve(lp: LP, options?: number | Options): Immediate<Result>;
  /** The model in the CPLEX LP format. It may be awaited; for `then`, import "dikin/glpk/web". */
  write(lp: LP): string;
  /** Stops the solves that run on a worker. */
  terminate(cleanup?: boolean): void;
}

/** A solve that has not begun: on a worker if it is awaited, and on the calling thread if its fields are read. */
function deferred(problem: Problem, signal: AbortSignal): Immediate<Result> {
  let solved: Result | undefined;
  const now = (): Result => (solved ??= solveProblem(problem));
  const fields = {
    name: problem.name,
    get time() {
      return now().time;
    },
    get result() {
      return now().result;
    },
  };
  const aside = async () => report(problem, await solveAsync(problem.model, { ...settingsOf(problem), signal }));
  return thenable(fields, async () => (solved ??= await aside()));
}

/** The original keeps a page responsive with a worker, so there we do the same for all but the shortest solves. */
function solve(problem: Problem, running: () => AbortSignal): Immediate<Result> {
  if (isNodeLike() || typeof Worker === "undefined" || callbackOf(problem)) return immediate(solveProblem(problem));
  try {
    return immediate(solveProblem(problem, trialSignal(new Monitor({ timeLimit: settingsOf(problem).timeLimit }))));
  } catch (error) {
    if (error instanceof Overrun) return deferred(problem, running());
    throw error;
  }
}

/** As in the original, the one name is both the loader and the type of what it loads. */
function loadGlpk(): Immediate<GLPK> {
  let stop: AbortController | undefined;
  const running = (): AbortSignal => {
    stop ??= new AbortController();
    return stop.signal;
  };
  return immediate<GLPK>({
    ...CONSTANTS,
    write: (lp) => writeProblem(readProblem(lp)),
    solve: (lp, options) => solve(readProblem(lp, options), running),
    terminate() {
      stop?.abort();
      stop = undefined;
    },
  });
}

type loadGlpk = GLPK;

export default loadGlpk;
