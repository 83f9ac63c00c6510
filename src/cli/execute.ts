// The frame around a command's work: its options, its files, its output and its exit code.
import { basename, resolve } from "node:path";
import type { IntegerOptions } from "../applications/common/input/options";
import { InputError, MemoryError } from "../input/errors";
import { type Progress, SOLVE_CHECKS } from "../input/options";
import { plainArrays, writeSolution } from "../io/solution";
import { isProven } from "../model/answer";
import {
  type Channel,
  type Command,
  type CommandContext,
  EXIT,
  type Invocation,
  type Outcome,
  type Reply,
} from "./command";
import { COMMANDS } from "./commands";
import { checkWritable, isSameFile, readFile, writeFile } from "./files";
import { summaryLines } from "./summary";

interface CommonFlags extends Omit<IntegerOptions, "signal" | "onProgress"> {
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly report?: string;
  readonly solution?: string;
}

/** The least time between two lines of progress. */
const PROGRESS_SECONDS = 0.1;
/** More points than a plot can show. */
const LONGEST_HISTORY = 4096;

/** Every progress record at first, then every second one, and so on: a long solve needs no more memory. */
class History {
  records: Progress[] = [];
  private seen = 0;
  private stride = 1;

  add(progress: Progress): void {
    if (this.seen++ % this.stride === 0) this.records.push(progress);
    if (this.records.length < LONGEST_HISTORY) return;
    this.records = this.records.filter((_, k) => k % 2 === 0);
    this.stride *= 2;
  }
}

function solverOptions(command: Command, flags: CommonFlags, channel: Channel, history: History): IntegerOptions {
  const { timeLimit, tolerance, backend, threads, relax, gap, method } = flags;
  if (timeLimit !== undefined) SOLVE_CHECKS.timeLimit("--time-limit", timeLimit);
  if (tolerance !== undefined) SOLVE_CHECKS.tolerance("--tolerance", tolerance);
  if (gap !== undefined) SOLVE_CHECKS.gap("--gap", gap);
  let shownAt = -Infinity;
  const onProgress = (progress: Progress): void => {
    history.add(progress);
    if (flags.quiet || progress.seconds - shownAt < PROGRESS_SECONDS) return;
    shownAt = progress.seconds;
    channel.progress(progress);
  };
  return {
    timeLimit,
    tolerance,
    backend,
    threads,
    signal: channel.signal,
    onProgress,
    ...(command.integers && { relax, gap }),
    ...(command.methods && { method }),
  };
}

function createContext(
  command: Command,
  { args, flags }: Invocation,
  channel: Channel,
  history: History,
): CommandContext {
  const { quiet, report, solution }: CommonFlags = flags;
  const outputs = [report, solution].filter((path) => path !== undefined);
  if (report && solution && resolve(report) === resolve(solution)) {
    throw new InputError("--report and --solution name the same file");
  }
  for (const path of outputs) checkWritable(path);
  return {
    args,
    flags,
    options: solverOptions(command, flags, channel, history),
    read(path, parse) {
      if (outputs.some((output) => isSameFile(output, path))) {
        throw new InputError(`${path} is an input, and would be overwritten by the output`);
      }
      return readFile(path, parse);
    },
    write: writeFile,
    note: quiet ? () => {} : (text) => channel.note(text),
  };
}

function jsonLine({ result, details }: Outcome): string {
  // By descriptor, so that the fields that wait for their first use are not built.
  const fields = Object.entries(Object.getOwnPropertyDescriptors(result));
  const scalars = fields.flatMap(([key, { value }]) => (typeof value === "object" ? [] : [[key, value]]));
  return JSON.stringify({ ...Object.fromEntries(scalars), ...details }, plainArrays);
}

async function reportOf(outcome: Outcome, title: string, progress: readonly Progress[]): Promise<string> {
  const { renderReport } = await import("./report/page");
  const { result, shown, headline, facts } = outcome;
  const summary = { ...result, ...shown };
  const page = await outcome.page();
  return renderReport({ ...page, title: page.title || title, summary, progress, headline, facts });
}

function failure(error: unknown): Reply {
  if (error instanceof InputError) return { code: EXIT.badInput, lines: [], errors: [`error: ${error.message}`] };
  const text =
    error instanceof Error && !(error instanceof MemoryError) ? (error.stack ?? error.message) : String(error);
  return { code: EXIT.unproven, lines: [], errors: text.split("\n") };
}

/** The answer is printed even if one of its files cannot be written. */
async function deliver(outcome: Outcome, { args, flags }: Invocation, history: History): Promise<Reply> {
  const { json, report, solution }: CommonFlags = flags;
  const lines = json ? [jsonLine(outcome)] : summaryLines(outcome);
  try {
    if (solution !== undefined) writeFile(solution, writeSolution(outcome.result));
    if (report !== undefined) writeFile(report, await reportOf(outcome, basename(args[0]), history.records));
  } catch (error) {
    return { ...failure(error), lines };
  }
  return { code: isProven(outcome.result.status) ? EXIT.proven : EXIT.unproven, lines };
}

export async function execute(invocation: Invocation, channel: Channel): Promise<Reply> {
  const command = COMMANDS.find(({ usage }) => usage === invocation.usage) as Command;
  const history = new History();
  try {
    const context = createContext(command, invocation, channel, history);
    const { default: run } = await command.load();
    const answer = await run(context as CommandContext<never>);
    return "result" in answer ? await deliver(answer, invocation, history) : answer;
  } catch (error) {
    return failure(error);
  }
}
