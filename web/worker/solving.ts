// Reading and solving. The model and the result stay here, and the page gets only what it shows.
import {
  createSolver,
  type FileModel,
  type Progress,
  type Result,
  readModel,
  type SolveOptions,
  type Summary,
  solveAsync,
  type Verification,
  verify,
  writeSolution,
} from "dikin";
import { withoutNoise } from "../../src/cli/noise";
import type { Generated } from "../examples";
import { type ConflictSummary, conflictOf, relaxationOf } from "./conflict";
import { generate } from "./generate";
import { type Listing, pageOf, type Query, solutionTables, type Tables } from "./listing";

export type Source = { readonly text: string } | { readonly file: File } | { readonly generated: Generated };

export interface Size {
  readonly rows: number;
  readonly cols: number;
  readonly nonzeros: number;
  readonly integers: number;
}

export type SolveEvent = { readonly size: Size } | { readonly progress: Progress };

export interface Solved {
  readonly size: Size;
  readonly summary: Omit<Summary, "oracleCalls" | "columnsGenerated"> & Pick<Result, "relaxed" | "reason">;
  readonly verification: Verification;
}

/** The search for a conflict solves the model again and then parts of it. It gets this many times the solve's time. */
const CONFLICT_FACTOR = 4;
const LEAST_CONFLICT_SECONDS = 3;

let last: { readonly model: FileModel; readonly result: Result; tables: Tables } | undefined;
let running = new AbortController();

async function load(source: Source): Promise<FileModel> {
  if ("generated" in source) return createSolver(generate(source.generated)).model() as FileModel;
  return readModel("text" in source ? source.text : await source.file.arrayBuffer());
}

function sizeOf({ matrix: { rows, cols, start }, integer }: FileModel): Size {
  return { rows, cols, nonzeros: start[cols], integers: integer?.reduce((sum, flag) => sum + flag, 0) ?? 0 };
}

export async function solve(
  { source, options }: { source: Source; options: SolveOptions },
  tell: (event: SolveEvent) => void,
): Promise<Solved> {
  running = new AbortController();
  const { signal } = running;
  const model = await load(source);
  const size = sizeOf(model);
  tell({ size });
  const result = await solveAsync(model, { ...options, signal, onProgress: (progress) => tell({ progress }) });
  const figures = withoutNoise(model, result);
  if (signal === running.signal) last = { model, result, tables: solutionTables(model, result, figures) };
  const { status, newtonSteps, pivots, nodes, seconds, backend, method, relaxed, reason } = result;
  const { objective, bound, gap } = figures;
  const summary = {
    status,
    objective,
    bound,
    gap,
    newtonSteps,
    pivots,
    nodes,
    seconds,
    backend,
    method,
    relaxed,
    reason,
  };
  return { size, summary, verification: verify(model, result) };
}

export function stop(): void {
  running.abort();
}

/** Finds the conflict in the last model, which the tables then list. */
export function explainInfeasible(): ConflictSummary | undefined {
  if (!last) return undefined;
  const { model, result } = last;
  const timeLimit = Math.max(CONFLICT_FACTOR * result.seconds, LEAST_CONFLICT_SECONDS);
  const conflict = conflictOf(result.relaxed ? relaxationOf(model) : model, { backend: result.backend, timeLimit });
  last.tables = conflict?.tables ?? {};
  return conflict?.summary;
}

export function list(query: Query): Listing {
  return pageOf(last?.tables[query.of], query);
}

/** The file that `dikin verify` checks. */
export function solutionFile(): Blob {
  return new Blob(last ? [writeSolution(last.result)] : [], { type: "application/json" });
}
