// `ReformatLP`: between the JSON model and lines such as "max: 3 x 2 y" and "x + y <= 4".
import { InputError } from "../../input/errors";
import { describe } from "../../input/values";
import { isObject, warn } from "../loose";
import { entriesOf, NAME } from "./json";
import type { ModelDefinition, VariableCoefficients } from "./types";

const OBJECTIVE = "_obj";
const RELATIONS: Readonly<Record<string, string>> = { max: "<=", min: ">=", equal: "=" };
const LISTS = { int: "ints", bin: "binaries", unrestricted: "unrestricted" } as const;

const NUMBER = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
/** Signs, then a number, a word or both. As in the original, a word runs to the next space. */
const TERM = new RegExp(
  String.raw`[\s,]*((?:[+-]\s*)*)(?:(?:(${NUMBER})\s*(?:\*\s*)?)?([\p{L}_]\S*?),?(?!\S)|(${NUMBER}))`,
  "giuy",
);
const LIMIT = new RegExp(String.raw`^\s*([+-]?)\s*\$?(${NUMBER})\W*$`, "i");
/** One of the pieces that signs cut a word into, as "-2y" in "x-2y". */
const PIECE = /^([+-]?)(\d*\.?\d*)\*?([\p{L}_].*)$/u;

function malformed(line: string): never {
  throw new InputError(`ReformatLP cannot read the line ${describe(line)}`);
}

interface Sum {
  readonly attribute: string;
  readonly words: { readonly coefficient: number; readonly word: string }[];
  readonly constant: number;
}

function readSum(attribute: string, text: string, line: string): Sum {
  const words: Sum["words"] = [];
  let constant = 0;
  // Within a word, a plus with a term after it can only be a sum.
  const spaced = text.replace(/(?<=[^\s+])(?<!\b\d[\d.]*e)\+(?=[\d.]*\s*\*?\p{L})(?!\s)/giu, " +");
  const rest = spaced.replace(TERM, (_, signs: string, size = "1", word?: string, alone?: string) => {
    const sign = signs.split("-").length % 2 ? 1 : -1;
    if (word) words.push({ coefficient: sign * Number(size), word });
    else constant += sign * Number(alone);
    return "";
  });
  return rest.trim() === "" ? { attribute, words, constant } : malformed(line);
}

/**
 * "ice-cream" is a name and "x-y" a difference. A word is cut at its signs if each piece is a variable elsewhere, unless
 * it recurs and is made of whole words.
 */
function termsOf(sums: readonly Sum[]): Map<string, VariableCoefficients> {
  const counts = new Map<string, number>();
  for (const { words } of sums) for (const { word } of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  const variables = new Map<string, VariableCoefficients>();
  for (const { attribute, words } of sums) {
    const add = (name: string, coefficient: number): void => {
      const attributes = variables.get(name) ?? {};
      attributes[attribute] = (attributes[attribute] ?? 0) + coefficient;
      variables.set(name, attributes);
    };
    let carried = 1;
    for (const { coefficient, word } of words) {
      // A sign at the end, as in "x+ y", belongs to the next term.
      const stem = /[+-]$/.test(word) && counts.has(word.slice(0, -1)) ? word.slice(0, -1) : word;
      const pieces = stem.split(/(?=-)/).map((piece) => PIECE.exec(piece) ?? []);
      const isCompound = /^\p{L}{3,}(-\p{L}{3,})+$/u.test(word) && counts.get(word) !== 1;
      const hasFactor = pieces.length > 1 && pieces.every(([, , size], k) => k === 0 || size);
      const isSum =
        pieces.every(([, , , name]) => name && (counts.has(name) || (hasFactor && name.length < 3))) && !isCompound;
      for (const [k, [, sign, size, name]] of (isSum ? pieces : [["", "", "", stem]]).entries()) {
        add(name, k === 0 ? carried * coefficient : Number(sign + (size || "1")));
      }
      carried = stem !== word && word.endsWith("-") ? -1 : 1;
    }
  }
  return variables;
}

/** Each statement, with the name that the original gives a constraint on its line. */
function statementsOf(text: string | readonly string[]): [name: string, statement: string][] {
  const whole =
    typeof text === "string" ? text : text.map((line) => String(line ?? "").replaceAll("\n", " ")).join("\n");
  return whole
    .replace(/\/\*[\s\S]*?\*\/|(?<!\S)\/\/.*|^\s*#.*/gm, (comment) => comment.replace(/.+/g, " "))
    .split("\n")
    .flatMap((line, i) =>
      line.split(";").map((part, k): [string, string] => [k ? `__${i}_${k}` : `__${i}`, part.trim()]),
    )
    .filter(([, statement]) => /[\p{L}\d]/u.test(statement));
}

function fromText(text: string | readonly string[]): ModelDefinition {
  const model: ModelDefinition = { opType: "min", optimize: OBJECTIVE, constraints: {}, variables: {} };
  const sums: Sum[] = [];
  for (const [name, line] of statementsOf(text)) {
    const objective = /^\W*(max|min)(?:imi[sz]e|imum)?\s*:([^<>=]*)$/i.exec(line);
    const list = /^\W*(int|bin|unrestricted)\w*:?\s([^<>=]+)$/i.exec(line);
    if (objective) {
      model.opType = objective[1].toLowerCase() === "max" ? "max" : "min";
      const sum = readSum(OBJECTIVE, objective[2], line);
      if (sum.constant !== 0) warn(NAME, "ReformatLP drops the objective's constant, for which a model has no place.");
      sums.push(sum);
    } else if (list) {
      const key = LISTS[list[1].toLowerCase() as keyof typeof LISTS];
      model[key] = { ...model[key], ...Object.fromEntries(list[2].match(/[^\s,]+/g)?.map((id) => [id, 1]) ?? []) };
    } else if (/[<>=]/.test(line)) {
      const [, left, relation, right] =
        /^([^<>=]*)([<>]=?|=[<>=]?)([^<>=]+)$/.exec(line.slice(line.indexOf(":") + 1)) ?? malformed(line);
      const [, sign, size] = LIMIT.exec(right) ?? malformed(line);
      const sum = readSum(name, left, line);
      const side = relation.includes("<") ? "max" : relation.includes(">") ? "min" : "equal";
      model.constraints[name] = { [side]: Number(sign + size) - sum.constant };
      sums.push(sum);
    } else warn(NAME, `ReformatLP ignores the line ${describe(line)}.`);
  }
  return { ...model, variables: Object.fromEntries(termsOf(sums)) };
}

function toText(model: ModelDefinition): string {
  const written = (name: string): string => name.replace(/[^\w[{}/.&#$%~'@^]/g, "_");
  const variables = entriesOf("variables", model.variables);
  // In the text, a variable is an attribute of itself.
  const sum = (attribute: string, keeps: (value: number) => boolean): string =>
    variables
      .map(
        ([name, attributes]) =>
          [name, name === attribute ? attributes[attribute] || 1 : attributes[attribute]] as const,
      )
      .map(([name, value]) => (value !== undefined && keeps(value) ? ` ${value} ${written(name)}` : ""))
      .join("");
  const rows = entriesOf("constraints", model.constraints ?? {}).flatMap(([name, bound]) =>
    Object.entries(isObject(bound) ? bound : {})
      .filter(([side]) => Object.hasOwn(RELATIONS, side))
      .map(([side, limit]) => `${sum(name, () => true)} ${RELATIONS[side]} ${limit};\n`),
  );
  const lists = Object.entries(LISTS).map(([word, key]) => {
    const lines = Object.entries(model[key] || {}).map(([name, flag]) => (flag ? `${word} ${written(name)};\n` : ""));
    return model[key] ? `\n\n${lines.join("")}` : "";
  });
  return [`${model.opType || "min"}:${sum(String(model.optimize), Boolean)};\n\n`, ...rows, ...lists].join("");
}

export function reformat(text: string | readonly string[]): ModelDefinition;
export function reformat(model: ModelDefinition): string;
export function reformat(input: unknown): ModelDefinition | string;
export function reformat(input: unknown): ModelDefinition | string {
  if (typeof input === "string" || Array.isArray(input)) return fromText(input);
  if (!isObject(input)) throw new InputError("Solver requires a model to operate on");
  return toText(input as ModelDefinition);
}
