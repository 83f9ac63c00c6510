// Reads a JSON model into a `Model`.
import { InputError } from "../../input/errors";
import { describe, refuse } from "../../input/values";
import { isObject, looseCoefficient, looseLimit, MISTAKEN_LIMITS, nearMisses, warn } from "../loose";
import type { Constraint, Equality, Owner } from "./expressions";
import type { ConstraintBound, ModelDefinition } from "./types";

export const NAME = "javascript-lp-solver";

const LIMIT_KEYS = ["tolerance", "timeout"];
const checkModelKeys = nearMisses(
  NAME,
  "the model",
  [
    "name",
    "optimize",
    "opType",
    "constraints",
    "variables",
    "ints",
    "binaries",
    "unrestricted",
    "options",
    "external",
    ...LIMIT_KEYS,
  ],
  {
    objective: "optimize",
    direction: "opType",
    sense: "opType",
    integers: "ints",
    integer: "ints",
    binary: "binaries",
  },
);
const checkOptionKeys = nearMisses(
  NAME,
  "the options",
  [
    "useMIRCuts",
    "exitOnCycles",
    "keep_solutions",
    "nodeSelection",
    "branching",
    "presolve",
    "useIncremental",
    ...LIMIT_KEYS,
  ],
  { timelimit: "timeout" },
);
const checkConstraintKeys = nearMisses(
  NAME,
  "a constraint",
  ["min", "max", "equal", "weight", "priority"],
  MISTAKEN_LIMITS,
);

/** An array will do, with its indices as names. The original would take a Map for an empty object. */
export function entriesOf<Value>(place: string, record: Record<string, Value>): [string, Value][] {
  if (!isObject(record) || record instanceof Map) refuse(place, "a plain object", record);
  return Object.entries(record).filter(([, value]) => value !== undefined);
}

function objectiveOf({ optimize, opType }: ModelDefinition): [name: string, maximises: boolean] {
  const [name, sense] = (isObject(optimize) && !Array.isArray(optimize) && Object.entries(optimize)[0]) || [
    String(optimize),
    opType,
  ];
  if (sense !== "max" && /^\s*max/i.test(String(sense))) {
    throw new InputError(`opType must be "min" or "max". The original would minimise for ${describe(sense)}`);
  }
  if (sense && !/^(min|max)/i.test(String(sense))) warn(NAME, `the opType ${describe(sense)} minimises.`);
  return [name, sense === "max"];
}

/** What loading needs of the model that it fills. */
interface Loadable extends Owner {
  tolerance?: number;
  timeout?: number;
  keep_solutions?: boolean;
  smallerThan(rhs: number): Constraint;
  greaterThan(rhs: number): Constraint;
  equal(rhs: number): Equality;
}

/** The sides that limit one attribute. */
function addSides(model: Loadable, name: string, bound: ConstraintBound): Constraint[] {
  const place = `constraints.${name}`;
  if (!isObject(bound)) {
    if (!["min", "max", "equal"].includes(bound)) warn(NAME, `${place} is ignored: it has no "min", "max" or "equal".`);
    return [];
  }
  checkConstraintKeys(bound);
  const { min, max, equal, weight, priority } = bound;
  const soften = (part: Pick<Constraint, "relax">): void => {
    if (weight !== undefined || priority !== undefined) part.relax(weight, priority);
  };
  if (equal !== undefined) {
    const equality = model.equal(
      looseLimit(`${place}.equal`, looseLimit(`${place}.equal`, equal, Infinity), -Infinity),
    );
    soften(equality);
    return [equality.upperBound, equality.lowerBound];
  }
  const sides: Constraint[] = [];
  if (min !== undefined) sides.push(model.greaterThan(looseLimit(`${place}.min`, min, -Infinity)));
  if (max !== undefined) sides.push(model.smallerThan(looseLimit(`${place}.max`, max, Infinity)));
  sides.forEach(soften);
  return sides;
}

function flagsOf(json: ModelDefinition, key: "ints" | "binaries" | "unrestricted"): (name: string) => boolean {
  const flags = json[key] || {};
  const listsNames = Array.isArray(flags) ? flags.some((item) => typeof item === "string") : flags instanceof Set;
  if (listsNames || !isObject(flags)) warn(NAME, `${key} is ignored: it must be an object such as { x: 1 }.`);
  return (name) => Object.hasOwn(Object(flags), name) && Boolean(flags[name]);
}

export function loadJson(model: Loadable, json: ModelDefinition): void {
  if (!isObject(json)) refuse("The model", "an object", json);
  checkModelKeys(json);
  const options = isObject(json.options) ? json.options : {};
  checkOptionKeys(options);
  const [objective, maximises] = objectiveOf(json);
  model.isMinimization = !maximises;
  model.tolerance = json.tolerance || options.tolerance || 0;
  model.timeout = options.timeout || json.timeout;
  model.keep_solutions = Boolean(options.keep_solutions);

  const sidesOf = new Map(
    entriesOf("constraints", json.constraints).map(([name, bound]) => [name, addSides(model, name, bound)]),
  );
  const variables = entriesOf("variables", json.variables);
  const isAttribute = variables.some(([, attributes]) => isObject(attributes) && objective in attributes);
  const [isInteger, isBinary, isFree] = (["ints", "binaries", "unrestricted"] as const).map((key) =>
    flagsOf(json, key),
  );
  for (const [name, attributes] of variables) {
    const place = `variables.${name}`;
    // The original lets a stray value pass as a variable without attributes.
    const entries = isObject(attributes) ? entriesOf(place, attributes) : [];
    const cost = looseCoefficient(
      () => `${place}.${objective}`,
      isAttribute ? attributes?.[objective] || 0 : name === objective,
    );
    const binary = isBinary(name);
    const variable = model.addVariable(cost, name, binary || isInteger(name), !binary && isFree(name));
    if (binary) model.smallerThan(1).addTerm(1, variable);
    for (const [key, value] of entries) {
      for (const side of sidesOf.get(key) ?? [])
        side.addTerm(
          looseCoefficient(() => `${place}.${key}`, value),
          variable,
        );
    }
  }
}
