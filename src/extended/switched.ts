// Solves a program with semi-continuous variables, special ordered sets or indicator constraints.
//
// 1. big-m.ts writes them as an integer program. With bounds enough that is exact, and one solve ends the work.
// 2. Otherwise it is a relaxation. If its solution lies in no piece of the model, branch on a binary whose row is
//    broken, depth first. No M is ever guessed.
// 3. The first solution bounds the objective, and so often the variables. If that gives more rows an M, begin again.
// 4. Solve the best point's piece with the integers fixed, which gives exact zeros and the duals.
import type { Answer, Status } from "../model/answer";
import { type Program, relaxed } from "../model/program";
import { objectiveScale } from "../model/tolerance";
import { Monitor } from "../monitor/monitor";
import { judgeRay, noAnswer } from "../proof/judge";
import { objectiveOf, primalViolation, withinBounds } from "../proof/measure";
import { padded } from "../structures/arrays";
import { pieceAt, type Switches } from "../transform/switches";
import { BigM, type Fixings } from "./big-m";
import { betterThan, type Hints, type SolveProgram } from "./hints";

/** After an interruption, the solve of the best point's piece may take this many seconds more. */
const GRACE_SECONDS = 0.1;

export interface SearchLimits {
  readonly monitor: Monitor;
  readonly tolerance: number;
  readonly nodeLimit: number;
}

class SwitchedSearch {
  private best: Float64Array | undefined;
  /** The value of the best point; before there is one, the cutoff. */
  private objective: number;

  constructor(
    private readonly program: Program,
    private readonly switches: Switches,
    private readonly hints: Hints,
    private readonly solve: SolveProgram,
    private readonly limits: SearchLimits,
  ) {
    this.objective = hints.cutoff ?? Infinity;
  }

  run(): Answer {
    const { program, hints } = this;
    const { monitor, nodeLimit } = this.limits;
    const bigM = new BigM(program, this.switches);
    if (hints.start?.every(Number.isFinite)) this.offer(hints.start);
    const root = { fixings: [] as Fixings, bound: -Infinity };
    let open = [root];
    let closedBound = Infinity;
    let stopped: Status | undefined;
    /** How many sides the root had no M for, while no solution was known. */
    let leftOutAtRoot = 0;
    for (let node = open.pop(); node; node = open.pop()) {
      const cutoff = this.best ? betterThan(program, this.objective) : this.objective;
      if (node.bound >= cutoff) {
        closedBound = Math.min(closedBound, node.bound);
        continue;
      }
      if (node !== root && monitor.nodes >= nodeLimit) {
        [stopped, closedBound] = ["iteration-limit", Math.min(closedBound, node.bound)];
        break;
      }
      const { program: branch, leftOut } = bigM.formulate(node.fixings, this.objective);
      if (node === root) leftOutAtRoot = this.best ? 0 : leftOut;
      else monitor.nodes++;
      const answer = this.solve(branch, {
        gap: hints.gap,
        start: node === root && hints.start ? padded(hints.start, branch.cost.length, Number.NaN) : undefined,
        cutoff: cutoff < Infinity ? cutoff : undefined,
        onSolution: (x) => this.offer(x),
      });
      const { status, x, certificate } = answer;
      const bound = Math.max(node.bound, answer.bound);
      const ray = status === "unbounded" ? certificate : undefined;
      const endless = x && ray && this.judgeRay(x, ray);
      if (endless) return endless;
      const holds = x !== undefined && this.offer(x);
      const isBroken = x && (ray || (status === "optimal" && !holds));
      const column = isBroken ? bigM.mostBroken(branch, x, ray) : undefined;
      if (column !== undefined) {
        for (const value of [0, 1]) open.push({ fixings: [...node.fixings, [column, value]], bound });
      } else {
        closedBound = Math.min(closedBound, bound);
        if (isBroken) stopped = "numerical-trouble";
        else if (status !== "optimal" && status !== "infeasible") stopped = status;
        if (stopped) break;
      }
      if (this.best && leftOutAtRoot > 0 && open.length > 0) {
        if (bigM.formulate([], this.objective).leftOut < leftOutAtRoot) {
          root.bound = leastBound(open, closedBound, this.objective);
          [open, closedBound] = [[root], Infinity];
        }
        leftOutAtRoot = 0;
      }
    }
    const bound = leastBound(open, closedBound, this.objective);
    if (!this.best) return { ...noAnswer(stopped ?? "infeasible", "simplex"), bound };
    const point = this.settle(this.best);
    return { ...point, status: stopped ?? "optimal", bound: Math.min(bound, point.objective), method: "simplex" };
  }

  /** Says whether a point meets the switches, and keeps it if it is also the best so far. */
  private offer(point: Float64Array): boolean {
    const own = point.slice(0, this.program.cost.length);
    const piece = pieceAt(this.program, this.switches, own);
    if (primalViolation(piece, own).error > this.limits.tolerance) return false;
    const x = withinBounds(piece, own);
    const objective = objectiveOf(piece, x);
    if (objective < this.objective) {
      [this.best, this.objective] = [x, objective];
      this.hints.onSolution?.(x);
    }
    return true;
  }

  private judgeRay(point: Float64Array, direction: Float64Array): Answer | undefined {
    const [x, ray] = [point, direction].map((vector) => vector.slice(0, this.program.cost.length));
    const piece = pieceAt(this.program, this.switches, x, ray);
    const { tolerance } = this.limits;
    return primalViolation(piece, x).error <= tolerance ? judgeRay(piece, x, ray, tolerance, "simplex") : undefined;
  }

  private settle(best: Float64Array): Pick<Answer, "x" | "y" | "objective"> {
    const { monitor, tolerance } = this.limits;
    const piece = pieceAt(this.program, this.switches, best);
    for (const [j, value] of best.entries()) if (piece.integer?.[j]) piece.min[j] = piece.max[j] = value;
    const timeLimit = GRACE_SECONDS + (monitor.interruption() ? 0 : monitor.remaining);
    const { status, x, y, objective } = this.solve(relaxed(piece), { monitor: new Monitor({ timeLimit }) });
    const found = { x: best, objective: this.objective };
    if (status !== "optimal") return found;
    // The search's own point may be better by its tolerance, and the bound was proven against that one.
    return objective - this.objective > tolerance * objectiveScale(piece, objective)
      ? { ...found, y }
      : { x, y, objective };
  }
}

function leastBound(open: readonly { readonly bound: number }[], ...others: number[]): number {
  return open.reduce((least, { bound }) => Math.min(least, bound), Math.min(...others));
}

/** The programs that it takes are as from `withoutSwitches`, with any tighter bounds and further rows. */
export function enforcingSwitches(solve: SolveProgram, switches: Switches, limits: SearchLimits): SolveProgram {
  return (program, hints) => new SwitchedSearch(program, switches, hints, solve, limits).run();
}
