// Row generation on the simplex: minimises a linear program, most of whose rows only an oracle knows.
//
// 1. Solve the program of the rows held, from the last basis.
// 2. Look for rows that the vertex violates: in the pool, and otherwise by asking the oracle.
// 3. If there are any, add them, send those that have long been slack to the pool, and go to 1.
// 4. Otherwise prove the vertex optimal. If the rows held leave a ray, ask the oracle along it first.
//
// Kelley, "The cutting-plane method for solving convex programs" (1960).

import { ask, graceAfter, haltIf, type Loop, type Run, untilHalt } from "../coroutine/run";
import { type Halfspace, type MasterRow, sidesOf, VIOLATION } from "../cuts/cut";
import { matrixOf, termSize } from "../cuts/entries";
import { Pool } from "../cuts/pool";
import { clamped } from "../cuts/region";
import { type Answer, relativeGap } from "../model/answer";
import type { Program } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import { largest } from "../numeric/numbers";
import { judgePoint, judgeRay, noAnswer } from "../proof/judge";
import { dualBound, objectiveOf } from "../proof/measure";
import type { SimplexSolver } from "../simplex/solver";
import { openSimplex, withRows } from "./restricted";
import { runInSlices } from "./sliced-simplex";
import type { StopRule } from "./stop-rules";

export interface RowAnswer<Row> extends Answer {
  /**
   * The cuts held at the end, once for each side. `y` and a Farkas certificate cover the program's rows, then these.
   */
  readonly rows: Row[];
}

export type RowLoop<Result, Row> = Loop<Float64Array, Result, readonly Row[]>;

/** A cut that has been slack for this many rounds in a row may go to the pool. */
const IDLE_ROUNDS = 5;
/** Such cuts go together, once they are this share of those held, since each removal disturbs the simplex. */
const PURGE_SHARE = 0.25;
/** The pool holds this many cuts for each variable. It is scanned in every round. */
const POOL_PER_VARIABLE = 20;
/** Each point asked along a ray is this many times as far as the last. */
const RAY_STRIDE = 1000;
/** After so many points, the last 1e15 times the size of x away, the oracle is taken to allow the whole ray. */
const RAY_STEPS = 6;
/** The pool's size counts this many more variables, since scans cost a small program little. */
const SPARE_VARIABLES = 100;

/** x, and then points further and further along the ray. */
export function* pointsAlong(x: Float64Array, ray: Float64Array): Generator<Float64Array> {
  const size = Math.max(1, largest(x));
  for (let k = 0; k <= RAY_STEPS; k++) {
    const distance = k === 0 ? 0 : size * RAY_STRIDE ** (k - 1);
    yield x.map((value, j) => value + distance * ray[j]);
  }
}

/** Kelley's method on the warm simplex. */
export class VertexRows<Row extends MasterRow> {
  private readonly solver: SimplexSolver;
  private readonly nested: Monitor;
  private readonly pool: Pool<Row>;
  private held: Halfspace<Row>[] = [];
  private idle: number[] = [];
  /** The objective when cuts last left. They leave only after it has risen, so the loop cannot cycle. */
  private purgedAt = -Infinity;
  private answer: Answer | undefined;
  private stopRule: StopRule | undefined;

  constructor(
    private readonly program: Program,
    private readonly own: readonly MasterRow[],
    rows: readonly Row[],
    private readonly run: Run,
    /** A point that the oracle has accepted. */
    private readonly incumbent?: Float64Array,
    /** Rows that start in the pool. */
    spare: readonly Row[] = [],
  ) {
    this.solver = openSimplex(run, program);
    this.nested = run.monitor.nested();
    this.pool = new Pool(POOL_PER_VARIABLE * (program.cost.length + SPARE_VARIABLES), new Set([...rows, ...spare]));
    this.add(this.pool.learn(sidesOf(rows)));
    this.pool.store(this.pool.learn(sidesOf(spare)));
  }

  /** If the rule stops it, the status is "iteration-limit". */
  *solve(stopRule?: StopRule): RowLoop<RowAnswer<Row>, Row> {
    this.stopRule = stopRule;
    const halt = yield* untilHalt(this.rounds());
    return this.answer ? this.finish(this.answer) : this.interrupted(halt?.status ?? "numerical-trouble");
  }

  /** The incumbent, and the bound that the cuts so far prove. */
  interrupted(status: Answer["status"]): RowAnswer<Row> {
    const { incumbent: x, program, run } = this;
    const restricted = this.restricted();
    this.solver.run(graceAfter(run));
    const y = this.solver.y();
    const dual = dualBound(restricted, y, run.tolerance, x);
    const objective = x ? objectiveOf(program, x) : Infinity;
    const bound = dual.error <= run.tolerance ? Math.min(dual.bound, objective) : -Infinity;
    return this.finish({ ...noAnswer(status, "simplex"), objective, bound, x, y });
  }

  private finish(answer: Answer): RowAnswer<Row> {
    this.solver.release();
    this.run.monitor.takeCounts(this.nested);
    return { ...answer, basis: undefined, rows: this.held.map(({ source }) => source) };
  }

  private restricted(): Program {
    return withRows(this.program, [...this.own, ...this.held.map((cut) => cut.toRow())]);
  }

  private *rounds(): RowLoop<void, Row> {
    const { solver, run, incumbent, program } = this;
    const objective = incumbent ? objectiveOf(program, incumbent) : Infinity;
    while (this.answer === undefined) {
      if ((yield* runInSlices(solver, this.nested)) !== "optimal") {
        yield* this.conclude(undefined);
        continue;
      }
      const bound = solver.objective();
      haltIf(run.monitor.report(objective, bound));
      const x = clamped(solver.x(), this.program);
      const cuts = yield* this.separate(x);
      if (cuts.length === 0) yield* this.conclude(x);
      else {
        if (incumbent && relativeGap(objective, bound) <= run.tolerance) this.answer = this.certify(incumbent);
        if (this.answer === undefined) this.advance(cuts, x, bound);
      }
    }
  }

  /** The answer at a point that is no vertex, if the simplex's duals prove it optimal. */
  private certify(x: Float64Array): Answer | undefined {
    const point = { x, y: this.solver.y() };
    const answer = judgePoint(this.restricted(), point, this.run.tolerance, "simplex", "numerical-trouble");
    return answer.status === "optimal" ? answer : undefined;
  }

  /** Proves the restricted program's verdict. It is the answer once the oracle accepts its point, or its ray. */
  private *conclude(accepted: Float64Array | undefined): RowLoop<void, Row> {
    const { tolerance } = this.run;
    const restricted = this.restricted();
    const answer = this.solver.prove(restricted, Math.min(tolerance, 10 * VIOLATION), this.nested);
    if (answer.status === "infeasible") this.answer = answer;
    else if (answer.status === "unbounded" && answer.x && answer.certificate) {
      yield* this.followRay(restricted, clamped(answer.x, this.program), answer.certificate);
    } else if (answer.status === "optimal" && answer.x) {
      const x = clamped(answer.x, this.program);
      const cuts = accepted?.every((value, j) => value === x[j]) ? [] : yield* this.separate(x);
      if (cuts.length === 0) this.answer = { ...answer, x };
      else this.add(cuts);
    } else haltIf(answer.status);
  }

  /** Asks along the ray until a cut stops it. */
  private *followRay(restricted: Program, x: Float64Array, ray: Float64Array): RowLoop<void, Row> {
    for (const point of pointsAlong(x, ray)) {
      const cuts = yield* this.separate(point);
      if (cuts.length > 0) return this.add(cuts);
    }
    this.answer = judgeRay(restricted, x, ray, this.run.tolerance, "simplex");
    if (this.answer === undefined) haltIf("numerical-trouble");
  }

  /** The cuts that x violates and the simplex lacks: from the pool if it has any, and otherwise from the oracle. */
  private *separate(x: Float64Array): RowLoop<Halfspace<Row>[], Row> {
    const { pool, run } = this;
    const share = Math.min(VIOLATION, run.tolerance);
    const isViolated = (cut: Halfspace<Row>): boolean => cut.rulesOut(x, share);
    const recalled = pool.recall(x, isViolated);
    if (recalled.length > 0) return recalled;
    if (this.stopRule?.isOver) haltIf("iteration-limit");
    const offered = sidesOf(yield* ask<Float64Array, readonly Row[]>(run, x));
    this.stopRule?.note(offered, x);
    return pool.sift(pool.learn(offered), x, isViolated);
  }

  /** Adds the cuts, after sending those that have long been slack at x to the pool. */
  private advance(cuts: Halfspace<Row>[], x: Float64Array, objective: number): void {
    const { held, idle, own } = this;
    held.forEach((cut, k) => {
      idle[k] = cut.excess(x) < -this.run.tolerance * termSize(cut, x, 1) ? idle[k] + 1 : 0;
    });
    const leaving = held.filter((_, k) => idle[k] >= IDLE_ROUNDS);
    if (leaving.length > PURGE_SHARE * held.length && objective > this.purgedAt + VIOLATION * Math.abs(objective)) {
      const drop = new Uint8Array(own.length + held.length);
      drop.set(
        idle.map((rounds) => (rounds >= IDLE_ROUNDS ? 1 : 0)),
        own.length,
      );
      this.solver.removeRows(drop);
      this.held = held.filter((_, k) => idle[k] < IDLE_ROUNDS);
      this.idle = idle.filter((rounds) => rounds < IDLE_ROUNDS);
      this.pool.store(leaving);
      this.purgedAt = objective;
    }
    this.add(cuts);
  }

  private add(cuts: readonly Halfspace<Row>[]): void {
    if (cuts.length === 0) return;
    const rows = cuts.map((cut) => cut.toRow());
    const byRow = matrixOf(this.program.cost.length, rows);
    this.solver.addRows(
      byRow,
      rows.map(({ min }) => min),
      rows.map(({ max }) => max),
    );
    this.held = this.held.concat(cuts);
    this.idle = this.idle.concat(cuts.map(() => 0));
  }
}
