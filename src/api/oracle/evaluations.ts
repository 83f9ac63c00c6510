// What `minimize` reads from its oracles, and how it asks them.

import { ask, askMore, isPromise, type Run } from "../../coroutine/run";
import { InputError } from "../../input/errors";
import { checkKeys, finiteNumber, isList, refuse } from "../../input/values";
import type { Coefficients } from "../../model/model";
import type { TermValue } from "../../oracles/convex/minorant";
import type { ConvexOracle, ConvexReply } from "../../oracles/convex/model";
import { type CheckedCut, type Cut, readCuts } from "./cuts";
import { readList, type Vectors } from "./vectors";

export interface Evaluation<Data = unknown> {
  /** Infinity means that the point is outside the domain, or too far. */
  readonly value: number;
  readonly subgradient: Coefficients;
  /** For an inexact oracle: how far the value may lie below the truth. Its cut must still lie below the function. */
  readonly error?: number;
  /** Anything: it comes back with the cut that this evaluation gives. */
  readonly data?: Data;
}

/** A function's value, the values of a sum's terms, or cuts that say that the point is outside the domain. */
export type Evaluated<Data> =
  | Evaluation<Data>
  | readonly Evaluation<Data>[]
  | { readonly cuts: readonly Cut<Data>[] }
  /** For Infinity alone. */
  | { readonly value: number; readonly subgradient?: undefined };

type Oracle = "separate" | "evaluate";

export interface Query {
  readonly x: Float64Array;
  readonly of: Oracle;
  /** The points that will be asked about next. */
  readonly ahead: readonly Float64Array[];
}

export type Reply<Data> = ConvexReply<CheckedCut<Data>>;

/**
 * Undefined outside the domain. A slope that has overflowed counts as that too, once there is a point to go back to.
 */
function readEvaluation(vectors: Vectors, place: string, given: unknown, canRetreat: boolean): TermValue | undefined {
  checkKeys(place, given, ["value", "subgradient", "error", "data"]);
  const { value, subgradient, error = 0, data } = given as Evaluation;
  if (value === Infinity) return undefined;
  finiteNumber(`${place}.value`, value);
  if (finiteNumber(`${place}.error`, error) < 0) refuse(`${place}.error`, "a number, 0 or more", error);
  try {
    return { value, subgradient: vectors.read(`${place}.subgradient`, subgradient), error, data };
  } catch (cause) {
    const entries = isList(subgradient) ? Array.from(subgradient) : [];
    const hasOverflowed = entries.some((entry) => Math.abs(entry as number) === Infinity);
    if (canRetreat && hasOverflowed && entries.length === vectors.dimension) return undefined;
    throw cause;
  }
}

/** Checks and copies replies. Every evaluation must have as many terms as the first. */
export function replyReader<Data>(vectors: Vectors): (reply: unknown, of: Oracle) => Reply<Data> {
  let count: number | undefined;
  return (reply, of) => {
    if (of === "separate") return { rows: readCuts(vectors, "separate()", reply) };
    if (typeof reply === "object" && reply !== null && "cuts" in reply) {
      checkKeys("evaluate()", reply, ["cuts"]);
      const rows = readCuts<Data>(vectors, "evaluate().cuts", reply.cuts);
      if (rows.length === 0) throw new InputError("evaluate() gave neither a value nor a cut");
      return { rows };
    }
    const read = (place: string, term: unknown) => readEvaluation(vectors, place, term, count !== undefined);
    const terms = Array.isArray(reply) ? readList("evaluate()", reply, read) : [read("evaluate()", reply)];
    if (!terms.every((term) => term !== undefined)) return { rows: [], isOutside: true };
    if (terms.length === 0 || terms.length !== (count ?? terms.length)) {
      throw new InputError(`evaluate() gave ${terms.length} terms, but must give ${count ?? "at least 1"}`);
    }
    count = terms.length;
    return { rows: [], terms };
  };
}

/** One call is one point: `separate` if there is one, and then `evaluate` unless the point is cut off. */
export function oracleOf<Data>(run: Run, separates: boolean): ConvexOracle<Query, Reply<Data>, CheckedCut<Data>> {
  const announced = new WeakSet<Float64Array>();
  return function* (x, admits, ahead) {
    if (!separates && !announced.has(x) && !admits([])) return { rows: [] };
    for (const point of ahead) announced.add(point);
    const first = yield* ask<Query, Reply<Data>>(run, { x, of: separates ? "separate" : "evaluate", ahead });
    if (!separates) return first;
    return admits(first.rows) ? yield* askMore<Query, Reply<Data>>({ x, of: "evaluate", ahead: [] }) : { rows: [] };
  };
}

/** A reply that was checked as it arrived, since an oracle may write its next one into the same arrays. */
export class CheckedReply<Data> {
  private readonly outcome: { readonly reply: Reply<Data> } | { readonly error: unknown };

  constructor(read: () => Reply<Data>) {
    try {
      this.outcome = { reply: read() };
    } catch (error) {
      this.outcome = { error };
    }
  }

  get reply(): Reply<Data> {
    if ("error" in this.outcome) throw this.outcome.error;
    return this.outcome.reply;
  }
}

/** Starts the oracles on the points that are announced, and hands over their replies as the loop gets to them. */
export class ConcurrentCalls<Data> {
  private readonly started = new WeakMap<Float64Array, Partial<Record<Oracle, Promise<CheckedReply<Data>>>>>();
  private readonly running = new Set<Promise<unknown>>();

  constructor(
    private readonly oracles: Partial<Record<Oracle, (x: Float64Array) => unknown>>,
    private readonly read: (reply: unknown, of: Oracle) => Reply<Data>,
  ) {}

  ask({ x, of, ahead }: Query): Promise<CheckedReply<Data>> {
    for (const point of [x, ...ahead]) if (!this.started.has(point)) this.start(point);
    return this.call(x, of);
  }

  /** No call outlives the run. */
  async finish(): Promise<void> {
    while (this.running.size > 0) await Promise.all(this.running);
  }

  private start(x: Float64Array): void {
    this.started.set(x, {});
    if (!this.oracles.separate) return void this.call(x, "evaluate");
    const isAccepted = this.call(x, "separate").then(({ reply }) => reply.rows.length === 0);
    this.track(isAccepted.then(async (yes) => yes && (await this.call(x, "evaluate"))));
  }

  private call(x: Float64Array, of: Oracle): Promise<CheckedReply<Data>> {
    const calls = this.started.get(x) ?? {};
    const arrive = (reply: unknown) => new CheckedReply(() => this.read(reply, of));
    calls[of] ??= this.track(
      new Promise((resolve) => {
        const reply = this.oracles[of]?.(x.slice());
        resolve(isPromise(reply) ? reply.then(arrive) : arrive(reply));
      }),
    );
    return calls[of];
  }

  /** Records a call as running. If it fails, the error is raised only when the loop gets to that point. */
  private track<T>(call: Promise<T>): Promise<T> {
    const settled: Promise<unknown> = call.catch(() => {}).then(() => this.running.delete(settled));
    this.running.add(settled);
    return call;
  }
}
