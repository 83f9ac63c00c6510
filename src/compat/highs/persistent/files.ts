// A persistent model and its solution, to and from text.

import { readModel } from "../../../io/read-model";
import { decodeBytes } from "../../../io/text/decode";
import { toUtf8 } from "../../../io/text/encodings";
import { writeModel } from "../../../io/write-model";
import { CONSTANTS, STATUS_WORDS } from "../constants";
import { readHighsLp } from "../text";
import type { EncodedModel, ModelStatusCode, Solution } from "../types";
import { type Line, Problem } from "./problem";
import { checkObject, invalid } from "./validate";

function checkFormat(format: string): void {
  if (format !== "lp" && format !== "mps") invalid("format", '"lp" or "mps"', format);
}

export function readProblem(source: EncodedModel): Problem {
  const { format, data } = checkObject("The source", source);
  checkFormat(format);
  if (typeof data !== "string" && !ArrayBuffer.isView(data)) invalid("data", "a string or a Uint8Array", data);
  if (format === "mps") return Problem.fromFile(readModel(decodeBytes(data)));
  const { model, labels } = readHighsLp(data);
  return Problem.fromFile(
    model,
    labels.map((label, i) => label ?? `HiGHS_R${i}`),
  );
}

/** Numbered names stand in for missing ones, and for all if some are alike. */
function namesOf(lines: readonly Line[], prefix: string): string[] {
  const names = lines.map(({ name }, k) => name || `${prefix}${k}`);
  return new Set(names).size === names.length ? names : names.map((_, k) => `${prefix}${k}`);
}

export function writeProblem(problem: Problem, format: "lp" | "mps"): string | Uint8Array {
  checkFormat(format);
  const names = {
    name: problem.name,
    columnNames: namesOf(problem.columns, "c"),
    rowNames: namesOf(problem.rows, "r"),
  };
  const text = writeModel({ ...problem.toArrayModel(), ...names }, format);
  return format === "lp" ? text : toUtf8(text);
}

export interface RunState {
  readonly status: ModelStatusCode;
  readonly objective: number;
  readonly solution: Solution;
  readonly isFeasible: boolean;
  readonly hasDuals: boolean;
  readonly hasBasis: boolean;
}

const BASIS_WORDS = ["LB", "BS", "UB", "FR", "NB"];

/** In the layout of HiGHS's solution files, or of its table for people. */
export function writeSolution(problem: Problem, state: RunState, pretty: boolean): string {
  const { status, objective, solution, isFeasible, hasDuals, hasBasis } = state;
  const word = STATUS_WORDS[status as number] ?? "Unknown";
  const sides = [
    {
      title: "Columns",
      lines: problem.columns,
      names: namesOf(problem.columns, "c"),
      primal: solution.colValue,
      dual: solution.colDual,
    },
    {
      title: "Rows",
      lines: problem.rows,
      names: namesOf(problem.rows, "r"),
      primal: solution.rowValue,
      dual: solution.rowDual,
    },
  ];
  if (!pretty) {
    const listing = (pick: (side: (typeof sides)[number], k: number) => number): string[] =>
      sides.flatMap((side) => [
        `# ${side.title} ${side.names.length}`,
        ...side.names.map((name, k) => `${name} ${pick(side, k)}`),
      ]);
    return [
      ...["Model status", word, "", "# Primal solution values"],
      ...(isFeasible ? ["Feasible", `Objective ${objective}`, ...listing(({ primal }, k) => primal[k])] : ["None"]),
      ...["", "# Dual solution values", ...(hasDuals ? ["Feasible", ...listing(({ dual }, k) => dual[k])] : ["None"])],
      ...[
        "",
        "# Basis",
        "HiGHS_basis_file v2",
        ...(hasBasis ? ["Valid", ...listing(({ lines }, k) => lines[k].status)] : ["None"]),
        "",
      ],
    ].join("\n");
  }
  const short = (value: number): string => String(Number(value.toPrecision(6))).replace("Infinity", "inf");
  const row = (index: unknown, place: string, numbers: string[], rest: string): string =>
    `${String(index).padStart(9)}${place.padStart(7)}${numbers.map((text) => text.padStart(13)).join("")}  ${rest}`;
  const tables = sides.flatMap(({ title, lines, names, primal, dual }) => {
    const typed = (text: string): string => (title === "Columns" && problem.kind === "MIP" ? text.padEnd(12) : "");
    const typeOf = (k: number): string =>
      problem.columns[k]?.type === CONSTANTS.variableType.integer ? "Integer" : "Continuous";
    return [
      title,
      row("Index", "Status", ["Lower", "Upper", "Primal", "Dual"], `${typed("Type")}Name`),
      ...lines.map(({ status, lower, upper }, k) =>
        row(
          k,
          hasBasis ? BASIS_WORDS[status] : "",
          [short(lower), short(upper), short(primal[k]), hasDuals ? short(dual[k]) : ""],
          typed(typeOf(k)) + names[k],
        ),
      ),
    ];
  });
  return [...tables, "", `Model status: ${word}`, "", `Objective value: ${objective}`, ""].join("\n");
}
