// Numbers as people write them in tables.
import { parseNumber } from "../../../io/text/numbers";

/** Spellings of a number. A column must keep to one, and digits are grouped in threes or not at all. */
export const POINT = {
  pattern: /^[+-]?[1-9]\d{0,2}([,' \u202f]\d{3})+(\.\d*)?$/,
  grouping: /[,' \u202f]/g,
  decimal: ".",
};
export const COMMA = {
  pattern: /^[+-]?[1-9]\d{0,2}([.' \u202f]\d{3})+(,\d*)?$/,
  grouping: /[.' \u202f]/g,
  decimal: ",",
};

export function parseAs(style: typeof POINT, cell: string): number {
  const signed = cell.replace(/\u2212/g, "-");
  const plain = style.pattern.test(signed) ? signed.replace(style.grouping, "") : signed;
  if (style === POINT) return parseNumber(plain);
  return plain.includes(".") ? Number.NaN : parseNumber(plain.replace(",", "."));
}

/** In either spelling, with a point first. */
export function toNumber(cell: string): number {
  const value = parseAs(POINT, cell);
  return Number.isNaN(value) ? parseAs(COMMA, cell) : value;
}

export const isNumeric = (cell: string) => !Number.isNaN(toNumber(cell));
