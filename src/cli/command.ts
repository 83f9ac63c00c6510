// What a command is. Its description is plain data, so that starting one command loads the code of no other.
import type { IntegerOptions } from "../applications/common/input/options";
import type { Progress } from "../input/options";
import type { Summary } from "../result/result";
import type { Page } from "./report/page";
import type { Cell } from "./text";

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
  /** Adds --relax and --gap. */
  readonly integers?: boolean;
  /** Adds --method, which then is among the command's options. */
  readonly methods?: boolean;
  /** False for a command that takes none of the solving flags, and returns a `Reply`. */
  readonly solves?: false;
  /** The command's work. It runs off the main thread, which is then free to hear Ctrl-C. */
  load(): Promise<{ default: (context: CommandContext<never>) => Outcome | Reply | Promise<Outcome | Reply> }>;
}

export interface CommandContext<Flags = object> {
  readonly args: readonly string[];
  readonly flags: Flags;
  /** For the solver: the common flags, Ctrl-C as the signal, and the progress display. */
  readonly options: IntegerOptions;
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
  /** What the summary and the report show in place of the result's own figures. */
  readonly shown?: Pick<Summary, "objective" | "bound" | "gap">;
  /** More fields for --json. */
  readonly details?: Readonly<Record<string, unknown>>;
  /** For a problem without an objective: the figures to lead with in its place. */
  readonly headline?: Readonly<Record<string, Cell>>;
  /** More figures for the summary and the report. */
  readonly facts?: Readonly<Record<string, Cell>>;
  /** Free lines under the summary. */
  readonly text?: readonly string[];
  /** What --report shows beyond those figures. Its title is the first file's name unless given. */
  page(): Partial<Page> | Promise<Partial<Page>>;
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
