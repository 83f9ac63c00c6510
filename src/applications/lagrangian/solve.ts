// Lagrangian relaxation. The chosen rows move into the objective with multipliers y, and the rest of the model falls
// into independent blocks. Solving those gives a bound for any y, which is concave in y.
//
// 1. Maximise that bound with `minimize`, for which the blocks give values and subgradients (dual.ts).
// 2. If that ends without a proof, solve the equivalent Dantzig-Wolfe master at vertices.
//
// Geoffrion, "Lagrangean relaxation for integer programming" (1974).
import { checkLinearModel } from "../../check/model";
import { Halt, type Run } from "../../coroutine/run";
import { blocksWithout } from "../../decompose/blocks/find";
import { split } from "../../decompose/blocks/split";
import { groupBlocks, type Pricer } from "../../decompose/dantzig-wolfe/pricing";
import { BlockRelaxation } from "../../decompose/dantzig-wolfe/relaxation";
import { withBlocks } from "../../decompose/dantzig-wolfe/solve";
import { type Reference, resolveAll, resolver } from "../../decompose/references";
import { withRun } from "../../decompose/run";
import type { Model, Summary } from "../../index";
import {
  InputError,
  type MinimizeResult,
  minimize,
  OracleError,
  type SolveOptions,
  type Status,
  solveDecomposed,
} from "../../index";
import { checkOptions, SOLVE_CHECKS } from "../../input/options";
import { checkKeys } from "../../input/values";
import { relativeGap } from "../../model/answer";
import { inSense, relaxed } from "../../model/program";
import { byName } from "../../result/naming";
import { APPLICATION_CHECKS, type ApplicationOptions } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { LagrangianDual } from "./dual";

export interface LagrangianProblem {
  readonly model: Model;
  /** The rows to move into the objective, by name or by index from 0. */
  readonly rows: ArrayLike<Reference>;
}

export interface LagrangianOptions extends ApplicationOptions, Pick<SolveOptions, "relax"> {}

/**
 * `bound` is what the multipliers prove about the model. `objective` is the most that any others could prove, so
 * "optimal" says that the bound is the best one, not that a solution of the model reaches it.
 */
export interface LagrangianResult extends Summary {
  /** The multiplier of each of `rows`, as d bound / d limit. Empty without a bound. */
  readonly y: Float64Array;
  /** `y` by name. */
  readonly duals: Readonly<Record<string, number>>;
  /** The independent problems that the other rows fall into. */
  readonly blocks: number;
}

interface Multipliers {
  readonly status: Status;
  /** By the decomposition's coupling rows. */
  readonly y: Float64Array;
}

async function maximize(pricer: Pricer, series: SolveSeries, { tolerance }: Run): Promise<Multipliers> {
  const dual = new LagrangianDual(pricer, series.monitor);
  const { min, max } = dual;
  const problem = {
    dimension: min.length,
    min,
    max,
    cuts: dual.cuts(),
    evaluate: (y: Float64Array) => dual.evaluate(y),
  };
  // A block that cannot go on ends the search with its own status.
  const halted = (error: unknown): MinimizeResult => {
    if (!(error instanceof OracleError)) throw error;
    const { cause, result } = error;
    if (cause !== undefined && !(cause instanceof Halt)) throw cause;
    // Without a cause, rounding has made the blocks' answers contradict each other.
    return { ...(result as MinimizeResult), status: cause?.status ?? "numerical-trouble" };
  };
  const { status, bound } = await series.run(
    (options) => minimize(problem, options).catch(halted),
    (progress) => ({ objective: -progress.bound, bound: -progress.objective }),
  );
  const isConfirmed = status === "optimal" && relativeGap(-bound, Math.min(-bound, dual.bound)) <= 2 * tolerance;
  if (isConfirmed || series.monitor.interruption()) {
    series.improve(-bound);
    series.prove(dual.bound);
  }
  return { status: status === "optimal" && !isConfirmed ? "numerical-trouble" : status, y: dual.y };
}

/** Rays can leave the multipliers no room, so that centres reach them only in the limit. A vertex meets them exactly. */
async function atVertices(pricer: Pricer, series: SolveSeries, run: Run): Promise<Multipliers> {
  const relaxation = new BlockRelaxation(pricer, groupBlocks(pricer.decomposition), run);
  const { status, objective } = await relaxation.solve({ method: "simplex" });
  series.method = "simplex";
  if (status !== "infeasible" && status !== "unbounded") {
    series.improve(objective);
    series.prove(relaxation.bound);
  }
  const isOpen = status === "optimal" && !series.closed(2 * run.tolerance);
  return { status: isOpen ? "numerical-trouble" : status, y: relaxation.prices };
}

/** The best bound that relaxing these rows gives, with its multipliers. Integer variables stay integer. */
export async function solveLagrangian(
  problem: LagrangianProblem,
  options: LagrangianOptions = {},
): Promise<LagrangianResult> {
  checkKeys("The problem", problem, ["model", "rows"]);
  checkOptions(options, { ...APPLICATION_CHECKS, relax: SOLVE_CHECKS.relax });
  const model = checkLinearModel(problem.model, "Lagrangian relaxation");
  const rows = resolveAll("rows", problem.rows, resolver(model, "row"));
  if (rows.length === 0) throw new InputError("rows must name at least one row to relax");
  if (new Set(rows).size < rows.length) throw new InputError("rows must not name a row twice");

  const series = new SolveSeries(options, model.sense);
  const program = options.relax ? relaxed(model.program) : model.program;
  const blocks = blocksWithout(program, rows);
  const decomposition = split(program, blocks);
  const { status: found, y } = await withRun(options, series.monitor, (run) =>
    withBlocks(decomposition, run, async (pricer) => {
      if (options.method === "simplex") return atVertices(pricer, series, run);
      const central = await maximize(pricer, series, run);
      return central.status === "optimal" || series.monitor.interruption() ? central : atVertices(pricer, series, run);
    }),
  );
  let status = found;
  if (found === "infeasible" || found === "unbounded") {
    // The dual has no optimum, so neither has the model. Which way it fails takes a proof in the model's own terms.
    const whole = { model: problem.model, blocks };
    ({ status } = await series.run((linked) => solveDecomposed(whole, { ...linked, relax: options.relax })));
    if (status === "optimal") status = "numerical-trouble";
    if (status === "infeasible") series.prove(Infinity);
    if (status === "unbounded") series.improve(-Infinity);
  }
  const place = new Map(decomposition.couplingRows.map((row, k) => [row, k]));
  const known = Number.isFinite(series.bound) ? rows : [];
  const multipliers = Float64Array.from(known, (row) => inSense(model.sense, y[place.get(row) ?? -1]));
  const { rowNames } = model;
  const duals = byName(rowNames && rows.map((row) => rowNames[row]), multipliers);
  return { ...series.summary(status), y: multipliers, duals, blocks: blocks.length };
}
