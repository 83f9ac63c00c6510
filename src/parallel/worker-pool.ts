// Subproblems on the calling thread and on workers. A member is one subproblem, a round is one task for each of some
// members, and a lane is a worker with the members that it serves.
//
// 1. The caller starts alone, and keeps a log of the rounds.
// 2. Once they prove long enough, the members are dealt out to lanes for good, and each lane replays its part of the
//    log.
// 3. Until a lane has caught up, the caller does its part too.
//
// So nobody waits for a worker to start, and every member sees the same tasks in the same order wherever it lives. The
// replies depend neither on the number of threads nor on their timing.

import type { Backend } from "../input/options";
import type { Monitor } from "../monitor/monitor";
import { copy } from "./copy";
import { loadProgram } from "./program";
import {
  type OpenSubproblems,
  openInProcess,
  type Protocol,
  type Round,
  type SubproblemData,
  SubproblemHost,
  type SubproblemKind,
  type Subproblems,
} from "./subproblems";
import { Thread } from "./thread";
import { isYieldDue, nextTask, waitFor, yieldToEventLoop } from "./waiting";

/** Less work than this predicts nothing. It is longer in a process's first solve, where much of it may be compiling. */
const EVIDENCE_MILLISECONDS = { first: 20, later: 4 };
/** A new worker repays its start if the rounds so far and those ahead take this long. */
const WORTH_MILLISECONDS = 150;
/** The rounds that are assumed to lie ahead: about as many as decompositions tend to need. */
const ROUNDS_AHEAD = 20;
/** A lane needs this much of a round to repay its two messages. */
const LANE_MILLISECONDS = 0.5;
/** A solve whose rounds are still too short after this many stays on the calling thread. */
const LONGEST_LOG = 200;

/** What a host needs before its first round. */
export interface Opening<P extends Protocol = Protocol> {
  readonly kind: string;
  readonly data: SubproblemData<P>;
  readonly backend: Backend;
}

export type LaneRequest<P extends Protocol = Protocol> =
  { readonly open: Opening<P> } | { readonly round: Round<P> } | { readonly close: true };

/** An opening and each round get one answer. */
export interface LaneAnswer<P extends Protocol = Protocol> {
  readonly replies?: P["reply"][];
}

/** The part of a round for one of several hosts. Member k belongs to host k mod `hosts`. */
export function partOf<P extends Protocol>({ query, tasks }: Round<P>, host: number, hosts: number): Round<P> {
  return { query, tasks: tasks.filter(({ member }) => member % hosts === host) };
}

/** The replies to those parts, in the order of the whole round. */
export function joinParts<P extends Protocol>({ tasks }: Round<P>, parts: readonly P["reply"][][]): P["reply"][] {
  const taken = parts.map(() => 0);
  return tasks.map(({ member }) => parts[member % parts.length][taken[member % parts.length]++]);
}

/** A worker with its members. */
export class Lane<P extends Protocol> {
  private readonly thread = Thread.take<LaneRequest<P>, LaneAnswer<P>>(loadProgram, (answer) => this.hear(answer));
  private unanswered = 0;
  private gone = false;
  private closed = false;
  private last: LaneAnswer<P> | undefined;
  private wake: (() => void) | undefined;

  send(request: LaneRequest<P>): void {
    this.unanswered++;
    this.thread.send(request);
  }

  /** Whether the worker has at least begun the last request. */
  get caughtUp(): boolean {
    return !this.gone && this.unanswered <= 1;
  }

  /** The replies to the last round. Nothing if the worker fails, or if the monitor interrupts first. */
  async replies(monitor: Monitor): Promise<P["reply"][] | undefined> {
    if (this.unanswered > 0) {
      const answered = new Promise<void>((resolve) => {
        this.wake = resolve;
      });
      await waitFor(answered, () => monitor.interruption());
    }
    this.abandonIfBusy();
    return this.gone ? undefined : this.last?.replies;
  }

  abandonIfBusy(): void {
    if (this.unanswered === 0) return;
    this.gone = true;
    this.thread.terminate();
  }

  /** A worker that is still replaying is left to finish, since it has paid for its start. */
  close(): void {
    this.closed = true;
    this.thread.send({ close: true });
    if (this.unanswered === 0 && !this.gone) this.thread.release();
  }

  private hear(answer: LaneAnswer<P> | Error): void {
    if (answer instanceof Error) this.gone = true;
    else {
      this.last = answer;
      if (--this.unanswered === 0 && this.closed) this.thread.release();
    }
    this.wake?.();
  }
}

let opened = 0;

class WorkerPool<P extends Protocol> implements Subproblems<P> {
  private readonly host: SubproblemHost<P>;
  /** The caller is host 0, and lane k is host k + 1. */
  private readonly lanes: Lane<P>[] = [];
  private log: Round<P>[] | undefined = [];
  private readonly leastEvidence = opened++ === 0 ? EVIDENCE_MILLISECONDS.first : EVIDENCE_MILLISECONDS.later;
  /** The time that the logged rounds have taken, and that of the last. */
  private milliseconds = 0;
  private lastRound = Infinity;

  constructor(
    private readonly kind: SubproblemKind<P>,
    private readonly data: SubproblemData<P>,
    private readonly backend: Backend,
    private readonly threads: number,
  ) {
    this.host = new SubproblemHost(kind, data, backend);
  }

  async solve(round: Round<P>, monitor: Monitor): Promise<P["reply"][]> {
    const { lanes, log } = this;
    if (lanes.length === 0 && !log) return this.host.solveYielding(round, monitor);
    const replies = await (log ? this.solveAndLog(round, log, monitor) : this.solveTogether(round, monitor));
    // Workers know no time limit, and the task that was cut short here could keep one busy for ever.
    if (monitor.interruption()) for (const lane of lanes) lane.abandonIfBusy();
    return replies;
  }

  close(): void {
    for (const lane of this.lanes) lane.close();
    this.host.close();
  }

  private async solveAndLog(round: Round<P>, log: Round<P>[], monitor: Monitor): Promise<P["reply"][]> {
    const { query, tasks, sample = 1 } = round;
    log.push(copy(round));
    const before = this.milliseconds;
    const replies: P["reply"][] = [];
    for (const task of tasks) {
      if (isYieldDue()) await yieldToEventLoop();
      const started = performance.now();
      replies.push(...this.host.solve({ query, tasks: [task] }, monitor));
      // The very first task is left out, since it pays for compiling the code that all of them run.
      if (log.length > 1 || replies.length > 1) this.milliseconds += performance.now() - started;
      if (this.lanes.length > 0 || this.milliseconds < this.leastEvidence) continue;
      const meanRound = this.milliseconds / (log.length - 1 + replies.length / tasks.length);
      this.startLanes(log, sample * Math.min(meanRound, this.lastRound));
      // The workers can start only once their source has loaded. If it cannot, their lanes hear of it.
      if (this.lanes.length > 0) await loadProgram().catch(() => {});
    }
    this.lastRound = this.milliseconds - before;
    if (this.lanes.length > 0 || log.length >= LONGEST_LOG) this.log = undefined;
    return replies;
  }

  private startLanes(log: readonly Round<P>[], roundMilliseconds: number): void {
    if (this.milliseconds + ROUNDS_AHEAD * roundMilliseconds < WORTH_MILLISECONDS) return;
    const { kind, data, backend } = this;
    const hosts = Math.min(this.threads, data.members.length, Math.floor(roundMilliseconds / LANE_MILLISECONDS));
    for (let host = 1; host < hosts; host++) {
      const lane = new Lane<P>();
      const members = data.members.map((member, k) => (k % hosts === host ? member : undefined));
      lane.send({ open: { kind: kind.name, data: { shared: data.shared, members }, backend } });
      for (const round of log) lane.send({ round: partOf(round, host, hosts) });
      this.lanes.push(lane);
    }
  }

  private async solveTogether(round: Round<P>, monitor: Monitor): Promise<P["reply"][]> {
    const { lanes, host } = this;
    const parts = lanes.map((lane, k) => {
      const part = partOf(round, k + 1, lanes.length + 1);
      lane.send({ round: part });
      return part;
    });
    const replies = [await host.solveYielding(partOf(round, 0, lanes.length + 1), monitor)];
    for (const [k, lane] of lanes.entries()) {
      if (!lane.caughtUp) await nextTask();
      // What failed on a worker fails here too, with its own error. What was interrupted says so at once.
      replies.push((lane.caughtUp && (await lane.replies(monitor))) || (await host.solveYielding(parts[k], monitor)));
    }
    return joinParts(round, replies);
  }
}

/** The key under which dikin/cluster adds its own hosts to a solve's options. */
export const HOSTS = Symbol("hosts");

/** Where a solve with these options runs its subproblems. */
export function chooseHosts(options: object, threads: number): OpenSubproblems {
  if (HOSTS in options) return options[HOSTS] as OpenSubproblems;
  return (kind, data, backend) =>
    Math.min(threads, data.members.length) > 1
      ? new WorkerPool(kind, data, backend, threads)
      : openInProcess(kind, data, backend);
}
