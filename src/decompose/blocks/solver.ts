// One block, solved again and again for new costs by the fastest method that its form allows.
import type { Region } from "../../cuts/region";
import { IntegerBlockSolver } from "../../integer/block-solver";
import { putLp } from "../../kernel/transfer";
import type { Workspace } from "../../kernel/workspace";
import type { Answer } from "../../model/answer";
import type { Program } from "../../model/program";
import { dot } from "../../model/sparse";
import type { Monitor } from "../../monitor/monitor";
import { hasCrossedLimits } from "../../proof/certificates";
import { judgePoint, noAnswer } from "../../proof/judge";
import { SimplexSolver } from "../../simplex/solver";
import { packKnapsack } from "../knapsack";
import { SUBPROBLEM_TOLERANCE } from "../tolerances";
import { NetworkSolver } from "./network";

/** The knapsack's work grows with its capacity, so larger ones go to branch and bound. */
const LARGEST_KNAPSACK = 1e5;

export interface BlockRequest {
  readonly cost: Float64Array;
  /** Tighter than the block's own. */
  readonly bounds: Region | undefined;
  /** An integer block may answer "infeasible", with this as its bound, when no point is below it. */
  readonly cutoff: number;
  readonly wantsDuals: boolean;
  /** Whether the bound will serve as a proof, so that the simplex's word is not enough. */
  readonly checked: boolean;
  /** Gets the points that an integer search meets on its way. */
  readonly onPoint: (x: Float64Array) => void;
}

function optimum(cost: Float64Array, x: Float64Array, y?: Float64Array): Answer {
  const objective = dot(cost, x);
  return { status: "optimal", objective, bound: objective, x, y, method: "simplex" };
}

/** The answer for a block that is one inequality over integers with whole coefficients, and otherwise nothing. */
function solveAsKnapsack(program: Program, monitor: Monitor): Answer | undefined {
  const { matrix, rowMin, rowMax, integer, cost, min, max } = program;
  const { rows, cols, value } = matrix;
  if (rows !== 1 || Number.isFinite(rowMin[0]) === Number.isFinite(rowMax[0])) return undefined;
  const side = Number.isFinite(rowMax[0]) ? 1 : -1;
  const x = new Float64Array(cols);
  const profit: number[] = [];
  const weight: number[] = [];
  const limit: number[] = [];
  let capacity = side > 0 ? rowMax[0] : -rowMin[0];
  // Each variable starts from the bound where it uses least of the row, and moves away from it by whole steps.
  for (let j = 0; j < cols; j++) {
    const entry = side * value[j];
    x[j] = entry > 0 ? Math.ceil(min[j]) : Math.floor(max[j]);
    limit.push(Math.floor(max[j]) - Math.ceil(min[j]));
    if (!integer?.[j] || !Number.isInteger(entry) || limit[j] < 0) return undefined;
    capacity -= entry * x[j];
    if (!Number.isSafeInteger(entry * x[j]) || Math.abs(capacity) > Number.MAX_SAFE_INTEGER) return undefined;
    profit.push(-Math.sign(entry) * cost[j]);
    weight.push(Math.abs(entry));
  }
  if (!(capacity >= 0 && capacity <= LARGEST_KNAPSACK)) return undefined;
  const steps = packKnapsack(profit, weight, limit, Math.floor(capacity + SUBPROBLEM_TOLERANCE), () =>
    monitor.interruption(),
  );
  const stopped = monitor.interruption();
  if (stopped) return noAnswer(stopped, "simplex");
  for (let j = 0; j < cols; j++) x[j] += side * Math.sign(value[j]) * steps[j];
  return optimum(cost, x);
}

export class BlockSolver {
  private network: NetworkSolver | undefined;
  private simplex: SimplexSolver | undefined;
  private search: IntegerBlockSolver | undefined;
  /** The bounds that the simplex has. */
  private bounds: Region;
  private readonly x: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly program: Program,
  ) {
    this.network = hasCrossedLimits(program) ? undefined : NetworkSolver.for(workspace, program);
    this.bounds = program;
    this.x = new Float64Array(program.matrix.cols);
  }

  /** The answer's x is good until the next call. */
  solve(request: BlockRequest, monitor: Monitor): Answer {
    const flow = request.bounds ? undefined : this.solveNetwork(request, monitor);
    if (flow) return flow;
    const { min, max } = request.bounds ?? this.program;
    const program = { ...this.program, cost: request.cost, min, max };
    if (!program.integer) return this.solveLinear(program, request.wantsDuals || request.checked, monitor);
    return solveAsKnapsack(program, monitor) ?? this.solveInteger(program, request, monitor);
  }

  private solveNetwork({ cost, wantsDuals, checked }: BlockRequest, monitor: Monitor): Answer | undefined {
    const { network, x } = this;
    if (!network?.solve(cost, x, monitor)) return undefined;
    if (this.program.integer?.some((flag, j) => flag && !Number.isInteger(x[j]))) return undefined;
    if (!checked) return optimum(cost, x, wantsDuals ? network.y() : undefined);
    const point = { x, y: network.y() };
    const answer = judgePoint({ ...this.program, cost }, point, SUBPROBLEM_TOLERANCE, "simplex", "numerical-trouble");
    return answer.status === "optimal" ? answer : undefined;
  }

  private solveLinear(program: Program, checked: boolean, monitor: Monitor): Answer {
    const { workspace, bounds } = this;
    const { cost, min, max } = program;
    if (!this.simplex) {
      this.simplex = new SimplexSolver(workspace, putLp(workspace, program));
      this.simplex.setTolerance(SUBPROBLEM_TOLERANCE);
    }
    const { simplex } = this;
    simplex.setCosts(cost);
    for (let j = 0; (min !== bounds.min || max !== bounds.max) && j < cost.length; j++) {
      if (min[j] !== bounds.min[j] || max[j] !== bounds.max[j]) simplex.setBounds(j, min[j], max[j]);
    }
    this.bounds = program;
    const outcome = hasCrossedLimits(program) ? "infeasible" : simplex.run(monitor);
    if (outcome === "time-limit" || outcome === "aborted") return noAnswer(outcome, "simplex");
    if (outcome === "optimal" && !checked) return optimum(cost, simplex.x());
    return simplex.prove(program, SUBPROBLEM_TOLERANCE, monitor);
  }

  private solveInteger({ cost, min, max }: Program, { cutoff, onPoint }: BlockRequest, monitor: Monitor): Answer {
    this.search ??= new IntegerBlockSolver(this.program, this.workspace, SUBPROBLEM_TOLERANCE);
    return this.search.solve(monitor, { cost, min, max, cutoff, onSolution: onPoint });
  }
}
