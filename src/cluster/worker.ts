// A worker's side of the cluster. It serves any number of solves, and holds each one's warm state until that ends.
import { randomUUID } from "node:crypto";
import type { Worker } from "bullmq";
import { openHost } from "../decompose/kinds";
import { checkFunction } from "../model/input";
import { Monitor } from "../model/monitor";
import { checkOptions } from "../model/options";
import { flattenError } from "../parallel/errors";
import type { Protocol, SubproblemHost } from "../parallel/subproblems";
import { nextTask, within } from "../parallel/waiting";
import { checkUrl, connect, type Link } from "./connect";
import { type Delivery, dataKey, decode, deleteKeys, encode, type Order, solvePrefix, workerChannel } from "./protocol";

interface WorkerOptions {
  /** Hears when the worker is ready, and when solves come and go. */
  readonly onNote?: (text: string) => void;
}

export interface ClusterWorker {
  /** Jobs that it leaves unfinished go to other workers. */
  close(): Promise<void>;
}

/** A solve that is absent at this many looks, a second apart, has died rather than lost its connection. */
const ABSENCES = 5;
const LOOK_MILLISECONDS = 1000;
/** Between tasks, calls get a turn this often. */
const BREATH_MILLISECONDS = 50;
/** A task blocks the thread that would renew its lock. So locks last, and it is the solve that notices a lost job. */
const LOCKS = { lockDuration: 2 ** 31 - 1, skipLockRenewal: true, skipStalledCheck: true };

/** The work for one solve. */
class Engagement {
  absences = 0;
  private readonly worker: Worker<string, string>;
  private host: SubproblemHost<Protocol> | undefined;
  private readonly ended = new AbortController();

  constructor(
    private readonly link: Link,
    private readonly solve: string,
    name: string,
  ) {
    const prefix = solvePrefix(solve);
    const process = async ({ data }: { data: string }): Promise<string> =>
      encode(await this.deliver(decode(data)).catch((error) => ({ error: flattenError(error) })));
    this.worker = new link.bullmq.Worker(name, process, { connection: link.redis, prefix, drainDelay: 1, ...LOCKS });
    this.worker.on("completed", ({ id = "" }) => link.redis.publish(prefix, id, () => {}));
    // The connections recover by themselves, and the solve sends again what was lost.
    this.worker.on("error", () => {});
  }

  async end(): Promise<void> {
    this.ended.abort();
    this.host?.close();
    await this.worker.close(true);
  }

  private async deliver({ round: { query, tasks }, timeLimit }: Order): Promise<Delivery> {
    const monitor = new Monitor({ timeLimit, signal: this.ended.signal });
    const opening = this.host ? undefined : await this.link.redis.get(dataKey(this.solve));
    if (opening && !monitor.interruption()) this.host = openHost(decode(opening));
    const replies: Protocol["reply"][] = [];
    let breathed = performance.now();
    for (const task of tasks) {
      if (!this.host || monitor.interruption()) return {};
      replies.push(...this.host.solve({ query, tasks: [task] }, monitor));
      if (performance.now() - breathed < BREATH_MILLISECONDS) continue;
      await nextTask();
      breathed = performance.now();
    }
    return monitor.interruption() ? {} : { replies };
  }
}

/** Solves subproblems on the calling thread, for every solve that uses this Redis, until it is closed. */
export async function startWorker(redis: string, options: WorkerOptions = {}): Promise<ClusterWorker> {
  checkOptions(options, { onNote: checkFunction });
  const link = await connect(checkUrl("The address of Redis", redis), {});
  const name = randomUUID();
  const engagements = new Map<string, Engagement>();

  const join = (solve: string): void => {
    if (engagements.has(solve)) return;
    engagements.set(solve, new Engagement(link, solve, name));
    options.onNote?.(`Joined solve ${solve}`);
  };
  const leave = async (solve: string): Promise<void> => {
    const engagement = engagements.get(solve);
    if (engagements.delete(solve)) options.onNote?.(`Left solve ${solve}`);
    await engagement?.end();
    // Whoever is last to touch the keys deletes them.
    if ((await link.redis.publish(solvePrefix(solve), name)) === 0) await deleteKeys(link.redis, solve);
  };
  const forgetTheDead = async (): Promise<void> => {
    for (const [solve, engagement] of engagements) {
      if (link.redis.status !== "ready") return;
      const [, listeners] = await link.redis.pubsub("NUMSUB", solvePrefix(solve));
      engagement.absences = listeners ? 0 : engagement.absences + 1;
      if (engagement.absences >= ABSENCES) await leave(solve);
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
  const timer = setInterval(() => forgetTheDead().catch(() => {}), LOOK_MILLISECONDS);
  options.onNote?.(`Waiting for solves at ${link.address}`);
  return {
    async close() {
      clearInterval(timer);
      link.subscriber.disconnect();
      await within(LOOK_MILLISECONDS, Promise.allSettled([...engagements.keys()].map(leave)));
      link.close();
    },
  };
}
