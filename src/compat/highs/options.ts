// HiGHS's options: their names, types, defaults and ranges. run.ts reads those that have an effect.
import { InputError } from "../../input/errors";
import { describe, suggestion } from "../../input/values";
import type { OptionDescriptor, OptionType, OptionValue } from "./types";

/** The largest of HiGHS's integers. As a limit, it is none. */
export const MOST = 2 ** 31 - 1;

interface Definition extends Omit<OptionDescriptor, "name" | "current"> {
  readonly choices?: readonly string[];
}

const flag = (value: boolean): Definition => ({ type: "boolean", default: value });
const whole = (value: number, minimum = 0, maximum = MOST): Definition => ({
  type: "integer",
  default: value,
  minimum,
  maximum,
});
const real = (value: number, minimum = 0, maximum = Infinity): Definition => ({
  type: "double",
  default: value,
  minimum,
  maximum,
});
const word = (value: string, ...others: string[]): Definition => ({
  type: "string",
  default: value,
  choices: others.length > 0 ? [value, ...others] : undefined,
});

/** Names that share a definition, with spaces between them. */
const GROUPS: readonly (readonly [string, Definition])[] = [
  ["presolve parallel", word("choose", "on", "off")],
  ["solver", word("choose", "simplex", "ipm", "ipx", "hipo", "pdlp", "hipdlp", "qpasm")],
  ["run_crossover", word("on", "off", "choose")],
  ["ranging", word("off", "on")],
  ["mip_lp_solver mip_ipm_solver hipo_system hipo_ordering", word("choose")],
  ["icrash_strategy", word("ICA")],
  ["time_limit iis_time_limit", real(Infinity)],
  ["infinite_cost infinite_bound", real(1e20, 1e15)],
  ["small_matrix_value", real(1e-9, 1e-12)],
  ["large_matrix_value", real(1e15, 1)],
  [
    "kkt_tolerance primal_feasibility_tolerance dual_feasibility_tolerance primal_residual_tolerance",
    real(1e-7, 1e-10),
  ],
  ["dual_residual_tolerance optimality_tolerance pdlp_optimality_tolerance", real(1e-7, 1e-10)],
  ["mip_feasibility_tolerance", real(1e-6, 1e-10)],
  ["ipm_optimality_tolerance", real(1e-8, 1e-12)],
  ["objective_bound", real(Infinity, -Infinity)],
  ["objective_target", real(-Infinity, -Infinity)],
  ["mip_rel_gap", real(1e-4)],
  ["mip_abs_gap", real(1e-6)],
  ["mip_heuristic_effort", real(0.05, 0, 1)],
  ["mip_min_logging_interval", real(5)],
  ["qp_regularization_value", real(1e-7)],
  ["icrash_starting_weight", real(1e-3, 1e-10, 1e50)],
  ["simplex_iteration_limit ipm_iteration_limit pdlp_iteration_limit qp_iteration_limit", whole(MOST)],
  ["mip_max_nodes mip_max_stall_nodes mip_max_leaves", whole(MOST)],
  ["mip_max_improving_sols", whole(MOST, 1)],
  ["random_seed threads", whole(0)],
  ["user_objective_scale user_bound_scale", whole(0, -MOST)],
  ["highs_debug_level", whole(0, 0, 3)],
  ["highs_analysis_level", whole(0, 0, 511)],
  ["simplex_strategy", whole(1, 0, 4)],
  ["simplex_scale_strategy", whole(2, 0, 4)],
  ["simplex_crash_strategy", whole(0, 0, 9)],
  ["simplex_dual_edge_weight_strategy simplex_primal_edge_weight_strategy", whole(-1, -1, 2)],
  ["simplex_update_limit", whole(5000)],
  ["write_solution_style", whole(0, -1, 4)],
  ["glpsol_cost_row_location", whole(0, -2)],
  ["icrash_iterations", whole(30, 0, 200)],
  ["icrash_approx_iter", whole(50, 0, 100)],
  ["mip_max_start_nodes", whole(500)],
  ["mip_lifting_for_probing", whole(-1, -1)],
  ["mip_lp_age_limit", whole(10, 0, 32767)],
  ["mip_pool_age_limit", whole(30, 0, 1000)],
  ["mip_pool_soft_limit", whole(10_000, 1)],
  ["mip_pscost_minreliable", whole(8)],
  ["mip_report_level pdlp_cupdlpc_restart_method", whole(1, 0, 2)],
  ["hipo_block_size", whole(128)],
  ["pdlp_scaling_mode", whole(5, 0, 7)],
  ["pdlp_ruiz_iterations", whole(10)],
  ["pdlp_restart_strategy", whole(2, 0, 3)],
  ["pdlp_step_size_strategy", whole(1, 0, 3)],
  ["qp_nullspace_limit", whole(4000)],
  ["iis_strategy", whole(0, 0, 31)],
  ["output_flag log_to_console blend_multi_objectives mip_detect_symmetry mip_allow_restart", flag(true)],
  ["mip_heuristic_run_feasibility_jump mip_heuristic_run_rins mip_heuristic_run_rens", flag(true)],
  ["mip_heuristic_run_root_reduced_cost mip_allow_cut_separation_at_nodes", flag(true)],
  ["timeless_log icrash icrash_dualize icrash_exact icrash_breakpoints qp_allow_hot_start", flag(false)],
  ["mip_improving_solution_save mip_improving_solution_report_sparse mip_root_presolve_only", flag(false)],
  ["mip_heuristic_run_zi_round mip_heuristic_run_shifting", flag(false)],
];

/** HiGHS does not list its advanced options. Of those, only this one has an effect. */
const UNLISTED: Readonly<Record<string, Definition>> = { solve_relaxation: flag(false) };
/** The others steer its algorithms, or name files in a file system that no program can reach. */
const ADVANCED = [
  /_(file|image|threshold|multiplier|scale_factor|concurrency|parallelism|cleanup_level|reduction_limit)$/,
  /^(simplex_(permute|price|dualize|unscaled_solution)|ipx_dualize)_strategy$|^simplex_initial_condition_/,
  /^presolve_(rule_(off|test|logging)|remove_slacks|substitution_maxfillin)$|centring|^less_infeasible_DSE_/,
  /^(factor_pivot|start_crossover|dual_simplex_pivot_growth|\w+_error)_tolerance$/,
  /^(log_(dev_level|githash)|keep_n_rows|use_(warm_start|implied_bounds_from_presolve|original_HFactor_logic))$/,
  /^(user_cost_scale|cost_scale_factor|hipo_parallel_type|mps_parser_type_free|allow_unbounded_or_infeasible)$/,
  /^(no_unnecessary_rebuild_refactor|lp_presolve_requires_basis_postsolve)$/,
];

const DEFINITIONS = new Map(
  GROUPS.flatMap(([names, definition]) => names.split(" ").map((name) => [name, definition] as const)),
);

/** HiGHS reads any option from a string, too. Undefined for a value that the option cannot have. */
function parse(given: unknown, { type, minimum = 0, maximum = 0, choices }: Definition): OptionValue | undefined {
  const text = String(given).trim().toLowerCase();
  if (type === "boolean") return /^(t|true|on|1)$/.test(text) || (/^(f|false|off|0)$/.test(text) ? false : undefined);
  if (type === "string") return choices ? choices.find((choice) => choice === text) : String(given);
  const number = text === "" ? Number.NaN : Number(text.replace(/inf(inity)?$/, "Infinity"));
  const value = type === "integer" ? Math.min(number, MOST) : number;
  return value >= minimum && value <= maximum && (type === "double" || Number.isInteger(value)) ? value : undefined;
}

function expectation({ type, minimum, maximum, choices }: Definition): string {
  if (choices) return choices.map(describe).join(" or ");
  return type === "boolean"
    ? "true or false"
    : `${type === "integer" ? "an integer" : "a number"} from ${minimum} to ${maximum}`;
}

export class Options {
  private readonly given = new Map<string, OptionValue>();

  static names(): string[] {
    return [...DEFINITIONS.keys()];
  }

  set(name: string, given: unknown): void {
    const definition = this.definitionOf(name, given);
    const value = parse(given, definition);
    if (value === undefined) {
      throw new InputError(
        `Unable to set option '${name}': it must be ${expectation(definition)}, but is ${describe(given)}`,
      );
    }
    this.given.set(name, value);
  }

  /** The value, if it has been set. */
  chosen<T extends OptionValue>(name: string): T | undefined {
    return this.given.get(name) as T | undefined;
  }

  get<T extends OptionValue>(name: string): T {
    return this.chosen<T>(name) ?? (this.definitionOf(name).default as T);
  }

  describe(name: string): OptionDescriptor {
    const { choices, ...definition } = this.definitionOf(name);
    return { name, current: this.get(name), ...definition };
  }

  type(name: string): OptionType {
    return this.definitionOf(name).type;
  }

  reset(): void {
    this.given.clear();
  }

  /** Lines of the form "name = value". */
  read(text: string): void {
    for (const line of text.split(/\r?\n/)) {
      if (/^\s*(#|$)/.test(line)) continue;
      const [, name, value] = /^\s*(\w+)\s*=\s*"?(.*?)"?\s*$/.exec(line) ?? [];
      if (name === undefined) throw new InputError(`An option's line must be "name = value", but is ${describe(line)}`);
      this.set(name, value);
    }
  }

  /** The text that `read` takes. */
  write(names: readonly string[]): string {
    return names.map((name) => `${name} = ${String(this.get(name)).replace("Infinity", "inf")}\n`).join("");
  }

  private definitionOf(name: string, given = this.given.get(name) as unknown): Definition {
    const known = DEFINITIONS.get(name) ?? (Object.hasOwn(UNLISTED, name) ? UNLISTED[name] : undefined);
    if (known) return known;
    if (!ADVANCED.some((pattern) => pattern.test(name))) {
      throw new InputError(
        `Unable to set option '${name}': HiGHS has no such option.${suggestion(name, DEFINITIONS.keys())}`,
      );
    }
    return typeof given === "boolean" ? flag(false) : typeof given === "number" ? real(0, -Infinity) : word("");
  }
}
