// Ways to find points quickly. Each starts at an optimal relaxed point and leaves the domain and the basis as they were.
import type { Program } from "../model/program";
import { randomStream } from "../model/random";
import type { Task } from "./job";
import type { Subproblem } from "./subproblem";

const PUMP_ROUNDS = 30;
/** How fast the pump forgets the objective. */
const PUMP_DECAY = 0.8;

/** For each column, the rows that a fall can violate, and then those that a rise can. */
function countLocks({ matrix, rowMin, rowMax }: Program): Int32Array {
  const { cols, start, index, value } = matrix;
  const locks = new Int32Array(2 * cols);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      const rising = value[p] > 0 ? 1 : 0;
      if (rowMax[index[p]] < Infinity) locks[2 * j + rising]++;
      if (rowMin[index[p]] > -Infinity) locks[2 * j + 1 - rising]++;
    }
  }
  return locks;
}

/** How much a dive likes to move a variable with this fraction up or down: the least price wins. */
type Rule = (column: number, value: number, distance: number, up: boolean) => number;

export class Heuristics {
  private readonly locks: Int32Array;
  private readonly rules: Rule[];
  private dives = 0;
  private readonly noise = randomStream(0);

  constructor(private readonly problem: Subproblem) {
    const { program } = problem.stage;
    const { gain } = problem.costs;
    const { start } = program.matrix;
    const locks = countLocks(program);
    this.locks = locks;
    this.rules = [
      // Pseudocosts: the move that costs least against its opposite.
      (j, _, distance, up) =>
        ((distance * gain.of(2 * j + +!up) + 1e-9) / ((1 - distance) * gain.of(2 * j + +up) + 1e-9)) * distance,
      // Vector length: the least cost for each row that the move serves.
      (j, _, distance, up) =>
        up === program.cost[j] >= 0
          ? (distance * (Math.abs(program.cost[j]) + 1e-6)) / (start[j + 1] - start[j] + 1)
          : Infinity,
      // Guided: towards the best point, or to the nearest integer without one.
      (j, value, distance, up) => (up === problem.prefersUp(j, value) ? distance : Infinity),
      // Locks: the move that endangers the fewest rows.
      (j, _, distance, up) =>
        (locks[2 * j + +up] || 1e6) + distance - (locks[2 * j + +up] > locks[2 * j + +!up] ? -2e6 : 0),
    ];
  }

  /** Rounds each variable in a direction that no row minds, or else at a shifting threshold, with propagation. */
  *round(): Task<void> {
    const { relaxation } = this.problem;
    const target = relaxation.x.slice();
    for (const j of relaxation.fractional) {
      if (this.locks[2 * j + 1] === 0) target[j] = Math.ceil(target[j]);
      else if (this.locks[2 * j] === 0) target[j] = Math.floor(target[j]);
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
      const fall = rule(j, x[j], fraction, false);
      const rise = rule(j, x[j], 1 - fraction, true);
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
      const rounded = target.map((value, j) => Math.max(bounds[2 * j], Math.min(bounds[2 * j + 1], Math.round(value))));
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
