// What a command is. Its description is plain data, so that starting one command loads the code of no other.
import type { CommonOptions, Progress } from "../model/options";
import type { Summary } from "../model/result";

export interface Flag {
  /** In commander's syntax, as in "--crews <k>". */
  readonly usage: string;
  readonly description: string;
  /** Text, or true for a flag without a value, unless given. A count is a whole number from 1. */
  readonly type?: "count" | "number";
  readonly choices?: readonly string[];
  readonly required?: boolean;
}

export const REDIS: Flag = {
  usage: "--redis <url>",
  description: "solve the subproblems on the workers at this Redis",
};

export interface Command {
  /** In commander's syntax, as in "flow <net> <trips>". */
  readonly usage: string;
  readonly description: string;
  readonly flags?: readonly Flag[];
  /** Adds --relax. */
  readonly integers?: boolean;
  /** False for a command that takes none of the solving flags, and returns a `Reply`. */
  readonly solves?: false;
  load(): Promise<{ default: Run<never, Outcome | Reply> }>;
}

/** A command's work. It runs off the main thread, which is then free to hear Ctrl-C. */
export type Run<Flags = object, Answer = Outcome> = (job: Job<Flags>) => Answer | Promise<Answer>;

export interface Job<Flags = object> {
  readonly args: readonly string[];
  readonly flags: Flags & { readonly relax?: boolean };
  /** For the solver: the common flags, Ctrl-C as the signal, and the progress display. */
  readonly options: CommonOptions;
  /** Reads a file, or standard input for "-". An `InputError` from `parse` gains the file's name. */
  read<T>(path: string, parse: (bytes: Uint8Array) => T): T;
  /** Replaces the file whole, or not at all. */
  write(path: string, text: string): void;
  /** A line on standard error, unless --quiet. */
  note(text: string): void;
}

/** What a solving command found. The frame prints it and writes its files. */
export interface Outcome {
  /** Its scalar fields are the --json object, and its status gives the exit code. */
  readonly result: Summary;
  /** More fields for --json. */
  readonly details?: Readonly<Record<string, unknown>>;
  /** Lines of the summary, after the status and the objective. */
  readonly facts?: readonly (readonly [label: string, text: string])[];
  /** Free lines under those. */
  readonly text?: readonly string[];
  /** The page for --report. */
  report?(history: readonly Progress[]): string | Promise<string>;
  /** The text for --solution: the whole result as JSON unless given. */
  solution?(): string;
}

export const EXIT = { proven: 0, unproven: 1, badInput: 2 } as const;

export interface Reply {
  readonly code: number;
  /** For standard output. */
  readonly lines: readonly string[];
  /** For standard error. */
  readonly errors?: readonly string[];
}

/** A command as it was typed. */
export interface Invocation {
  readonly usage: string;
  readonly args: readonly string[];
  readonly flags: Readonly<Record<string, unknown>>;
}

/** The terminal, as the work sees it. */
export interface Channel {
  readonly signal: { readonly aborted: boolean };
  progress(progress: Progress): void;
  note(text: string): void;
}
