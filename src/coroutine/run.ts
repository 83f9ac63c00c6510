// A method that needs an oracle is written as a generator, a `Loop`, which yields each query and is resumed with the
// reply. The same code then serves a synchronous oracle, an asynchronous one, and a user who asks and tells.
import type { Workspace } from "../kernel/workspace";
import type { Status } from "../model/answer";
import { spend } from "../monitor/clock";
import { Monitor } from "../monitor/monitor";
import { isYieldDue, yieldToEventLoop } from "../parallel/waiting";
import { BlockingWork } from "./blocking-work";

/** What all the loops of one solve share. */
export interface Run {
  readonly workspace: Workspace;
  readonly monitor: Monitor;
  readonly tolerance: number;
  readonly maxCalls?: number | undefined;
}

/** Yields queries and receives the oracle's replies. A reply of `undefined` stops it with the best so far. */
export type Loop<Query, Result, Reply> = Generator<Query, Result, Reply | undefined>;

/** Thrown from any depth of a loop, and caught where the best answer so far is known. */
export class Halt {
  constructor(
    readonly status: Status,
    /** What the oracle did wrong, if that is the reason. */
    readonly fault?: string,
  ) {}
}

/** Runs a loop, and returns the halt that ended it early, if one did. */
export function* untilHalt<Query, Reply>(loop: Loop<Query, void, Reply>): Loop<Query, Halt | undefined, Reply> {
  try {
    yield* loop;
    return undefined;
  } catch (error) {
    if (error instanceof Halt) return error;
    throw error;
  }
}

export function haltIf(reason: Status | undefined): void {
  if (reason) throw new Halt(reason);
}

/** A further question about the point last asked, which is not another call. */
export function* askMore<Query, Reply>(query: Query): Loop<Query, Reply, Reply> {
  const reply = yield query;
  if (reply === undefined) throw new Halt("aborted");
  return reply;
}

/** One call of the oracle, if the limits allow it. */
export function* ask<Query, Reply>(run: Run, query: Query): Loop<Query, Reply, Reply> {
  const { monitor, workspace, maxCalls = Infinity } = run;
  haltIf(monitor.oracleCalls >= maxCalls ? "iteration-limit" : monitor.interruption());
  monitor.oracleCalls++;
  workspace.collect();
  return yield* askMore<Query, Reply>(query);
}

/** A monitor for the little work that turns a stopped run into its best answer. */
export function graceAfter({ monitor }: Run): Monitor {
  return new Monitor({ timeLimit: Math.max(LEAST_GRACE_SECONDS, GRACE_SHARE * monitor.seconds) });
}

/** Multiplications a second in a dense factorisation. Only a host whose clock stands still needs the estimate. */
const FACTOR_RATE = 4e9;
/**
 * A stopped run may spend this share of its time so far on its best answer, so that it overruns a limit only a little.
 */
const GRACE_SHARE = 0.1;
/** With at least this long, a small problem gets its answer however early it is stopped. */
const LEAST_GRACE_SECONDS = 0.1;

/** Tells the clock of a dense factor of this order, formed from so many outer products. */
export function spendOnFactor(order: number, products: number): void {
  spend((order * order * (order / 6 + products / 2)) / FACTOR_RATE);
}

export function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}

/** Drives a loop with an oracle, synchronous or not. */
export async function driveLoop<Query, Result, Reply>(
  loop: Loop<Query, Result, Reply>,
  oracle: (query: Query) => Reply | undefined | PromiseLike<Reply | undefined>,
): Promise<Result> {
  let step = loop.next();
  while (!step.done) {
    const pending = step.value instanceof BlockingWork ? (step.value.aside() as Promise<Reply>) : oracle(step.value);
    const reply = isPromise(pending) ? await pending : pending;
    if (isYieldDue()) await yieldToEventLoop();
    step = loop.next(reply);
  }
  return step.value;
}
