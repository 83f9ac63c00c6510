// The JSON model of the package "javascript-lp-solver", and its translation.
import { InputError } from "../model/errors";
import { checkChoice, checkKeys, checkObject } from "../model/input";
import type { ArrayModel } from "../model/model";
import { fromAttributes, type Total } from "./attributes";

export type ObjectiveDirection = "max" | "min";
export type ConstraintRelation = "min" | "max" | "equal";
export type VariableCoefficients = Record<string, number>;

export interface ConstraintBound {
  min?: number;
  max?: number;
  equal?: number;
  /** Soft constraints are refused. */
  weight?: number;
  priority?: number | "required" | "strong" | "medium" | "weak";
}

/** Only the first two have an effect. The others steer the original's search. */
export interface SolveOptions {
  /** The relative gap at which an integer search may stop. */
  tolerance?: number;
  /** Milliseconds, for an integer model. */
  timeout?: number;
  useMIRCuts?: boolean;
  exitOnCycles?: boolean;
  keep_solutions?: boolean;
  nodeSelection?: "best-first" | "depth-first" | "hybrid";
  branching?: "most-fractional" | "pseudocost" | "strong";
  presolve?: boolean;
  useIncremental?: boolean;
}

type Flags = Record<string, boolean | number>;

export interface Model extends Pick<SolveOptions, "tolerance" | "timeout"> {
  name?: string;
  /** An attribute, or a variable. */
  optimize: string | Record<string, ObjectiveDirection>;
  /** "min" unless given. */
  opType?: ObjectiveDirection;
  constraints: Record<string, ConstraintBound>;
  variables: Record<string, VariableCoefficients>;
  ints?: Flags;
  binaries?: Flags;
  unrestricted?: Flags;
  options?: SolveOptions;
}

const MODEL_KEYS = ["name", "optimize", "opType", "constraints", "variables", "ints", "binaries", "unrestricted"];
const LIMIT_KEYS = ["tolerance", "timeout"];
const SEARCH_KEYS = [
  "useMIRCuts",
  "exitOnCycles",
  "keep_solutions",
  "nodeSelection",
  "branching",
  "presolve",
  "useIncremental",
];

export function unsupported(what: string): never {
  throw new InputError(`dikin/javascript-lp-solver does not support ${what}`);
}

/** The original takes "3" for 3, and models made from forms rely on it. */
function numeric<Value>(place: string, record: Record<string, Value>): [string, Value | number][] {
  checkObject(place, record);
  return Object.entries(record).map(([key, value]) => [
    key,
    typeof value === "string" && value.trim() !== "" && !Number.isNaN(Number(value)) ? Number(value) : value,
  ]);
}

function totalOf(name: string, bound: ConstraintBound): [string, Total] {
  const place = `constraints.${name}`;
  checkKeys(place, bound, ["min", "max", "equal", "weight", "priority"]);
  const { weight, priority } = bound;
  if ((weight !== undefined || priority !== undefined) && priority !== "required" && priority !== 0) {
    unsupported(`soft constraints: ${place} has a "weight" or a "priority"`);
  }
  return [name, Object.fromEntries(numeric(place, { ...bound }))];
}

function objectiveOf({ optimize, opType = "min" }: Model): [name: string, sense: ObjectiveDirection] {
  if (typeof optimize !== "object" || optimize === null) return [optimize, opType];
  const objectives = Object.entries(optimize);
  return objectives.length === 1 ? objectives[0] : unsupported('several objectives in "optimize"');
}

export function toArrayModel(model: Model): ArrayModel {
  checkObject("The model", model);
  if ("external" in model) unsupported('"external" solvers');
  checkKeys("The model", model, [...MODEL_KEYS, ...LIMIT_KEYS, "options"]);
  checkKeys("options", model.options ?? {}, [...LIMIT_KEYS, ...SEARCH_KEYS]);
  checkObject("constraints", model.constraints);
  checkObject("variables", model.variables);
  const [objective, sense] = objectiveOf(model);
  checkChoice("opType", sense, ["min", "max"]);
  const names = Object.keys(model.variables);
  const flagged = (key: "ints" | "binaries" | "unrestricted"): boolean[] => {
    const flags = model[key] ?? {};
    checkObject(key, flags);
    return names.map((name) => Object.hasOwn(flags, name) && !!flags[name]);
  };
  const binary = flagged("binaries");
  const linear = fromAttributes(
    objective,
    Object.entries(model.constraints).map(([name, bound]) => totalOf(name, bound)),
    names.map((name) => [name, numeric(`variables.${name}`, model.variables[name])]),
  );
  const isAttribute = names.some((name) => Object.hasOwn(model.variables[name], objective));
  return {
    ...linear,
    sense,
    cost: isAttribute ? linear.cost : names.map((name) => (name === objective ? 1 : 0)),
    min: flagged("unrestricted").map((flag, j) => (flag && !binary[j] ? -Infinity : 0)),
    max: binary.map((flag) => (flag ? 1 : Infinity)),
    integer: flagged("ints").map((flag, j) => flag || binary[j]),
    columnNames: names,
  };
}
