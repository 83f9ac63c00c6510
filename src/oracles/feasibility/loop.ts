// Convex feasibility: finds a point of a convex set within a box, or proves that the set holds no ball of a given
// radius. It is the cutting plane loop with no objective and w = 1, where the master's point is the analytic centre:
//
// 1. Centre, and stop if the cuts' weights prove that no such ball is left.
// 2. Ask the oracle at the centre, and stop if it accepts the point.
// 3. Add its cuts and go to 1.
//
// With `central` it is the algorithm of part 4 of Mitchell, Andersen, Roos and Terlaky, "A Homogeneous Self-Dual
// Interior Point Cutting Plane Method" (1998), to the letter. That is "the paper" below.

import { ask, haltIf, type Loop, type Run, untilHalt } from "../../coroutine/run";
import { type Halfspace, type MasterRow, sidesOf } from "../../cuts/cut";
import { accumulate } from "../../cuts/entries";
import { Pool } from "../../cuts/pool";
import type { Region } from "../../cuts/region";
import { cuttingLoop, type Finding } from "../../cutting/loop";
import { Master } from "../../cutting/master";
import type { Status } from "../../model/answer";
import { ROUNDING } from "../../model/tolerance";
import { norm } from "../../numeric/numbers";

interface FeasibilityProblem<Row> extends Region {
  readonly radius: number;
  readonly rows: readonly Row[];
  /** Follow the paper to the letter: one cut at a time, through the centre. */
  readonly central: boolean;
}

/** The state just after a central cut's restart, and the Newton steps that centred it again. */
export interface Restart {
  /** δ = ½‖u − u⁻¹‖, with u = √(x∘s) */
  readonly proximity: number;
  /** xᵀs + τκ − (n + 1) − Σ ln(x∘s) − ln(τκ) */
  readonly barrier: number;
  readonly newtonSteps: number;
}

interface FeasibilityAnswer<Row> {
  readonly status: Status;
  readonly x: Float64Array;
  readonly cuts: Halfspace<Row>[];
  readonly weights: Float64Array;
  /** The weights prove that no larger ball lies in the set. */
  readonly radius: number;
  readonly trace: Restart[];
}

type FeasibilityLoop<Result, Row> = Loop<Float64Array, Result, readonly Row[]>;

/** The paper's θ: a point is centred when its proximity δ is below this. */
const THETA = 0.25;
/** The paper's β: a restart steps back from the new cut by this many Dikin radii. */
const BETA = Math.sqrt(0.5 * (1 - 2 * THETA));
/** Theorem 2 promises a centre within a few steps, so this many mean that rounding has taken over. */
const MOST_STEPS = 50;
/**
 * So many failures in a row to centre deep cuts, with no proof that they leave no ball, are also put down to rounding.
 */
const MOST_FAILURES = 20;
/** The pool holds this many cuts for each coordinate. It is scanned at every centre. */
const POOL_PER_COORDINATE = 10;
/** The pool's size counts this many more coordinates, since scans cost a small problem little. */
const SPARE_COORDINATES = 100;

/** A master for the analytic centre of a bounded box, centred. */
export function openBox<Source>(run: Run, box: Region, pool: Pool<Source>, capacity?: number): Master<Source> {
  const { min, max } = box;
  const y = min.map((low, i) => (low + max[i]) / 2);
  const objective = new Float64Array(y.length);
  const radius = y.map(() => Infinity);
  const master = new Master(run, { min, max, y, objective, radius, level: 1, unshifted: true, capacity }, pool);
  master.centre();
  return master;
}

/**
 * A ball of radius ρ about y lies within a cut only if a·y + ρ‖a‖ ≤ limit. Adding these with weights, and with the
 * box's faces to cancel what is left of y, bounds ρ.
 */
export function largestBall(cuts: readonly Halfspace<unknown>[], weights: Float64Array, { min, max }: Region): number {
  const left = new Float64Array(min.length);
  let room = 0;
  let limitSizes = 0;
  let total = 0;
  cuts.forEach((cut, k) => {
    accumulate(left, cut.sign * weights[k], cut);
    room += weights[k] * cut.limit;
    limitSizes += weights[k] * Math.abs(cut.limit);
    total += weights[k] * norm(cut.value);
  });
  left.forEach((value, i) => {
    room -= value * (value > 0 ? min[i] : max[i]);
    total += Math.abs(value);
  });
  const radius = (room + ROUNDING * limitSizes) / total;
  return Number.isNaN(radius) ? Infinity : radius;
}

export function* feasibilityLoop<Row extends MasterRow>(
  problem: FeasibilityProblem<Row>,
  run: Run,
): FeasibilityLoop<FeasibilityAnswer<Row>, Row> {
  const search = new PointSearch(problem, run);
  const halt = yield* untilHalt(search.search());
  return search.answer(halt?.status);
}

class PointSearch<Row extends MasterRow> {
  private master: Master<Row> | undefined;
  private readonly pool: Pool<Row>;
  private readonly trace: Restart[] = [];
  private status: Status = "numerical-trouble";
  private failures = 0;

  constructor(
    private readonly problem: FeasibilityProblem<Row>,
    private readonly run: Run,
  ) {
    this.pool = new Pool(POOL_PER_COORDINATE * (problem.min.length + SPARE_COORDINATES), new Set(problem.rows));
  }

  *search(): FeasibilityLoop<void, Row> {
    const { problem, pool } = this;
    const master = openBox(this.run, problem, pool);
    this.master = master;
    const known = pool.learn(sidesOf(problem.rows));
    if (problem.central) {
      pool.store(known);
      yield* this.centralCuts(master);
    } else {
      master.add(known);
      yield* cuttingLoop(master, (centred) => this.examine(master, centred));
    }
  }

  answer(stopped: Status | undefined): FeasibilityAnswer<Row> {
    const { master, problem, trace } = this;
    const cuts = master?.held ?? [];
    const weights = master?.weights() ?? new Float64Array(0);
    const x = master?.y ?? new Float64Array(0);
    return { status: stopped ?? this.status, x, cuts, weights, radius: largestBall(cuts, weights, problem), trace };
  }

  private isEmpty(master: Master<Row>): boolean {
    const empty = largestBall(master.held, master.weights(), this.problem) < this.problem.radius;
    if (empty) this.status = "infeasible";
    else haltIf(this.run.monitor.report(Infinity, -Infinity));
    return empty;
  }

  /** The oracle's cuts, or nothing if it accepts y. It does when y is strictly inside all that it returns. */
  private *separate(y: Float64Array): FeasibilityLoop<Halfspace<Row>[] | undefined, Row> {
    const cuts = sidesOf(yield* ask<Float64Array, readonly Row[]>(this.run, y));
    if (cuts.some((cut) => cut.touches(y))) return cuts;
    this.status = "feasible";
    return undefined;
  }

  private *examine(master: Master<Row>, centred: boolean): FeasibilityLoop<Finding<Row> | undefined, Row> {
    if (this.isEmpty(master)) return undefined;
    this.failures = centred ? 0 : this.failures + 1;
    if (!centred) return this.failures > MOST_FAILURES ? undefined : { cuts: [], level: "keep" };
    const offered = yield* this.separate(master.y);
    const cuts = this.pool.learn(offered ?? []);
    // A centre lies inside every cut known, so if these are not new, rounding has taken over.
    return cuts.length > 0 ? { cuts, level: "keep" } : undefined;
  }

  /** One cut at a time, moved so that it passes through the centre. */
  private *centralCuts(master: Master<Row>): FeasibilityLoop<void, Row> {
    const { y } = master;
    while (!this.isEmpty(master)) {
      const known = this.pool.waiting.filter((cut) => cut.excess(y) > 0);
      const offered = known.length > 0 ? known : yield* this.separate(y);
      if (offered === undefined) return;
      const depth = (cut: Halfspace<Row>): number => cut.excess(y) / norm(cut.value);
      master.restart(offered.reduce((best, cut) => (depth(cut) > depth(best) ? cut : best)).through(y), BETA);
      const { proximity, barrier } = centrality(master);
      let newtonSteps = 0;
      for (let delta = proximity; !(delta < THETA); delta = centrality(master).proximity) {
        if (newtonSteps++ === MOST_STEPS) return;
        master.step(0);
      }
      this.trace.push({ proximity, barrier, newtonSteps });
    }
  }
}

/** The paper's two measures of centrality. Here τκ = w always, so that pair adds nothing to either. */
export function centrality({ iterate }: Master<unknown>): Omit<Restart, "newtonSteps"> {
  const { x, s, level, columns } = iterate;
  let squares = 0;
  let barrier = 0;
  for (let j = 0; j < columns.length; j++) {
    const product = (x[j] * s[j]) / level;
    squares += (product - 1) ** 2 / product;
    barrier += product - 1 - Math.log(product);
  }
  return { proximity: Math.sqrt(squares) / 2, barrier };
}
