import type { Progress } from "../input/options";
import type { Reply } from "./command";
import { progressLine } from "./summary";
import { neutralize } from "./text";

interface Stream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

const ERASE_LINE = "\r\x1b[K";
/** How often a log, unlike a screen, gets a line of progress. */
const LOG_SECONDS = 1;

/** All that the command prints goes through here, and loses its control characters. */
export class Terminal {
  private showsProgress = false;
  private loggedAt = -Infinity;

  constructor(
    private readonly stdout: Stream,
    private readonly stderr: Stream,
  ) {}

  progress(progress: Progress): void {
    const { stderr } = this;
    if (stderr.isTTY) {
      stderr.write(ERASE_LINE + progressLine(progress).slice(0, (stderr.columns || 120) - 1));
      this.showsProgress = true;
    } else if (progress.seconds - this.loggedAt >= LOG_SECONDS) {
      this.loggedAt = progress.seconds;
      this.note(progressLine(progress));
    }
  }

  note(text: string): void {
    this.print(this.stderr, [text]);
  }

  /** Prints the reply and returns its exit code. */
  finish({ code, lines, errors = [] }: Reply): number {
    this.print(this.stdout, lines);
    this.print(this.stderr, errors);
    return code;
  }

  private print(stream: Stream, lines: readonly string[]): void {
    if (this.showsProgress) this.stderr.write(ERASE_LINE);
    this.showsProgress = false;
    if (lines.length > 0) stream.write(`${lines.map(neutralize).join("\n")}\n`);
  }
}
