import { checkLinearModel } from "../../check/model";
import { checkStart } from "../../check/start";
import { resume } from "../../coroutine/blocking-work";
import type { Run } from "../../coroutine/run";
import { checkOptions, type OptionChecks, SOLVE_CHECKS, type SolveOptions } from "../../input/options";
import { checkFunction, checkKeys, finiteVector } from "../../input/values";
import { integerRowLoop } from "../../integer/rows/loop";
import { withWrittenRule } from "../../integer/rows/written";
import type { Question } from "../../integer/state";
import type { ConstraintName, Model, VariableName } from "../../model/model";
import { type CheckedModel, relaxed } from "../../model/program";
import { rowLoop } from "../../oracles/rows/loop";
import { toResult } from "../../result/present";
import type { Result } from "../../result/result";
import { rowsOf, withRows } from "../../vertex/restricted";
import type { RowAnswer } from "../../vertex/rows";
import { type CheckedCut, type Cut, readCuts, type WeightedCut, writeCut } from "./cuts";
import {
  type Awaitable,
  consult,
  type Dialogue,
  ORACLE_CHECKS,
  type OracleOptions,
  openDialogue,
  type PreparedProblem,
} from "./dialogue";
import { Vectors } from "./vectors";

/** A model, and further rows that only `separate` knows. */
export interface RowProblem<M extends Model = Model, Data = unknown> {
  readonly model: M;
  /** Cuts known beforehand, such as those of an earlier result. */
  readonly cuts?: readonly Cut<Data>[];
  /** The rows that x violates. x is in the model's order. */
  readonly separate: (x: Float64Array) => Awaitable<readonly Cut<Data>[]>;
  /** For an integer model: a solution to try, made from a fractional x. */
  readonly heuristic?: (x: Float64Array) => Awaitable<ArrayLike<number> | undefined>;
}

export interface RowOptions extends OracleOptions, Pick<SolveOptions, "method" | "relax" | "gap" | "start"> {}

export interface RowResult<V extends string = string, C extends string = string, Data = unknown> extends Result<V, C> {
  /** The cuts in use. Their weights continue `y`, or the certificate when infeasible. */
  readonly cuts: WeightedCut<Data>[];
}

type ResultFor<M extends Model, Data> = RowResult<VariableName<M>, ConstraintName<M>, Data>;

const PROBLEM_KEYS = ["model", "cuts"];
const { method, relax, gap, start } = SOLVE_CHECKS;
const ROW_CHECKS: OptionChecks<RowOptions> = { ...ORACLE_CHECKS, method, relax, gap, start };

function resultOf<Data>(
  model: CheckedModel,
  vectors: Vectors,
  answer: RowAnswer<CheckedCut<Data>>,
  run: Run,
  options: Pick<RowOptions, "relax" | "gap">,
): RowResult<string, string, Data> {
  const { program } = model;
  const own = program.matrix.rows;
  const extended = { ...withRows(program, [...rowsOf(program), ...answer.rows]), integer: program.integer };
  const result = toResult({ ...model, program: extended }, answer, run.monitor, run.workspace.backend, options);
  const farkas = answer.status === "infeasible" ? answer.certificate : undefined;
  const weights = new Map<CheckedCut<Data>, number>();
  answer.rows.forEach((row, k) => {
    weights.set(row, (weights.get(row) ?? 0) + ((farkas ?? result.y)[own + k] ?? 0));
  });
  // In place, since copying the result would build each of its lazy fields.
  return Object.assign(result, {
    y: result.y.slice(0, own),
    activities: result.activities.slice(0, own),
    ...(farkas && { certificate: farkas.slice(0, own) }),
    cuts: Array.from(weights, ([row, weight]) => ({ ...writeCut(vectors, row), weight })),
  });
}

interface Reply<Data> {
  readonly rows: readonly CheckedCut<Data>[];
  readonly guess?: Float64Array | undefined;
}

/** What `separate` and `heuristic` said of one point. */
class CutsAndGuess {
  constructor(
    readonly cuts: unknown,
    readonly guess: unknown,
  ) {}
}

function* linearLoop<Data>(...given: Parameters<typeof rowLoop<CheckedCut<Data>>>) {
  const loop = rowLoop(...given);
  let step = yield* resume(loop);
  while (!step.done) {
    const reply: Reply<Data> | undefined = yield { x: step.value, wantsGuess: false };
    step = yield* resume(loop, reply?.rows);
  }
  return step.value;
}

function prepareRows<M extends Model, Data>(
  problem: Pick<RowProblem<M, Data>, "model" | "cuts">,
  options: RowOptions,
): PreparedProblem<Question, Reply<Data>, ResultFor<M, Data>> {
  checkOptions(options, ROW_CHECKS);
  const model = checkLinearModel(problem.model, "Row generation");
  const program = options.relax ? relaxed(model.program) : model.program;
  const vectors = new Vectors(program.cost.length);
  const rows = readCuts<Data>(vectors, "cuts", problem.cuts ?? []);
  const settings = { ...options, start: checkStart(model, options.start) };
  return {
    sense: model.sense,
    show: ({ x }) => x.slice(),
    read(reply) {
      const { cuts, guess } = reply instanceof CutsAndGuess ? reply : new CutsAndGuess(reply, undefined);
      return {
        rows: readCuts(vectors, "separate()", cuts),
        guess: guess === undefined ? guess : finiteVector("heuristic()", guess, vectors.dimension).slice(),
      };
    },
    *loop(run) {
      const fast = program.integer
        ? integerRowLoop(program, rows, run, settings)
        : linearLoop(program, rows, run, options.method);
      const answer = yield* withWrittenRule(fast, program, rows, run, options.gap);
      return { result: resultOf(model, vectors, answer, run, options) };
    },
  };
}

/** Solves a model with too many rows to list. */
export async function generateRows<const M extends Model, Data = unknown>(
  problem: RowProblem<M, Data>,
  options: RowOptions = {},
): Promise<ResultFor<M, Data>> {
  checkKeys("The problem", problem, [...PROBLEM_KEYS, "separate", "heuristic"]);
  checkFunction("separate", problem.separate);
  if (problem.heuristic !== undefined) checkFunction("heuristic", problem.heuristic);
  const both = async (x: Float64Array) =>
    new CutsAndGuess(await problem.separate(x.slice()), await problem.heuristic?.(x));
  return consult(prepareRows(problem, options), options, (x, query) =>
    problem.heuristic && query.wantsGuess ? both(x) : problem.separate(x),
  );
}

/** `generateRows` for a caller who owns the loop. */
export function createRowGenerator<const M extends Model, Data = unknown>(
  problem: Pick<RowProblem<M, Data>, "model" | "cuts">,
  options: RowOptions = {},
): Dialogue<readonly Cut<Data>[], ResultFor<M, Data>> {
  checkKeys("The problem", problem, PROBLEM_KEYS);
  return openDialogue(prepareRows(problem, options), options);
}
