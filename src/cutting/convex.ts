// The loop's face for a convex problem: minimise cost·x + Σ fₖ(x) over the points that an oracle accepts.
// The master's point is (x, z), and each zₖ lies above the cuts of fₖ.
import type { Status } from "../model/answer";
import { INFINITE_LIMIT } from "../model/input";
import { ROUNDING } from "../model/measure";
import { dot } from "../model/sparse";
import type { Region } from "./box";
import { clamp, type Halfspace, type MasterRow, sidesOf } from "./cut";
import { Incumbent } from "./incumbent";
import { cuttingLoop, type Finding } from "./loop";
import { Master } from "./master";
import { Aggregate, Minorant, type TermValue } from "./minorant";
import { deepest, Pool } from "./pool";
import { intersect, VIOLATION } from "./restricted";
import { Halt, haltIf, type Loop, type Run } from "./run";
import { firstRadius, startInside, widthAcross } from "./start";
import { T } from "./tune";

export interface ConvexProblem<Row> extends Region {
  readonly start: Float64Array;
  readonly cost: Float64Array;
  readonly offset: number;
  /** What is known beforehand. */
  readonly rows: readonly Row[];
  readonly minorants: readonly Minorant[];
}

/** What the oracle says of a point: cuts, or the terms' values, or both. */
export interface Verdict<Row> {
  readonly rows: readonly Row[];
  readonly terms?: readonly TermValue[] | undefined;
}

/** Asks about x. `admits` says whether x is still a candidate after these cuts, and so worth evaluating. */
export type ConvexOracle<Query, Reply, Row> = (
  x: Float64Array,
  admits: (rows: readonly Row[]) => boolean,
) => Loop<Query, Verdict<Row>, Reply>;

type Cut<Row> = Halfspace<Row | Minorant>;

/** Cuts that wait in the pool, for each coordinate. */
const POOL_PER_COORDINATE = 10;
/** Cuts that contradict each other by this many tolerances are not explained by an inexact oracle. */
const CONTRADICTION = 10;
/** Once the master's own gap is this share of the gap allowed, a lower w has nothing more to give. */
const EXHAUSTED = 1e-5;
/** Calls without progress, for each variable and beyond them, before the run counts as stalled. */
const PATIENCE = 200;
/** The same once the gap is closed near the best point, and only the wider bound is lacking. */
const WIDENING_CALLS = 10;
/** A box that misses the cuts grows to this many times the distance of a point that satisfies them. */
const RELOCATION = 10;

export class ConvexSearch<Query, Reply, Row extends MasterRow> {
  readonly best: Incumbent<Row | Minorant>;
  status: Status | undefined;
  /** After "infeasible": cuts and the multipliers that prove it. */
  contradiction: { cuts: Cut<Row>[]; weights: Float64Array } | undefined;
  private readonly pool: Pool<Row | Minorant>;
  private readonly dimension: number;
  private master: Master<Row | Minorant> | undefined;
  /** The rows that are held, which before there is a master are all that are known. */
  private unheld: Cut<Row>[];
  private radius: Float64Array;
  /** The terms' values at the first point that had any, and (x, z) at the best one. */
  private first: Float64Array | undefined;
  private bestPoint: Float64Array | undefined;
  private centre: Float64Array;
  private progress = { gap: Infinity, objective: Infinity, call: 0 };

  constructor(
    readonly problem: ConvexProblem<Row>,
    private readonly run: Run,
    private readonly oracle: ConvexOracle<Query, Reply, Row>,
  ) {
    const { start, cost, rows, minorants } = problem;
    this.dimension = start.length;
    this.best = new Incumbent(problem, run.tolerance);
    this.best.noteSlope({ index: Int32Array.from(cost.keys()), value: cost });
    this.pool = new Pool(2 * rows.length + minorants.length + POOL_PER_COORDINATE * (this.dimension + 100));
    this.unheld = this.pool.learn(sidesOf(rows));
    this.centre = start.map((value, i) => clamp(value, problem.min[i], problem.max[i]));
    this.radius = this.centre.map((value) => (T.r0 ?? 1) * Math.max(1, Math.abs(value)));
  }

  /** The cuts in use. */
  get cuts(): Cut<Row>[] {
    return this.master ? [...this.master.held, ...this.unheld] : this.unheld;
  }

  /** A master serves until the number of terms becomes known, or until its box turns out to miss the feasible set. */
  *search(): Loop<Query, void, Reply> {
    const { cuts } = yield* this.consult(this.centre);
    this.unheld = this.unheld.concat(cuts);
    while (this.status === undefined) {
      const master = this.openMaster();
      yield* cuttingLoop(master, (centred) => this.examine(master, centred));
    }
  }

  private get terms(): number {
    return this.first ? this.first.length - this.dimension : 0;
  }

  private openMaster(): Master<Row | Minorant> {
    const { problem, dimension, terms, first } = this;
    const cuts = this.cuts;
    this.master?.iterate.release();
    for (const cut of cuts) cut.column = -1;
    const minorants = cuts.filter(({ source }) => source instanceof Minorant);
    const slope = new Aggregate(minorants, new Float64Array(minorants.length).fill(1), problem, terms).slope;
    if (first && terms > 0) firstRadius(this.radius, slope, first.subarray(dimension));
    const extend = (values: Float64Array, rest: number): Float64Array => {
      const extended = new Float64Array(dimension + terms).fill(rest);
      extended.set(values);
      return extended;
    };
    const y = extend(startInside(this.centre, problem, this.radius), -Infinity);
    const width = widthAcross(y, problem, this.radius);
    const level = (T.w0 ?? 0.3) * (width({ index: Int32Array.from(slope.keys()), value: slope }) || 1);
    // Each zₖ starts w above its cuts, where their weights are about 1.
    for (const { source } of minorants) {
      if (source instanceof Minorant) {
        const at = dimension + source.term;
        y[at] = Math.max(y[at], source.valueAt(y) + level);
      }
    }
    const radius = extend(this.radius, Infinity);
    this.radius = radius.subarray(0, dimension);
    const objective = extend(problem.cost, 1).map((value) => -value);
    const limits = { min: extend(problem.min, -Infinity), max: extend(problem.max, Infinity) };
    const master = new Master(this.run, { ...limits, objective, y, radius, level }, this.pool);
    const rows = cuts.filter(({ source }) => !(source instanceof Minorant));
    const [entering, others] = deepest(rows, y, 4 * master.batch);
    master.start([...minorants, ...entering], (cut) => (cut.source instanceof Minorant ? level : width(cut)));
    this.pool.store(others);
    this.unheld = [];
    this.master = master;
    return master;
  }

  private *examine(
    master: Master<Row | Minorant>,
    centred: boolean,
  ): Loop<Query, Finding<Row | Minorant> | undefined, Reply> {
    const { problem, best, dimension, terms } = this;
    if (!centred && best.x === undefined && this.relocate(master)) return undefined;
    if (this.settle(master)) return undefined;
    const x = master.y.slice(0, dimension).map((value, i) => clamp(value, problem.min[i], problem.max[i]));
    const { cuts, improved, point } = yield* this.consult(x);
    if (this.terms !== terms) {
      this.centre = x;
      this.unheld = cuts;
    }
    if (this.terms !== terms || this.settle(undefined)) return undefined;
    if (T.log && !point)
      console.log(
        this.run.monitor.oracleCalls,
        this.run.monitor.newtonSteps,
        centred,
        "infeas",
        x[0],
        x[1],
        "w",
        master.iterate.level,
        "R",
        this.radius[0],
        cuts.length,
      );
    if (point === undefined) return { cuts };
    let excess = 0;
    for (let k = dimension; k < point.length; k++) excess += point[k] - master.y[k];
    if (T.log)
      console.log(
        this.run.monitor.oracleCalls,
        this.run.monitor.newtonSteps,
        best.objective,
        best.near.value,
        best.wide.value,
        "w",
        master.iterate.level,
        "ex",
        excess / master.iterate.level,
        "R",
        Math.max(...this.radius),
        master.held.length,
      );
    return {
      cuts,
      improved,
      level: excess <= (T.ex ?? 0) * master.iterate.level + (T.exg ?? 0) * master.gap ? "lower" : undefined,
    };
  }

  /** Calls the oracle at x. `point` is x with the terms' values, if it had any. */
  private *consult(x: Float64Array): Loop<Query, Finding<Row | Minorant> & { point?: Float64Array }, Reply> {
    const { problem, dimension, best, pool } = this;
    const constraints: Halfspace<Row>[] = [];
    let cuts: Cut<Row>[] = [];
    const known = this.cuts.concat(this.master ? [] : pool.waiting).filter((cut) => !(cut.source instanceof Minorant));
    const admits = (rows: readonly Row[]): boolean => {
      const fresh = pool.learn(sidesOf(rows));
      cuts = cuts.concat(fresh);
      // A new cut through x itself is a central cut: the oracle has not accepted x.
      const refused = fresh.some((cut) => !cut.thin && cut.touches(x));
      constraints.push(...sidesOf(rows));
      return !refused && !known.some((cut) => !cut.thin && cut.excludes(x, ROUNDING));
    };
    const { rows, terms } = yield* this.oracle(x, admits);
    if (rows.length > 0) admits(rows);
    if (terms === undefined) return { cuts };

    const point = new Float64Array(dimension + terms.length);
    point.set(x);
    let objective = problem.offset + dot(problem.cost, x);
    const minorants = terms.map((term, k) => {
      point[dimension + k] = term.value;
      objective += term.value;
      best.noteSlope(term.subgradient);
      return Minorant.at(x, term, k, this.run.monitor.oracleCalls).toCut(dimension);
    });
    if (this.first === undefined) this.recallMinorants(point);
    this.checkConvexity(point, minorants);
    const feasible = ![...known, ...constraints].some((cut) => cut.excludes(x, VIOLATION, 1));
    const improved = feasible && best.offer(x, objective);
    if (improved) this.bestPoint = point;
    return { cuts: cuts.concat(pool.learn(minorants)), improved, point };
  }

  /** The first values tell how many terms there are, and so what an earlier run's cuts refer to. */
  private recallMinorants(point: Float64Array): void {
    this.first = point;
    const stray = this.problem.minorants.find(({ term }) => term >= this.terms);
    if (stray) throw new Halt("aborted", `it has ${this.terms} terms, but a starting cut is for term ${stray.term}`);
    this.pool.store(this.pool.learn(this.problem.minorants.map((minorant) => minorant.toCut(this.dimension))));
  }

  /** No cut of a convex function passes above any of its values. */
  private checkConvexity(point: Float64Array, fresh: readonly Halfspace<Minorant>[]): void {
    const share = CONTRADICTION * Math.max(this.run.tolerance, VIOLATION);
    const isAbove = (cut: Cut<Row>, at: Float64Array): boolean => cut.excludes(at, share) && cut.excess(at) > share;
    const blame = (term: number, what: string): never => {
      const which = this.terms > 1 ? `term ${term}` : "the function";
      throw new Halt("aborted", `${what}, so ${which} is not convex or a subgradient is wrong`);
    };
    for (const cut of this.master?.held ?? []) {
      if (!(cut.source instanceof Minorant && isAbove(cut, point))) continue;
      const { term, call } = cut.source;
      const origin = call > 0 ? `the cut from call ${call}` : "a starting cut";
      blame(term, `the value ${point[this.dimension + term]} lies ${cut.excess(point)} below ${origin}`);
    }
    const { bestPoint } = this;
    const high = bestPoint && fresh.find((cut) => isAbove(cut, bestPoint));
    if (high) blame(high.source.term, `its cut passes ${high.excess(bestPoint)} above the best value so far`);
  }

  /** With no centre and no feasible point yet, the simplex decides whether the cuts leave any point, and where. */
  private relocate(master: Master<Row | Minorant>): boolean {
    const { dimension, problem, run } = this;
    const cuts = master.held.filter(({ source }) => !(source instanceof Minorant));
    const { min, max } = master.box.region();
    const box = { min: min.subarray(0, dimension), max: max.subarray(0, dimension) };
    if (intersect(run, box, cuts).status !== "infeasible") return false;
    const { status, x, certificate } = intersect(run, problem, cuts);
    if (status === "infeasible" && certificate) {
      this.contradiction = { cuts, weights: certificate.map(Math.abs) };
      this.status = status;
    } else if (status === "optimal" && x) {
      this.radius = this.radius.map((radius, i) => RELOCATION * Math.max(radius, Math.abs(x[i] - this.centre[i])));
    } else this.status = status;
    return true;
  }

  /** Updates the bound from the master, reports, and says whether the search is over. */
  private settle(master: Master<Row | Minorant> | undefined): boolean {
    const { best, run, progress } = this;
    if (master) best.consider(new Aggregate(master.held.slice(), master.weights(), this.problem, this.terms));
    if (best.closes(best.wide)) this.status = "optimal";
    else if (best.objective < -INFINITE_LIMIT || best.x?.some((value) => Math.abs(value) >= INFINITE_LIMIT)) {
      this.status = "unbounded";
    } else if (master) {
      haltIf(run.monitor.report(best.objective, Math.min(best.wide.value, best.objective)));
      const gap = best.objective - best.wide.value;
      const call = run.monitor.oracleCalls;
      if (gap < 0.9 * progress.gap || best.objective < progress.objective - best.allowance) {
        this.progress = { gap, objective: best.objective, call };
      }
      const stalled =
        call - this.progress.call > (best.closes(best.near) ? WIDENING_CALLS : PATIENCE * (this.dimension + 10));
      if (T.acc2) master.iterate.setAccuracy((T.acc2 * best.allowance) / Math.max(...this.radius));
      master.exact = master.gap < 3 * best.allowance;
      const exhausted = master.gap < EXHAUSTED * (best.x ? best.allowance : VIOLATION);
      if (stalled || exhausted) {
        best.settlesForNear = best.closes(best.near);
        this.status = best.settlesForNear ? "optimal" : "numerical-trouble";
      } else if (best.closes(best.near)) this.widen(master);
    }
    return this.status !== undefined;
  }

  /** The gap is closed nearby. Moves out the faces whose weights keep the bound from holding further away. */
  private widen(master: Master<Row | Minorant>): void {
    const { allowance, near, wide } = this.best;
    const { min, max } = wide.region;
    near.aggregate?.slope.forEach((slope, i) => {
      const width = max[i] - min[i];
      if (Math.abs(slope) * width * this.dimension > allowance)
        this.radius[i] = Math.max(this.radius[i], Math.min((T.widen ?? 3) * this.radius[i], width));
    });
    master.box.follow();
  }
}
