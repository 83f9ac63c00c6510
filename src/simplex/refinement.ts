// Iterative refinement for linear programs: Gleixner, Steffy and Wolter (2016).
//
// The simplex works to an absolute tolerance on a scaled model, which can hide what the check on the user's model sees.
// So it is given the program of the correction instead. With residuals formed in twice the precision:
//
//   1. move the origin to the present x, and magnify the bounds and limits by P;
//   2. take the reduced costs at the present y as the costs, y itself as the rows' costs, and magnify them by D;
//   3. solve from the present basis, add the step over P to x, and read y over D off the rows' reduced costs.
//
// That is the same program, with the simplex's tolerances divided by P and by D. Each grows only as far as the check
// needs. Growing further would enforce the last digits of the data, which are often only rounding.

import { type Answer, AT_MAX, AT_MIN, AT_ZERO, BASIC, isProven } from "../model/answer";
import type { Program } from "../model/program";
import { costUnit, objectiveScale, REPRESENTATION, valueUnit } from "../model/tolerance";
import type { Monitor } from "../monitor/monitor";
import { randomStream } from "../numeric/random";
import { Activities } from "../proof/activities";
import { tidyRay } from "../proof/certificates";
import { judgeFarkas, judgePoint, judgeRay, noAnswer } from "../proof/judge";
import { dualBound, primalViolation, ReducedCost, withinBounds } from "../proof/measure";
import type { Outcome } from "./outcomes";

/** A reduced cost above this share of its terms is acted on, though the tolerance would let it pass. */
const SHARP = 1e-11;
/** A violation is magnified to this size, four digits above the simplex's tolerance. */
const VISIBLE = 1e-3;
/** The factor by which a magnification rises when a round has not helped. */
const ESCALATION = 2 ** 10;
/** Far beyond the digits that residuals have, and far from overflow. */
const LARGEST_MAGNIFICATION = 2 ** 100;
/** A value above this is "coarse": doubles there lie more than 1e-8 apart. */
const COARSE = 2 ** 26;
/** A coarse value is moved by up to this share of itself, which is a few spacings. */
const NUDGE = 2 * Number.EPSILON;
/** Enough rounds for ESCALATION to take a magnification from 1 to the largest. */
const MOST_ROUNDS = 13;
/** Rounds for the second try, with widened rows, that a costly rounding gets. */
const LENIENT_ROUNDS = 2;
/** To "sharpen" is to refine an answer that has already passed its check. That is worth only this much counted work. */
const SHARPENING_SECONDS = 2e-3;
const SHARPENING_SECONDS_PER_ENTRY = 2e-7;
/**
 * Where the data conflict in their last digits, rows move outwards by these shares of their tolerance, in turn. Any
 * share above zero moves them at least by their rounding error.
 */
const WIDENINGS = [0, Number.MIN_VALUE, 1e-4, 1e-2, 0.5];
/** A round that changes the violation by less than this factor has not helped. */
const LEAST_GAIN = 10;

/**
 * The rounding of a limit that moves the objective by more than the tolerance, or 0. A huge penalty can do that: it
 * charges for the last bit of 0.3 × 8.3 − 2.49, which its author meant to be zero.
 */
function costlyRounding(program: Program, { y, objective }: Answer, tolerance: number): number {
  const allowed = tolerance * objectiveScale(program, objective);
  let least = Infinity;
  for (let i = 0; y && i < y.length; i++) {
    const rounding = y[i] === 0 ? 0 : Number.EPSILON * Math.abs(y[i] > 0 ? program.rowMin[i] : program.rowMax[i]);
    if (Math.abs(y[i]) * rounding > allowed) least = Math.min(least, rounding);
  }
  return least < Infinity ? least : 0;
}

function isSettled({ status, overlooked = 0 }: Answer): boolean {
  return status !== "numerical-trouble" && overlooked <= SHARP;
}

/** Whether refinement has nothing to add to an answer. */
export function isSharp(program: Program, answer: Answer, tolerance: number): boolean {
  return isSettled(answer) && (answer.status !== "optimal" || costlyRounding(program, answer, tolerance) === 0);
}

function powerOfTwo(value: number): number {
  return Math.min(2 ** Math.ceil(Math.log2(value)), LARGEST_MAGNIFICATION);
}

/** P or D. It is a power of two, which rounds nothing. */
class Magnification {
  value: number;
  private lastMiss = Infinity;

  constructor(private readonly least: number) {
    this.value = powerOfTwo(least);
  }

  /** Makes a violation of this size visible to the simplex. */
  reveal(miss: number): void {
    const isStuck = miss > this.lastMiss / LEAST_GAIN && miss < LEAST_GAIN * this.lastMiss;
    this.value = powerOfTwo(Math.max(this.least, VISIBLE / miss, isStuck ? ESCALATION * this.value : 0));
    this.lastMiss = miss;
  }

  escalate(): void {
    this.value = powerOfTwo(ESCALATION * this.value);
  }
}

/** What refinement needs of the simplex. solver.ts, which calls it, describes each. */
interface WarmSimplex {
  readonly seconds: number;
  run(monitor: Monitor, effort: number): Outcome;
  refresh(): void;
  setBounds(column: number, min: number, max: number): void;
  setRowLimits(row: number, min: number, max: number): void;
  setCost(variable: number, cost: number): void;
  setBasis(basis: Uint8Array): void;
  basis(): Uint8Array;
  x(): Float64Array;
  y(): Float64Array;
  farkas(): Float64Array;
  ray(): Float64Array;
}

/** Works on from a solver's basis until a claim passes its check. It overwrites the solver's own program. */
export class Refinement {
  private x: Float64Array;
  private y: Float64Array;
  /** After the simplex has found a ray: the rounds go on, without costs, until x is feasible too. */
  private ray: Float64Array | undefined;
  private readonly primal: Magnification;
  private readonly dual: Magnification;
  private widening = 0;
  /** The solver's counted work at which to give up. */
  private lastSecond = Infinity;
  private readonly random = randomStream(0);
  /** How far inside its limits each row is held, so that rounding x cannot take it outside. */
  private readonly margins: Float64Array;

  constructor(
    private readonly solver: WarmSimplex,
    private readonly program: Program,
    private readonly tolerance: number,
    private readonly monitor: Monitor,
  ) {
    solver.refresh();
    this.x = withinBounds(program, solver.x());
    this.y = solver.y();
    this.primal = new Magnification(1 / valueUnit(program));
    this.dual = new Magnification(1 / costUnit(program));
    this.margins = new Float64Array(program.matrix.rows);
  }

  /** `effortFactor` limits the work, as a multiple of what sharpening an answer is worth. */
  run(effortFactor: number): Answer {
    this.limitEffort(effortFactor);
    const { program, tolerance } = this;
    const exact = this.converge(MOST_ROUNDS);
    const rounding = exact.status === "optimal" && this.widening === 0 ? costlyRounding(program, exact, tolerance) : 0;
    if (rounding === 0) return exact;
    this.widening = 1;
    this.primal.reveal(rounding);
    const lenient = this.converge(LENIENT_ROUNDS);
    const gain = lenient.status === "optimal" ? exact.objective - lenient.objective : 0;
    return gain > tolerance * objectiveScale(program, exact.objective) ? lenient : exact;
  }

  private limitEffort(effortFactor: number): void {
    const { rows, cols, start } = this.program.matrix;
    const effort = SHARPENING_SECONDS + SHARPENING_SECONDS_PER_ENTRY * (start[cols] + rows + cols);
    this.lastSecond = Math.min(this.lastSecond, this.solver.seconds + effortFactor * effort);
  }

  private converge(rounds: number): Answer {
    let best = noAnswer("numerical-trouble", "simplex");
    for (let round = 0; round < rounds; round++) {
      // The point that fresh factors give is often good enough already.
      const ending = round > 0 || this.widening > 0 ? this.correct() : undefined;
      // An optimum stays one when the work to sharpen it ends early.
      if (ending && best.status === "optimal") return best;
      if (ending) return isProven(ending.status) ? ending : { ...best, status: ending.status };
      const answer = this.judge();
      if (isSettled(answer)) return answer;
      if (answer.status === "optimal") this.limitEffort(1);
      if (answer.status === "optimal" || best.status !== "optimal") best = answer;
      if (!this.x.every(Number.isFinite) || !this.y.every(Number.isFinite)) break;
      const offVertex = round > 0 && answer.objective === Infinity && this.settleOnFineVariables();
      if (offVertex) return offVertex;
      if (round > 0) this.magnify(answer);
    }
    return best;
  }

  /** One round. It gives an answer only if there is no point in going on. */
  private correct(): Answer | undefined {
    const { solver, program } = this;
    this.poseBounds(this.x);
    this.poseCosts();
    const outcome = solver.run(this.monitor, this.lastSecond - solver.seconds);
    if (outcome === "infeasible") {
      const proof = judgeFarkas(program, solver.farkas(), "simplex");
      if (proof || ++this.widening === WIDENINGS.length) return proof ?? noAnswer("numerical-trouble", "simplex");
      this.margins.fill(0);
      return this.correct();
    }
    if (outcome !== "optimal" && outcome !== "unbounded") {
      return noAnswer(outcome === "time-limit" || outcome === "aborted" ? outcome : "numerical-trouble", "simplex");
    }
    this.readPoint();
    if (outcome === "optimal") return undefined;
    this.ray = tidyRay(program, solver.ray());
    if (!this.ray) return noAnswer("numerical-trouble", "simplex");
    if (primalViolation(program, this.x).error > this.tolerance) this.returnToOrigin();
    return undefined;
  }

  /** A ray may start from any feasible point, and one near the origin is the easiest to write in doubles. */
  private returnToOrigin(): void {
    const { min, max, rowMin } = this.program;
    const basis = new Uint8Array(min.length + rowMin.length).fill(BASIC);
    for (let j = 0; j < min.length; j++) basis[j] = Math.abs(max[j]) < Math.abs(min[j]) ? AT_MAX : AT_MIN;
    this.solver.setBasis(basis);
    this.x = withinBounds(this.program, new Float64Array(min.length));
  }

  private poseBounds(x: Float64Array): void {
    const { solver, program, margins } = this;
    const { min, max, rowMin, rowMax } = program;
    const P = this.primal.value;
    const activities = new Activities(program, x);
    const share = WIDENINGS[this.widening];
    const reach = (i: number, limit: number, outwards: number): number => {
      const room = share > 0 && Number.isFinite(limit) ? this.room(activities, i, limit, share) : 0;
      return P * (activities.distanceTo(i, limit) + outwards * (room - margins[i]));
    };
    for (let j = 0; j < x.length; j++) solver.setBounds(j, P * (min[j] - x[j]), P * (max[j] - x[j]));
    for (let i = 0; i < margins.length; i++) solver.setRowLimits(i, reach(i, rowMin[i], -1), reach(i, rowMax[i], 1));
  }

  private room(activities: Activities, i: number, limit: number, share: number): number {
    return Math.max(share * this.tolerance * activities.scale(i, limit), activities.rounding(i, limit) / 2);
  }

  private poseCosts(): void {
    const { solver, y } = this;
    const { matrix, cost } = this.program;
    const D = this.ray ? 0 : this.dual.value;
    const reduced = new ReducedCost(matrix, y);
    for (let j = 0; j < matrix.cols; j++) solver.setCost(j, D * reduced.of(j, cost[j]));
    for (let i = 0; i < matrix.rows; i++) solver.setCost(matrix.cols + i, D * y[i]);
  }

  private readPoint(): void {
    const { solver, program, x } = this;
    const basis = solver.basis();
    const moved = solver.x().map((step, j) => {
      if (basis[j] === AT_MIN) return program.min[j];
      if (basis[j] === AT_MAX) return program.max[j];
      return basis[j] === AT_ZERO ? 0 : x[j] + step / this.primal.value;
    });
    this.x = withinBounds(program, moved);
    this.y = solver.y().map((dual) => dual / this.dual.value);
  }

  private judge(): Answer {
    const { program, x, y, ray, tolerance } = this;
    const unbounded = ray && judgeRay(program, x, ray, tolerance, "simplex");
    if (ray) return unbounded ?? { ...noAnswer("numerical-trouble", "simplex"), x };
    return judgePoint(program, { x, y, basis: this.solver.basis() }, tolerance, "simplex", "numerical-trouble");
  }

  /**
   * Where only the spacing of doubles keeps x from meeting its rows, the large values move by a few spacings and stay
   * there, and the small ones make up for them. That point is no vertex, but the last duals may still prove it optimal.
   */
  private settleOnFineVariables(): Answer | undefined {
    const { solver, program, y, ray, tolerance } = this;
    const { kind, at, miss } = primalViolation(program, this.x);
    const rounding =
      kind === "row" && at >= 0 ? REPRESENTATION * new Activities(program, this.x).inexactSize(at, 0) : 0;
    if (!(miss <= rounding)) return undefined;
    const nudged = (value: number): number => value * (1 + NUDGE * (2 * this.random() - 1));
    const x = withinBounds(
      program,
      this.x.map((value) => (Math.abs(value) > COARSE ? nudged(value) : value)),
    );
    const basis = solver.basis();
    this.primal.reveal(miss);
    this.poseBounds(x);
    this.poseCosts();
    for (let j = 0; j < x.length; j++) if (Math.abs(x[j]) > COARSE) solver.setBounds(j, 0, 0);
    const isMet = solver.run(this.monitor, this.lastSecond - solver.seconds) === "optimal";
    const moved = solver.x().map((step, j) => x[j] + step / this.primal.value);
    solver.setBasis(basis);
    if (!isMet) return undefined;
    if (ray) return judgeRay(program, moved, ray, tolerance, "simplex");
    const answer = judgePoint(program, { x: moved, y }, tolerance, "simplex", "numerical-trouble");
    return answer.status === "optimal" ? answer : undefined;
  }

  /** Chooses P and D for the part of the check that failed. */
  private magnify({ status, basis }: Answer): void {
    const { program, x, y, tolerance } = this;
    const row = primalViolation(program, x);
    if (row.error > tolerance) {
      this.primal.reveal(row.miss);
      this.keepInside();
      return;
    }
    const column = dualBound(program, y, tolerance, x);
    if (column.error > tolerance) this.dual.reveal(column.miss);
    else {
      // A gap does not say which side is to blame.
      this.dual.escalate();
      if (status !== "optimal" || !basis) this.primal.escalate();
    }
  }

  /** Gives a margin to each inequality whose terms are so large that rounding x alone can violate it. */
  private keepInside(): void {
    const { program, margins } = this;
    const { rowMin, rowMax } = program;
    const activities = new Activities(program, this.x);
    for (let i = 0; i < margins.length && this.widening === 0; i++) {
      const limit = Number.isFinite(rowMin[i]) ? rowMin[i] : rowMax[i];
      const lost = REPRESENTATION * activities.inexactSize(i, limit);
      const allowed = Math.max(activities.rounding(i, limit), this.tolerance * activities.scale(i, limit));
      margins[i] = lost > allowed && rowMax[i] - rowMin[i] > 4 * lost ? lost : 0;
    }
  }
}
