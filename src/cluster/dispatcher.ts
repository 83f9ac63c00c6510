// A solve's side of the cluster. For each round of subproblems:
//
// 1. Find the workers that are present, and give each its part of the round as one job.
// 2. Wait for each job's notice, and poll in case that is lost.
// 3. Send a job again, to the least loaded worker, if it vanishes, its worker leaves or freezes, or it is overdue.
//
// Redis holds nothing that cannot be sent again. Failures are retried for the user's `patience`.
import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { version } from "../../package.json";
import type { Backend } from "../input/options";
import type { Monitor } from "../monitor/monitor";
import { reviveError } from "../parallel/errors";
import {
  openInProcess,
  type Protocol,
  type Round,
  type SubproblemData,
  type SubproblemKind,
  type Subproblems,
} from "../parallel/subproblems";
import { waitFor, within } from "../parallel/waiting";
import { joinParts, type Opening, partOf } from "../parallel/worker-pool";
import { decode, encode } from "./codec";
import { ClusterError, type Link } from "./connect";
import {
  type Call,
  dataKey,
  deleteKeys,
  HEARTBEAT,
  type JobData,
  type JobOutcome,
  outcomeKey,
  solvePrefix,
  workerChannel,
} from "./protocol";

/** How often an unfinished job is polled, and a failure tried again. */
const POLL_MILLISECONDS = 200;
/** How long closing waits for each of its steps. Workers that miss it clean up by themselves. */
const CLOSE_MILLISECONDS = 1000;
/** A job is overdue when it outlasts the patience and has taken this many times as long as any other. */
const OVERDUE = 10;
/** A worker that has been silent for this long gets a note. */
const SILENT_MILLISECONDS = 2000;
/** Nobody reads a queue's events, which BullMQ cannot be told to leave out. */
const EVENTS = { events: { maxLen: 1 } };

/** Every worker is there and has been silent for all of the patience, so there is nothing more to wait for. */
class Silence extends ClusterError {}

export interface Dispatch {
  readonly link: Link;
  /** Seconds to do without Redis, or without any worker. */
  readonly patience: number;
  readonly onNote: ((text: string) => void) | undefined;
}

export class Dispatcher<P extends Protocol> implements Subproblems<P> {
  private readonly id = randomUUID();
  private readonly opening: string;
  private readonly queues = new Map<string, Queue<string, void>>();
  /** An event for each job that has finished, and for each worker that has left, by its id. */
  private readonly notices = new EventEmitter().setMaxListeners(0);
  /** The number of jobs that are awaited from each worker. */
  private readonly load = new Map<string, number>();
  /** Workers that are passed over until they finish an overdue job. */
  private readonly overdue = new Set<string>();
  /** For each worker, the polls of its jobs since its last heartbeat. */
  private readonly silences = new Map<string, number>();
  /** Serves only to say that a round was interrupted, which each kind does in its own way. */
  private readonly local: Subproblems<P>;
  private readonly pending = new Set<Promise<unknown>>();
  private subscribed: Promise<unknown> | undefined;
  private storing: Promise<void> | undefined;
  private jobs = 0;
  private longest = 0;
  private lastSeen = 0;
  private closed = false;
  private isCutOff = false;
  private lastNote = "";

  constructor(
    private readonly dispatch: Dispatch,
    kind: SubproblemKind<P>,
    data: SubproblemData<P>,
    backend: Backend,
  ) {
    this.opening = encode({ kind: kind.name, data, backend } satisfies Opening<P>);
    this.local = openInProcess(kind, data, backend);
    dispatch.link.subscriber.on("message", this.onNotice);
    dispatch.link.redis.on("close", this.onDisconnect).on("ready", this.onReconnect);
  }

  async solve(round: Round<P>, monitor: Monitor): Promise<P["reply"][]> {
    const replies =
      !monitor.interruption() && (await waitFor(this.scatter(round, monitor), () => monitor.interruption()));
    return replies || this.local.solve(round, monitor);
  }

  async close(): Promise<void> {
    this.closed = true;
    const { redis, subscriber } = this.dispatch.link;
    redis.off("close", this.onDisconnect).off("ready", this.onReconnect);
    const step = (work: Promise<unknown>) => within(CLOSE_MILLISECONDS, work).catch(() => {});
    await step(Promise.allSettled(this.pending));
    await step(Promise.all([...this.load.keys()].map((worker) => this.dismiss(worker))));
    await step(Promise.all([...this.queues.values()].map((queue) => queue.close())));
    await step(deleteKeys(redis, this.id));
    subscriber.off("message", this.onNotice).unsubscribe(solvePrefix(this.id), () => {});
    await this.local.close();
  }

  private readonly onNotice = (channel: string, id: string): void => {
    if (channel !== solvePrefix(this.id)) return;
    if (id.startsWith(HEARTBEAT)) this.silences.delete(id.slice(HEARTBEAT.length));
    else this.notices.emit(id);
  };

  /** Tells the user, since a command that is under way just waits for the connection to come back. */
  private readonly onDisconnect = (): void => {
    this.note(this.waitingFor(`Redis at ${this.dispatch.link.address} has failed`));
    this.isCutOff = true;
  };

  private readonly onReconnect = (): void => {
    this.isCutOff = false;
    this.lastNote = "";
  };

  private waitingFor(trouble: string): string {
    return `${trouble}. Waiting up to ${this.dispatch.patience} seconds.`;
  }

  private isFrozen(worker: string): boolean {
    return ((this.silences.get(worker) ?? 0) - 1) * POLL_MILLISECONDS >= 1000 * this.dispatch.patience;
  }

  private async scatter(round: Round<P>, monitor: Monitor): Promise<P["reply"][]> {
    const workers = await this.retry(() => this.findWorkers());
    const parts = workers.map((_, k) => this.solvePart(partOf(round, k, workers.length), workers[k], monitor));
    const replies = joinParts(round, await Promise.all(parts));
    this.lastNote = "";
    return replies;
  }

  private async solvePart(round: Round<P>, usual: string, monitor: Monitor): Promise<P["reply"][]> {
    if (round.tasks.length === 0) return [];
    let first: string | undefined = usual;
    for (;;) {
      const { replies, error } = await this.retry(async () => {
        const chosen = first;
        first = undefined;
        const worker = chosen ?? this.leastLoaded(await this.findWorkers());
        return this.runJob(worker, { round, timeLimit: Math.max(0, monitor.remaining) });
      });
      if (error) throw reviveError(error);
      if (replies) return replies;
      await sleep(POLL_MILLISECONDS);
    }
  }

  /** Tries again until the patience runs out, counted from when a worker was last seen to have a job. */
  private async retry<T>(attempt: () => Promise<T>): Promise<T> {
    const { link, patience } = this.dispatch;
    const started = performance.now();
    for (;;) {
      if (this.closed) throw new ClusterError("The solve has ended");
      const work = attempt();
      this.pending.add(work);
      try {
        return await work;
      } catch (cause) {
        const trouble = cause instanceof ClusterError ? cause.message : `Redis at ${link.address} has failed`;
        if (cause instanceof Silence || performance.now() - Math.max(started, this.lastSeen) >= 1000 * patience) {
          throw cause instanceof ClusterError ? cause : new ClusterError(`${trouble}: ${(cause as Error).message}`);
        }
        this.note(this.waitingFor(trouble));
      } finally {
        this.pending.delete(work);
      }
      await sleep(POLL_MILLISECONDS);
    }
  }

  private note(text: string): void {
    if (text !== this.lastNote && !this.closed && !this.isCutOff) this.dispatch.onNote?.(text);
    this.lastNote = text;
  }

  /** Sorted, so that members move only when a worker comes or goes. */
  private async findWorkers(): Promise<string[]> {
    const { redis, address } = this.dispatch.link;
    const prefix = workerChannel(redis, "");
    const channels = (await redis.pubsub("CHANNELS", `${prefix}*`)) as string[];
    const workers = channels.map((channel) => channel.slice(prefix.length)).sort();
    if (workers.length === 0) {
      throw new ClusterError(`No worker of dikin ${version} is at ${address}: start one with dikin worker --redis URL`);
    }
    const awake = workers.filter((worker) => !this.isFrozen(worker));
    if (awake.length === 0) {
      throw new Silence(
        `No worker at ${address} answers, though connected: none has in ${this.dispatch.patience} seconds`,
      );
    }
    const prompt = awake.filter((worker) => !this.overdue.has(worker));
    return prompt.length > 0 ? prompt : awake;
  }

  private leastLoaded(workers: readonly string[]): string {
    return workers.reduce((a, b) => ((this.load.get(b) ?? 0) < (this.load.get(a) ?? 0) ? b : a));
  }

  /** Whether the worker is there to hear it. */
  private async call(worker: string, call: Call): Promise<boolean> {
    const { redis } = this.dispatch.link;
    return (await redis.publish(workerChannel(redis, worker), call)) > 0;
  }

  private async dismiss(worker: string): Promise<void> {
    const left = once(this.notices, worker);
    if ((await this.call(worker, `leave ${this.id}`)) && !this.isFrozen(worker)) await left;
  }

  private async store(): Promise<void> {
    const { redis } = this.dispatch.link;
    if (!(await redis.exists(dataKey(this.id)))) await redis.set(dataKey(this.id), this.opening);
  }

  private queueOf(worker: string): Queue<string, void> {
    const { bullmq, redis } = this.dispatch.link;
    const known = this.queues.get(worker);
    if (known) return known;
    const queue = new bullmq.Queue<string, void>(worker, {
      connection: redis,
      prefix: solvePrefix(this.id),
      streams: EVENTS,
    });
    // A queue that was opened during an outage never recovers.
    queue.waitUntilReady().catch(() => this.queues.delete(worker));
    this.queues.set(
      worker,
      queue.on("error", () => {}),
    );
    return queue;
  }

  /** One job, to its end. The outcome is empty if the job or the worker was lost. */
  private async runJob(worker: string, data: JobData<P>): Promise<JobOutcome<P>> {
    const jobId = `job-${++this.jobs}`;
    const finished = once(this.notices, jobId).then(() => this.overdue.delete(worker));
    this.load.set(worker, (this.load.get(worker) ?? 0) + 1);
    try {
      this.subscribed ??= this.dispatch.link.subscriber.subscribe(solvePrefix(this.id));
      this.storing ??= this.store().finally(() => {
        this.storing = undefined;
      });
      await Promise.all([this.subscribed, this.storing]);
      await this.queueOf(worker).add("round", encode(data), { jobId });
      return await this.watch(worker, jobId, finished);
    } finally {
      this.load.set(worker, (this.load.get(worker) ?? 1) - 1);
    }
  }

  private async watch(worker: string, jobId: string, finished: Promise<unknown>): Promise<JobOutcome<P>> {
    const queue = this.queueOf(worker);
    const started = performance.now();
    while (!this.closed) {
      const present = await this.call(worker, `join ${this.id}`);
      if (present) await within(POLL_MILLISECONDS, finished);
      const job = await queue.getJob(jobId);
      const milliseconds = performance.now() - started;
      if (job?.finishedOn) {
        const key = outcomeKey(this.id, jobId);
        const { redis } = this.dispatch.link;
        const [text] = await Promise.all([redis.get(key), redis.unlink(key), job.remove()]);
        this.longest = Math.max(this.longest, milliseconds);
        return text ? decode(text) : {};
      }
      if (!job || !present) break;
      const polls = (this.silences.get(worker) ?? 0) + 1;
      this.silences.set(worker, polls);
      if (polls * POLL_MILLISECONDS === SILENT_MILLISECONDS) this.note(this.waitingFor("A worker has not answered"));
      if (this.isFrozen(worker)) break;
      this.lastSeen = performance.now();
      if (milliseconds > Math.max(1000 * this.dispatch.patience, OVERDUE * this.longest) && (await this.hasIdle())) {
        this.overdue.add(worker);
        this.longest = milliseconds;
        break;
      }
    }
    this.note("A job was lost, and is sent again.");
    return {};
  }

  private async hasIdle(): Promise<boolean> {
    return (await this.findWorkers()).some((worker) => !this.load.get(worker));
  }
}
