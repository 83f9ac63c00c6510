// The two ways to drive a loop: `consult` calls the user's oracle, and `openDialogue` lets the user ask and tell.

import { BlockingWork } from "../../coroutine/blocking-work";
import { driveLoop, isPromise, type Loop, type Run } from "../../coroutine/run";
import { InputError } from "../../input/errors";
import { COMMON_CHECKS, type CommonOptions, type OptionChecks, ORACLE_TOLERANCE } from "../../input/options";
import { wholeNumber } from "../../input/values";
import { Workspace } from "../../kernel/workspace";
import type { Sense } from "../../model/model";
import { Monitor } from "../../monitor/monitor";
import { OracleError } from "../../result/oracle-error";
import type { Summary } from "../../result/result";

export type Awaitable<T> = T | PromiseLike<T>;

export interface OracleOptions extends CommonOptions {
  /** The most oracle calls. The status is then "iteration-limit". */
  readonly maxCalls?: number;
}

export const ORACLE_CHECKS: OptionChecks<OracleOptions> = { ...COMMON_CHECKS, maxCalls: wholeNumber };

/** A run that its caller drives. */
export interface Dialogue<Reply, Result> {
  /** The point to answer for, the same until it is answered. `undefined` once the run has ended. */
  ask(): Float64Array | undefined;
  /** Answers for the point. A malformed reply throws and changes nothing, so it can be told again. */
  tell(reply: Reply): void;
  /** The result. A run that has not ended stops here, with the status "aborted". */
  result(): Result;
}

interface Outcome<Result> {
  readonly result: Result;
  /** What the loop found wrong with the oracle's answers. */
  readonly fault?: string | undefined;
}

/** A problem after its checks, ready to run. */
export interface PreparedProblem<Query, Reply, Result> {
  readonly sense?: Sense;
  loop(run: Run): Loop<Query, Outcome<Result>, Reply>;
  /** What the user sees of a query: an array of their own. */
  show(query: Query): Float64Array;
  /** Checks what the user answered. */
  read(reply: unknown, query: Query): Reply;
}

function* inWorkspace<Query, Reply, Result>(
  prepared: PreparedProblem<Query, Reply, Result>,
  options: OracleOptions,
  monitor: Monitor,
): Loop<Query, Outcome<Result>, Reply> {
  const { backend, threads, tolerance = ORACLE_TOLERANCE, maxCalls } = options;
  const workspace = new Workspace(backend, threads);
  try {
    return yield* prepared.loop({ workspace, monitor, tolerance, maxCalls });
  } catch (error) {
    throw workspace.explain(error);
  } finally {
    workspace.close();
  }
}

function resultOf<Result extends Summary>({ result, fault }: Outcome<Result>): Result {
  if (fault !== undefined) throw new OracleError(result.oracleCalls, fault, result);
  return result;
}

export async function consult<Query, Reply, Result extends Summary>(
  prepared: PreparedProblem<Query, Reply, Result>,
  options: OracleOptions,
  oracle: (point: Float64Array, query: Query) => unknown,
): Promise<Result> {
  const monitor = new Monitor(options, prepared.sense);
  let failure: { what: string; cause: unknown } | undefined;
  const fail = (cause: unknown, prefix = "it threw: "): undefined => {
    failure = { what: prefix + (cause instanceof Error ? cause.message : String(cause)), cause };
  };
  const read = (reply: unknown, query: Query): Reply | undefined => {
    try {
      return prepared.read(reply, query);
    } catch (cause) {
      return fail(cause, "");
    }
  };
  const outcome = await driveLoop(inWorkspace(prepared, options, monitor), (query) => {
    try {
      const reply = oracle(prepared.show(query), query);
      return isPromise(reply) ? Promise.resolve(reply).then((value) => read(value, query), fail) : read(reply, query);
    } catch (cause) {
      return fail(cause);
    }
  });
  if (failure) throw new OracleError(monitor.oracleCalls, failure.what, outcome.result, { cause: failure.cause });
  return resultOf(outcome);
}

export function openDialogue<Query, Reply, Result extends Summary>(
  prepared: PreparedProblem<Query, Reply, Result>,
  options: OracleOptions,
): Dialogue<unknown, Result> {
  const monitor = new Monitor(options, prepared.sense);
  const loop = inWorkspace(prepared, options, monitor);
  const resume = (reply?: Reply): IteratorResult<Query, Outcome<Result>> => {
    let next = loop.next(reply);
    while (next.value instanceof BlockingWork) next = loop.next(next.value.now() as Reply);
    return next;
  };
  let step = resume();
  /** What the loop threw, from `onProgress` or for lack of memory. It has ended then, and without a result. */
  let crash: { readonly error: unknown } | undefined;
  const advance = (reply: Reply | undefined): typeof step => {
    if (crash) throw crash.error;
    try {
      return resume(reply);
    } catch (error) {
      crash = { error };
      throw error;
    }
  };
  return {
    ask: () => (step.done || crash ? undefined : prepared.show(step.value)),
    tell(reply) {
      if (step.done) throw new InputError("The run has ended, so there is no point to answer for");
      let checked: Reply;
      try {
        checked = prepared.read(reply, step.value);
      } catch (cause) {
        throw cause instanceof InputError
          ? new InputError(`Oracle call ${monitor.oracleCalls}: ${cause.message}`)
          : cause;
      }
      step = advance(checked);
      if (step.done) resultOf(step.value);
    },
    result() {
      // The last point was never answered.
      if (!step.done) monitor.oracleCalls--;
      while (!step.done) step = advance(undefined);
      return step.value.result;
    },
  };
}
