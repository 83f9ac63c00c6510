// A simplex that runs ahead on a second thread. It decides nothing: the caller reads its legs in order, and only those
// that it would have run itself. So a scout that is slow, or fails, costs time and changes no answer.
import { program as text } from "../kernel/generated/scout";
import { startTwin } from "../kernel/threads";
import { getLp, type LpRef, putSolution, type SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Interruption, Monitor } from "../monitor/monitor";
import { createLogbook, FAILED, HORIZON, LEGS, type Leg, type Logbook, OUTCOME, PULSE, readLeg } from "./legs";
import { OUTCOMES, type Outcome } from "./outcomes";
import type { Mission } from "./scout-thread";
import type { Ending } from "./solver";

/** A waiting caller looks up after so many milliseconds, and gives up a thread that has been silent for so many naps. */
const NAP = 10;
const SILENT_NAPS = 300;
const FARTHEST_HORIZON = 2 ** 31 - 1;

export class Scout implements Ending {
  private constructor(
    private readonly workspace: Workspace,
    private readonly lp: LpRef,
    private readonly book: Logbook,
    private readonly stop: () => void,
  ) {}

  /** Undefined if there is no thread to be had. */
  static start(workspace: Workspace, lp: LpRef): Scout | undefined {
    const { blueprint } = workspace;
    if (!blueprint) return undefined;
    const program = getLp(workspace, lp);
    const mission: Mission = { ...blueprint, program, book: createLogbook(program) };
    const stop = startTwin(text, mission);
    return stop && new Scout(workspace, lp, mission.book, stop);
  }

  /** Lets it work until it has spent so many counted seconds. While it does, factorisations have one thread fewer. */
  allow(seconds: number): void {
    const { words } = this.book;
    Atomics.store(words, HORIZON, Math.min(Math.ceil(1000 * seconds) + 1, FARTHEST_HORIZON));
    Atomics.notify(words, HORIZON);
    this.workspace.kernel.teamLend(this.hasPassed(seconds) ? 0 : 1);
  }

  /** Whether `legAfter` would return at once. */
  hasPassed(seconds: number): boolean {
    return this.find(seconds) !== undefined;
  }

  /** Waits for the leg that follows so many seconds, which must be allowed. "lost" if it will never come. */
  legAfter(seconds: number, monitor: Monitor): [Leg, Outcome] | Interruption | "lost" {
    const { words } = this.book;
    for (let silence = 0; silence < SILENT_NAPS; ) {
      const [legs, pulse] = [Atomics.load(words, LEGS), Atomics.load(words, PULSE)];
      const found = this.find(seconds) ?? monitor.repeatReport();
      if (found) return found;
      Atomics.wait(words, LEGS, legs, NAP);
      silence = Atomics.load(words, PULSE) === pulse ? silence + 1 : 0;
    }
    return "lost";
  }

  solution(): SolutionRef {
    return putSolution(this.workspace, this.lp, this.book);
  }

  x(): Float64Array {
    return this.book.x.slice();
  }

  farkas(): Float64Array {
    return this.book.certificate.slice(0, this.book.y.length);
  }

  ray(): Float64Array {
    return this.book.certificate.slice(0, this.book.x.length);
  }

  release(): void {
    this.stop();
    this.workspace.kernel.teamLend(0);
  }

  private find(seconds: number): [Leg, Outcome] | "lost" | undefined {
    const { book } = this;
    // Read first, since no leg is counted after it is set.
    const code = Atomics.load(book.words, OUTCOME);
    const legs = Atomics.load(book.words, LEGS);
    for (let k = 0; k < legs; k++) if (readLeg(book, k).seconds > seconds) return [readLeg(book, k), "pivot-limit"];
    if (code === FAILED) return "lost";
    const outcome = OUTCOMES[code];
    return outcome && [readLeg(book, legs), outcome];
  }
}
