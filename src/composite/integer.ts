// A convex function over a model with integer variables: general Benders decomposition, or outer approximation.
//
//  1. Centres solve the relaxation, and its cuts start the master.
//  2. Branch and cut searches the master, and asks the oracle about the points that it meets. With a quadratic term the
//     master is solved again after each point instead (Duran and Grossmann, 1986).
//  3. Whole values that keep coming back are fixed, and centres settle the other variables (Quesada and Grossmann,
//     1992).
//
// The answer is always a point that the oracle has evaluated, and the bound is the master's.

import { resume } from "../coroutine/blocking-work";
import { Halt, haltIf, type Loop, type Run, untilHalt } from "../coroutine/run";
import type { MasterRow } from "../cuts/cut";
import { clamped } from "../cuts/region";
import { INTEGER_GAP, type Progress, WRITTEN_TOLERANCE } from "../input/options";
import { integerRowLoop } from "../integer/rows/loop";
import type { Reply as TreeReply } from "../integer/state";
import type { Status } from "../model/answer";
import type { Program } from "../model/program";
import { Monitor } from "../monitor/monitor";
import { sameNumbers } from "../numeric/numbers";
import {
  type ConvexCut,
  ConvexModel,
  type ConvexOracle,
  type ConvexProblem,
  type Sample,
} from "../oracles/convex/model";
import { solveMixed } from "../quadratic/mixed";
import { type Ending, minimizeContinuous } from "./continuous";
import { asRows, masterProgram, recallConstraints } from "./master";

/** The gap allowed is shared out. The search of the master may leave this much of it. */
const SEARCH_SHARE = 0.5;
/** The cuts may lie below the function by this much of it. */
const CUT_SHARE = 0.25;
/** A value this near to a whole number is rounded to it before the oracle is asked. */
const WHOLE = 1e-7;
/** When the same whole values come up this many times in a row, they are fixed and centres find the other variables. */
const VISITS = 3;

export class IntegerSearch<Query, Reply, Row extends MasterRow> {
  /** It holds the cuts. Its own best point may be fractional. */
  readonly relaxation: ConvexModel<Query, Reply, Row>;
  x: Float64Array | undefined;
  objective = Infinity;
  bound = -Infinity;
  private readonly gap: number;
  private visits = { whole: new Float64Array(0) as Float64Array, count: 0 };
  /** The last point evaluated. */
  private last: Sample | undefined;
  /** The best whole one. */
  private bestSample: Sample | undefined;

  constructor(
    private readonly problem: ConvexProblem<Row>,
    private readonly integer: Uint8Array,
    private readonly run: Run,
    private readonly oracle: ConvexOracle<Query, Reply, Row>,
  ) {
    this.gap = problem.gap ?? INTEGER_GAP;
    this.relaxation = this.openModel(problem);
  }

  /** The absolute gap that counts as closed. */
  private get allowedGap(): number {
    const size = this.x ? Math.abs(this.objective) : 0;
    return Math.max(this.gap * size, this.run.tolerance * (this.problem.gap ? size : Math.max(1, size)));
  }

  *solve(): Loop<Query, Ending, Reply> {
    const { relaxation, problem } = this;
    const root = yield* minimizeContinuous(relaxation);
    this.run.monitor.takeCounts(relaxation.run.monitor, "nodes");
    for (const sample of [relaxation.first, relaxation.bestSample]) if (sample) this.offer(sample);
    if (root.status === "infeasible") this.bound = Infinity;
    // A function that falls for ever need not do so through whole points.
    if (root.status === "unbounded") return { ...root, status: "numerical-trouble" };
    if (root.status !== "optimal" && root.status !== "feasible") return root;
    recallConstraints(relaxation);
    const halt = yield* untilHalt(problem.hessian ? this.solveRepeatedly() : this.branchAndCut());
    this.bound = Math.min(this.bound, this.objective);
    return { status: halt?.status ?? this.verdict(), method: root.method, fault: halt?.fault };
  }

  private verdict(): Status {
    if (this.objective - this.bound <= this.allowedGap) return "optimal";
    if (this.bound === Infinity) return "infeasible";
    return this.run.monitor.interruption() ?? (this.x ? "feasible" : "numerical-trouble");
  }

  /** A continuous problem. Its points are not the user's, so it reports the best whole one in their place. */
  private openModel(problem: ConvexProblem<Row>): ConvexModel<Query, Reply, Row> {
    const { run, oracle } = this;
    const onProgress = () => !run.monitor.report(this.objective, Math.min(this.bound, this.objective));
    const monitor = new Monitor({ onProgress }, "min", run.monitor);
    monitor.oracleCalls = run.monitor.oracleCalls;
    const gap = problem.gap === undefined ? undefined : Math.max(CUT_SHARE * problem.gap, run.tolerance);
    const tolerance = Math.max(run.tolerance, Math.min(CUT_SHARE * this.gap, INTEGER_GAP));
    return new ConvexModel({ ...problem, gap }, { ...run, monitor, tolerance }, function* (...query) {
      const verdict = yield* oracle(...query);
      monitor.oracleCalls = run.monitor.oracleCalls;
      return verdict;
    });
  }

  private master(): Program {
    const { relaxation } = this;
    const integer = new Uint8Array(relaxation.dimension + relaxation.terms);
    integer.set(this.integer);
    return { ...masterProgram(relaxation, asRows(relaxation.cuts)), integer };
  }

  private *branchAndCut(): Loop<Query, void, Reply> {
    const { run } = this;
    const onProgress = ({ bound }: Progress): boolean => {
      this.bound = Math.max(this.bound, bound);
      this.run.monitor.takeCounts(monitor, "nodes");
      return !run.monitor.report(this.objective, Math.min(this.bound, this.objective));
    };
    const monitor = new Monitor({ onProgress }, "min", run.monitor);
    const inner = { workspace: run.workspace, monitor, tolerance: WRITTEN_TOLERANCE };
    const tree = integerRowLoop<MasterRow>(this.master(), [], inner, {
      gap: SEARCH_SHARE * this.gap,
      method: "simplex",
    });
    let step = yield* resume(tree);
    try {
      while (!step.done) {
        const { x, wantsGuess } = step.value;
        const rows = asRows(yield* this.cutsAgainst(x));
        const reply: TreeReply = { rows, guess: wantsGuess ? this.bestSample?.point : undefined };
        step = yield* resume(tree, reply);
      }
    } finally {
      // A halt leaves the tree waiting for a reply. Without one it ends, and tells its bound.
      while (!step.done) step = yield* resume(tree);
      this.run.monitor.takeCounts(monitor, "nodes");
      this.bound = Math.max(this.bound, step.value.bound);
    }
  }

  private *solveRepeatedly(): Loop<Query, void, Reply> {
    const { run, relaxation } = this;
    for (;;) {
      const monitor = run.monitor.nested();
      const inner = { workspace: run.workspace, monitor, tolerance: WRITTEN_TOLERANCE };
      const answer = solveMixed(inner, this.master(), { gap: SEARCH_SHARE * this.gap, start: this.bestSample?.point });
      this.run.monitor.takeCounts(monitor, "nodes");
      this.bound = Math.max(this.bound, answer.bound);
      haltIf(run.monitor.report(this.objective, Math.min(this.bound, this.objective)));
      if (answer.status !== "optimal" || !answer.x || this.objective - this.bound <= this.allowedGap) return;
      const cuts = yield* this.cutsAgainst(answer.x);
      if (cuts.length === 0) return;
      relaxation.cuts = [...new Set([...relaxation.cuts, ...cuts])];
    }
  }

  /** Evaluates a point of the master. Gives no cut if the master's z is near enough to the function there. */
  private *cutsAgainst(point: Float64Array): Loop<Query, ConvexCut<Row>[], Reply> {
    const { relaxation, integer, problem } = this;
    const rounded = point.map((value, j) =>
      integer[j] && Math.abs(value - Math.round(value)) < WHOLE ? Math.round(value) + 0 : value,
    );
    const x = clamped(rounded, problem);
    const known = [this.last, this.bestSample].find(
      (sample) => sample && sameNumbers(sample.point.subarray(0, x.length), x),
    );
    const { cuts, sample } = known
      ? { cuts: [], sample: known }
      : yield* relaxation.consult(x, relaxation.cuts, { vertex: true });
    const constraints = cuts.filter((cut) => !sample?.minorants.includes(cut as never));
    if (!sample) return constraints;
    this.last = sample;
    const isWhole = this.offer(sample);
    const shortfall = sample.minorants.reduce((sum, cut) => sum + cut.excess(point), 0);
    const allowed = CUT_SHARE * (this.x ? this.allowedGap : this.run.tolerance * Math.abs(sample.objective));
    if (shortfall <= allowed) return constraints;
    const violated = sample.minorants.filter((cut) => cut.excess(point) > 0);
    return [...constraints, ...violated, ...(isWhole ? yield* this.solveWithIntegersFixed(x) : [])];
  }

  /** Keeps a point if it is whole, feasible and better. Says whether it is whole. */
  private offer(sample: Sample): boolean {
    const { point, objective, minorants, isFeasible } = sample;
    if (!this.integer.every((flag, j) => !flag || Number.isInteger(point[j]))) return false;
    const upper = minorants.reduce((sum, { source }) => sum + source.error, objective);
    if (isFeasible && upper < this.objective) {
      this.bestSample = sample;
      this.x = point.slice(0, this.integer.length);
      this.objective = upper;
    }
    return true;
  }

  /** The cuts that prove the optimum for these whole values, once they have come back often enough. */
  private *solveWithIntegersFixed(x: Float64Array): Loop<Query, ConvexCut<Row>[], Reply> {
    const { integer, problem } = this;
    const whole = x.filter((_, j) => integer[j]);
    this.visits = { whole, count: sameNumbers(whole, this.visits.whole) ? this.visits.count + 1 : 1 };
    if (this.visits.count !== VISITS || whole.length === x.length) return [];
    const fixed = (limits: Float64Array) => limits.map((limit, j) => (integer[j] ? x[j] : limit));
    const model = this.openModel({
      ...problem,
      start: x,
      min: fixed(problem.min),
      max: fixed(problem.max),
      minorants: [],
    });
    const { status, fault } = yield* minimizeContinuous(model);
    this.run.monitor.takeCounts(model.run.monitor, "nodes");
    if (model.bestSample) this.offer(model.bestSample);
    if (status === "aborted" || status === "time-limit" || status === "iteration-limit") throw new Halt(status, fault);
    const written = new Set<unknown>(problem.rows);
    return (model.best.proven.aggregate?.cuts ?? []).filter(({ source }) => !written.has(source));
  }
}
