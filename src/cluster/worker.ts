// A worker's side of the cluster. It serves any number of solves, and holds each one's warm state until that ends.
import { randomUUID } from "node:crypto";
import type { Worker } from "bullmq";
import { openHost } from "../decompose/kinds";
import { checkOptions } from "../input/options";
import { checkFunction } from "../input/values";
import { Monitor } from "../monitor/monitor";
import { flattenError } from "../parallel/errors";
import type { Protocol, SubproblemHost } from "../parallel/subproblems";
import { within } from "../parallel/waiting";
import { Lane, type Opening } from "../parallel/worker-pool";
import { decode, encode } from "./codec";
import { checkUrl, connect, type Link } from "./connect";
import {
  dataKey,
  deleteKeys,
  HEARTBEAT,
  type JobData,
  type JobOutcome,
  outcomeKey,
  solvePrefix,
  workerChannel,
} from "./protocol";

interface WorkerOptions {
  /** Hears when the worker is ready, and when solves come and go. */
  readonly onNote?: (text: string) => void;
}

export interface ClusterWorker {
  /** Jobs that it leaves unfinished go to other workers. */
  close(): Promise<void>;
}

/** A solve that is absent at this many polls in a row has died rather than lost its connection. */
const ABSENCES = 5;
/** How often the worker checks that its solves are still present. */
const POLL_MILLISECONDS = 1000;
/** BullMQ's own detection of stalled jobs is turned off, since the solve notices a lost job itself. */
const LOCKS = { lockDuration: 2 ** 31 - 1, skipLockRenewal: true, skipStalledCheck: true };

/** The work for one solve. */
class SolveSession {
  absences = 0;
  private readonly worker: Worker<string, void>;
  /** The work runs on a thread, so that this one can answer the solve's calls meanwhile. */
  private lane: Lane<Protocol> | undefined;
  /** Takes over if the thread fails, or cannot start. */
  private host: SubproblemHost<Protocol> | undefined;
  private readonly ended = new AbortController();

  constructor(
    private readonly link: Link,
    private readonly solve: string,
    name: string,
  ) {
    const prefix = solvePrefix(solve);
    const process = async ({ id = "", data }: { id?: string; data: string }): Promise<void> => {
      const outcome = await this.solveJob(decode(data)).catch((error) => ({ error: flattenError(error) }));
      if (!this.ended.signal.aborted) await link.redis.set(outcomeKey(solve, id), encode(outcome));
    };
    this.worker = new link.bullmq.Worker(name, process, { connection: link.redis, prefix, drainDelay: 1, ...LOCKS });
    this.worker.on("completed", ({ id = "" }) => link.redis.publish(prefix, id, () => {}));
    // The connections recover by themselves, and the solve sends again what was lost.
    this.worker.on("error", () => {});
  }

  async end(): Promise<void> {
    this.ended.abort();
    this.lane?.abandonIfBusy();
    this.lane?.close();
    this.host?.close();
    await this.worker.close(true);
  }

  private async solveJob({ round, timeLimit }: JobData): Promise<JobOutcome> {
    const monitor = new Monitor({ timeLimit, signal: this.ended.signal });
    let replies = this.host ? undefined : await this.solveOnThread(round, monitor);
    if (!replies && !monitor.interruption()) {
      const opening = this.host ? undefined : await this.opening();
      if (opening) this.host = openHost(opening);
      replies = await this.host?.solveYielding(round, monitor);
    }
    return monitor.interruption() ? {} : { replies };
  }

  private async solveOnThread(round: JobData["round"], monitor: Monitor): Promise<JobOutcome["replies"]> {
    if (!this.lane) {
      const open = await this.opening();
      if (!open || monitor.interruption()) return undefined;
      this.lane = new Lane();
      this.lane.send({ open });
      await this.lane.replies(monitor);
    }
    const { lane } = this;
    const isReady = lane.caughtUp;
    if (isReady) lane.send({ round });
    const replies = isReady ? await lane.replies(monitor) : undefined;
    if (!replies) this.lane = undefined;
    return replies;
  }

  private async opening(): Promise<Opening | undefined> {
    const text = await this.link.redis.get(dataKey(this.solve));
    return text && !this.ended.signal.aborted ? decode(text) : undefined;
  }
}

/** Solves subproblems for every solve that uses this Redis, until it is closed. */
export async function startWorker(redis: string, options: WorkerOptions = {}): Promise<ClusterWorker> {
  checkOptions(options, { onNote: checkFunction });
  const link = await connect(checkUrl("The address of Redis", redis), {});
  const name = randomUUID();
  const sessions = new Map<string, SolveSession>();

  const join = (solve: string): void => {
    link.redis.publish(solvePrefix(solve), HEARTBEAT + name, () => {});
    if (sessions.has(solve)) return;
    sessions.set(solve, new SolveSession(link, solve, name));
    options.onNote?.(`Joined solve ${solve}`);
  };
  const leave = async (solve: string): Promise<void> => {
    const session = sessions.get(solve);
    if (sessions.delete(solve)) options.onNote?.(`Left solve ${solve}`);
    await session?.end();
    // Whoever is last to touch the keys deletes them.
    if ((await link.redis.publish(solvePrefix(solve), name)) === 0) await deleteKeys(link.redis, solve);
  };
  const leaveAbsentSolves = async (): Promise<void> => {
    for (const [solve, session] of sessions) {
      if (link.redis.status !== "ready") return;
      const [, listeners] = await link.redis.pubsub("NUMSUB", solvePrefix(solve));
      session.absences = listeners ? 0 : session.absences + 1;
      if (session.absences >= ABSENCES) await leave(solve);
    }
  };

  link.subscriber.on("message", (_, call: string) => {
    const [, verb, solve] = /^(join|leave) ([\da-f-]{36})$/.exec(call) ?? [];
    if (verb === "join") join(solve);
    if (verb === "leave") leave(solve).catch(() => {});
  });
  await link.subscriber.subscribe(workerChannel(link.redis, name)).catch((error) => {
    link.close();
    throw error;
  });
  const timer = setInterval(() => leaveAbsentSolves().catch(() => {}), POLL_MILLISECONDS);
  options.onNote?.(`Waiting for solves at ${link.address}`);
  return {
    async close() {
      clearInterval(timer);
      link.subscriber.disconnect();
      await within(POLL_MILLISECONDS, Promise.allSettled([...sessions.keys()].map(leave)));
      link.close();
    },
  };
}
