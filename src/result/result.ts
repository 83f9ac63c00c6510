// What the solving functions return.

import type { Backend, Solution } from "../input/options";
import type { Answer, BasisStatus, Status } from "../model/answer";
import type { Statistics } from "../monitor/statistics";

/** The fields that every result has. */
export interface Summary {
  readonly status: Status;
  /** The value of the best feasible point. Without one it is Infinity, or -Infinity when maximising. */
  readonly objective: number;
  /** Proven: no feasible point is better than this. */
  readonly bound: number;
  /** |objective − bound| / max(1, |objective|) */
  readonly gap: number;
  readonly oracleCalls: number;
  /** Factorisations of the master, or of the model itself when it is written down. */
  readonly newtonSteps: number;
  readonly columnsGenerated: number;
  /** Simplex iterations. */
  readonly pivots: number;
  /** Nodes of the branching tree. */
  readonly nodes: number;
  readonly seconds: number;
  readonly backend: Backend;
  /** An application may also answer by gradient "projection", or by a "heuristic" without any linear program. */
  readonly method: Answer["method"] | "projection" | "heuristic";
  /** Present when an asynchronous solve had to hold up the calling thread: why no worker could start. */
  readonly blocked?: string;
}

/** The same for a solver's own result, which a linear or quadratic program has reached. */
export interface SolverSummary extends Summary {
  readonly method: Answer["method"];
}

export interface Basis {
  readonly columns: readonly BasisStatus[];
  readonly rows: readonly BasisStatus[];
}

/** For each column or row, the least and the greatest value. */
export interface Ranges {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/** How far one number of a model can move, the others fixed, while the basis stays optimal. */
export interface Ranging {
  /** Within these, `x` stays the same. */
  readonly costs: Ranges;
  /** For the limit that each row is at, or is nearer to. Within these, `y` stays the same. */
  readonly limits: Ranges;
}

type RangeByName<Name extends string> = Readonly<Record<Name, { readonly min: number; readonly max: number }>>;

/** The vectors of a result other than `x` and `y`, under the model's names. */
export interface ByName<V extends string = string, C extends string = string> {
  readonly activities: Readonly<Record<C, number>>;
  readonly reducedCosts: Readonly<Record<V, number>>;
  /** By row when infeasible, and by variable when unbounded. */
  readonly certificate?: { readonly [Name in V | C]?: number };
  readonly ranging?: { readonly costs: RangeByName<V>; readonly limits: RangeByName<C> };
}

/** The answer for a written model. Vectors that the solver did not reach are empty. */
export interface Result<V extends string = string, C extends string = string> extends SolverSummary, Solution<V, C> {
  /** Each row's value at `x`. */
  readonly activities: Float64Array;
  /** For each row, d objective / d limit. For an integer model, see docs/api.md. */
  readonly y: Float64Array;
  /** cost − Aᵀy. With quadratic terms, the cost is the objective's gradient at `x`. */
  readonly reducedCosts: Float64Array;
  /** `y` by name. */
  readonly duals: Readonly<Record<C, number>>;
  /** Built when it is first read. */
  readonly byName: ByName<V, C>;
  /** Present when they were asked for: the best solutions, best first. */
  readonly solutions?: readonly Solution<V, C>[];
  /**
   * When infeasible, a multiplier for each row (positive for its min, negative for its max) such that the rows' sum
   * cannot be met within the bounds. When unbounded, a direction from `x` along which the objective improves for ever.
   */
  readonly certificate?: Float64Array;
  /** Present when `x` is a vertex. */
  readonly basis?: Basis;
  /** Present when it was asked for and the status is "optimal". */
  readonly ranging?: Ranging;
  /** Present when the model has integer variables and they were relaxed. */
  readonly relaxed?: true;
  /** Present when an integer model is "optimal" by a `gap` option above the default: that option. */
  readonly gapLimit?: number;
  /** Present when the status is "numerical-trouble": a sentence that names the numbers responsible. */
  readonly reason?: string;
  /** Present when a stopped run's `x` is not feasible: the most by which it misses a row. */
  readonly infeasibility?: number;
  /** Present when it was asked for. */
  readonly statistics?: Statistics;
}

/** A feasible point in the program's sense, with what it misses of each row if the model has soft ones. */
export interface Found {
  readonly x: Float64Array;
  readonly objective: number;
  readonly misses?: Float64Array | undefined;
}

/** An answer, and what extensions and options add to it. */
export interface FullAnswer extends Answer, Pick<Found, "misses"> {
  readonly pool?: readonly Found[] | undefined;
  readonly ranging?: Ranging | undefined;
}
