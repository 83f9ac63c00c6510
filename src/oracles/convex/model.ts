// What is known of a convex problem: minimise cost·x + ½xᵀHx + Σ fₖ(x) over the points that an oracle accepts. The
// first two parts are the written objective, and each fₖ is a term that only the oracle can evaluate. Cuts act on (x,
// z), where zₖ stands for fₖ. Every master asks the oracle through this file, which checks the replies for convexity
// and keeps the best point.

import { Halt, type Loop, type Run } from "../../coroutine/run";
import { type Halfspace, type MasterRow, sidesOf, VIOLATION } from "../../cuts/cut";
import { Pool } from "../../cuts/pool";
import { clamped, type Region } from "../../cuts/region";
import type { Status } from "../../model/answer";
import type { Program, SparseMatrix } from "../../model/program";
import { dot, multiply } from "../../model/sparse";
import { ROUNDING } from "../../model/tolerance";
import { clamp } from "../../numeric/numbers";
import { intersect, withRows } from "../../vertex/restricted";
import { Incumbent } from "./incumbent";
import { Minorant, type TermValue } from "./minorant";
import { startInside } from "./start";

export interface ConvexProblem<Row> extends Region {
  readonly start: Float64Array;
  readonly cost: Float64Array;
  readonly offset: number;
  readonly hessian?: SparseMatrix | undefined;
  /** What is known beforehand. */
  readonly rows: readonly Row[];
  readonly minorants: readonly Minorant[];
  /** A gap that is relative however small the objective is, in place of the run's tolerance. */
  readonly gap?: number | undefined;
  /** Evaluate no point outside the rows, even where they leave no interior and centres meet them only in the limit. */
  readonly isStrict?: boolean;
  /** How many points the oracle can work on at once. */
  readonly concurrency?: number | undefined;
}

/**
 * What the oracle says of a point: cuts, the terms' values, or that it is outside the domain, with no cut to show it.
 */
export interface ConvexReply<Row> {
  readonly rows: readonly Row[];
  readonly terms?: readonly TermValue[] | undefined;
  readonly isOutside?: boolean;
}

/**
 * Asks about x. `admits` takes cuts, and says whether x is still a candidate and so worth evaluating. The points in
 * `ahead` will be asked about next, in that order.
 */
export type ConvexOracle<Query, Reply, Row> = (
  x: Float64Array,
  admits: (rows: readonly Row[]) => boolean,
  ahead: readonly Float64Array[],
) => Loop<Query, ConvexReply<Row>, Reply>;

export type ConvexCut<Row> = Halfspace<Row | Minorant>;

/** A point that the oracle has evaluated. */
export interface Sample {
  /** x, and then the terms' values. */
  readonly point: Float64Array;
  /** The whole objective, without the oracle's error. */
  readonly objective: number;
  /** A cut for each term, new or not. */
  readonly minorants: Halfspace<Minorant>[];
  readonly isFeasible: boolean;
}

export interface Consultation<Row> {
  /** The point asked last. */
  readonly x: Float64Array;
  /** After a step back, how much of the way to the first point it lies at. Otherwise 1. */
  readonly share: number;
  /** The cuts that were not known. */
  readonly cuts: ConvexCut<Row>[];
  readonly improved: boolean;
  readonly sample?: Sample;
}

/** The pool holds this many cuts for each variable. It is scanned in every call. */
const POOL_PER_VARIABLE = 2;
/** It holds fewer if dense cuts would have more entries than this, about 50 MB. */
const POOL_ENTRIES = 4e6;
/** Cuts that contradict each other by this many tolerances are not explained by rounding. */
const CONTRADICTION = 10;
/**
 * A value this many times the size of the best one, and of the first, gives a cut that is too steep to compute with.
 */
const OVERFLOWING = 1e12;
/** From a point outside the function's domain, a step back towards the best point keeps this share of the way. */
const RETREAT = 0.25;
/** After so many steps back, less than a double's precision is left of the way. */
const MOST_RETREATS = 40;
/** The pool's size counts this many more variables, since scans cost a small problem little. */
const SPARE_VARIABLES = 100;

export function isConstraint({ source }: Halfspace<unknown>): boolean {
  return !(source instanceof Minorant);
}

export class ConvexModel<Query, Reply, Row extends MasterRow> {
  readonly best: Incumbent<Row | Minorant>;
  readonly pool: Pool<Row | Minorant>;
  readonly dimension: number;
  /** The cuts in use, while no master holds them. */
  cuts: ConvexCut<Row>[];
  status: Status | undefined;
  /** After "infeasible": cuts, and the multipliers that prove it. */
  contradiction: { cuts: ConvexCut<Row>[]; weights: Float64Array } | undefined;
  /** The first point that was evaluated. */
  first: Sample | undefined;
  /** The best feasible one. */
  bestSample: Sample | undefined;

  constructor(
    readonly problem: ConvexProblem<Row>,
    readonly run: Run,
    private readonly oracle: ConvexOracle<Query, Reply, Row>,
  ) {
    const { cost, rows, gap } = problem;
    this.dimension = cost.length;
    this.best = new Incumbent(problem, run.tolerance, gap);
    this.best.noteSlope({ index: Int32Array.from(cost.keys()), value: cost });
    const capacity = Math.min(POOL_PER_VARIABLE * (this.dimension + SPARE_VARIABLES), POOL_ENTRIES / this.dimension);
    this.pool = new Pool(capacity, new Set(rows));
    this.cuts = this.pool.learn(sidesOf(rows));
  }

  get terms(): number {
    return this.first?.minorants.length ?? 0;
  }

  /** A vector on x, continued over z. */
  extend(values: Float64Array, rest: number): Float64Array {
    const extended = new Float64Array(this.dimension + this.terms).fill(rest);
    extended.set(values);
    return extended;
  }

  /** The written objective at x. At a point (x, z) it includes Σ z. */
  valueAt(point: Float64Array): number {
    const { cost, offset, hessian } = this.problem;
    const linear = dot(point.length > cost.length ? this.extend(cost, 1) : cost, point);
    return offset + linear + (hessian ? dot(multiply(hessian, point), point) / 2 : 0);
  }

  /** The master without its quadratic term: minimise cost·x + Σ z within these rows, for x in the region. */
  linearMaster(rows: readonly MasterRow[], { min, max }: Region = this.problem): Program {
    const { cost, offset } = this.problem;
    const limits = { min: this.extend(min, -Infinity), max: this.extend(max, Infinity) };
    return withRows({ cost: this.extend(cost, 1), offset, ...limits }, rows);
  }

  /** The simplex finds a point within the limits that satisfies the constraints in use, or sets the status. */
  locate(held: readonly ConvexCut<Row>[] = this.cuts): Float64Array | undefined {
    const cuts = held.filter(isConstraint);
    const { status, x, certificate } = intersect(this.run, this.problem, cuts);
    if (status === "optimal") return x;
    if (certificate) this.contradiction = { cuts, weights: certificate.map(Math.abs) };
    this.status = status;
    return undefined;
  }

  /**
   * Calls the oracle at x, and from outside its domain steps back towards the best point. `held` are the cuts outside
   * the pool. A vertex meets its cuts only to a tolerance.
   */
  *consult(
    x: Float64Array,
    held: readonly ConvexCut<Row>[],
    { vertex = false, ahead = [] }: { vertex?: boolean; ahead?: readonly Float64Array[] } = {},
  ): Loop<Query, Consultation<Row>, Reply> {
    const { problem } = this;
    let cuts: ConvexCut<Row>[] = [];
    for (let retreats = 0, share = 1, point = x; retreats <= MOST_RETREATS; retreats++) {
      const found = yield* this.call(point, held.concat(cuts), vertex, retreats === 0 ? ahead : []);
      cuts = cuts.concat(found.cuts);
      if (!found.isOutside) return { ...found, x: point, share, cuts };
      this.best.hasLeftDomain = true;
      // Without any finite value yet, the likeliest place for one is just inside the limits, near the origin.
      const anchor =
        (this.bestSample ?? this.first)?.point ??
        startInside(new Float64Array(x.length), problem, new Float64Array(x.length).fill(1));
      if (!this.first && point.every((value, j) => value === anchor[j])) break;
      share *= RETREAT;
      const kept = this.first || retreats < MOST_RETREATS - 1 ? share : 0;
      point = x.map((value, j) => clamp(anchor[j] + kept * (value - anchor[j]), problem.min[j], problem.max[j]));
    }
    if (this.first) throw new Halt(this.best.x ? "feasible" : "numerical-trouble");
    throw new Halt("aborted", "its value was Infinity at every point tried, so give a start where it is finite");
  }

  /** Consults the oracle at several points, which it may work on at once. */
  *consultAll(points: Float64Array[], held: readonly ConvexCut<Row>[]): Loop<Query, Consultation<Row>[], Reply> {
    const { monitor, maxCalls = Infinity } = this.run;
    const meets = (x: Float64Array): boolean => !held.some((cut) => isConstraint(cut) && cut.rulesOut(x, VIOLATION, 1));
    const asked = points.filter((x, k) => k === 0 || meets(x)).slice(0, Math.max(1, maxCalls - monitor.oracleCalls));
    const findings: Consultation<Row>[] = [];
    for (const [k, x] of asked.entries()) {
      const known = k === 0 ? held : held.concat(findings.flatMap(({ cuts }) => cuts));
      findings.push(yield* this.consult(x, known, { ahead: asked.slice(k + 1) }));
    }
    return findings;
  }

  /** No cut of a convex function passes above any of its values. */
  checkBelow({ point, minorants }: Sample, cuts: readonly ConvexCut<Row>[]): void {
    const share = CONTRADICTION * Math.max(this.run.tolerance, VIOLATION);
    for (const cut of cuts) {
      if (!(cut.source instanceof Minorant && cut.excludes(point, share))) continue;
      const { term, call } = cut.source;
      const excess = cut.excess(point);
      const value = minorants[term].source;
      if (excess <= share + value.error) continue;
      const origin = call > 0 ? `the cut from call ${call}` : "a starting cut";
      const what =
        call > value.call
          ? `its cut passes ${excess} above the value at the best point`
          : `the value ${point[this.dimension + term]} lies ${excess} below ${origin}`;
      const which = this.terms > 1 ? `term ${term}` : "the function";
      const advice = 'If its values are inexact, state how far below the truth they may lie in "error"';
      throw new Halt("aborted", `${what}, so ${which} is not convex or a subgradient is wrong. ${advice}`);
    }
  }

  /** The first call: at the start, moved within the limits. */
  *open(): Loop<Query, void, Reply> {
    const { cuts } = yield* this.consult(clamped(this.problem.start, this.problem), this.cuts);
    this.cuts = this.cuts.concat(cuts);
  }

  private *call(
    x: Float64Array,
    held: readonly ConvexCut<Row>[],
    vertex: boolean,
    ahead: readonly Float64Array[],
  ): Loop<Query, Omit<Consultation<Row>, "x" | "share"> & { isOutside?: boolean | undefined }, Reply> {
    const { problem, dimension, best, pool } = this;
    let constraints = held.filter(isConstraint).concat(pool.waiting.filter(isConstraint));
    let cuts: ConvexCut<Row>[] = [];
    const rulesOut = (cut: ConvexCut<Row>): boolean => cut.rulesOut(x, VIOLATION, 1);
    const admits = (rows: readonly Row[]): boolean => {
      const fresh = pool.learn(sidesOf(rows));
      cuts = cuts.concat(fresh);
      constraints = constraints.concat(fresh);
      if (vertex) return !constraints.some(rulesOut);
      // A new cut through x itself is a central cut: the oracle has not accepted x.
      const refused = fresh.some((cut) => !cut.isImplicitEquality && cut.touches(x));
      const misses = (cut: ConvexCut<Row>): boolean =>
        cut.isImplicitEquality
          ? (problem.isStrict || cut.opposite !== undefined) && rulesOut(cut)
          : cut.excludes(x, ROUNDING);
      return !refused && !constraints.some(misses);
    };
    const { rows, terms, isOutside } = yield* this.oracle(x, admits, ahead);
    if (rows.length > 0) admits(rows);
    if (terms === undefined) return { cuts, improved: false, isOutside };

    const objective = terms.reduce((sum, { value }) => sum + value, this.valueAt(x));
    const size = Math.max(1, Math.abs(best.objective), Math.abs(this.first?.objective ?? 0));
    if (objective > OVERFLOWING * size) return { cuts, improved: false, isOutside: true };
    const point = new Float64Array(dimension + terms.length);
    point.set(x);
    const minorants = terms.map((term, k) => {
      point[dimension + k] = term.value;
      best.noteSlope(term.subgradient);
      return Minorant.at(x, term, k, this.run.monitor.oracleCalls).toCut(dimension);
    });
    const sample = { point, objective, minorants, isFeasible: !constraints.some(rulesOut) };
    const resumed = this.first ? [] : this.recallMinorants(sample);
    this.checkBelow(sample, resumed.length > 0 ? resumed : held);
    if (this.bestSample) this.checkBelow(this.bestSample, minorants);
    const error = terms.reduce((sum, term) => sum + (term.error ?? 0), 0);
    const improved = sample.isFeasible && best.offer(x, objective, error);
    if (improved) this.bestSample = sample;
    return { cuts: cuts.concat(resumed, pool.learn(minorants)), improved, sample };
  }

  /** The first values tell how many terms there are, and so what an earlier run's cuts refer to. */
  private recallMinorants(first: Sample): ConvexCut<Row>[] {
    const { problem, dimension, pool } = this;
    this.first = first;
    const stray = problem.minorants.find(({ term }) => term >= this.terms);
    if (stray) throw new Halt("aborted", `it gave ${this.terms} terms, but a starting cut is for term ${stray.term}`);
    return pool.learn(problem.minorants.map((minorant) => minorant.toCut(dimension)));
  }
}
