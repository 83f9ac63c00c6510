import { checkOptions, type OptionChecks, ORACLE_TOLERANCE } from "../../input/options";
import { checkBoolean, checkCount, checkFunction, checkKeys, type Limits, refuse } from "../../input/values";
import { feasibilityLoop, type Restart } from "../../oracles/feasibility/loop";
import { summarize } from "../../result/present";
import type { SolverSummary } from "../../result/result";
import { type CheckedCut, type Cut, readCuts, type WeightedCut, writeSide } from "./cuts";
import {
  type Awaitable,
  consult,
  type Dialogue,
  ORACLE_CHECKS,
  type OracleOptions,
  openDialogue,
  type PreparedProblem,
} from "./dialogue";
import { readBox, Vectors } from "./vectors";

/** Find a point of a convex set within a box. */
export interface PointProblem<Data = unknown> {
  readonly dimension: number;
  /** The box: [-1, 1] unless given. */
  readonly min?: Limits;
  readonly max?: Limits;
  /** A set that holds no ball of this radius counts as empty. Unless given, `tolerance` times the box's own radius. */
  readonly radius?: number;
  /** Cuts known beforehand, such as those of an earlier result. */
  readonly cuts?: readonly Cut<Data>[];
  /** Cuts that the set satisfies and x does not. */
  readonly separate: (x: Float64Array) => Awaitable<readonly Cut<Data>[]>;
}

export interface PointOptions extends OracleOptions {
  /** Run the proven algorithm as published, with one cut at a time, passed through the centre. It takes more calls. */
  readonly central?: boolean;
}

export interface PointResult<Data = unknown> extends SolverSummary {
  /** When "feasible", a point of the set. Otherwise the last centre. */
  readonly x: Float64Array;
  /** The cuts in use. Their weighted sum proves `radius`. */
  readonly cuts: WeightedCut<Data>[];
  /** Proven: the set holds no larger ball. If it is negative, the set has no point at all. */
  readonly radius: number;
  /** With `central`, an entry for each cut. */
  readonly trace?: Restart[];
}

const PROBLEM_KEYS = ["dimension", "min", "max", "radius", "cuts"];
const POINT_CHECKS: OptionChecks<PointOptions> = { ...ORACLE_CHECKS, central: checkBoolean };

function preparePoint<Data>(
  problem: Omit<PointProblem<Data>, "separate">,
  options: PointOptions,
): PreparedProblem<Float64Array, readonly CheckedCut<Data>[], PointResult<Data>> {
  checkOptions(options, POINT_CHECKS);
  const { central = false, tolerance = ORACLE_TOLERANCE } = options;
  const vectors = new Vectors(checkCount("dimension", problem.dimension, 1));
  const box = readBox(vectors.dimension, problem.min, problem.max);
  const { radius = tolerance * box.min.reduce((least, low, i) => Math.min(least, (box.max[i] - low) / 2), Infinity) } =
    problem;
  if (!(Number.isFinite(radius) && radius > 0)) refuse("radius", "a positive number", radius);
  const rows = readCuts<Data>(vectors, "cuts", problem.cuts ?? []);
  return {
    show: (x) => x.slice(),
    read: (reply) => readCuts(vectors, "separate()", reply),
    *loop(run) {
      const answer = yield* feasibilityLoop({ ...box, radius, rows, central }, run);
      const { status } = answer;
      const objective = status === "feasible" ? 0 : Infinity;
      const bound = status === "infeasible" ? Infinity : 0;
      const result = {
        ...summarize({ status, objective, bound, method: "interior" }, "min", run.monitor, run.workspace.backend),
        x: answer.x,
        cuts: answer.cuts.map((cut, k) => writeSide(vectors, cut, answer.weights[k])),
        radius: answer.radius,
        ...(central && { trace: answer.trace }),
      };
      return { result };
    },
  };
}

/** Finds a point of a convex set, or proves that the set holds no ball of the given radius. */
export async function findPoint<Data = unknown>(
  problem: PointProblem<Data>,
  options: PointOptions = {},
): Promise<PointResult<Data>> {
  checkKeys("The problem", problem, [...PROBLEM_KEYS, "separate"]);
  checkFunction("separate", problem.separate);
  return consult(preparePoint(problem, options), options, (x) => problem.separate(x));
}

/** `findPoint` for a caller who owns the loop. */
export function createPointFinder<Data = unknown>(
  problem: Omit<PointProblem<Data>, "separate">,
  options: PointOptions = {},
): Dialogue<readonly Cut<Data>[], PointResult<Data>> {
  checkKeys("The problem", problem, PROBLEM_KEYS);
  return openDialogue(preparePoint(problem, options), options);
}
