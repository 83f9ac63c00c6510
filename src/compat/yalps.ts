// The interface of the package "yalps".
import { solve as solveModel } from "../api/solve";
import type { Status } from "../model/answer";
import { checkChoice, checkKeys, checkObject, refuse } from "../model/input";
import { type Entries, fromAttributes, rounded, type Total } from "./attributes";

export type Constraint = Total;

/** Pairs, as in a Map, or an object if the keys are strings. */
type Keyed<Key, Value> = Entries<Key, Value> | ([Key] extends [string] ? { readonly [Name in Key]?: Value } : never);

export type Coefficients<ConstraintKey = string> = Keyed<ConstraintKey, number>;
export type OptimizationDirection = "maximize" | "minimize";

export interface Model<VariableKey = string, ConstraintKey = string> {
  /** "maximize" unless given. */
  readonly direction?: OptimizationDirection;
  /** The attribute whose total is optimised. Without it, any feasible point is optimal. */
  readonly objective?: ConstraintKey;
  readonly constraints: Keyed<ConstraintKey, Constraint>;
  readonly variables: Keyed<VariableKey, Coefficients<ConstraintKey>>;
  readonly integers?: boolean | Iterable<VariableKey>;
  readonly binaries?: boolean | Iterable<VariableKey>;
}

/** "cycled" stands for numerical trouble. */
export type SolutionStatus = "optimal" | "infeasible" | "unbounded" | "timedout" | "cycled";

export interface Solution<VariableKey = string> {
  status: SolutionStatus;
  /** NaN without a solution, and infinite when unbounded. */
  result: number;
  variables: [VariableKey, number][];
}

export interface Options {
  /** Results are rounded to multiples of this. */
  readonly precision?: number;
  /** The relative gap at which an integer search may stop. */
  readonly tolerance?: number;
  /** Milliseconds, for an integer model. */
  readonly timeout?: number;
  readonly includeZeroVariables?: boolean;
  /** Has no effect: the solver does not cycle. */
  readonly checkCycles?: boolean;
  /** Has no effect. */
  readonly maxPivots?: number;
  /** Has no effect: use `timeout`. */
  readonly maxIterations?: number;
}

const DEFAULTS: Required<Options> = {
  precision: 1e-8,
  checkCycles: false,
  maxPivots: 8192,
  tolerance: 0,
  timeout: Infinity,
  maxIterations: 32768,
  includeZeroVariables: false,
};

export const defaultOptions: Required<Options> = { ...DEFAULTS };

export const lessEq = (value: number): Constraint => ({ max: value });
export const greaterEq = (value: number): Constraint => ({ min: value });
export const equalTo = (value: number): Constraint => ({ equal: value });
export const inRange = (lower: number, upper: number): Constraint => ({ min: lower, max: upper });

const STATUS_WORDS: Partial<Record<Status, SolutionStatus>> = {
  optimal: "optimal",
  infeasible: "infeasible",
  unbounded: "unbounded",
  "time-limit": "timedout",
};

function entriesOf<Key, Value>(place: string, keyed: Keyed<Key, Value>): (readonly [Key, Value])[] {
  if (typeof keyed === "object" && keyed !== null && Symbol.iterator in keyed) return [...keyed];
  checkObject(place, keyed);
  return Object.entries(keyed).filter(([, value]) => value !== undefined) as [Key, Value][];
}

function flagsOf<Key>(place: string, keys: readonly Key[], chosen: boolean | Iterable<Key> = false): boolean[] {
  if (typeof chosen === "boolean") return keys.map(() => chosen);
  if (!chosen?.[Symbol.iterator]) refuse(place, "true, false or a list of variables", chosen);
  const set = new Set(chosen);
  return keys.map((key) => set.has(key));
}

export function solve<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  options: Options = {},
): Solution<VariableKey> {
  checkKeys("The model", model, ["direction", "objective", "constraints", "variables", "integers", "binaries"]);
  checkKeys("options", options, Object.keys(DEFAULTS));
  const { direction = "maximize" } = model;
  const { precision = DEFAULTS.precision, tolerance = DEFAULTS.tolerance, timeout = DEFAULTS.timeout } = options;
  checkChoice("direction", direction, ["maximize", "minimize"]);
  const constraints = entriesOf<ConstraintKey, Constraint>("constraints", model.constraints);
  for (const [key, total] of constraints) checkKeys(`constraints.${String(key)}`, total, ["min", "max", "equal"]);
  const variables = entriesOf<VariableKey, Coefficients<ConstraintKey>>("variables", model.variables).map(
    ([key, attributes]) => [key, entriesOf<ConstraintKey, number>(`variables.${String(key)}`, attributes)] as const,
  );
  const keys = variables.map(([key]) => key);
  const binary = flagsOf("binaries", keys, model.binaries);
  const integer = flagsOf("integers", keys, model.integers).map((flag, j) => flag || binary[j]);

  const { status, objective, x, certificate } = solveModel(
    {
      ...fromAttributes(model.objective, constraints, variables),
      sense: direction === "maximize" ? "max" : "min",
      max: binary.map((flag) => (flag ? 1 : Infinity)),
      integer,
    },
    integer.includes(true) ? { gap: tolerance, timeLimit: timeout / 1000 } : {},
  );

  const word = STATUS_WORDS[status] ?? "cycled";
  if (word === "unbounded") {
    return { status: word, result: objective, variables: [[keys[certificate?.findIndex(Boolean) ?? 0], Infinity]] };
  }
  if (word === "cycled" || !Number.isFinite(objective)) return { status: word, result: Number.NaN, variables: [] };
  const values = keys.map((key, j): [VariableKey, number] => [key, rounded(x[j], precision)]);
  return {
    status: word,
    result: rounded(objective, precision),
    variables: options.includeZeroVariables ? values : values.filter(([, value]) => value !== 0),
  };
}
