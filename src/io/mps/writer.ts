import { InputError } from "../../input/errors";
import { rowLabel } from "../../model/program";
import { entriesOf } from "../../model/sparse";
import { aliasNote, freshNames, spellModel } from "../draft/aliases";
import { RANK_FIELDS } from "../draft/extensions";
import type { FileModel } from "../draft/file-model";
import { decimalSum } from "../text/numbers";

/** Written for a row without limits. As an N row it would be dropped. */
const NO_LIMIT = 1e30;

function isLegal(name: string): boolean {
  return /^(?![*$])[!-&(-~]{1,255}$/.test(name);
}

/** A line in the columns of fixed MPS, as far as its fields fit them. It is free MPS in any case. */
function card(type: string, first: string, second = "", value: number | string = ""): string {
  return ` ${type.padEnd(2)} ${first.padEnd(8)}  ${second.padEnd(8)}  ${value}`.trimEnd();
}

/** The shortest range that leads exactly from one limit to the other. */
function rangeText(from: number, to: number): string {
  const exact = decimalSum(String(to), from > 0 ? -1 : 1, String(from)).replace(/^-/, "");
  const short = String(Number(exact));
  return Number(decimalSum(String(from), to > from ? 1 : -1, short)) === to ? short : exact;
}

function rowForm(min: number, max: number): { type: string; rhs: number; range?: string } {
  if (min === max) return { type: "E", rhs: min };
  if (min === -Infinity) return { type: "L", rhs: Math.min(max, NO_LIMIT) };
  if (max === Infinity) return { type: "G", rhs: min };
  // Other readers add the range in floating point, which loses least when it leads to the larger limit.
  return Math.abs(min) <= Math.abs(max)
    ? { type: "G", rhs: min, range: rangeText(min, max) }
    : { type: "L", rhs: max, range: rangeText(max, min) };
}

/** An N row. With several objectives, its priority, weight and tolerances follow its name. */
interface ObjectiveRow {
  readonly name: string;
  readonly rank: string;
  readonly cost: Float64Array;
  readonly offset: number;
}

function* columnCards(
  model: FileModel,
  objectives: ObjectiveRow[],
  rows: string[],
  columns: string[],
): Iterable<string> {
  const { start, index, value } = model.matrix;
  let inIntegers = 0;
  for (let j = 0; j <= columns.length; j++) {
    if ((model.integer?.[j] ?? 0) !== inIntegers) {
      inIntegers ^= 1;
      yield card("", "MARKER", "'MARKER'", `${" ".repeat(15)}${inIntegers ? "'INTORG'" : "'INTEND'"}`);
    }
    if (j === columns.length) return;
    for (const objective of objectives) {
      const declares = start[j] === start[j + 1] && objective === objectives[0];
      if (objective.cost[j] !== 0 || declares) yield card("", columns[j], objective.name, objective.cost[j]);
    }
    for (let p = start[j]; p < start[j + 1]; p++) yield card("", columns[j], rows[index[p]], value[p]);
  }
}

/** Readers differ on an integer's default bounds and on a lone negative UP, so neither is left to them. */
function* boundCards({ min, max, integer, semicontinuous }: FileModel, columns: string[]): Iterable<string> {
  for (const [j, name] of columns.entries()) {
    if (semicontinuous?.[j]) {
      yield min[j] === -Infinity ? card("MI", "BOUND", name) : card("LO", "BOUND", name, min[j]);
      // Some readers take a semi-continuous bound of 0 for none.
      yield card(integer?.[j] ? "SI" : "SC", "BOUND", name, Math.min(max[j] || NO_LIMIT, NO_LIMIT));
      if (max[j] === 0) yield card("UP", "BOUND", name, 0);
    } else if (min[j] === max[j]) yield card("FX", "BOUND", name, min[j]);
    else if (min[j] === -Infinity && max[j] === Infinity) yield card("FR", "BOUND", name);
    else {
      if (min[j] === -Infinity) yield card("MI", "BOUND", name);
      else if (min[j] !== 0 || max[j] < 0) yield card("LO", "BOUND", name, min[j]);
      if (max[j] < Infinity) yield card("UP", "BOUND", name, max[j]);
      else if (integer?.[j]) yield card("PL", "BOUND", name);
    }
  }
}

/** The lower triangle of the Q in ½xᵀQx. */
function* quadraticCards({ quadratic }: FileModel, columns: string[]): Iterable<string> {
  if (!quadratic) return;
  for (const [i, j, q] of entriesOf(quadratic)) yield card("", columns[j], columns[i], i === j ? 2 * q : q);
}

function* setCards({ sos = [] }: FileModel, names: string[], columns: string[]): Iterable<string> {
  for (const [k, set] of sos.entries()) {
    yield card(`S${set.type}`, "SOS", names[k]);
    for (const [place, j] of set.columns.entries()) yield card("", columns[j], String(place + 1));
  }
}

function section(heading: string, cards: readonly string[]): string[] {
  return cards.length > 0 ? [heading, ...cards] : [];
}

export function mpsLines(model: FileModel, misses: number): string[] {
  const { name = "", rowMin, rowMax, cost, offset, indicators = [] } = model;
  const crossed = rowMin.findIndex((min, i) => min > rowMax[i]);
  if (crossed >= 0) {
    throw new InputError(`MPS cannot express ${rowLabel(model, crossed)}, whose min is above its max; LP can`);
  }
  const title = /^[!-~]([ -~]{0,250}[!-~])?$/.test(name) ? name : "";
  const notes = title === name ? [] : [aliasNote("model", "name", name)];
  const { rows, columns, sets, ranked } = spellModel(model, misses, isLegal, notes);
  const objectives = model.objectives?.map((each, k) => ({
    ...each,
    name: ranked[k],
    rank: RANK_FIELDS.map((field) => each[field]).join(" "),
  })) ?? [{ name: freshNames(rows)("COST"), rank: "", cost, offset }];
  const forms = rows.map((_, i) => rowForm(rowMin[i], rowMax[i]));
  return [
    ...notes.map((note) => `* ${note}`),
    `NAME          ${title}`.trimEnd(),
    ...(model.sense === "max" ? ["OBJSENSE", "    MAX"] : []),
    "ROWS",
    ...objectives.map((each) => card("N", each.name, each.rank)),
    ...forms.map(({ type }, i) => card(type, rows[i])),
    "COLUMNS",
    ...columnCards(model, objectives, rows, columns),
    "RHS",
    ...objectives.flatMap((each) => (each.offset === 0 ? [] : card("", "RHS", each.name, -each.offset))),
    ...forms.flatMap(({ rhs }, i) => (rhs === 0 ? [] : card("", "RHS", rows[i], rhs))),
    ...section(
      "RANGES",
      forms.flatMap(({ range }, i) => (range ? card("", "RANGE", rows[i], range) : [])),
    ),
    ...section("BOUNDS", [...boundCards(model, columns)]),
    ...section("SOS", [...setCards(model, sets, columns)]),
    ...section("QUADOBJ", [...quadraticCards(model, columns)]),
    ...section(
      "INDICATORS",
      indicators.map(({ row, column, value }) => card("IF", rows[row], columns[column], value)),
    ),
    "ENDATA",
  ];
}
