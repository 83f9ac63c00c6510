// A result in the model's own names: the values, the limits in conflict, or the direction without end.
import { findConflict } from "../../lp/conflict";
import type { CommonOptions } from "../../model/options";
import { type CheckedModel, relaxed } from "../../model/program";
import type { Result } from "../../model/result";
import { abridged, counted, formatNumber } from "../text";

interface Explanation {
  /** A heading, and its lines. */
  readonly text: string[];
  readonly details?: Record<string, unknown>;
}

/** Shrinking a conflict may take as long again as the solve did, or this long. */
const CONFLICT_SECONDS = 2;

function listed(heading: string, lines: readonly string[], flag: string): string[] {
  return [heading, ...abridged(lines, flag).map((line) => `  ${line}`)];
}

function nonzeros(heading: string, names: readonly string[], vector: Float64Array): string[] {
  const lines = names.flatMap((name, j) => (vector[j] ? `${name} = ${formatNumber(vector[j])}` : []));
  return lines.length > 0 ? listed(heading, lines, "--solution") : [];
}

function conflict(
  model: CheckedModel,
  certificate: Float64Array,
  seconds: number,
  options: CommonOptions,
): Explanation {
  const { backend, signal, timeLimit = Infinity } = options;
  const found = findConflict(relaxed(model.program), certificate, {
    backend,
    signal,
    timeLimit: Math.min(Math.max(seconds, CONFLICT_SECONDS), Math.max(timeLimit - seconds, 0)),
  });
  const named = (limits: typeof found.rows, names: readonly string[] = []) =>
    limits.map(({ index, side, value }) => ({ name: names[index], [side]: value }));
  const rows = named(found.rows, model.rowNames);
  const bounds = named(found.bounds, model.columnNames);
  const line = (kind: string, { name, min, max }: (typeof rows)[number]): string =>
    `${kind} ${name} ${min === undefined ? `<= ${max}` : `>= ${min}`}`;
  const heading = `These cannot all hold (${counted(rows.length, "row")}, ${counted(bounds.length, "bound")}):`;
  const lines = [...rows.map((limit) => line("row", limit)), ...bounds.map((limit) => line("variable", limit))];
  return {
    text: listed(heading, lines, "--json"),
    details: { conflict: { rows, bounds, irreducible: found.irreducible } },
  };
}

export function explain(model: CheckedModel, result: Result, options: CommonOptions): Explanation {
  const { status, objective, x, certificate, seconds } = result;
  const { columnNames = [] } = model;
  if (status === "infeasible") {
    if (certificate) return conflict(model, certificate, seconds, options);
    return { text: ["No point with whole values for the integer variables meets every row and bound."] };
  }
  if (certificate)
    return { text: nonzeros("The objective improves for ever in the direction:", columnNames, certificate) };
  return { text: Number.isFinite(objective) ? nonzeros("Variables that are not zero:", columnNames, x) : [] };
}
