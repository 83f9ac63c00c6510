import { InputError } from "../model/errors";
import { checkChoice, checkObject, finiteNumber } from "../model/input";
import { type SolveOptions, WRITTEN_TOLERANCE } from "../model/options";

/** The options that have an effect. Those that only steer HiGHS's algorithms or its log are accepted too. */
export interface HighsOptions {
  /** Seconds. */
  readonly time_limit?: number;
  readonly solver?: "choose" | "simplex" | "ipm" | "ipx" | "hipo" | "pdlp" | "hipdlp" | "qpasm";
  readonly solve_relaxation?: boolean;
  readonly mip_rel_gap?: number;
  readonly threads?: number;
  readonly primal_feasibility_tolerance?: number;
  readonly dual_feasibility_tolerance?: number;
  readonly mip_feasibility_tolerance?: number;
  readonly ipm_optimality_tolerance?: number;
  readonly [option: string]: string | number | boolean | undefined;
}

const METHODS = {
  choose: "auto",
  simplex: "simplex",
  ipm: "interior",
  ipx: "interior",
  hipo: "interior",
  pdlp: "auto",
  hipdlp: "auto",
  qpasm: "auto",
} as const;

const HONOURED = /^(time_limit|solver|solve_relaxation|mip_rel_gap|threads)$/;
const TOLERANCE = /^((primal|dual|mip)_feasibility|(primal|dual)_residual|(ipm_|pdlp_)?optimality|kkt)_tolerance$/;
/** These change HiGHS's route or its log, or let it stop earlier at an answer that the exact one also satisfies. */
const WITHOUT_EFFECT = [
  /^(presolve|parallel|run_crossover|ranging|random_seed|output_flag|iis_strategy|write_solution_style)$/,
  /^(glpsol_cost_row_location|log_(to_console|dev_level)|highs_(debug|analysis)_level|user_\w+_scale|icrash\w*)$/,
  /^simplex_(\w*strategy|update_limit|m(in|ax)_concurrency)$/,
  /^(pdlp_(scaling_mode|restart_strategy|cupdlpc_restart_method)|qp_\w+_limit)$/,
  /^mip_(abs_gap|detect_symmetry|allow_restart|max_start_nodes|report_level|pscost_minreliable)$/,
  /^mip_(heuristic_\w+|improving_solution_(save|report_sparse)|(lp|pool)_\w+_limit|min_\w+)$/,
];
const COUNT_LIMIT = /^((simplex|ipm|pdlp)_iteration_limit|mip_max_(nodes|stall_nodes|leaves|improving_sols))$/;
const NO_COUNT_LIMIT = 2 ** 31 - 1;
/** These would change the answer, at any value but HiGHS's default. */
const DEFAULTS = new Map<string, unknown>([
  ["objective_bound", Infinity],
  ["objective_target", -Infinity],
  ["infinite_cost", 1e20],
  ["infinite_bound", 1e20],
  ["small_matrix_value", 1e-9],
  ["large_matrix_value", 1e15],
]);

function changesNothing(name: string, value: unknown): boolean {
  if (COUNT_LIMIT.test(name)) return Number(value) >= NO_COUNT_LIMIT;
  if (name.endsWith("_file")) return !value;
  return DEFAULTS.get(name) === value || WITHOUT_EFFECT.some((pattern) => pattern.test(name));
}

export function toSolveOptions(options: HighsOptions): SolveOptions {
  checkObject("options", options);
  let tolerance = WRITTEN_TOLERANCE;
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || HONOURED.test(name) || changesNothing(name, value)) continue;
    if (!TOLERANCE.test(name)) throw new InputError(`Unable to set option '${name}': dikin/highs does not support it`);
    tolerance = Math.min(tolerance, finiteNumber(name, value));
  }
  const { solver = "choose", time_limit, solve_relaxation, mip_rel_gap, threads } = options;
  checkChoice("solver", solver, Object.keys(METHODS));
  return {
    method: METHODS[solver],
    timeLimit: time_limit,
    relax: solve_relaxation,
    gap: mip_rel_gap,
    threads: threads || undefined,
    tolerance,
  };
}
