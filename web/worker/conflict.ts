// Why a model is infeasible: the limits that `findConflict` names, written out as the model has them.
import { type ConflictLimit, type ConflictOptions, type FileModel, findConflict } from "dikin";
import { counted, formatNumber } from "../format";
import type { Tables } from "./listing";

export interface ConflictSummary {
  /** The first few, by name. */
  readonly members: readonly string[];
  readonly rows: number;
  readonly bounds: number;
  readonly sets: number;
  readonly irreducible: boolean;
  readonly hasIntegers: boolean;
}

/** More names than these cannot be taken in at a glance, and more terms are no longer a line. */
const MOST_NAMED = 12;
const MOST_TERMS = 6;

/** The model that `relax` solves: no integers and no switches. */
export function relaxationOf({ integer: _, sos: __, semicontinuous, indicators = [], ...model }: FileModel): FileModel {
  const switched = new Set(indicators.map(({ row }) => row));
  return {
    ...model,
    min: model.min.map((bound, j) => (semicontinuous?.[j] ? Math.min(bound, 0) : bound)),
    max: model.max.map((bound, j) => (semicontinuous?.[j] ? Math.max(bound, 0) : bound)),
    rowMin: model.rowMin.map((limit, i) => (switched.has(i) ? -Infinity : limit)),
    rowMax: model.rowMax.map((limit, i) => (switched.has(i) ? Infinity : limit)),
  };
}

/** `findConflict` lists each side by itself, and a reader knows the two sides of an equation as one constraint. */
function withEquationsJoined(limits: readonly ConflictLimit[]): ConflictLimit[] {
  const joined = new Map<string, ConflictLimit>();
  for (const limit of limits) {
    const key = `${limit.min ?? limit.max} ${limit.name}`;
    joined.set(key, { ...joined.get(key), ...limit });
  }
  return [...joined.values()];
}

function sideOf({ min, max }: ConflictLimit): string {
  const sign = min === max ? "=" : min === undefined ? "≤" : "≥";
  return `${sign}\u00a0${formatNumber(min ?? max ?? 0)}`;
}

/** A row's sum, as in "13 oats − milk". */
function sumOf({ matrix: { cols, start, index, value }, columnNames }: FileModel, row: number): string {
  const terms: string[] = [];
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      if (index[p] !== row) continue;
      const factor = Math.abs(value[p]) === 1 ? "" : `${formatNumber(Math.abs(value[p]))}\u00a0`;
      terms.push(`${value[p] < 0 ? "−" : "+"}\u00a0${factor}${columnNames[j]}`);
    }
  }
  const rest = terms.splice(MOST_TERMS).length;
  if (rest > 0) terms.push(`+\u00a0(${counted(rest, "more term")})`);
  return terms.join(" ").replace(/^\+\s/, "") || "0";
}

function conditionOf(model: FileModel, limit: ConflictLimit): string {
  const row = model.rowNames.indexOf(limit.name ?? "");
  const indicator = model.indicators?.find((each) => each.row === row);
  const when = indicator ? `, if ${model.columnNames[indicator.column]} = ${indicator.value}` : "";
  return `${sumOf(model, row)} ${sideOf(limit)}${when}`;
}

/** Nothing if the time ran out before the model was shown to be infeasible once more. */
export function conflictOf(
  model: FileModel,
  options: ConflictOptions,
): { summary: ConflictSummary; tables: Tables } | undefined {
  const { status, sos = [], irreducible, ...found } = findConflict(model, options);
  if (status !== "infeasible") return undefined;
  const [rows, bounds] = [found.rows, found.bounds].map(withEquationsJoined);
  const nameOf = ({ name = "" }: ConflictLimit): string => name;
  const constraints = [...rows.map(nameOf), ...sos];
  const boundAt = (k: number): string => `${nameOf(bounds[k])}\u00a0${sideOf(bounds[k])}`;
  const conditionAt = (k: number): string => (rows[k] ? conditionOf(model, rows[k]) : "a special ordered set");
  return {
    summary: {
      members: [...constraints, ...bounds.map((_, k) => boundAt(k))].slice(0, MOST_NAMED),
      rows: rows.length,
      bounds: bounds.length,
      sets: sos.length,
      irreducible,
      hasIntegers: model.integer !== undefined,
    },
    tables: {
      constraints: { heading: "Constraint", names: constraints, columns: { Limit: conditionAt } },
      variables: { heading: "Variable", names: bounds.map(nameOf), columns: { Bound: boundAt } },
    },
  };
}
