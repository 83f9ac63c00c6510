// One solve under HiGHS's options, with its log and its callbacks.
import { type Progress, type SolveOptions, WRITTEN_TOLERANCE } from "../../input/options";
import type { Result } from "../../result/result";
import { withinBounds } from "../loose";
import { CONSTANTS, STATUS_WORDS } from "./constants";
import { MOST, Options } from "./options";
import type { CallbackData, CallbackType, ModelStatusCode } from "./types";

const { modelStatus, callbackType } = CONSTANTS;
const TOLERANCES = Options.names().filter((name) => name.endsWith("_tolerance"));
const INFO_LOG = 1;

export interface Runnable {
  readonly kind: "LP" | "QP" | "MIP";
  readonly sense: "min" | "max";
  readonly rows: number;
  readonly min: ArrayLike<number>;
  readonly max: ArrayLike<number>;
  solve(options: SolveOptions): Result;
}

export interface Listeners {
  readonly print?: ((line: string) => void) | undefined;
  /** Absent when nobody listens. It says whether the listener has asked to stop. */
  emit?(type: CallbackType, message: string, data: CallbackData): boolean;
}

export interface Outcome {
  readonly status: ModelStatusCode;
  /** With `x` inside its bounds, as HiGHS has it. */
  readonly result: Result;
}

function limitsOf({ kind }: Runnable, options: Options): SolveOptions {
  const count = (name: string): number => {
    const value = options.get<number>(name);
    return value < MOST ? value : Infinity;
  };
  const solver = options.get<string>("solver");
  const isInterior = /^(ipm|ipx|hipo)$/.test(solver);
  const relax = options.get<boolean>("solve_relaxation");
  const common = {
    relax,
    timeLimit: options.chosen<number>("time_limit"),
    threads: options.chosen<number>("threads") || undefined,
    tolerance: Math.min(WRITTEN_TOLERANCE, ...TOLERANCES.map((name) => options.chosen<number>(name) ?? Infinity)),
  };
  if (kind === "MIP" && !relax) {
    const target = options.get<number>("objective_target");
    return {
      ...common,
      gap: options.chosen<number>("mip_rel_gap"),
      // A binary tree with k leaves has 2k − 1 nodes.
      nodeLimit: Math.min(count("mip_max_nodes"), Math.max(0, 2 * count("mip_max_leaves") - 1)),
      target: target > -Infinity ? target : undefined,
    };
  }
  const name = kind === "QP" ? "qp" : isInterior ? "ipm" : "simplex";
  // At a limit of 0, HiGHS still solves what needs no iteration. PDLP's iterations have no counterpart here.
  const iterationLimit = solver.endsWith("pdlp") ? Infinity : Math.max(1, count(`${name}_iteration_limit`));
  const isSimplex = solver === "simplex" || (name === "simplex" && iterationLimit < Infinity);
  return { ...common, iterationLimit, method: isInterior ? "interior" : isSimplex ? "simplex" : "auto" };
}

function statusOf({ status }: Result, isSearch: boolean): ModelStatusCode {
  const codes = {
    optimal: modelStatus.optimal,
    infeasible: modelStatus.infeasible,
    unbounded: modelStatus.unbounded,
    feasible: modelStatus.objectiveTarget,
    "time-limit": modelStatus.timeLimit,
    "iteration-limit": isSearch ? modelStatus.solutionLimit : modelStatus.iterationLimit,
    aborted: modelStatus.interrupted,
    "numerical-trouble": modelStatus.solveError,
  };
  return codes[status];
}

function searchData({ objective, bound, gap, nodes, pivots, seconds }: Progress): CallbackData {
  return {
    running_time: seconds,
    objective_function_value: objective,
    mip_node_count: BigInt(nodes),
    mip_total_lp_iterations: BigInt(pivots),
    mip_primal_bound: objective,
    mip_dual_bound: bound,
    mip_gap: gap,
  };
}

/** Tells the listeners how a solve goes, and hears when they want it stopped. */
class Reporter {
  aborted = false;
  solutions = 0;
  private latest: Progress;
  private loggedAt = 0;
  private readonly print: Listeners["print"];

  constructor(
    private readonly model: Runnable,
    private readonly options: Options,
    private readonly listeners: Listeners,
    private readonly isSearch: boolean,
  ) {
    const worst = model.sense === "min" ? Infinity : -Infinity;
    this.latest = {
      objective: worst,
      bound: -worst,
      gap: Infinity,
      oracleCalls: 0,
      newtonSteps: 0,
      pivots: 0,
      nodes: 0,
      seconds: 0,
    };
    // HiGHS writes to the console unless it is told not to. We do so only when told to.
    const isAsked = options.chosen("output_flag") === true || options.chosen("log_to_console") === true;
    this.print = options.get("log_to_console") ? (listeners.print ?? (isAsked ? console.log : undefined)) : undefined;
  }

  get isHeard(): boolean {
    return this.listeners.emit !== undefined || (this.print !== undefined && this.options.get<boolean>("output_flag"));
  }

  start(method: SolveOptions["method"]): void {
    const { kind, rows, min } = this.model;
    this.log("Running dikin in place of HiGHS", `${kind} has ${rows} rows; ${min.length} cols`);
    this.offerStop(this.latest, method === "interior");
  }

  progress(progress: Progress): void {
    const isInterior = progress.newtonSteps > this.latest.newtonSteps;
    this.latest = progress;
    if (progress.seconds >= this.loggedAt + this.options.get<number>("mip_min_logging_interval")) this.logProgress();
    this.offerStop(progress, isInterior);
  }

  solution(objective: number, x: Float64Array): void {
    const { bound } = this.latest;
    this.latest = { ...this.latest, objective, gap: Math.abs(objective - bound) / Math.max(1, Math.abs(objective)) };
    for (const type of [callbackType.mipSolution, callbackType.mipImprovingSolution]) {
      this.listeners.emit?.(type, "Improving solution", { ...searchData(this.latest), mip_solution: x.slice() });
    }
    this.logProgress();
    this.offerStop(this.latest, false);
  }

  end({ status, result }: Outcome): void {
    this.latest = result;
    if (this.isSearch) this.logProgress();
    const field = (name: string, value: unknown): string => `${name.padEnd(20)}: ${value}`;
    this.log(
      field(
        "Model status",
        STATUS_WORDS[status as number] ?? (this.aborted ? "Interrupted by user" : "Solution limit reached"),
      ),
      field("Simplex   iterations", result.pivots),
      ...(Number.isFinite(result.objective) ? [field("Objective value", result.objective.toExponential(10))] : []),
      field("Run time", result.seconds.toFixed(2)),
    );
  }

  private offerStop(progress: Progress, isInterior: boolean): void {
    const [type, data]: [CallbackType, CallbackData] = this.isSearch
      ? [callbackType.mipInterrupt, searchData(progress)]
      : isInterior
        ? [callbackType.ipmInterrupt, { ipm_iteration_count: progress.newtonSteps }]
        : [callbackType.simplexInterrupt, { simplex_iteration_count: progress.pivots }];
    if (this.listeners.emit?.(type, "", data)) this.aborted = true;
  }

  private logProgress(): void {
    const { objective, bound, nodes, pivots, seconds } = this.latest;
    this.loggedAt = seconds;
    this.log(`${nodes} nodes; ${pivots} pivots; bound ${bound}; best ${objective}; ${seconds.toFixed(1)}s`);
    if (this.isSearch) this.listeners.emit?.(callbackType.mipLogging, "MIP logging", searchData(this.latest));
  }

  private log(...lines: string[]): void {
    for (const line of this.options.get("output_flag") ? lines : []) {
      this.print?.(line);
      this.listeners.emit?.(callbackType.logging, `${line}\n`, { log_type: INFO_LOG });
    }
  }
}

export function run(model: Runnable, options: Options, listeners: Listeners): Outcome {
  const limits = limitsOf(model, options);
  const isSearch = model.kind === "MIP" && !limits.relax;
  const reporter = new Reporter(model, options, listeners, isSearch);
  const mostSolutions = options.get<number>("mip_max_improving_sols");
  const hooks: SolveOptions = {
    signal: reporter,
    onProgress: (progress) => reporter.progress(progress),
    onSolution({ objective, x }) {
      reporter.solution(objective, withinBounds(x, model));
      return ++reporter.solutions < mostSolutions;
    },
  };
  reporter.start(limits.method);
  const solved = model.solve(reporter.isHeard || mostSolutions < MOST ? { ...limits, ...hooks } : limits);

  let status = statusOf(solved, isSearch);
  if (status === modelStatus.interrupted && !reporter.aborted) status = modelStatus.solutionLimit;
  // HiGHS holds `objective_bound` against the objective as it minimises it, and calls a model that misses it infeasible.
  const proven = model.sense === "min" ? solved.bound : -solved.bound;
  if (isSearch && status === modelStatus.optimal && proven > options.get<number>("objective_bound"))
    status = modelStatus.infeasible;
  const outcome = {
    status,
    result: Object.assign(solved, { x: Number.isFinite(solved.objective) ? withinBounds(solved.x, model) : solved.x }),
  };
  reporter.end(outcome);
  return outcome;
}
