import type { F64Ref, RefFrom } from "../kernel/engine";
import { type LpRef, putLp, putMatrix, type SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import { type Answer, isAnswered, isProven } from "../model/answer";
import type { Program, SparseMatrix } from "../model/program";
import { spend } from "../monitor/clock";
import type { Monitor } from "../monitor/monitor";
import { judgeFarkas, judgePoint, judgeRay } from "../proof/judge";
import { type Milestone, milestoneOf } from "./milestones";
import { OUTCOMES, type Outcome } from "./outcomes";
import { isSharp, Refinement } from "./refinement";

export type SimplexRef = RefFrom<"createSimplex">;

export type { Outcome };

/** What can be read from a run that has ended, on this thread or another. */
export type Ending = Pick<SimplexSolver, "solution" | "x" | "farkas" | "ray">;

/** Refinement starts from the basis that failed its check, then does so without scaling, and at last starts afresh. */
const REFINEMENTS = [
  { warm: true, scaled: true },
  { warm: true, scaled: false },
  { warm: false, scaled: true },
  { warm: false, scaled: false },
] as const;

/** A program in the kernel, with a basis that outlives changes to it. */
export class SimplexSolver {
  readonly ref: SimplexRef;
  private buffer: F64Ref | undefined;

  constructor(
    private readonly workspace: Workspace,
    lp: LpRef,
  ) {
    this.ref = workspace.keep(workspace.kernel.createSimplex(lp));
  }

  get rows(): number {
    return this.workspace.kernel.simplexRows(this.ref);
  }

  get cols(): number {
    return this.workspace.kernel.simplexCols(this.ref);
  }

  /** The work so far, as counted from operations. */
  get seconds(): number {
    return this.workspace.kernel.simplexWork(this.ref) / 1e9;
  }

  get milestone(): Milestone {
    return milestoneOf(this.workspace.kernel, this.ref);
  }

  /** Frees the solver before its workspace closes. */
  release(): void {
    this.dropBuffer();
    this.workspace.drop(this.ref);
  }

  /**
   * Solves from the present basis. Nothing checks the outcome: see `prove`. `effort` limits the counted seconds, and
   * the outcome is "pivot-limit" when they are used up.
   */
  run(monitor: Monitor, effort = Infinity): Outcome {
    const { kernel } = this.workspace;
    const mostWork = kernel.simplexWork(this.ref) + 1e9 * effort;
    let outcome: Outcome | undefined = monitor.interruption();
    while (outcome === undefined) {
      const before = kernel.simplexPivots(this.ref);
      const { seconds } = this;
      // A pivot takes at least one unit of work, so a slice this short cannot pass the limit on them.
      const left = Math.min(mostWork - kernel.simplexWork(this.ref), monitor.iterationsLeft);
      outcome = OUTCOMES[this.workspace.within(monitor.remaining, () => kernel.simplexRun(this.ref, left))];
      monitor.pivots += kernel.simplexPivots(this.ref) - before;
      spend(this.seconds - seconds);
      outcome ??= monitor.report(Infinity, kernel.simplexEstimate(this.ref));
      if (kernel.simplexWork(this.ref) >= mostWork) outcome ??= "pivot-limit";
    }
    return outcome;
  }

  /** Goes from an interior point, optimal or nearly so, to an optimal basis. */
  crossover(interior: SolutionRef, monitor: Monitor): Outcome {
    this.workspace.within(monitor.remaining, () => this.workspace.kernel.simplexStartCrossover(this.ref, interior));
    const outcome = this.run(monitor);
    this.workspace.kernel.simplexEndCrossover(this.ref);
    return outcome;
  }

  /** Solves, and refines until the claim passes its check on `program`, which must be the solver's present model. */
  prove(program: Program, tolerance: number, monitor: Monitor): Answer {
    const answer = this.judge(this.run(monitor), program, tolerance);
    if (isSharp(program, answer, tolerance)) return answer;
    const refined = refine(this.workspace, program, answer, this.basis(), tolerance, monitor);
    if (refined.basis) this.setBasis(refined.basis);
    return refined;
  }

  /** Has the next runs use fresh and more accurate factors, tolerances that no large cost loosens, and if asked no scaling. */
  sharpen(dropScaling: boolean): void {
    this.workspace.kernel.simplexRenew(this.ref, dropScaling);
    this.workspace.kernel.simplexSetCostUnit(this.ref, 1);
  }

  private judge(outcome: Outcome, program: Program, tolerance: number): Answer {
    const certified =
      (outcome === "infeasible" && judgeFarkas(program, this.farkas(), "simplex")) ||
      (outcome === "unbounded" && judgeRay(program, this.x(), this.ray(), tolerance, "simplex"));
    if (certified) return certified;
    const otherwise = outcome === "time-limit" || outcome === "aborted" ? outcome : "numerical-trouble";
    return judgePoint(program, { y: this.y(), x: this.x(), basis: this.basis() }, tolerance, "simplex", otherwise);
  }

  /** The violation of a limit, or of a reduced cost's sign, that counts as none in the scaled model. */
  setTolerance(tolerance: number): void {
    this.workspace.kernel.simplexSetTolerance(this.ref, tolerance);
  }

  setBounds(column: number, min: number, max: number): void {
    this.workspace.kernel.simplexSetBounds(this.ref, column, min, max);
  }

  setRowLimits(row: number, min: number, max: number): void {
    this.setBounds(this.cols + row, min, max);
  }

  setAllLimits({ min, max, rowMin, rowMax }: Program): void {
    for (let j = 0; j < min.length; j++) this.setBounds(j, min[j], max[j]);
    for (let i = 0; i < rowMin.length; i++) this.setRowLimits(i, rowMin[i], rowMax[i]);
  }

  /** Past the columns, a variable is a row's activity. */
  setCost(variable: number, cost: number): void {
    this.workspace.kernel.simplexSetCost(this.ref, variable, cost);
  }

  setCosts(costs: ArrayLike<number>): void {
    for (let j = 0; j < costs.length; j++) this.setCost(j, costs[j]);
  }

  /** Column i of `byRow` is the i-th new row. */
  addRows(byRow: SparseMatrix, min: ArrayLike<number>, max: ArrayLike<number>): void {
    const { workspace } = this;
    this.dropBuffer();
    workspace.kernel.simplexAddRows(
      this.ref,
      putMatrix(workspace, byRow),
      workspace.putF64(min),
      workspace.putF64(max),
    );
  }

  addColumns(matrix: SparseMatrix, cost: ArrayLike<number>, min: ArrayLike<number>, max: ArrayLike<number>): void {
    const { workspace } = this;
    const [costs, mins, maxes] = [cost, min, max].map((values) => workspace.putF64(values));
    this.dropBuffer();
    workspace.kernel.simplexAddColumns(this.ref, putMatrix(workspace, matrix), costs, mins, maxes);
  }

  /** The rows that are not flagged keep their order. */
  removeRows(drop: Uint8Array): void {
    this.workspace.kernel.simplexRemoveRows(this.ref, this.workspace.putU8(drop));
  }

  /** The columns' status codes, then the rows'. */
  basis(): Uint8Array {
    return this.workspace.u8(this.workspace.kernel.simplexBasis(this.ref)).slice();
  }

  /** Statuses that are no basis are repaired. */
  setBasis(basis: Uint8Array): void {
    this.workspace.kernel.simplexSetBasis(this.ref, this.workspace.putU8(basis));
  }

  /** Factorises the present basis and computes its point, without any pivot. */
  refresh(): void {
    this.workspace.kernel.simplexRefresh(this.ref);
  }

  startFrom(solution: SolutionRef): void {
    this.workspace.kernel.simplexSetBasis(this.ref, this.workspace.kernel.solutionBasis(solution));
  }

  /** The point and its basis, not yet kept. */
  solution(): SolutionRef {
    return this.workspace.kernel.simplexSolution(this.ref);
  }

  objective(): number {
    return this.workspace.kernel.simplexObjective(this.ref);
  }

  x(): Float64Array {
    return this.read(this.workspace.kernel.simplexValues, this.cols);
  }

  y(): Float64Array {
    return this.read(this.workspace.kernel.simplexDuals, this.rows);
  }

  /** After "infeasible". */
  farkas(): Float64Array {
    return this.read(this.workspace.kernel.simplexFarkas, this.rows);
  }

  /** After "unbounded", when `x` is feasible. */
  ray(): Float64Array {
    return this.read(this.workspace.kernel.simplexRay, this.cols);
  }

  private read(fill: (simplex: SimplexRef, out: F64Ref) => void, length: number): Float64Array {
    const { workspace } = this;
    this.buffer ??= workspace.keep(workspace.kernel.newF64(Math.max(this.rows, this.cols)));
    fill(this.ref, this.buffer);
    return workspace.f64(this.buffer).slice(0, length);
  }

  private dropBuffer(): void {
    if (this.buffer !== undefined) this.workspace.drop(this.buffer);
    this.buffer = undefined;
  }
}

/**
 * The best that refinement can make of an answer that is not sharp, from the basis that gave it. With a
 * `effortFactor`, which Refinement explains, it makes one limited attempt.
 */
export function refine(
  workspace: Workspace,
  program: Program,
  answer: Answer,
  basis: Uint8Array | undefined,
  tolerance: number,
  monitor: Monitor,
  effortFactor = Infinity,
): Answer {
  let best = answer;
  for (const { warm, scaled } of REFINEMENTS) {
    if (warm && !basis) continue;
    const attempt = (solver: SimplexSolver): Answer => {
      if (warm && basis) solver.setBasis(basis);
      solver.sharpen(!scaled);
      if (!warm) solver.run(monitor);
      return new Refinement(solver, program, tolerance, monitor).run(isProven(answer.status) ? 1 : effortFactor);
    };
    const job = (): Answer => withSimplex(workspace, putLp(workspace, program), attempt);
    const refined = monitor.phase("refinement", job, isAnswered);
    if (isProven(refined.status)) return refined;
    if (isProven(answer.status)) return answer;
    if (refined.status !== "numerical-trouble") return { ...best, status: refined.status };
    if (effortFactor < Infinity) break;
    if (refined.x && refined.objective <= best.objective) best = refined;
  }
  return best;
}

/** Runs a job on a simplex solver of its own. */
export function withSimplex<T>(workspace: Workspace, lp: LpRef, job: (solver: SimplexSolver) => T): T {
  const solver = new SimplexSolver(workspace, lp);
  try {
    return job(solver);
  } finally {
    solver.release();
  }
}
