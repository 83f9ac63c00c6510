import { checkBoolean, checkChoice, checkFunction, checkKeys, isList, refuse, wholeNumber } from "./values";

export type Backend = "wasm" | "js";
export type Method = "auto" | "interior" | "simplex";

/** Where a solve stands. The objective and the bound are in the user's sense, and are estimates until the end. */
export interface Progress {
  readonly objective: number;
  readonly bound: number;
  readonly gap: number;
  readonly oracleCalls: number;
  readonly newtonSteps: number;
  readonly pivots: number;
  readonly nodes: number;
  readonly seconds: number;
}

/** A feasible point of a written model. */
export interface Solution<V extends string = string, C extends string = string> {
  readonly objective: number;
  readonly x: Float64Array;
  /** `x` by name. */
  readonly values: Readonly<Record<V, number>>;
  /** With soft constraints: those that `x` misses, by name or else by index, and by how much. */
  readonly missed?: { readonly [Name in C]?: number };
  /** With soft constraints: the price of those misses, which `objective` includes. */
  readonly penalty?: number;
  /** With several objectives: the value of each, by name or else by index. */
  readonly objectives?: Readonly<Record<string, number>>;
}

/** What every solving function takes. */
export interface CommonOptions {
  /** The gap and the infeasibility to accept: 1e-8 for a written model and 1e-6 with an oracle, unless given. */
  readonly tolerance?: number;
  /** Seconds. The best point and bound so far come back. */
  readonly timeLimit?: number;
  /** WebAssembly where it can run, and otherwise JavaScript, unless given. */
  readonly backend?: Backend;
  /** The most threads to use; 1 turns them off. */
  readonly threads?: number;
  /** An AbortSignal. The result then has the status "aborted" and the best point so far. */
  readonly signal?: { readonly aborted: boolean };
  /** Return `false` to stop, as a signal would. */
  readonly onProgress?: (progress: Progress) => unknown;
}

/** Options for a written model. */
export interface SolveOptions<V extends string = string, C extends string = string> extends CommonOptions {
  readonly method?: Method;
  /** Ignore integrality, and with it semi-continuity, SOS and indicator constraints. */
  readonly relax?: boolean;
  /** Move from the interior optimum to a vertex and its basis. On unless false. */
  readonly crossover?: boolean;
  /** Report how far each cost and limit can move before the basis changes. */
  readonly ranging?: boolean;
  /** Report the time and the work of each phase. */
  readonly statistics?: boolean;
  /** For an integer model, the relative gap that counts as optimal: 1e-4 unless given. */
  readonly gap?: number;
  /** For an integer model, a solution to start from, in the model's order or by name. */
  readonly start?: ArrayLike<number> | { readonly [name: string]: number };
  /** False lets two threads of an integer search run freely: faster, but the solution can differ from run to run. */
  readonly deterministic?: boolean;
  /** Stop with "iteration-limit" after so many pivots and Newton steps. */
  readonly iterationLimit?: number;
  /** For an integer model, stop with "iteration-limit" after so many nodes. */
  readonly nodeLimit?: number;
  /** For an integer model, stop with "feasible" at a solution whose objective is at least this good. */
  readonly target?: number;
  /** For an integer model: gets each solution that is better than all before it. Return `false` to stop. */
  onSolution?(solution: Solution<V, C>): unknown;
  /** Report so many of the best solutions that differ in their integer variables. */
  readonly solutions?: number;
  /** The integer variables, by name or index, in which `solutions` must differ. All unless given. */
  readonly distinct?: readonly (string | number)[];
}

/** The default tolerance for a written model. */
export const WRITTEN_TOLERANCE = 1e-8;
/** The default with an oracle, where each further digit costs calls. */
export const ORACLE_TOLERANCE = 1e-6;
/** The relative gap that counts as optimal for an integer model, unless one is given. */
export const INTEGER_GAP = 1e-4;

/** A check for each option that a function takes. */
export type OptionChecks<Options> = { readonly [Key in keyof Options]-?: (place: string, value: unknown) => void };

export const COMMON_CHECKS: OptionChecks<CommonOptions> = {
  tolerance(place, value) {
    if (!(typeof value === "number" && value > 0 && value < 1)) refuse(place, "a number between 0 and 1", value);
  },
  timeLimit(place, value) {
    if (!(typeof value === "number" && value >= 0)) refuse(place, "a number of seconds, 0 or more", value);
  },
  backend: (place, value) => checkChoice(place, value, ["wasm", "js"]),
  threads: (place, value) => wholeNumber(place, value, 1),
  signal(place, value) {
    if (typeof value !== "object" || value === null || !("aborted" in value)) refuse(place, "an AbortSignal", value);
  },
  onProgress: checkFunction,
};

function checkLimit(place: string, value: unknown): void {
  if (value !== Infinity) wholeNumber(place, value);
}

export const SOLVE_CHECKS: OptionChecks<SolveOptions> = {
  ...COMMON_CHECKS,
  method: (place, value) => checkChoice(place, value, ["auto", "interior", "simplex"]),
  relax: checkBoolean,
  crossover: checkBoolean,
  ranging: checkBoolean,
  statistics: checkBoolean,
  deterministic: checkBoolean,
  gap(place, value) {
    if (!(typeof value === "number" && value >= 0)) refuse(place, "a number, 0 or more", value);
  },
  start(place, value) {
    if (!isList(value) && (typeof value !== "object" || value === null)) refuse(place, "an array or an object", value);
  },
  iterationLimit: checkLimit,
  nodeLimit: checkLimit,
  target(place, value) {
    if (typeof value !== "number" || Number.isNaN(value)) refuse(place, "a number", value);
  },
  onSolution: checkFunction,
  solutions: (place, value) => wholeNumber(place, value, 1),
  distinct(place, value) {
    if (!Array.isArray(value)) refuse(place, "an array of names or indices", value);
  },
};

/** Refuses unknown options and wrong values. An option that is `undefined` counts as absent. */
export function checkOptions<Options extends object>(options: Options, checks: OptionChecks<Options>): void {
  checkKeys("options", options, Object.keys(checks));
  for (const key of Object.keys(options) as (keyof Options & string)[]) {
    if (options[key] !== undefined) checks[key](`options.${key}`, options[key]);
  }
}
