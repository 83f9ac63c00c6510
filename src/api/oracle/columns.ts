import { columnLoop } from "../../cutting/columns";
import type { MasterColumn } from "../../cutting/cut";
import type { Priced, PriceQuery } from "../../cutting/pricing";
import { integerColumnLoop } from "../../integer/column-loop";
import { InputError } from "../../model/errors";
import {
  checkBoolean,
  checkFunction,
  checkKeys,
  finiteNumber,
  isList,
  type Limits,
  limitVector,
} from "../../model/input";
import type { Coefficients } from "../../model/model";
import { checkOptions, type OptionChecks, SOLVE_CHECKS, type SolveOptions } from "../../model/options";
import { vectorInSense } from "../../model/program";
import { type Summary, summarize } from "../../model/result";
import { withData } from "./cuts";
import {
  type Awaitable,
  consult,
  type Dialogue,
  ORACLE_CHECKS,
  type OracleOptions,
  openDialogue,
  type Task,
} from "./dialogue";
import { readList, type Vector, Vectors } from "./vectors";

export interface Column<Data = unknown> {
  readonly cost: number;
  readonly coefficients: Coefficients;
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
  /** Columns to start from. They need not be feasible. */
  readonly columns?: readonly Column<Data>[];
  /** Whether the columns' values must be whole numbers. */
  readonly integer?: boolean;
  /** With `integer`, `remaining` says while rounding how much of each row is still needed. Heeding it is optional. */
  readonly price: (duals: Float64Array, remaining?: Float64Array) => Awaitable<Prices<Data>>;
}

export interface ColumnOptions extends OracleOptions, Pick<SolveOptions, "method" | "gap" | "relax"> {}

export interface ColumnResult<Data = unknown> extends Summary {
  /** The columns in use. When unbounded, also those of the ray. */
  readonly columns: (Column<Data> & { readonly value: number })[];
  /** The duals that gave `bound`. */
  readonly y: Float64Array;
  /** When infeasible, a multiplier for each row. When unbounded, a ray, with an entry for each of `columns`. */
  readonly certificate?: Float64Array;
}

interface CheckedColumn<Data> extends MasterColumn, Vector {
  readonly data: Data | undefined;
}

const PROBLEM_KEYS = ["rowMin", "rowMax", "columns", "integer"];
const COLUMN_KEYS = ["cost", "coefficients", "data", "value"];
const { method, gap, relax } = SOLVE_CHECKS;
const COLUMN_CHECKS: OptionChecks<ColumnOptions> = { ...ORACLE_CHECKS, method, gap, relax };
/**
 * A pricer knows nothing of certificates, so it gets one as huge duals: first this many times the largest cost seen,
 * which leaves costs some digits, and before "infeasible" is claimed, so large that no cost can hide a column.
 */
const FARKAS_SCALE = 1e12;
const LAST_FARKAS_SCALE = 1e30;

function columnTask<Data>(
  problem: Omit<ColumnProblem<Data>, "price">,
  options: ColumnOptions,
): Task<PriceQuery, Priced<CheckedColumn<Data>>, ColumnResult<Data>> {
  checkOptions(options, COLUMN_CHECKS);
  const rows = ([problem.rowMin, problem.rowMax] as unknown[]).find(isList)?.length;
  if (rows === undefined) throw new InputError("rowMin or rowMax must be an array, to give the number of rows");
  const { integer = false } = problem;
  checkBoolean("integer", integer);
  const vectors = new Vectors(rows);
  let largestCost = 1;
  const readColumn = (place: string, given: unknown): CheckedColumn<Data> => {
    checkKeys(place, given, COLUMN_KEYS);
    const { cost, coefficients, data } = given as Column<Data>;
    largestCost = Math.max(largestCost, Math.abs(finiteNumber(`${place}.cost`, cost)));
    const { index, value, dense } = vectors.read(`${place}.coefficients`, coefficients);
    return { index, value, dense, cost, data };
  };
  const program = {
    rowMin: limitVector("rowMin", problem.rowMin, rows, -Infinity),
    rowMax: limitVector("rowMax", problem.rowMax, rows, Infinity),
    columns: readList("columns", problem.columns ?? [], readColumn),
  };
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
      const answer =
        integer && !options.relax
          ? yield* integerColumnLoop(program, run, options)
          : yield* columnLoop(program, run, options.method, true);
      const { x, y = new Float64Array(0), columns, certificate, fault } = answer;
      const ray = answer.status === "unbounded" ? certificate : undefined;
      const used = x ? Array.from(columns.keys()).filter((j) => x[j] > 0 || ray?.[j]) : [];
      const result = {
        ...summarize(answer, "min", run.monitor, run.workspace.backend),
        columns: used.map((j) => {
          const { cost, data } = columns[j];
          return withData({ cost, coefficients: vectors.write(columns[j]), value: Math.max(0, x?.[j] ?? 0) }, data);
        }),
        y: vectorInSense("min", y),
        ...(certificate && { certificate: ray ? Float64Array.from(used, (j) => ray[j]) : certificate }),
      };
      return { result, fault };
    },
  };
}

/** Solves a linear program with too many columns to list. */
export async function generateColumns<Data = unknown>(
  problem: ColumnProblem<Data>,
  options: ColumnOptions = {},
): Promise<ColumnResult<Data>> {
  checkKeys("The problem", problem, [...PROBLEM_KEYS, "price"]);
  checkFunction("price", problem.price);
  return consult(columnTask(problem, options), options, (duals, { remaining }) =>
    problem.price(duals, remaining?.slice()),
  );
}

/** `generateColumns` for a caller who owns the loop. */
export function createColumnGenerator<Data = unknown>(
  problem: Omit<ColumnProblem<Data>, "price">,
  options: ColumnOptions = {},
): Dialogue<Prices<Data>, ColumnResult<Data>> {
  checkKeys("The problem", problem, PROBLEM_KEYS);
  return openDialogue(columnTask(problem, options), options);
}
