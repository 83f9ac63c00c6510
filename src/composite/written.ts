// The proximal bundle method on a written master. Each call costs a whole solve of a quadratic program, which holds any
// rows and any quadratic term exactly. It serves the models that are too large or too dense for proximal centres.
//
// 1. Minimise the written objective plus the cuts' model of the function plus ‖x − centre‖²/2t.
// 2. If the gain that this predicts is too small to matter, solve without the last term for a bound, and raise t.
// 3. Otherwise ask the oracle there and add its cuts. If the point gained enough, it becomes the centre. Adjust t.
//
// Kiwiel, "Proximity control in bundle methods for convex nondifferentiable minimization" (1990).

import { haltIf, type Loop } from "../coroutine/run";
import { type MasterRow, sideFor, VIOLATION } from "../cuts/cut";
import { clamped } from "../cuts/region";
import { solveLp } from "../lp/solve";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { dot, multiply } from "../model/sparse";
import { norm } from "../numeric/numbers";
import { Aggregate } from "../oracles/convex/minorant";
import { type ConvexModel, isConstraint } from "../oracles/convex/model";
import { slopeAt } from "../oracles/convex/proximal/master";
import { ProximalParameter, SERIOUS } from "../oracles/convex/proximal/parameter";
import { Stall } from "../oracles/convex/stall";
import { solveContinuous } from "../quadratic/continuous";
import { asRows, masterProgram, recallConstraints } from "./master";

/** Below this share of the gap allowed, a predicted gain is not worth a call: the bound is tried, and t rises. */
const WORTH = 0.5;
/** t then rises by this factor. */
const STRIDE = 10;
/** After so many rises in a row the proximal term no longer matters, and the cuts have no more to give. */
const MOST_RAISES = 12;
/** A cut goes to the pool after this many solves in a row without weight. */
const IDLE_SOLVES = 20;
/** A smaller weight is taken for 0. The weights of a term's cuts sum to 1. */
const NO_WEIGHT = 1e-9;
/** The search has stalled after this many calls without progress, and two more for each variable. */
const STALL_CALLS = 100;

class WrittenSearch<Query, Reply, Row extends MasterRow> {
  private readonly parameter = new ProximalParameter();
  private readonly idle = new WeakMap<object, number>();

  constructor(private readonly model: ConvexModel<Query, Reply, Row>) {}

  *search(): Loop<Query, void, Reply> {
    const { model, parameter } = this;
    const { best, problem, run, dimension } = model;
    const stall = new Stall(best);
    let centreSample = model.bestSample;
    if (centreSample) this.begin();
    for (let raises = 0; raises < MOST_RAISES && !best.status; ) {
      if (stall.callsAt(run.monitor.oracleCalls) > STALL_CALLS + 2 * dimension) return;
      recallConstraints(model);
      const centre = clamped(centreSample?.point ?? problem.start, problem);
      const { status, x: point } = this.solve({ centre, t: parameter.t });
      haltIf(best.report(run.monitor));
      if (status === "infeasible" && !model.locate()) return;
      if (point === undefined || status === "infeasible") return;
      const x = clamped(point, problem);
      const predicted = centreSample ? centreSample.objective - model.valueAt(point) : Infinity;
      if (predicted < WORTH * (best.allowedGap + best.noise / 2)) {
        this.solve();
        parameter.t *= STRIDE;
        parameter.floor = parameter.t;
        raises++;
        continue;
      }
      raises = 0;
      const { cuts, sample, share } = yield* model.consult(x, model.cuts, { vertex: true });
      const waiting = model.pool.recall(point, (cut) => cut.excludes(point, VIOLATION));
      model.cuts = model.cuts.concat(cuts, waiting);
      parameter.t *= share;
      if (!sample?.isFeasible) {
        if (cuts.length + waiting.length === 0) return;
      } else if (centreSample === undefined) {
        centreSample = sample;
        this.begin();
      } else {
        const ratio = (centreSample.objective - sample.objective) / predicted;
        const { point: from } = centreSample;
        const distance = -sample.minorants.reduce((sum, cut) => sum + cut.excess(from), 0) / predicted;
        if (ratio > SERIOUS) {
          centreSample = sample;
          parameter.afterSerious(ratio);
        } else parameter.afterNull(ratio, distance);
      }
    }
  }

  /** The first step is about as long as the point is far from the origin, or 1. */
  private begin(): void {
    const { bestSample, problem, dimension } = this.model;
    if (!bestSample) return;
    const slope = norm(slopeAt(bestSample).map((entry, j) => entry + problem.cost[j]));
    this.parameter.t = Math.max(1, norm(bestSample.point.subarray(0, dimension))) / (slope || 1);
  }

  /**
   * Solves the master and takes a bound from its multipliers. Without a proximal term, its own bound holds everywhere.
   */
  private solve(proximal?: Parameters<typeof masterProgram>[2]): Answer {
    const { model, idle } = this;
    const { problem, terms, best } = model;
    const rows = asRows(model.cuts);
    const answer = this.solveProgram(masterProgram(model, rows, proximal));
    const { x, y } = answer;
    if (!x || !y || !Number.isFinite(answer.objective)) return answer;
    // The quadratic term lies above its tangent at x.
    const tangent = problem.hessian ? multiply(problem.hessian, x) : new Float64Array(problem.cost.length);
    const written = {
      cost: tangent.map((entry, j) => entry + problem.cost[j]),
      offset: problem.offset - dot(tangent, x) / 2,
    };
    const signed = rows.map(({ cut }, i) => -cut.sign * y[i]);
    const cuts = rows.map(({ cut }, i) => sideFor(cut, signed[i]));
    const weights = Float64Array.from(signed, (weight, i) =>
      cuts[i].opposite ? Math.abs(weight) : Math.max(0, weight),
    );
    const aggregate = new Aggregate(cuts, weights, written, terms);
    if (!proximal && answer.status === "optimal") aggregate.floor = answer.bound;
    best.consider(aggregate);
    for (const [i, cut] of cuts.entries()) idle.set(cut, weights[i] > NO_WEIGHT ? 0 : (idle.get(cut) ?? 0) + 1);
    const leaving = new Set(cuts.filter((cut) => !isConstraint(cut) && (idle.get(cut) ?? 0) > IDLE_SOLVES));
    for (const cut of leaving) idle.delete(cut);
    model.pool.store([...leaving]);
    model.cuts = model.cuts.filter((cut) => !leaving.has(cut));
    return answer;
  }

  private solveProgram(program: Program): Answer {
    const { workspace, monitor, tolerance } = this.model.run;
    const run = { workspace, monitor: monitor.nested(), tolerance: Math.min(tolerance, VIOLATION) };
    const answer = program.hessian ? solveContinuous(run, program) : solveLp(workspace, program, run, run.monitor);
    monitor.takeCounts(run.monitor);
    workspace.collect();
    haltIf(monitor.interruption());
    return answer;
  }
}

export function* searchWritten<Query, Reply, Row extends MasterRow>(
  model: ConvexModel<Query, Reply, Row>,
): Loop<Query, void, Reply> {
  yield* new WrittenSearch(model).search();
  const { best } = model;
  model.status ??= best.status ?? (best.settle() === "optimal" ? "optimal" : best.x ? "feasible" : "numerical-trouble");
}
