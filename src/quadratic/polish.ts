// From an interior point to the exact optimum of a quadratic program.
//
// 1. Guess which limits are active. Those become equations, and the others are left out.
// 2. Solve the linear system of the optimality conditions, with iterative refinement.
// 3. Add the limits that the solution violates, drop those whose multipliers have the wrong sign, and go to 2.
//
// Steps 1 and 2 are the "solution polishing" of Stellato, Banjac, Goulart, Bemporad and Boyd, "OSQP" (2020).
import type { Run } from "../coroutine/run";
import { getSolution, putSolution } from "../kernel/transfer";
import { AT_MAX, AT_MIN, BASIC, type Point } from "../model/answer";
import type { Program } from "../model/program";
import { Activities } from "../proof/activities";
import { ReducedCost, slopesAt } from "../proof/measure";
import { indices } from "../structures/arrays";
import { Restrictor } from "../transform/restrict";
import { largest, onNearBounds } from "./near-bounds";
import { hessianPart } from "./presolve";
import { formulate } from "./transfer";

/** Each guess costs an analysis and a factorisation. */
const MOST_GUESSES = 6;
/** Steps of refinement for one guess, each of which costs a solve. */
const MOST_CORRECTIONS = 20;
/** Corrections go on while each leaves at most this share of the residuals. */
const PROGRESS = 0.7;
/** A residual, a miss or a wrong sign within this share of the largest of its kind is rounding. */
const NOISE = 1e-14;
/** The guesses are diverging once one changes more limits than this many times the fewest so far, plus FEW_CHANGES. */
const DIVERGENCE = 4;
const FEW_CHANGES = 10;

/** A point on a guess of the active set. The guess has a status code for each column and then for each row. */
class Guess {
  readonly x: Float64Array;
  readonly y: Float64Array;
  private readonly free: Int32Array;
  private readonly binding: Int32Array;

  constructor(
    private readonly program: Program,
    start: Point,
    private readonly active: Uint8Array,
  ) {
    const { min, max, matrix } = program;
    this.x = start.x.map((value, j) => (active[j] === BASIC ? value : active[j] === AT_MIN ? min[j] : max[j]));
    this.y = start.y.map((dual, i) => (active[matrix.cols + i] === BASIC ? 0 : dual));
    this.free = indices(matrix.cols).filter((j) => active[j] === BASIC);
    this.binding = indices(matrix.rows).filter((i) => active[matrix.cols + i] !== BASIC);
  }

  /** Makes the free variables' reduced costs and the binding rows' slacks vanish, as far as doubles allow. */
  solve(run: Run): void {
    const { workspace, monitor } = run;
    const { x, y, free, binding } = this;
    if (free.length === 0) return;
    const formulation = formulate(run, this.equations());
    const face = workspace.keep(
      workspace.within(monitor.remaining, () => workspace.kernel.createFace(formulation.analysis)),
    );
    monitor.newtonSteps++;
    let [dual, primal] = [Infinity, Infinity];
    for (let k = 0; k < MOST_CORRECTIONS && !monitor.interruption(); k++) {
      const residuals = this.residuals();
      const [h, r] = [largest(residuals.x), largest(residuals.y)];
      if (!(h < PROGRESS * dual || r < PROGRESS * primal)) break;
      [dual, primal] = [Math.min(h, dual), Math.min(r, primal)];
      const solution = putSolution(workspace, formulation.lp, residuals);
      workspace.kernel.faceCorrect(face, solution);
      const step = getSolution(workspace, solution);
      for (let at = 0; at < free.length; at++) x[free[at]] += step.x[at];
      for (let at = 0; at < binding.length; at++) y[binding[at]] += step.y[at];
      if (largest(step.x) <= NOISE * largest(x) && largest(step.y) <= NOISE * largest(y)) break;
    }
    workspace.drop(face);
    formulation.release();
  }

  /** Takes in the limits that the point breaks and drops those that pull the wrong way. Returns how many changed. */
  revise(): number {
    const { program, x, y, active } = this;
    const { matrix, cost, min, max, rowMin, rowMax } = program;
    const activities = new Activities(program, x);
    const reduced = new ReducedCost(matrix, y, slopesAt(program, x));
    const primalNoise = Number.EPSILON * largest(x);
    let changes = 0;
    const reviseLimit = (k: number, short: number, over: number, dual: number, dualNoise: number): void => {
      const before = active[k];
      if (before === BASIC) active[k] = short > primalNoise ? AT_MIN : over > primalNoise ? AT_MAX : BASIC;
      else if ((before === AT_MIN ? -dual : dual) > dualNoise) active[k] = BASIC;
      if (active[k] !== before) changes++;
    };
    for (let j = 0; j < matrix.cols; j++) {
      if (min[j] < max[j]) reviseLimit(j, min[j] - x[j], x[j] - max[j], reduced.of(j, cost[j]), NOISE * reduced.size);
    }
    const dualNoise = Number.EPSILON * largest(y);
    for (let i = 0; i < matrix.rows; i++) {
      if (rowMin[i] === rowMax[i]) continue;
      reviseLimit(
        matrix.cols + i,
        activities.distanceTo(i, rowMin[i]),
        -activities.distanceTo(i, rowMax[i]),
        y[i],
        dualNoise,
      );
    }
    return changes;
  }

  /** The matrices of the linear system. Its right sides come later, as residuals. */
  private equations(): Program {
    const { program, free, binding } = this;
    const cost = new Float64Array(free.length);
    const limits = new Float64Array(binding.length);
    return {
      matrix: new Restrictor(program).matrix(binding, free),
      hessian: hessianPart(program, free),
      cost,
      offset: 0,
      min: cost.map(() => -Infinity),
      max: cost.map(() => Infinity),
      rowMin: limits,
      rowMax: limits,
    };
  }

  /** In twice the precision, so that corrections reach the last digit. */
  private residuals(): Point {
    const { program, x, y, active, free, binding } = this;
    const { matrix, cost, rowMin, rowMax } = program;
    const activities = new Activities(program, x);
    const reduced = new ReducedCost(matrix, y, slopesAt(program, x));
    return {
      x: new Float64Array(free).map((j) => -reduced.of(j, cost[j])),
      y: new Float64Array(binding).map((i) =>
        activities.distanceTo(i, active[matrix.cols + i] === AT_MIN ? rowMin[i] : rowMax[i]),
      ),
    };
  }
}

/** Candidates for the optimum, none of them checked. `active` is the first guess, and is overwritten. */
export function* polish(run: Run, program: Program, start: Point, active: Uint8Array): Generator<Point> {
  const { matrix, min, max, rowMin, rowMax } = program;
  for (let j = 0; j < matrix.cols; j++) if (min[j] === max[j]) active[j] = AT_MIN;
  for (let i = 0; i < matrix.rows; i++) if (rowMin[i] === rowMax[i]) active[matrix.cols + i] = AT_MIN;
  let fewest = Infinity;
  for (let k = 0; k < MOST_GUESSES && !run.monitor.interruption(); k++) {
    const guess = new Guess(program, start, active);
    run.monitor.phase("polish", () => guess.solve(run));
    const changes = guess.revise();
    const isLast = changes === 0 || changes > DIVERGENCE * fewest + FEW_CHANGES || k === MOST_GUESSES - 1;
    yield { x: onNearBounds(program, guess.x, Number.EPSILON), y: guess.y };
    if (isLast) return;
    fewest = Math.min(fewest, changes);
  }
}
