// What is known of a convex problem: minimise cost·x + Σ fₖ(x) over the points that an oracle accepts.
// Cuts act on (x, z), where each zₖ stands for fₖ.

import { dot } from "../model/sparse";
import { ROUNDING } from "../model/tolerance";
import { type Halfspace, type MasterRow, sidesOf, VIOLATION } from "./cut";
import { Incumbent } from "./incumbent";
import { Minorant, type TermValue } from "./minorant";
import { Pool } from "./pool";
import type { Region } from "./region";
import { Halt, type Loop, type Run } from "./run";

export interface ConvexProblem<Row> extends Region {
  readonly start: Float64Array;
  readonly cost: Float64Array;
  readonly offset: number;
  /** What is known beforehand. */
  readonly rows: readonly Row[];
  readonly minorants: readonly Minorant[];
}

/** What the oracle says of a point: cuts, or the terms' values. */
export interface Verdict<Row> {
  readonly rows: readonly Row[];
  readonly terms?: readonly TermValue[] | undefined;
}

/** Asks about x. `admits` takes cuts, and says whether x is still a candidate and so worth evaluating. */
export type ConvexOracle<Query, Reply, Row> = (
  x: Float64Array,
  admits: (rows: readonly Row[]) => boolean,
) => Loop<Query, Verdict<Row>, Reply>;

export type ConvexCut<Row> = Halfspace<Row | Minorant>;

interface Consultation<Row> {
  /** The cuts that were not known. */
  readonly cuts: ConvexCut<Row>[];
  readonly improved: boolean;
  /** x and the terms' values, if it was evaluated. */
  readonly point?: Float64Array;
}

/** Cuts that wait in the pool, for each variable and a hundred more. */
const POOL_PER_VARIABLE = 2;
/** Cuts that contradict each other by this many tolerances are not explained by an inexact oracle. */
const CONTRADICTION = 10;

export function isConstraint({ source }: Halfspace<unknown>): boolean {
  return !(source instanceof Minorant);
}

export class ConvexModel<Query, Reply, Row extends MasterRow> {
  readonly best: Incumbent<Row | Minorant>;
  readonly pool: Pool<Row | Minorant>;
  readonly dimension: number;
  /** The terms' values at the first point that had any. */
  firstValues: Float64Array | undefined;
  /** (x, z) at the best point. */
  private bestPoint: Float64Array | undefined;

  constructor(
    readonly problem: ConvexProblem<Row>,
    readonly run: Run,
    private readonly oracle: ConvexOracle<Query, Reply, Row>,
  ) {
    const { cost, rows } = problem;
    this.dimension = cost.length;
    this.best = new Incumbent(problem, run.tolerance);
    this.best.noteSlope({ index: Int32Array.from(cost.keys()), value: cost });
    this.pool = new Pool(POOL_PER_VARIABLE * (this.dimension + 100), new Set(rows));
  }

  get terms(): number {
    return this.firstValues?.length ?? 0;
  }

  /** A vector on x, continued over z. */
  extend(values: Float64Array, rest: number): Float64Array {
    const extended = new Float64Array(this.dimension + this.terms).fill(rest);
    extended.set(values);
    return extended;
  }

  /** Calls the oracle at x. `held` are the cuts outside the pool. A vertex meets its cuts only to a tolerance. */
  *consult(x: Float64Array, held: readonly ConvexCut<Row>[], vertex = false): Loop<Query, Consultation<Row>, Reply> {
    const { problem, dimension, best, pool } = this;
    let constraints = held.filter(isConstraint).concat(pool.waiting.filter(isConstraint));
    let cuts: ConvexCut<Row>[] = [];
    const isFeasible = (): boolean => !constraints.some((cut) => cut.rulesOut(x, VIOLATION, 1));
    const admits = (rows: readonly Row[]): boolean => {
      const fresh = pool.learn(sidesOf(rows));
      cuts = cuts.concat(fresh);
      constraints = constraints.concat(fresh);
      if (vertex) return isFeasible();
      // A new cut through x itself is a central cut: the oracle has not accepted x.
      const refused = fresh.some((cut) => !cut.thin && cut.touches(x));
      return !refused && !constraints.some((cut) => !cut.thin && cut.excludes(x, ROUNDING));
    };
    const { rows, terms } = yield* this.oracle(x, admits);
    if (rows.length > 0) admits(rows);
    if (terms === undefined) return { cuts, improved: false };

    const point = new Float64Array(dimension + terms.length);
    point.set(x);
    let objective = problem.offset + dot(problem.cost, x);
    const minorants = terms.map((term, k) => {
      point[dimension + k] = term.value;
      objective += term.value;
      best.noteSlope(term.subgradient);
      return Minorant.at(x, term, k, this.run.monitor.oracleCalls).toCut(dimension);
    });
    const resumed = this.firstValues ? [] : this.recallMinorants(point);
    this.checkConvexity(point, resumed.length > 0 ? resumed : held, minorants);
    const improved = isFeasible() && best.offer(x, objective);
    if (improved) this.bestPoint = point;
    return { cuts: cuts.concat(resumed, pool.learn(minorants)), improved, point };
  }

  /** The first values tell how many terms there are, and so what an earlier run's cuts refer to. */
  private recallMinorants(point: Float64Array): ConvexCut<Row>[] {
    const { problem, dimension, pool } = this;
    this.firstValues = point.subarray(dimension);
    const stray = problem.minorants.find(({ term }) => term >= this.terms);
    if (stray) throw new Halt("aborted", `it gave ${this.terms} terms, but a starting cut is for term ${stray.term}`);
    return pool.learn(problem.minorants.map((minorant) => minorant.toCut(dimension)));
  }

  /** No cut of a convex function passes above any of its values. */
  private checkConvexity(point: Float64Array, old: readonly ConvexCut<Row>[], fresh: Halfspace<Minorant>[]): void {
    const share = CONTRADICTION * Math.max(this.run.tolerance, VIOLATION);
    const isAbove = (cut: ConvexCut<Row>, at: Float64Array) => cut.excludes(at, share) && cut.excess(at) > share;
    const blame = (term: number, what: string): never => {
      const which = this.terms > 1 ? `term ${term}` : "the function";
      throw new Halt("aborted", `${what}, so ${which} is not convex or a subgradient is wrong`);
    };
    for (const cut of old) {
      if (!(cut.source instanceof Minorant && isAbove(cut, point))) continue;
      const { term, call } = cut.source;
      const origin = call > 0 ? `the cut from call ${call}` : "a starting cut";
      blame(term, `the value ${point[this.dimension + term]} lies ${cut.excess(point)} below ${origin}`);
    }
    const { bestPoint } = this;
    const high = bestPoint && fresh.find((cut) => isAbove(cut, bestPoint));
    if (high) blame(high.source.term, `its cut passes ${high.excess(bestPoint)} above the value at the best point`);
  }
}
