// The driver of the interior point method in assembly/hsd. After each iteration it decides among these:
//
// - The iterate is a certificate, or is optimal, to the tolerance: stop.
// - It is the best so far: save it.
// - There has been no progress for long, or the error has jumped: go back to the best iterate and regularise more.
//   After the last such attempt, stop as "stalled".
import type { RefFrom } from "../kernel/engine";
import { putLp, type SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import { relativeGap } from "../model/answer";
import type { Program } from "../model/program";
import { spend } from "../monitor/clock";
import type { Interruption, Monitor } from "../monitor/monitor";
import { clamp } from "../numeric/numbers";
import { bestFormulation, type Formulation } from "./formulation";

/** What the iterate suggests. None of these is checked yet. "improving-ray" is "unbounded" if the model is feasible. */
export type InteriorOutcome = "optimal" | "infeasible" | "improving-ray" | "stalled" | Interruption;

/** Far beyond what a converging run takes. */
const MOST_ITERATIONS = 300;
/** Iterations without a better iterate or certificate that count as a stall: early on, and in the endgame. */
const MOST_IDLE_STEPS = 30;
const ENDGAME_IDLE_STEPS = 4;
/** Less than this share of the best error so far is progress. */
const PROGRESS = 0.9;
/** In the endgame, an error this many times the best one means that rounding has ruined the iterate. */
const BREAKDOWN = 1e3;
/** The endgame begins below this error. The method then converges fast, or not at all. */
const ENDGAME_ERROR = 1e-4;
/** After a stall the method goes back to its best iterate with the regularisation multiplied by these, in turn. */
const REGULARISATION_STEPS = [1e2, 1e2];

/** For predicting its time: a run gains about this many digits, and each takes about this many iterations. */
const DIGITS = 8;
const ITERATIONS_PER_DIGIT = 3;

/** How the iterate stands, for the model as the user posed it. */
interface Convergence {
  readonly objective: number;
  readonly bound: number;
  /** The largest of the relative gap and the two relative infeasibilities. */
  readonly error: number;
  /** The larger of the infeasibilities. */
  readonly residual: number;
  /** Relative, like the gap. */
  readonly complementarity: number;
  /** How far the iterate is from being each certificate. */
  readonly farkasError: number;
  readonly rayError: number;
}

export class InteriorSolver {
  private readonly ref: RefFrom<"createInterior">;
  private iterations = 0;
  private rollBacks = 0;
  private bestError = Infinity;
  private bestResidual = Infinity;
  private bestCertificate = Infinity;
  private lastProgress = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly formulation: Formulation,
    private readonly monitor: Monitor,
  ) {
    this.ref = workspace.keep(workspace.kernel.createInterior(formulation.analysis, formulation.fitsInMemory));
    workspace.kernel.interiorSave(this.ref);
  }

  /** Iterates until the tolerance is met. It can be called again with a smaller one. */
  run(tolerance: number): InteriorOutcome {
    for (;;) {
      const outcome = this.step(tolerance);
      if (outcome) return outcome;
    }
  }

  /**
   * One iteration, unless there is an outcome. Once the error is below `enough`, one iteration without progress is a
   * stall.
   */
  step(tolerance: number, enough = 0): InteriorOutcome | undefined {
    const { workspace, monitor } = this;
    const now = this.convergence();
    this.record(now);
    if (now.farkasError <= tolerance && now.error > tolerance) return "infeasible";
    if (now.rayError <= tolerance && now.error > tolerance) return "improving-ray";
    if (this.bestError <= tolerance) return "optimal";
    const interruption = monitor.report(now.objective, now.bound);
    if (interruption) return interruption;
    if (workspace.kernel.interiorNeedsFactor(this.ref)) return "stalled";
    if (this.bestError <= enough && this.lastProgress < this.iterations) return "stalled";
    if (this.isStalled(now) && !this.rollBack()) return "stalled";
    const before = workspace.kernel.interiorSeconds(this.ref, 0);
    workspace.within(monitor.remaining, () => workspace.kernel.interiorIterate(this.ref));
    spend(workspace.kernel.interiorSeconds(this.ref, 0) - before);
    workspace.collect();
    this.iterations++;
    monitor.newtonSteps++;
    return undefined;
  }

  /** The predicted time of the whole run, as far as its progress shows. */
  get seconds(): number {
    const digitsLeft = clamp(Math.log10(this.bestError) + DIGITS, 0, DIGITS);
    return this.workspace.kernel.interiorSeconds(this.ref, ITERATIONS_PER_DIGIT * digitsLeft);
  }

  /** The longest that the next iteration is predicted to take. */
  get stepSeconds(): number {
    return this.workspace.kernel.interiorLongestSeconds(this.ref);
  }

  /** The error of the best iterate. */
  get error(): number {
    return this.bestError;
  }

  /** The best iterate, as a point of the formulation's program. It is not yet kept. */
  solution(): SolutionRef {
    return this.workspace.kernel.interiorSolution(this.ref);
  }

  /** The last iterate read as the model's certificates: a ray in x, and Farkas multipliers in y. */
  certificates(): SolutionRef {
    return this.formulation.restore(this.workspace.kernel.interiorCertificates(this.ref), true);
  }

  /** Gives the factor's memory back. */
  release(): void {
    this.workspace.drop(this.ref);
  }

  private convergence(): Convergence {
    const { workspace } = this;
    const raw = workspace.f64(workspace.kernel.interiorConvergence(this.ref));
    const [primal, dual, products, primalError, dualError, farkasError, rayError] = raw;
    const complementarity = products / Math.max(1, Math.abs(primal));
    const residual = Math.max(primalError, dualError);
    const error = Math.max(relativeGap(primal, dual), complementarity, residual);
    return this.formulation.throughDual
      ? {
          objective: -dual,
          bound: -primal,
          error,
          residual,
          complementarity,
          farkasError: rayError,
          rayError: farkasError,
        }
      : { objective: primal, bound: dual, error, residual, complementarity, farkasError, rayError };
  }

  private record({ error, residual, farkasError, rayError }: Convergence): void {
    const certificate = Math.min(farkasError, rayError);
    if (error < PROGRESS * this.bestError || certificate < PROGRESS * this.bestCertificate)
      this.lastProgress = this.iterations;
    // The embedding's t falls when the solution is large. The gap can then widen for many steps while the residuals
    // fall, so those count as progress too.
    if (residual > ENDGAME_ERROR * ENDGAME_ERROR && residual < PROGRESS * this.bestResidual) {
      this.bestResidual = residual;
      this.lastProgress = this.iterations;
    }
    if (certificate < this.bestCertificate) this.bestCertificate = certificate;
    if (error < this.bestError) {
      this.bestError = error;
      this.workspace.kernel.interiorSave(this.ref);
    }
  }

  private isStalled({ error, complementarity }: Convergence): boolean {
    if (!Number.isFinite(error) || this.iterations >= MOST_ITERATIONS) return true;
    if (this.bestError < ENDGAME_ERROR && error > BREAKDOWN * this.bestError) return true;
    const endgame = Math.min(this.bestError, complementarity) < ENDGAME_ERROR;
    return this.iterations - this.lastProgress >= (endgame ? ENDGAME_IDLE_STEPS : MOST_IDLE_STEPS);
  }

  private rollBack(): boolean {
    if (this.rollBacks === REGULARISATION_STEPS.length || this.iterations >= MOST_ITERATIONS) return false;
    this.workspace.kernel.interiorRollBack(this.ref, REGULARISATION_STEPS[this.rollBacks++]);
    this.lastProgress = this.iterations;
    return true;
  }
}

/** Runs a job on an interior solver for a program of its own, and then gives the memory back. */
export function withInterior<T>(
  workspace: Workspace,
  program: Program,
  monitor: Monitor,
  job: (solver: InteriorSolver, formulation: Formulation) => T,
): T {
  const lp = workspace.keep(putLp(workspace, program));
  const formulation = bestFormulation(workspace, lp);
  const solver = new InteriorSolver(workspace, formulation, monitor);
  const result = job(solver, formulation);
  solver.release();
  formulation.release();
  workspace.drop(lp);
  return result;
}
