import { InputError } from "../../input/errors";
import { checkOptions, type OptionChecks, SOLVE_CHECKS, type SolveOptions } from "../../input/options";
import {
  checkBoolean,
  checkChoice,
  checkFunction,
  checkKeys,
  finiteNumber,
  isList,
  type Limits,
  limitVector,
  refuse,
} from "../../input/values";
import { integerColumnLoop } from "../../integer/columns/loop";
import { relaxColumns } from "../../integer/columns/relaxation";
import type { NodeQuery, Pairs, RowPair } from "../../integer/columns/restriction";
import type { LimitedColumn } from "../../integer/columns/store";
import type { Coefficients } from "../../model/model";
import { vectorInSense } from "../../model/program";
import type { Priced } from "../../oracles/columns/pricing";
import { summarize } from "../../result/present";
import type { SolverSummary } from "../../result/result";
import { withData } from "./cuts";
import {
  type Awaitable,
  consult,
  type Dialogue,
  ORACLE_CHECKS,
  type OracleOptions,
  openDialogue,
  type PreparedProblem,
} from "./dialogue";
import { readList, type Vector, Vectors } from "./vectors";

export interface Column<Data = unknown> {
  readonly cost: number;
  readonly coefficients: Coefficients;
  /** The most that it may be used: no limit unless given. */
  readonly max?: number;
  /** Anything: it comes back with the column. */
  readonly data?: Data;
}

/** The columns whose cost − duals·coefficients is negative, and a lower bound on the optimum if one is known. */
type Prices<Data = unknown> =
  readonly Column<Data>[] | { readonly columns: readonly Column<Data>[]; readonly bound?: number };

/** Minimise cost·x over rowMin ≤ Ax ≤ rowMax and x ≥ 0, where `price` knows the columns of A. */
export interface ColumnProblem<Data = unknown> {
  /** At least one of the two is an array, whose length is the number of rows. */
  readonly rowMin?: Limits;
  readonly rowMax?: Limits;
  /** Columns to start from. They need not be feasible. With `integer`, their `value`s may give a first solution. */
  readonly columns?: readonly (Column<Data> & { readonly value?: number })[];
  /** Whether the columns' values must be whole numbers. */
  readonly integer?: boolean;
  /** With `integer`: branch on pairs of rows, which `price` must then honour. That proves the optimum. */
  readonly branching?: "pairs";
  /**
   * With `integer`: whether every column that `price` could give has a whole cost, so that bounds can be rounded up.
   */
  readonly wholeCosts?: boolean;
  /** With `integer`, `remaining` says while rounding how much of each row is still needed. Heeding it is optional. */
  readonly price: (duals: Float64Array, remaining: Float64Array | undefined, pairs: Pairs) => Awaitable<Prices<Data>>;
}

export interface ColumnOptions extends OracleOptions, Pick<SolveOptions, "method" | "gap" | "relax"> {}

export interface ColumnResult<Data = unknown> extends SolverSummary {
  /** The columns in use. When unbounded, also those of the ray. */
  readonly columns: (Column<Data> & { readonly value: number })[];
  /** The duals that gave `bound`. */
  readonly y: Float64Array;
  /** When infeasible, a multiplier for each row. When unbounded, a ray, with an entry for each of `columns`. */
  readonly certificate?: Float64Array;
}

interface CheckedColumn<Data> extends LimitedColumn, Vector {
  /** The `max` that the user gave, which for whole values may be above the one that counts. */
  readonly given?: number | undefined;
  readonly data: Data | undefined;
}

const PROBLEM_KEYS = ["rowMin", "rowMax", "columns", "integer", "wholeCosts"];
const COLUMN_KEYS = ["cost", "coefficients", "max", "data", "value"];
const { method, gap, relax } = SOLVE_CHECKS;
const COLUMN_CHECKS: OptionChecks<ColumnOptions> = { ...ORACLE_CHECKS, method, gap, relax };
/**
 * A user's pricer knows nothing of certificates of infeasibility, so it gets one as huge duals, beside which costs
 * hardly count. They are first this many times the largest cost seen, which still lets costs break ties.
 */
const FARKAS_SCALE = 1e12;
/** Before "infeasible" is claimed, the pricer is asked again at this scale, where no cost can hide a column. */
const LAST_FARKAS_SCALE = 1e30;

function prepareColumns<Data>(
  problem: Omit<ColumnProblem<Data>, "price">,
  options: ColumnOptions,
): PreparedProblem<NodeQuery, Priced<CheckedColumn<Data>>, ColumnResult<Data>> {
  checkOptions(options, COLUMN_CHECKS);
  const rows = ([problem.rowMin, problem.rowMax] as unknown[]).find(isList)?.length;
  if (rows === undefined) throw new InputError("rowMin or rowMax must be an array, to give the number of rows");
  const { integer = false, branching, wholeCosts } = problem;
  checkBoolean("integer", integer);
  if (branching !== undefined) checkChoice("branching", branching, ["pairs"]);
  if (branching && !integer) throw new InputError("branching needs integer: true");
  if (wholeCosts !== undefined) checkBoolean("wholeCosts", wholeCosts);
  const isInteger = integer && !options.relax;
  const vectors = new Vectors(rows);
  let largestCost = 1;
  const readColumn = (place: string, given: unknown): CheckedColumn<Data> => {
    checkKeys(place, given, COLUMN_KEYS);
    const { cost, coefficients, max = Infinity, data } = given as Column<Data>;
    largestCost = Math.max(largestCost, Math.abs(finiteNumber(`${place}.cost`, cost)));
    const { index, value, dense } = vectors.read(`${place}.coefficients`, coefficients);
    if (wholeCosts && !Number.isInteger(cost)) refuse(`${place}.cost`, "a whole number, as wholeCosts says", cost);
    if (max === Infinity) return { index, value, dense, cost, data };
    if (finiteNumber(`${place}.max`, max) < 0) refuse(`${place}.max`, "a number, 0 or more", max);
    const label = typeof data === "string" || typeof data === "number" ? String(data) : undefined;
    return { index, value, dense, cost, data, max: isInteger ? Math.floor(max) : max, given: max, label };
  };
  const program = {
    rowMin: limitVector("rowMin", problem.rowMin, rows, -Infinity),
    rowMax: limitVector("rowMax", problem.rowMax, rows, Infinity),
    columns: readList("columns", problem.columns ?? [], readColumn),
  };
  const start = new Map<CheckedColumn<Data>, number>();
  problem.columns?.forEach(({ value = 0 }, j) => {
    if (value > 0) start.set(program.columns[j], value);
  });
  const readPrices = (reply: unknown): Priced<CheckedColumn<Data>> => {
    if (typeof reply !== "object" || reply === null || isList(reply)) {
      return { columns: readList("price()", reply, readColumn) };
    }
    checkKeys("price()", reply, ["columns", "bound"]);
    const { columns, bound = -Infinity } = reply as { columns?: unknown; bound?: unknown };
    return {
      columns: readList("price().columns", columns, readColumn),
      bound: bound === -Infinity ? bound : finiteNumber("price().bound", bound),
    };
  };
  /** The certificate that has been priced at the first scale. */
  let tried: Float64Array | undefined;
  return {
    show({ y, farkas }) {
      const scale = largestCost * (y === tried ? LAST_FARKAS_SCALE : FARKAS_SCALE);
      return farkas ? y.map((value) => scale * value) : y.slice();
    },
    read(reply, { y, farkas }) {
      const priced = readPrices(reply);
      if (!farkas || y === tried) return priced;
      tried = y;
      return { ...priced, partial: true };
    },
    *loop(run) {
      const { gap, method } = options;
      const answer = isInteger
        ? yield* integerColumnLoop(program, run, { gap, method, pairs: branching === "pairs", wholeCosts, start })
        : yield* relaxColumns(program, run, method);
      const { x, y = new Float64Array(0), columns, certificate, fault } = answer;
      const ray = answer.status === "unbounded" ? certificate : undefined;
      const used = x ? Array.from(columns.keys()).filter((j) => x[j] > 0 || ray?.[j]) : [];
      const result = {
        ...summarize(answer, "min", run.monitor, run.workspace.backend),
        columns: used.map((j) => {
          const { cost, data, given } = columns[j];
          const limit = given !== undefined && { max: given };
          return withData(
            { cost, coefficients: vectors.write(columns[j]), ...limit, value: Math.max(0, x?.[j] ?? 0) },
            data,
          );
        }),
        y: vectorInSense("min", y),
        ...(certificate && { certificate: ray ? Float64Array.from(used, (j) => ray[j]) : certificate }),
      };
      return { result, fault };
    },
  };
}

const copyOf = (pairs: readonly RowPair[] = []): RowPair[] => pairs.map(([r, s]) => [r, s]);

/** Solves a linear program with too many columns to list. */
export async function generateColumns<Data = unknown>(
  problem: ColumnProblem<Data>,
  options: ColumnOptions = {},
): Promise<ColumnResult<Data>> {
  checkKeys("The problem", problem, [...PROBLEM_KEYS, "branching", "price"]);
  checkFunction("price", problem.price);
  return consult(prepareColumns(problem, options), options, (duals, { remaining, pairs }) =>
    problem.price(duals, remaining?.slice(), { together: copyOf(pairs?.together), apart: copyOf(pairs?.apart) }),
  );
}

/** `generateColumns` for a caller who owns the loop. */
export function createColumnGenerator<Data = unknown>(
  problem: Omit<ColumnProblem<Data>, "price" | "branching">,
  options: ColumnOptions = {},
): Dialogue<Prices<Data>, ColumnResult<Data>> {
  checkKeys("The problem", problem, PROBLEM_KEYS);
  return openDialogue(prepareColumns(problem, options), options);
}
