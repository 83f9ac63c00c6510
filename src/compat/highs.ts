// The loader and the one-call `solve` of the package "highs".
import { solve as solveModel } from "../api/solve";
import { decodeBytes } from "../io/decode";
import { readLp } from "../io/lp-reader";
import type { BasisStatus, Status } from "../model/answer";
import { checkModel } from "../model/check-model";
import { objectiveOf } from "../model/measure";
import type { Model } from "../model/model";
import { inSense } from "../model/program";
import { multiply } from "../model/sparse";
import { type HighsOptions, toSolveOptions } from "./highs-options";

export type { HighsOptions, HighsOptions as LegacyHighsOptions };

export type HighsModelStatus =
  | "Not Set"
  | "Load error"
  | "Model error"
  | "Presolve error"
  | "Solve error"
  | "Postsolve error"
  | "Empty"
  | "Optimal"
  | "Infeasible"
  | "Primal infeasible or unbounded"
  | "Unbounded"
  | "Bound on objective reached"
  | "Target for objective reached"
  | "Time limit reached"
  | "Iteration limit reached"
  | "Unknown";

export type HighsBasisStatus = "FX" | "LB" | "BS" | "UB" | "FR" | "NB";

export interface HighsRow {
  Index: number;
  Name: string;
  Lower: number;
  Upper: number;
}

export interface HighsColumn extends HighsRow {
  Type: "Integer" | "Continuous";
}

/** An integer model has no `Status` and no `Dual`. */
export interface HighsValue {
  Primal: number;
  Status?: HighsBasisStatus;
  Dual?: number;
}

interface Report<Word, Value> {
  Status: Word;
  ObjectiveValue: number;
  Columns: Record<string, HighsColumn & Value>;
  Rows: (HighsRow & Value)[];
}

export type HighsSolution =
  Report<Exclude<HighsModelStatus, "Infeasible">, HighsValue> | Report<"Infeasible", Partial<HighsValue>>;

export interface Highs {
  /** Solves a model in the CPLEX LP format. */
  solve(problem: string, options?: HighsOptions): HighsSolution;
}

export type { Highs as LegacyHighs, HighsSolution as LegacyHighsSolution };

const STATUS_WORDS: Partial<Record<Status, HighsModelStatus>> = {
  optimal: "Optimal",
  infeasible: "Infeasible",
  unbounded: "Unbounded",
  "time-limit": "Time limit reached",
  "iteration-limit": "Iteration limit reached",
  "numerical-trouble": "Solve error",
};
const BASIS_WORDS = { basic: "BS", min: "LB", max: "UB", zero: "FR" } as const;

function basisWord(status: BasisStatus | undefined, fixed: boolean): HighsBasisStatus {
  if (status === undefined) return "NB";
  return fixed && status !== "basic" ? "FX" : BASIS_WORDS[status];
}

function valueAt(model: Model, x: Float64Array): number {
  const { program, sense } = checkModel(model);
  return inSense(sense, objectiveOf(program, x));
}

function solve(problem: string, options: HighsOptions = {}): HighsSolution {
  const settings = toSolveOptions(options ?? {});
  const { model, labels } = readLp(decodeBytes(problem));
  const { matrix, min, max, rowMin, rowMax, integer } = model;
  if (matrix.cols === 0) return { Status: "Empty", ObjectiveValue: 0, Columns: {}, Rows: [] };

  const { status, objective, y, reducedCosts, basis, ...result } = solveModel(model, settings);
  const x = result.x.length > 0 ? result.x : new Float64Array(matrix.cols);
  const activity = multiply(matrix, x);
  const outcome = (Primal: number, Dual: number, place: BasisStatus | undefined, fixed: boolean) => {
    if (status === "infeasible") return {};
    return integer ? { Primal } : { Primal, Status: basisWord(place, fixed), Dual };
  };
  const columns = model.columnNames.map((Name, j) => ({
    Index: j,
    Lower: min[j],
    Upper: max[j],
    Type: integer?.[j] ? "Integer" : "Continuous",
    ...outcome(x[j], reducedCosts[j] ?? 0, basis?.columns[j], min[j] === max[j]),
    Name,
  }));
  const rows = labels.map((label, i) => ({
    Index: i,
    Name: label ?? `HiGHS_R${i}`,
    Lower: rowMin[i],
    Upper: rowMax[i],
    ...outcome(activity[i], y[i] ?? 0, basis?.rows[i], rowMin[i] === rowMax[i]),
  }));
  // Without an optimum, HiGHS gives an integer model the value Infinity, and a linear one that of its last point.
  const fallback = integer ? Infinity : status === "infeasible" ? 0 : valueAt(model, x);
  return {
    Status: STATUS_WORDS[status] ?? "Unknown",
    ObjectiveValue: Number.isFinite(objective) ? objective : fallback,
    Columns: Object.fromEntries(columns.map((column) => [column.Name, column])),
    Rows: rows,
  } as HighsSolution;
}

/** The options, such as `locateFile`, are not needed: the WebAssembly is embedded. */
export default async function loadHighs(_options?: { readonly locateFile?: (file: string) => string }): Promise<Highs> {
  return { solve };
}
