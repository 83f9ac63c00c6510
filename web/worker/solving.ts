// Reading, solving and listing. The model and the result stay here, and the page gets only what it shows.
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
import type { Generated } from "../examples";
import { generate } from "./generate";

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
  readonly summary: Omit<Summary, "oracleCalls" | "columnsGenerated">;
  readonly verification: Verification;
}

export interface Query {
  readonly of: "variables" | "constraints";
  readonly search: string;
  readonly hideZeros: boolean;
  readonly from: number;
  readonly count: number;
}

export interface Listing {
  readonly headings: readonly string[];
  readonly rows: readonly (readonly [name: string, ...numbers: number[]])[];
  readonly matches: number;
}

let last: { readonly model: FileModel; readonly result: Result } | undefined;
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
  if (signal === running.signal) last = { model, result };
  const { status, objective, bound, gap, newtonSteps, pivots, nodes, seconds, backend, method } = result;
  const summary = { status, objective, bound, gap, newtonSteps, pivots, nodes, seconds, backend, method };
  return { size, summary, verification: verify(model, result) };
}

export function stop(): void {
  running.abort();
}

/** The vectors that mean something under the result's status, by heading. */
function vectorsOf(result: Result, of: Query["of"]): [string, Float64Array][] {
  const { status, objective, x, y, reducedCosts, certificate } = result;
  const [isInfeasible, isUnbounded, isOptimal] = ["infeasible", "unbounded", "optimal"].map((s) => s === status);
  const vectors =
    of === "variables"
      ? {
          Value: (Number.isFinite(objective) || isUnbounded) && x,
          "Reduced cost": isOptimal && reducedCosts,
          "Endless direction": isUnbounded && certificate,
        }
      : { Dual: isOptimal && y, "Weight in the proof": isInfeasible && certificate };
  return Object.entries(vectors).filter((entry): entry is [string, Float64Array] => !!entry[1] && entry[1].length > 0);
}

export function list({ of, search, hideZeros, from, count }: Query): Listing {
  const vectors = last ? vectorsOf(last.result, of) : [];
  if (!last || vectors.length === 0) return { headings: [], rows: [], matches: 0 };
  const names = of === "variables" ? last.model.columnNames : last.model.rowNames;
  const wanted = search.trim().toLowerCase();
  const matches = [...names.keys()].filter(
    (k) => !(hideZeros && vectors[0][1][k] === 0) && names[k].toLowerCase().includes(wanted),
  );
  return {
    headings: vectors.map(([heading]) => heading),
    rows: matches.slice(from, from + count).map((k) => [names[k], ...vectors.map(([, vector]) => vector[k])]),
    matches: matches.length,
  };
}

/** The file that `dikin verify` checks. */
export function solutionFile(): Blob {
  return new Blob(last ? [writeSolution(last.result)] : [], { type: "application/json" });
}
