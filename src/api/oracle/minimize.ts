import { type Ending, minimizeContinuous } from "../../composite/continuous";
import { IntegerSearch } from "../../composite/integer";
import type { Loop, Run } from "../../coroutine/run";
import type { Halfspace } from "../../cuts/cut";
import { copyOf, type Region } from "../../cuts/region";
import { checkOptions, type OptionChecks, SOLVE_CHECKS } from "../../input/options";
import { checkFunction, checkKeys, type Limits, wholeNumber } from "../../input/values";
import type { Model, VariableName } from "../../model/model";
import { largest } from "../../numeric/numbers";
import { Minorant } from "../../oracles/convex/minorant";
import { ConvexModel } from "../../oracles/convex/model";
import { byName } from "../../result/naming";
import { summarize } from "../../result/present";
import type { SolverSummary } from "../../result/result";
import {
  type CheckedProblem,
  checkProblem,
  type GivenProblem,
  isPlainlyInfeasible,
  type OfTerm,
} from "./convex-problem";
import { type CheckedCut, type Cut, type WeightedCut, withData, writeSide } from "./cuts";
import {
  type Awaitable,
  consult,
  type Dialogue,
  ORACLE_CHECKS,
  type OracleOptions,
  openDialogue,
  type PreparedProblem,
} from "./dialogue";
import {
  CheckedReply,
  ConcurrentCalls,
  type Evaluated,
  oracleOf,
  type Query,
  type Reply,
  replyReader,
} from "./evaluations";
import type { Vector } from "./vectors";

interface Oracles<Data> {
  /** The first point asked, after it is moved within the limits. Zeros unless given. */
  readonly start?: ArrayLike<number>;
  /** Constraints known beforehand, and the cuts of an earlier result. */
  readonly cuts?: readonly (Cut<Data> & OfTerm)[];
  /** The constraints that x violates. */
  readonly separate?: (x: Float64Array) => Awaitable<readonly Cut<Data>[]>;
  readonly evaluate: (x: Float64Array) => Awaitable<Evaluated<Data>>;
}

/** Minimise a convex function, or a sum of them, over a convex set. */
export interface MinimizeProblem<Data = unknown> extends Oracles<Data> {
  readonly dimension: number;
  /** Variables are free unless limited. */
  readonly min?: Limits;
  readonly max?: Limits;
}

/** Minimise a model's objective plus a convex function. x is in the model's order. */
export interface MinimizeModelProblem<M extends Model = Model, Data = unknown> extends Oracles<Data> {
  readonly model: M;
}

export interface MinimizeOptions extends OracleOptions {
  /**
   * The gap that counts as optimal, as a share of the objective however small that is. With integers, 1e-4 unless
   * given.
   */
  readonly gap?: number;
  /** How many points an `async` oracle may be asked about at once: 1 unless given. */
  readonly concurrency?: number;
}

export interface MinimizeResult<Data = unknown> extends SolverSummary {
  /** The best feasible point. Empty if none was found. */
  readonly x: Float64Array;
  /** The box over which `bound` is proven. It ends at the limits, or far beyond `x` where there are none. */
  readonly region: { readonly min: Float64Array; readonly max: Float64Array };
  /** The cuts in use. Their weighted sum proves `bound`, or that there is no feasible point. */
  readonly cuts: (WeightedCut<Data> & OfTerm)[];
  /** When unbounded, the direction from the start in which the function fell without end. */
  readonly certificate?: Float64Array;
}

export interface MinimizeModelResult<V extends string = string, Data = unknown> extends MinimizeResult<Data> {
  /** `x` by name. */
  readonly values: Readonly<Record<V, number>>;
}

type Known<Data> = ConvexModel<Query, Reply<Data>, CheckedCut<Data>>;
type WithoutOracles<Problem> = Omit<Problem, "separate" | "evaluate">;

/** How a run ended, and what it knew then. */
interface Outcome<Data> extends Ending {
  readonly known: Known<Data>;
  readonly x: Float64Array | undefined;
  readonly objective: number;
  readonly bound: number;
  readonly region: Region;
}

const PROBLEM_KEYS = ["dimension", "model", "start", "min", "max", "cuts"];
const DIALOGUE_CHECKS = { ...ORACLE_CHECKS, gap: SOLVE_CHECKS.gap };
const CHECKS: OptionChecks<MinimizeOptions> = {
  ...DIALOGUE_CHECKS,
  concurrency: (place, value) => wholeNumber(place, value, 1),
};

function* search<Data>(
  { convex, model }: CheckedProblem<Data>,
  separates: boolean,
  { gap, concurrency }: MinimizeOptions,
  run: Run,
): Loop<Query, Outcome<Data>, Reply<Data>> {
  const problem = { ...convex, gap, concurrency };
  const oracle = oracleOf<Data>(run, separates);
  const integer = model?.program.integer;
  const isInfeasible = model !== undefined && isPlainlyInfeasible(model);
  if (integer && !isInfeasible) {
    const tree = new IntegerSearch(problem, integer, run, oracle);
    const ending = yield* tree.solve();
    const { relaxation: known, x, objective, bound } = tree;
    return { ...ending, known, x, objective, bound, region: copyOf(problem) };
  }
  const known = new ConvexModel(problem, run, oracle);
  const ending: Ending = isInfeasible ? { status: "infeasible", method: "simplex" } : yield* minimizeContinuous(known);
  const { x, objective, proven } = known.best;
  return { ...ending, known, x, objective, bound: proven.value, region: proven.region };
}

function writeCuts<Data>({ vectors, written }: CheckedProblem<Data>, known: Known<Data>): MinimizeResult<Data>["cuts"] {
  const proof = known.contradiction ?? known.best.proven.aggregate;
  const weights = new Map(known.cuts.map((cut) => [cut, 0]));
  proof?.cuts.forEach((cut, k) => {
    weights.set(cut, (weights.get(cut) ?? 0) + proof.weights[k]);
  });
  return Array.from(weights).flatMap(([cut, weight]) => {
    if (written.has(cut.source)) return [];
    if (!(cut.source instanceof Minorant)) return writeSide(vectors, cut as Halfspace<CheckedCut<Data>>, weight);
    const { slope, limit, term, data } = cut.source;
    return withData({ coefficients: vectors.write(slope as Vector), max: limit, term, weight }, data as Data);
  });
}

function resultOf<Data>(problem: CheckedProblem<Data>, outcome: Outcome<Data>, run: Run): MinimizeResult<Data> {
  const { status, method, region, known, x = new Float64Array(0) } = outcome;
  const objective = status === "unbounded" ? -Infinity : outcome.objective;
  const bound = status === "infeasible" ? Infinity : Math.min(outcome.bound, objective);
  const way = x.map((value, i) => value - problem.convex.start[i]);
  const farthest = largest(way);
  return {
    ...summarize({ status, objective, bound, method }, "min", run.monitor, run.workspace.backend),
    x,
    ...(problem.model && { values: byName(problem.model.columnNames, x) }),
    region,
    cuts: writeCuts(problem, known),
    ...(status === "unbounded" && { certificate: way.map((value) => value / farthest) }),
  };
}

function prepareMinimize<Data>(
  given: GivenProblem<Data>,
  separates: boolean,
  options: MinimizeOptions,
): PreparedProblem<Query, Reply<Data>, MinimizeResult<Data>> {
  const problem = checkProblem(given);
  const read = replyReader<Data>(problem.vectors);
  return {
    show: ({ x }) => x.slice(),
    read: (reply, { of }) => (reply instanceof CheckedReply ? (reply.reply as Reply<Data>) : read(reply, of)),
    *loop(run) {
      const outcome = yield* search(problem, separates, options, run);
      return { result: resultOf(problem, outcome, run), fault: outcome.fault };
    },
  };
}

/** Minimises a convex function, smooth or not, from its values and subgradients. */
export function minimize<const M extends Model, Data = unknown>(
  problem: MinimizeModelProblem<M, Data>,
  options?: MinimizeOptions,
): Promise<MinimizeModelResult<VariableName<M>, Data>>;
export function minimize<Data = unknown>(
  problem: MinimizeProblem<Data>,
  options?: MinimizeOptions,
): Promise<MinimizeResult<Data>>;
export async function minimize<Data>(
  problem: GivenProblem<Data> & Oracles<Data>,
  options: MinimizeOptions = {},
): Promise<MinimizeResult<Data>> {
  checkKeys("The problem", problem, [...PROBLEM_KEYS, "separate", "evaluate"]);
  checkFunction("evaluate", problem.evaluate);
  if (problem.separate !== undefined) checkFunction("separate", problem.separate);
  checkOptions(options, CHECKS);
  const prepared = prepareMinimize(problem, problem.separate !== undefined, options);
  if ((options.concurrency ?? 1) === 1) return consult(prepared, options, (x, { of }) => problem[of]?.(x));
  const calls = new ConcurrentCalls(problem, (reply, of) => prepared.read(reply, { of } as Query));
  return consult(prepared, options, (_, query) => calls.ask(query)).finally(() => calls.finish());
}

/** `minimize` for a caller who owns the loop. Tell `{ cuts }` for a point that is not feasible. */
export function createMinimizer<const M extends Model, Data = unknown>(
  problem: WithoutOracles<MinimizeModelProblem<M, Data>>,
  options?: Omit<MinimizeOptions, "concurrency">,
): Dialogue<Evaluated<Data>, MinimizeModelResult<VariableName<M>, Data>>;
export function createMinimizer<Data = unknown>(
  problem: WithoutOracles<MinimizeProblem<Data>>,
  options?: Omit<MinimizeOptions, "concurrency">,
): Dialogue<Evaluated<Data>, MinimizeResult<Data>>;
export function createMinimizer<Data>(
  problem: GivenProblem<Data>,
  options: Omit<MinimizeOptions, "concurrency"> = {},
): Dialogue<Evaluated<Data>, MinimizeResult<Data>> {
  checkKeys("The problem", problem, PROBLEM_KEYS);
  checkOptions(options, DIALOGUE_CHECKS);
  return openDialogue(prepareMinimize(problem, false, options), options);
}
