// What a solve and its workers agree on.
//
// Presence is a subscription, which needs no key and ends with its connection, however the process dies. A worker is
// present on a channel of its own, where solves call it; a solve is present on one where its workers ring. Each solve
// has one BullMQ queue for each worker, so that members stay where their bases are, and all its keys share a prefix.
import { deserialize, serialize } from "node:v8";
import type { Redis } from "ioredis";
import { version } from "../../package.json";
import type { PlainError } from "../parallel/errors";
import type { Protocol, Round } from "../parallel/subproblems";

/** To a worker. */
export type Call = `${"join" | "leave"} ${string}`;

/** A job's data. */
export interface Order<P extends Protocol = Protocol> {
  readonly round: Round<P>;
  readonly timeLimit: number;
}

/** A job's return value. With neither field, the worker lacked the solve's data or was stopped. */
export interface Delivery<P extends Protocol = Protocol> {
  readonly replies?: P["reply"][];
  readonly error?: PlainError;
}

/** Channels are common to all of a server's databases, and only equal versions may work together. */
export function workerChannel(redis: Redis, worker: string): string {
  return `dikin:${version}:${redis.options.db}:worker:${worker}`;
}

/** The solve's channel, and the prefix of its keys. */
export function solvePrefix(solve: string): string {
  return `dikin:solve:${solve}`;
}

/** Holds the solve's `Opening`. */
export function dataKey(solve: string): string {
  return `${solvePrefix(solve)}:data`;
}

/** JSON would lose typed arrays and Infinity. This is the structured clone format, which cannot hold code. */
export function encode(value: unknown): string {
  return serialize(value).toString("base64");
}

export function decode<T>(text: string): T {
  return deserialize(Buffer.from(text, "base64"));
}

export async function deleteKeys(redis: Redis, solve: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: `${solvePrefix(solve)}:*`, count: 1000 })) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}
