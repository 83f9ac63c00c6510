// A result in the model's own names: the values, the limits in conflict, or the direction without end.
import { type ConflictLimit, conflictIn } from "../../api/find-conflict";
import { hardPart } from "../../extended/conflict";
import type { CommonOptions } from "../../input/options";
import type { CheckedModel } from "../../model/program";
import type { Result } from "../../result/result";
import { Restatement } from "../../transform/restate";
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

function conflict(model: CheckedModel, result: Result, options: CommonOptions): Explanation {
  const { backend, signal, tolerance, threads, timeLimit = Infinity } = options;
  const { seconds, certificate } = result;
  const found = conflictIn(result.relaxed ? relaxedModel(model) : model, result, {
    backend,
    signal,
    tolerance,
    threads,
    timeLimit: Math.min(Math.max(seconds, CONFLICT_SECONDS), Math.max(timeLimit - seconds, 0)),
  });
  const { rows, bounds, sos = [] } = found;
  const line = (kind: string, { name, min, max }: ConflictLimit): string =>
    `${kind} ${name} ${min === undefined ? `<= ${max}` : `>= ${min}`}`;
  const counts = [counted(rows.length, "row"), counted(bounds.length, "bound")];
  if (sos.length > 0) counts.push(counted(sos.length, "set"));
  const lines = [
    ...rows.map((limit) => line("row", limit)),
    ...bounds.map((limit) => line("variable", limit)),
    ...sos.map((name) => `set ${name}`),
  ];
  const isWhole = !certificate && model.program.integer;
  return {
    text: [
      ...listed(`These cannot all hold (${counts.join(", ")}):`, lines, "--json"),
      ...(isWhole ? ["No point with whole values for the integer variables meets them."] : []),
    ],
    details: { conflict: found },
  };
}

function relaxedModel(model: CheckedModel): CheckedModel {
  return { ...model, program: new Restatement(hardPart(model), true).program, extensions: undefined };
}

function numbers(heading: string, record: Readonly<Record<string, number | undefined>> = {}): string[] {
  const lines = Object.entries(record).map(([name, value = 0]) => `${name} = ${formatNumber(value)}`);
  return lines.length > 0 ? listed(heading, lines, "--solution") : [];
}

/** `x` is the result's point as it is to be shown. */
export function explain(model: CheckedModel, result: Result, x: Float64Array, options: CommonOptions): Explanation {
  const { status, objective, certificate, objectives, missed } = result;
  const { columnNames = [] } = model;
  if (status === "infeasible") return conflict(model, result, options);
  if (certificate)
    return { text: nonzeros("The objective improves for ever in the direction:", columnNames, certificate) };
  if (!Number.isFinite(objective)) return { text: [] };
  const text = [
    ...numbers("Objectives:", objectives),
    ...numbers("Soft rows that are missed:", missed),
    ...nonzeros("Variables that are not zero:", columnNames, x),
  ];
  return { text, details: { objectives, missed } };
}
