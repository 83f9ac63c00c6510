// Ways to find points quickly. Each starts at an optimal relaxed point and leaves the domain and the basis as they were.
import { clamp } from "../model/numbers";
import type { Program } from "../model/program";
import { randomStream } from "../model/random";
import type { Task } from "./job";
import type { StageProblem } from "./stage-problem";

const PUMP_ROUNDS = 30;
/** How fast the pump forgets the objective. */
const PUMP_DECAY = 0.8;

/** For each bound, the rows that moving it can violate: 2j for raising column j, and 2j + 1 for lowering it. */
function countLocks({ matrix, rowMin, rowMax }: Program): Int32Array {
  const { cols, start, index, value } = matrix;
  const locks = new Int32Array(2 * cols);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const lifting = value[p] > 0 ? 2 * j : 2 * j + 1;
      if (rowMax[index[p]] < Infinity) locks[lifting]++;
      if (rowMin[index[p]] > -Infinity) locks[lifting ^ 1]++;
    }
  }
  return locks;
}

/** The price of moving a bound past the relaxed value, which is this far away. A dive makes the cheapest move. */
type Rule = (bound: number, distance: number, value: number) => number;

function divingRules(problem: StageProblem, locks: Int32Array): Rule[] {
  const { cost, matrix } = problem.stage.program;
  const { gain } = problem.pseudocosts;
  const isUp = (bound: number): boolean => bound % 2 === 0;
  const byPseudocost: Rule = (bound, distance) =>
    (distance * (distance * gain.of(bound) + 1e-9)) / ((1 - distance) * gain.of(bound ^ 1) + 1e-9);
  const byCostPerRow: Rule = (bound, distance) => {
    const j = bound >> 1;
    const rows = matrix.start[j + 1] - matrix.start[j];
    return isUp(bound) === cost[j] >= 0 ? (distance * (Math.abs(cost[j]) + 1e-6)) / (rows + 1) : Infinity;
  };
  const guided: Rule = (bound, distance, value) =>
    isUp(bound) === problem.prefersUp(bound >> 1, value) ? distance : Infinity;
  // A variable without locks can be rounded at any time, so it goes last.
  const byLocks: Rule = (bound, distance) =>
    locks[bound] > locks[bound ^ 1] ? Infinity : (locks[bound] || matrix.rows + 1) + distance;
  return [byPseudocost, byCostPerRow, guided, byLocks];
}

export class Heuristics {
  private readonly locks: Int32Array;
  private readonly rules: Rule[];
  private readonly noise = randomStream(0);
  private dives = 0;

  constructor(private readonly problem: StageProblem) {
    this.locks = countLocks(problem.stage.program);
    this.rules = divingRules(problem, this.locks);
  }

  /** Rounds each variable in a direction that no row minds, or else at a shifting threshold, with propagation. */
  *round(): Task<void> {
    const { relaxation } = this.problem;
    const target = relaxation.x.slice();
    for (const j of relaxation.fractional) {
      if (this.locks[2 * j] === 0) target[j] = Math.ceil(target[j]);
      else if (this.locks[2 * j + 1] === 0) target[j] = Math.floor(target[j]);
      else target[j] += 0.8 * (this.noise() - 0.5);
    }
    yield* this.excursion(this.tryRounding(target));
  }

  /** Fixes one variable at a time and solves again, by the next rule in turn. It gives up after this much work. */
  *dive(work: number): Task<void> {
    yield* this.excursion(this.descend(this.rules[this.dives++ % this.rules.length], work));
  }

  /** The feasibility pump: alternates between rounding and the relaxed point nearest to the rounded one. */
  *pump(work: number): Task<void> {
    yield* this.excursion(this.alternate(work));
  }

  private *excursion(task: Task<unknown>): Task<void> {
    const { relaxation } = this.problem;
    const { mark, basis, pivots } = relaxation;
    yield* task;
    relaxation.undo(mark);
    if (relaxation.pivots > pivots) relaxation.basis = basis;
  }

  private *tryRounding(target: Float64Array): Task<void> {
    const { problem } = this;
    const { relaxation, goal } = problem;
    if (!relaxation.round(target, 0)) return;
    if (problem.stage.program.integer?.includes(0)) {
      if (relaxation.solve(goal.cutoff) === "optimal") yield* problem.offer();
    } else yield* problem.offer(relaxation.bounds.filter((_, bound) => bound % 2 === 0));
  }

  private *descend(rule: Rule, work: number): Task<void> {
    const { relaxation, goal } = this.problem;
    const end = relaxation.work + work;
    const tryMove = (j: number, value: number, up: boolean): boolean => {
      relaxation.tighten(up ? 2 * j : 2 * j + 1, up ? Math.ceil(value) : Math.floor(value));
      return relaxation.propagate() && relaxation.solve(goal.cutoff) === "optimal";
    };
    for (let steps = 2 * relaxation.x.length; relaxation.fractionalCount > 0; steps--) {
      if (relaxation.work > end || steps < 0) return;
      const { column, value, up } = this.choose(rule);
      const { mark } = relaxation;
      if (tryMove(column, value, up)) continue;
      relaxation.undo(mark);
      if (!tryMove(column, value, !up)) return;
    }
    yield* this.problem.offer();
  }

  private choose(rule: Rule): { column: number; value: number; up: boolean } {
    const { x, fractional } = this.problem.relaxation;
    let column = fractional[0];
    let up = true;
    let least = Infinity;
    for (const j of fractional) {
      const fraction = x[j] - Math.floor(x[j]);
      const fall = rule(2 * j + 1, fraction, x[j]);
      const rise = rule(2 * j, 1 - fraction, x[j]);
      if (Math.min(fall, rise) >= least) continue;
      least = Math.min(fall, rise);
      column = j;
      up = rise <= fall;
    }
    return { column, value: x[column], up };
  }

  private *alternate(work: number): Task<void> {
    const { relaxation, job, stage } = this.problem;
    const { cost, integer, min, max } = stage.program;
    const { mark } = relaxation;
    const end = relaxation.work + work;
    let weight = Math.sqrt(cost.length / (cost.reduce((sum, c) => sum + c * c, 0) || 1));
    for (let round = 0; round < PUMP_ROUNDS && !job.x && relaxation.work < end; round++) {
      const target = relaxation.x.map((value) => value + 0.6 * (this.noise() - 0.5));
      const whole = relaxation.round(target, cost.length);
      const { bounds } = relaxation;
      const rounded = target.map((value, j) => clamp(Math.round(value), bounds[2 * j], bounds[2 * j + 1]));
      relaxation.undo(mark);
      if (whole) yield* this.tryRounding(rounded);
      relaxation.undo(mark);
      weight *= PUMP_DECAY;
      const pull = (j: number): number => (integer?.[j] ? +(rounded[j] <= min[j]) - +(rounded[j] >= max[j]) : 0);
      relaxation.setCosts(cost.map((c, j) => weight * c + pull(j)));
      const outcome = relaxation.solve(Infinity);
      relaxation.setCosts(cost);
      if (outcome !== "optimal") return;
      if (relaxation.fractionalCount === 0) yield* this.problem.offer();
    }
  }
}
