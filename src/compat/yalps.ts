// The interface of the package "yalps".
import { solve as solveModel } from "../api/solve";
import { InputError } from "../input/errors";
import { describe, refuse } from "../input/values";
import type { Status } from "../model/answer";
import type { ArrayModel } from "../model/model";
import { MatrixBuilder } from "../model/sparse";
import type { Result } from "../result/result";
import {
  asNumber,
  isObject,
  looseCoefficient,
  looseLimit,
  looseSetting,
  MISTAKEN_LIMITS,
  nearMisses,
  rounded,
  warn,
} from "./loose";

/** A value of the relaxation this near to an integer counts as one. */
const WHOLE = 1e-9;

export type Constraint = {
  readonly min?: number;
  readonly max?: number;
  /** Overrides the other two. */
  readonly equal?: number;
};

/** Pairs, as in a Map, or an object if the keys are strings. */
type Keyed<Key, Value> =
  Iterable<readonly [Key, Value]> | ([Key] extends [string] ? { readonly [Name in Key]?: Value } : never);

export type Coefficients<ConstraintKey = string> = Keyed<ConstraintKey, number>;
export type OptimizationDirection = "maximize" | "minimize";

export type Model<VariableKey = string, ConstraintKey = string> = {
  /** "maximize" unless given. */
  readonly direction?: OptimizationDirection;
  /** The attribute whose total is optimised. Without it, any feasible point is optimal. */
  readonly objective?: ConstraintKey;
  readonly constraints: Keyed<ConstraintKey, Constraint>;
  readonly variables: Keyed<VariableKey, Coefficients<ConstraintKey>>;
  readonly integers?: boolean | Iterable<VariableKey>;
  readonly binaries?: boolean | Iterable<VariableKey>;
};

/** "cycled" stands for numerical trouble. */
export type SolutionStatus = "optimal" | "infeasible" | "unbounded" | "timedout" | "cycled";

export type Solution<VariableKey = string> = {
  status: SolutionStatus;
  /** NaN without a solution, and infinite when unbounded. */
  result: number;
  variables: [VariableKey, number][];
};

export type Options = {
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
};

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

const checkModelKeys = nearMisses(
  "yalps",
  "the model",
  ["direction", "objective", "constraints", "variables", "integers", "binaries"],
  {
    optimize: "objective",
    optype: "direction",
    sense: "direction",
    ints: "integers",
    binary: "binaries",
    unrestricted: "",
  },
);
const checkConstraintKeys = nearMisses("yalps", "a constraint", ["min", "max", "equal"], MISTAKEN_LIMITS);
const checkOptionKeys = nearMisses("yalps", "the options", Object.keys(DEFAULTS), { timelimit: "timeout" });

function entriesOf<Key, Value>(place: string, keyed: Keyed<Key, Value>): (readonly [Key, Value])[] {
  if (!isObject(keyed)) refuse(place, "an object or a list of pairs", keyed);
  const entries = Symbol.iterator in keyed ? [...keyed] : (Object.entries(keyed) as [Key, Value][]);
  return entries.filter(([, value]) => value !== undefined);
}

function flagsOf<Key>(place: string, keys: readonly Key[], chosen: boolean | Iterable<Key> | undefined): boolean[] {
  if (!chosen || chosen === true) return keys.map(() => chosen === true);
  if (!chosen[Symbol.iterator]) refuse(place, "true, false or a list of variables", chosen);
  const set = new Set(chosen);
  return keys.map((key) => set.has(key));
}

function senseOf(direction: unknown): "min" | "max" {
  if (direction === "minimize") return "min";
  if (/^\s*min/i.test(String(direction))) {
    throw new InputError(`direction must be "minimize" to minimise. YALPS would maximise for ${describe(direction)}`);
  }
  if (direction && !/^max/i.test(String(direction))) warn("yalps", `the direction ${describe(direction)} maximises.`);
  return "max";
}

/** The limits on one attribute are intersected. An attribute without any gets no row. */
function readRows<Key>(constraints: Keyed<Key, Constraint>) {
  const rowOf = new Map<Key, number>();
  const rowMin: number[] = [];
  const rowMax: number[] = [];
  for (const [key, constraint] of entriesOf<Key, Constraint>("constraints", constraints)) {
    const place = `constraints.${String(key)}`;
    if (!isObject(constraint)) {
      warn("yalps", `${place} is ignored: it has no "min", "max" or "equal".`);
      continue;
    }
    checkConstraintKeys(constraint);
    const side = (name: "min" | "max", open: number): number =>
      looseLimit(
        `${place}.${constraint.equal == null ? name : "equal"}`,
        constraint.equal ?? constraint[name] ?? open,
        open,
      );
    const [min, max] = [side("min", -Infinity), side("max", Infinity)];
    if (min === -Infinity && max === Infinity) continue;
    const row = rowOf.get(key) ?? rowOf.set(key, rowOf.size).size - 1;
    rowMin[row] = Math.max(rowMin[row] ?? -Infinity, min);
    rowMax[row] = Math.min(rowMax[row] ?? Infinity, max);
  }
  return { rowOf, rowMin, rowMax };
}

/** Of a variable's repeated attributes, the last counts. */
function translate<VariableKey, Key>(model: Model<VariableKey, Key>) {
  if (!isObject(model)) refuse("The model", "an object", model);
  checkModelKeys(model);
  const { rowOf, rowMin, rowMax } = readRows(model.constraints);
  const variables = entriesOf<VariableKey, Coefficients<Key>>("variables", model.variables);
  const cost = new Float64Array(variables.length);
  const matrix = new MatrixBuilder();
  for (const [name, attributes] of variables) {
    const place = `variables.${String(name)}`;
    for (const [key, given] of new Map(entriesOf<Key, number>(place, attributes))) {
      const row = rowOf.get(key);
      if (row === undefined && key !== model.objective) continue;
      const value = looseCoefficient(() => `${place}.${String(key)}`, given);
      if (row !== undefined) matrix.add(row, value);
      if (key === model.objective) cost[matrix.cols] = value;
    }
    matrix.endColumn();
  }
  const keys = variables.map(([key]) => key);
  const binary = flagsOf("binaries", keys, model.binaries);
  const integer = flagsOf("integers", keys, model.integers).map((flag, j) => flag || binary[j]);
  const max = binary.map((flag) => (flag ? 1 : Infinity));
  const sense = senseOf(model.direction);
  return { keys, arrays: { sense, cost, matrix: matrix.build(rowOf.size), rowMin, rowMax, max, integer } };
}

/** YALPS always finishes the relaxation, and its `timeout` ends only the search that follows. */
function solveWithin(model: ArrayModel & { integer: boolean[] }, options: Options): Result {
  if (!model.integer.includes(true)) return solveModel(model);
  const timeLimit = looseSetting(Math.max(0, asNumber(options.timeout ?? Infinity)), Infinity) / 1000;
  const result = solveModel(model, { gap: looseSetting(options.tolerance, 0), timeLimit });
  if (result.status !== "time-limit" || Number.isFinite(result.objective)) return result;
  const relaxation = solveModel(model, { relax: true });
  const isWhole = relaxation.x.every((value, j) => !model.integer[j] || Math.abs(value - Math.round(value)) < WHOLE);
  return relaxation.status !== "optimal" || isWhole ? relaxation : result;
}

export function solve<VariableKey = string, ConstraintKey = string>(
  model: Model<VariableKey, ConstraintKey>,
  given?: Options,
): Solution<VariableKey> {
  const options = isObject(given) ? given : {};
  checkOptionKeys(options);
  const { keys, arrays } = translate(model);
  const { status, objective, x, certificate } = solveWithin(arrays, options);

  const word = STATUS_WORDS[status] ?? "cycled";
  if (word === "unbounded") {
    return { status: word, result: objective, variables: [[keys[certificate?.findIndex(Boolean) ?? 0], Infinity]] };
  }
  if (word === "cycled" || !Number.isFinite(objective)) return { status: word, result: Number.NaN, variables: [] };
  const precision = looseSetting(options.precision, DEFAULTS.precision);
  const values = keys.map((key, j): [VariableKey, number] => [key, x[j] > precision ? rounded(x[j], precision) : 0]);
  return {
    status: word,
    result: rounded(objective, precision),
    variables: options.includeZeroVariables ? values : values.filter(([, value]) => value !== 0),
  };
}
