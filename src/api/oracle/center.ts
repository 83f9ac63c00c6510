import { COMMON_CHECKS, type CommonOptions, checkOptions, ORACLE_TOLERANCE } from "../../input/options";
import { checkCount, checkFunction, checkKeys, type Limits, wholeNumber } from "../../input/values";
import { Workspace } from "../../kernel/workspace";
import { Monitor } from "../../monitor/monitor";
import { AnalyticCenter } from "../../oracles/feasibility/center";
import { type CheckedCut, type Cut, readCut } from "./cuts";
import { readBox, readList, Vectors } from "./vectors";

/** The default capacity has this many cuts for each dimension. Those far from the centre hardly move it. */
const CAPACITY_PER_DIMENSION = 20;
/** It has this many more, which cost little in few dimensions. */
const SPARE_CAPACITY = 200;

interface CenterProblem {
  readonly dimension: number;
  /** The box: [-1, 1] unless given. */
  readonly min?: Limits;
  readonly max?: Limits;
  /** Beyond this many sides of cuts, those farthest from the centre are forgotten: 20·dimension + 200 unless given. */
  readonly capacity?: number;
}

/** The analytic centre of a box and of cuts that come and go. */
export interface Center<Data = unknown> {
  readonly x: Float64Array;
  readonly newtonSteps: number;
  /** Moves to the new centre. If the cuts would leave no interior, adds none of them and returns false. */
  add(cuts: readonly Cut<Data>[]): boolean;
  /** Takes out the cuts that pass the test, which gets the objects that were added. */
  remove(test: (cut: Cut<Data>) => boolean): void;
  /** The matrix H, by rows, of the Dikin ellipsoid {x + d : dᵀHd ≤ 1}, which lies within the cuts held. */
  ellipsoid(): Float64Array;
}

interface HeldCut<Data> extends CheckedCut<Data> {
  readonly given: Cut<Data>;
}

/** Keeps an analytic centre up to date, a few Newton steps for each change. */
export function createCenter<Data = unknown>(
  problem: CenterProblem,
  options: Pick<CommonOptions, "backend"> = {},
): Center<Data> {
  checkKeys("The problem", problem, ["dimension", "min", "max", "capacity"]);
  checkOptions(options, { backend: COMMON_CHECKS.backend });
  const dimension = checkCount("dimension", problem.dimension, 1);
  const box = readBox(dimension, problem.min, problem.max);
  const capacity = wholeNumber(
    "capacity",
    problem.capacity ?? CAPACITY_PER_DIMENSION * dimension + SPARE_CAPACITY,
    2 * dimension,
  );
  const vectors = new Vectors(dimension);
  const monitor = new Monitor({});
  const run = { workspace: new Workspace(options.backend, 1), monitor, tolerance: ORACLE_TOLERANCE };
  const center = new AnalyticCenter<HeldCut<Data>>(run, box, capacity);
  const read = (place: string, given: unknown): HeldCut<Data> => ({
    ...readCut<Data>(vectors, place, given),
    given: given as Cut<Data>,
  });
  return {
    get x() {
      return center.master.y.slice();
    },
    get newtonSteps() {
      return monitor.newtonSteps;
    },
    add: (cuts) => center.add(readList("cuts", cuts, read)),
    remove(test) {
      checkFunction("The test", test);
      center.remove(({ given }) => test(given));
    },
    ellipsoid: () => center.hessian(),
  };
}
