import { entriesOf, transpose } from "../../model/sparse";
import { aliasNote, freshNames, spellModel } from "../draft/aliases";
import type { FileModel } from "../draft/file-model";
import { isReserved } from "./reader";

/** Lines are wrapped at this width, well within the 255 characters at which some readers stop. */
const LINE_WIDTH = 100;

function isLegal(name: string): boolean {
  return /^[a-z_][\w!"#$%&(),.;?@`'{}|~]{0,254}$/i.test(name) && !isReserved(name);
}

function term(coefficient: number, name = ""): string {
  const size = Math.abs(coefficient);
  return `${coefficient < 0 ? "-" : "+"} ${size === 1 && name ? name : `${size} ${name}`.trimEnd()}`;
}

function limitText(limit: number): string {
  return Number.isFinite(limit) ? String(limit) : limit > 0 ? "+inf" : "-inf";
}

function* wrapped(pieces: readonly string[]): Iterable<string> {
  let line = "";
  for (const piece of pieces) {
    if (line && line.length + piece.length >= LINE_WIDTH) {
      yield line;
      line = " ";
    }
    line += ` ${piece}`;
  }
  if (line) yield line;
}

function withLimits(min: number, sum: readonly string[], max: number): string[] {
  if (min === max) return [...sum, `= ${min}`];
  if (max === Infinity) return [...sum, `>= ${limitText(min)}`];
  if (min === -Infinity) return [...sum, `<= ${max}`];
  return [`${min} <= ${sum[0]}`, ...sum.slice(1), `<= ${max}`];
}

function* constraintLines(model: FileModel, rows: string[], columns: string[]): Iterable<string> {
  const { start, index, value } = transpose(model.matrix);
  const conditions = new Map(
    model.indicators?.map(({ row, column, value }) => [row, `${columns[column]} = ${value} -> `]),
  );
  for (const [i, name] of rows.entries()) {
    const sum: string[] = [];
    for (let p = start[i]; p < start[i + 1]; p++) sum.push(term(value[p], columns[index[p]]));
    if (sum.length === 0) sum.push(term(0, columns[0]));
    const pieces = withLimits(model.rowMin[i], sum, model.rowMax[i]);
    pieces[0] = `${name}: ${conditions.get(i) ?? ""}${pieces[0]}`;
    yield* wrapped(pieces);
  }
}

function quadraticTerms({ quadratic }: FileModel, columns: string[]): string[] {
  if (!quadratic) return [];
  const terms = Array.from(entriesOf(quadratic), ([i, j, q]) =>
    term(2 * q, i === j ? `${columns[j]} ^ 2` : `${columns[j]} * ${columns[i]}`),
  );
  return ["+ [", ...terms, "] / 2"];
}

function boundLine(min: number, name: string, max: number): string | [] {
  if (min === 0 && max === Infinity) return [];
  if (min === max) return ` ${name} = ${min}`;
  if (min === -Infinity && max === Infinity) return ` ${name} free`;
  return ` ${limitText(min)} <= ${name} <= ${limitText(max)}`;
}

/** The first lists every variable, as a single objective does. */
function* rankedLines({ objectives = [] }: FileModel, names: string[], columns: string[]): Iterable<string> {
  for (const [k, { cost, offset, priority, weight, absoluteTolerance, relativeTolerance }] of objectives.entries()) {
    yield ` ${names[k]}: Priority=${priority} Weight=${weight} AbsTol=${absoluteTolerance} RelTol=${relativeTolerance}`;
    const terms = columns.flatMap((column, j) => (k === 0 || cost[j] !== 0 ? term(cost[j], column) : []));
    yield* wrapped(offset === 0 ? terms : [...terms, term(offset)]);
  }
}

function* setLines({ sos }: FileModel, names: string[], columns: string[]): Iterable<string> {
  if (!sos) return;
  yield "SOS";
  for (const [k, set] of sos.entries()) {
    yield* wrapped([`${names[k]}: S${set.type}::`, ...set.columns.map((j, place) => `${columns[j]}:${place + 1}`)]);
  }
}

export function lpLines(model: FileModel, misses: number): string[] {
  const { name, cost, offset, min, max, integer, semicontinuous, objectives } = model;
  const notes = name ? [aliasNote("model", "name", name)] : [];
  const { rows, columns, sets, ranked } = spellModel(model, misses, isLegal, notes);
  // Every variable is in the objective, at no cost if need be: the order of first mention is the model's order.
  const objective = [
    ...columns.map((column, j) => term(cost[j], column)),
    ...quadraticTerms(model, columns),
    ...(offset === 0 ? [] : [term(offset)]),
  ];
  return [
    ...notes.map((note) => `\\ ${note}`),
    `${model.sense === "max" ? "Maximize" : "Minimize"}${objectives ? " multi-objectives" : ""}`,
    ...(objectives ? rankedLines(model, ranked, columns) : wrapped([`${freshNames(rows)("obj")}:`, ...objective])),
    "Subject To",
    ...constraintLines(model, rows, columns),
    "Bounds",
    ...columns.flatMap((column, j) => boundLine(min[j], column, max[j])),
    ...(integer ? ["Generals", ...wrapped(columns.filter((_, j) => integer[j]))] : []),
    ...(semicontinuous ? ["Semi-Continuous", ...wrapped(columns.filter((_, j) => semicontinuous[j]))] : []),
    ...setLines(model, sets, columns),
    "End",
  ];
}
