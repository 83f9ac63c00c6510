// javascript-lp-solver's `ReformatLP`: between its JSON model and lines such as "max: 3 x 2 y" and "x + y <= 4".
import { InputError } from "../model/errors";
import { describe } from "../model/input";
import type { ConstraintBound, Model, VariableCoefficients } from "./lp-solver-model";

const OBJECTIVE = "_obj";
const RELATIONS = { max: "<=", min: ">=", equal: "=" } as const;
const LISTS = { int: "ints", bin: "binaries", unrestricted: "unrestricted" } as const;
/** A sign, a number and a name. Only the name is needed. */
const TERM = /\s*(?:([+-])\s*)?(?:((?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?)\s*)?([a-z_][^\s+\-<>=]*)/giy;

function malformed(line: string): never {
  throw new InputError(`ReformatLP cannot read the line ${describe(line)}`);
}

function fromText(text: string | readonly string[]): Model {
  const variables = new Map<string, VariableCoefficients>();
  const model: Model = { opType: "min", optimize: OBJECTIVE, constraints: {}, variables: {} };
  const addTerms = (attribute: string, sum: string, line: string): void => {
    const rest = sum.replace(TERM, (_, sign = "+", size = "1", name: string) => {
      const attributes = variables.get(name) ?? {};
      attributes[attribute] = (attributes[attribute] ?? 0) + Number(sign + size);
      variables.set(name, attributes);
      return "";
    });
    if (rest.trim() !== "") malformed(line);
  };
  let rows = 0;
  const lines = (typeof text === "string" ? text : text.join("\n")).split(/[;\n]/).map((line) => line.trim());
  for (const line of lines.filter(Boolean)) {
    const objective = /^(max|min)\w*\s*:(.*)$/i.exec(line);
    const list = /^(int|bin|unrestricted)\s([^<>=]+)$/.exec(line);
    if (objective) {
      model.opType = objective[1].toLowerCase() === "max" ? "max" : "min";
      addTerms(OBJECTIVE, objective[2], line);
    } else if (list) {
      const key = LISTS[list[1] as keyof typeof LISTS];
      model[key] = { ...model[key], ...Object.fromEntries(list[2].match(/[^\s,]+/g)?.map((name) => [name, 1]) ?? []) };
    } else {
      const [, sum, relation, limit] = /^([^<>=]*)([<>]=?|=)([^<>=]+)$/.exec(line) ?? malformed(line);
      if (Number.isNaN(Number(limit))) malformed(line);
      const side = relation[0] === "<" ? "max" : relation[0] === ">" ? "min" : "equal";
      model.constraints[`__${++rows}`] = { [side]: Number(limit) };
      addTerms(`__${rows}`, sum, line);
    }
  }
  return { ...model, variables: Object.fromEntries(variables) };
}

function toText(model: Model): string {
  const sum = (attribute: string): string =>
    Object.entries(model.variables)
      .map(([name, attributes]) => (Object.hasOwn(attributes, attribute) ? ` ${attributes[attribute]} ${name}` : ""))
      .join("");
  const rows = (name: string, bound: ConstraintBound): string[] =>
    Object.entries(bound).flatMap(([side, limit]) =>
      side in RELATIONS ? `${sum(name)} ${RELATIONS[side as keyof typeof RELATIONS]} ${limit};\n` : [],
    );
  const lists = Object.entries(LISTS).flatMap(([word, key]) =>
    Object.entries(model[key] ?? {}).flatMap(([name, flag]) => (flag ? `${word} ${name};\n` : [])),
  );
  return [
    `${model.opType ?? "min"}:${sum(String(model.optimize))};\n\n`,
    ...Object.entries(model.constraints).flatMap(([name, bound]) => rows(name, bound)),
    ...lists,
  ].join("");
}

export function reformat(text: string | readonly string[]): Model;
export function reformat(model: Model): string;
export function reformat(input: string | readonly string[] | Model): Model | string {
  return typeof input === "string" || "length" in input ? fromText(input) : toText(input);
}
