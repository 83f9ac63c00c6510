// A simplex that runs ahead on a second thread. It decides nothing: the caller reads its milestones in order, and only
// those that it would have reached itself. So a thread that is slow, or fails, costs time and changes no answer.
import { program as text } from "../kernel/generated/simplex-thread";
import { startKernelThread } from "../kernel/threads";
import { getLp, type LpRef, putSolution, type SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Interruption, Monitor } from "../monitor/monitor";
import type { ThreadInput } from "./background-thread";
import {
  createLog,
  FAILED,
  HEARTBEAT,
  HORIZON,
  MILESTONES,
  type Milestone,
  type MilestoneLog,
  OUTCOME,
  readMilestone,
} from "./milestones";
import { OUTCOMES, type Outcome } from "./outcomes";
import type { Ending } from "./solver";

/** A waiting caller wakes this often, to report progress and to see whether it should stop. */
const WAIT_MILLISECONDS = 10;
/** It gives a thread up after so many waits without a heartbeat. A working thread beats every few milliseconds. */
const MOST_SILENT_WAITS = 300;
/** The most that the shared word can hold. */
const FARTHEST_HORIZON = 2 ** 31 - 1;

export class BackgroundSimplex implements Ending {
  private constructor(
    private readonly workspace: Workspace,
    private readonly lp: LpRef,
    private readonly log: MilestoneLog,
    private readonly stop: () => void,
  ) {}

  /** Undefined if there is no thread to be had. */
  static start(workspace: Workspace, lp: LpRef): BackgroundSimplex | undefined {
    const { blueprint } = workspace;
    if (!blueprint) return undefined;
    const program = getLp(workspace, lp);
    const input: ThreadInput = { ...blueprint, program, log: createLog(program) };
    const stop = startKernelThread(text, input);
    return stop && new BackgroundSimplex(workspace, lp, input.log, stop);
  }

  /** Lets it work until it has spent so many counted seconds. While it does, factorisations have one thread fewer. */
  allow(seconds: number): void {
    const { words } = this.log;
    Atomics.store(words, HORIZON, Math.min(Math.ceil(1000 * seconds) + 1, FARTHEST_HORIZON));
    Atomics.notify(words, HORIZON);
    this.workspace.kernel.teamLend(this.hasPassed(seconds) ? 0 : 1);
  }

  /** Whether `milestoneAfter` would return at once. */
  hasPassed(seconds: number): boolean {
    return this.find(seconds) !== undefined;
  }

  /** Waits for the first milestone after so many seconds, which `allow` must cover. "lost" if it will never come. */
  milestoneAfter(seconds: number, monitor: Monitor): [Milestone, Outcome] | Interruption | "lost" {
    const { words } = this.log;
    for (let silence = 0; silence < MOST_SILENT_WAITS; ) {
      const [milestones, heartbeat] = [Atomics.load(words, MILESTONES), Atomics.load(words, HEARTBEAT)];
      const found = this.find(seconds) ?? monitor.repeatReport();
      if (found) return found;
      Atomics.wait(words, MILESTONES, milestones, WAIT_MILLISECONDS);
      silence = Atomics.load(words, HEARTBEAT) === heartbeat ? silence + 1 : 0;
    }
    return "lost";
  }

  solution(): SolutionRef {
    return putSolution(this.workspace, this.lp, this.log);
  }

  x(): Float64Array {
    return this.log.x.slice();
  }

  farkas(): Float64Array {
    return this.log.certificate.slice(0, this.log.y.length);
  }

  ray(): Float64Array {
    return this.log.certificate.slice(0, this.log.x.length);
  }

  release(): void {
    this.stop();
    this.workspace.kernel.teamLend(0);
  }

  private find(seconds: number): [Milestone, Outcome] | "lost" | undefined {
    const { log } = this;
    // Read first, since no milestone is counted after it is set.
    const code = Atomics.load(log.words, OUTCOME);
    const milestones = Atomics.load(log.words, MILESTONES);
    for (let k = 0; k < milestones; k++)
      if (readMilestone(log, k).seconds > seconds) return [readMilestone(log, k), "pivot-limit"];
    if (code === FAILED) return "lost";
    const outcome = OUTCOMES[code];
    return outcome && [readMilestone(log, milestones), outcome];
  }
}
