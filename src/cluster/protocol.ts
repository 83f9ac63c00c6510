// What a solve and its workers agree on.
//
// Each side shows that it is present by subscribing to a channel. That needs no key, and ends with the connection
// however the process dies. A solve sends "join" and "leave" on a worker's channel. On the solve's channel a worker
// sends a heartbeat for each "join", the id of each job that it finishes, and its own name as it leaves.
//
// Each solve has one BullMQ queue for each worker, so that a subproblem returns to the worker that has its basis. All
// of a solve's keys share a prefix.
import type { Redis } from "ioredis";
import { version } from "../../package.json";
import type { PlainError } from "../parallel/errors";
import type { Protocol, Round } from "../parallel/subproblems";

/** The version of the messages and keys. */
const FORMAT = "v2";

/** To a worker. */
export type Call = `${"join" | "leave"} ${string}`;

export interface JobData<P extends Protocol = Protocol> {
  readonly round: Round<P>;
  readonly timeLimit: number;
}

/** With neither field, the worker lacked the solve's data or was stopped. */
export interface JobOutcome<P extends Protocol = Protocol> {
  readonly replies?: P["reply"][];
  readonly error?: PlainError;
}

/** Channels are common to all of a server's databases, and only equal versions may work together. */
export function workerChannel(redis: Redis, worker: string): string {
  return `dikin:${version}:${FORMAT}:${redis.options.db}:worker:${worker}`;
}

/** The solve's channel, and the prefix of its keys. */
export function solvePrefix(solve: string): string {
  return `dikin:solve:${solve}`;
}

/** Holds the solve's `Opening`. */
export function dataKey(solve: string): string {
  return `${solvePrefix(solve)}:data`;
}

/** Holds a job's `JobOutcome` until the solve takes it. As the job's return value, BullMQ would keep it in its events. */
export function outcomeKey(solve: string, job: string): string {
  return `${solvePrefix(solve)}:reply:${job}`;
}

/** A worker answers each "join" with this and its name, to show that it is not frozen. */
export const HEARTBEAT = "alive ";

export async function deleteKeys(redis: Redis, solve: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: `${solvePrefix(solve)}:*`, count: 1000 })) {
    if (keys.length > 0) await redis.unlink(keys);
  }
}
