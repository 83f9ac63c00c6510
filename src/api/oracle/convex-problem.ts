// The problem of `minimize`, in either form, after its checks.

import { checkModel } from "../../check/model";
import { InputError } from "../../input/errors";
import {
  checkCount,
  checkKeys,
  checkObject,
  finiteNumber,
  finiteVector,
  isList,
  type Limits,
  wholeNumber,
} from "../../input/values";
import { convexityOf } from "../../model/convexity";
import type { Model } from "../../model/model";
import type { CheckedModel } from "../../model/program";
import { Minorant } from "../../oracles/convex/minorant";
import type { ConvexProblem } from "../../oracles/convex/model";
import { rowsOf } from "../../vertex/restricted";
import { type CheckedCut, type Cut, readCut } from "./cuts";
import { readLimits, readList, Vectors } from "./vectors";

/** With `term`, a cut means coefficients·x − max ≤ that term of the function, at every x. */
export interface OfTerm {
  readonly term?: number;
}

export interface GivenProblem<Data> {
  readonly model?: Model;
  readonly dimension?: number;
  readonly min?: Limits;
  readonly max?: Limits;
  readonly start?: ArrayLike<number>;
  readonly cuts?: readonly (Cut<Data> & OfTerm)[];
}

export interface CheckedProblem<Data> {
  readonly convex: ConvexProblem<CheckedCut<Data>>;
  readonly vectors: Vectors;
  readonly model: CheckedModel | undefined;
  /** The rows that are the model's, and no cuts. */
  readonly written: ReadonlySet<unknown>;
}

function readMinorant(vectors: Vectors, place: string, given: unknown): Minorant {
  checkKeys(place, given, ["coefficients", "max", "term", "data", "weight"]);
  const { coefficients, max, term, data } = given as Cut & OfTerm;
  const slope = vectors.read(`${place}.coefficients`, coefficients);
  return new Minorant(wholeNumber(`${place}.term`, term), slope, finiteNumber(`${place}.max`, max), data, 0);
}

/** JSON writes a typed array as an object with the keys 0, 1, …, and a run that found no point has an empty one. */
function readStart(start: unknown, dimension: number): Float64Array {
  const isSaved = typeof start === "object" && start !== null && !isList(start);
  const given = isSaved && Object.keys(start).every((key, j) => key === String(j)) ? Object.values(start) : start;
  if (given === undefined || (isList(given) && given.length === 0)) return new Float64Array(dimension);
  return finiteVector("start", given, dimension).slice();
}

function readModel(problem: GivenProblem<unknown>, given: Model): CheckedModel {
  const spare = (["dimension", "min", "max"] as const).find((key) => problem[key] !== undefined);
  if (spare)
    throw new InputError(`The problem has a model, which gives the variables and their limits: leave out "${spare}"`);
  const model = checkModel(given, "minimize");
  if (model.sense === "max") throw new InputError('minimize needs a model with the sense "min": negate its objective');
  checkCount("The number of variables", model.program.cost.length, 1);
  const convexity = convexityOf(model);
  if (typeof convexity === "object") throw new InputError(`The ${convexity.fault}`);
  return model;
}

export function checkProblem<Data>(problem: GivenProblem<Data>): CheckedProblem<Data> {
  const model = problem.model === undefined ? undefined : readModel(problem, problem.model);
  const dimension = model?.program.cost.length ?? checkCount("dimension", problem.dimension, 1);
  const vectors = new Vectors(dimension);
  const known = readList("cuts", problem.cuts ?? [], (place, cut) => {
    checkObject(place, cut);
    return "term" in cut ? readMinorant(vectors, place, cut) : readCut<Data>(vectors, place, cut);
  });
  const { cost, offset, hessian, min, max } = model?.program ?? {
    ...readLimits(dimension, problem.min, problem.max, Infinity),
    cost: new Float64Array(dimension),
    offset: 0,
    hessian: undefined,
  };
  const written = (model ? rowsOf(model.program) : []).map((row) => ({ ...row, dense: false, data: undefined }));
  const convex = {
    cost,
    offset,
    hessian,
    min,
    max,
    isStrict: model !== undefined,
    start: readStart(problem.start, dimension),
    // A row without entries either always holds, and is of no use, or never does.
    rows: [
      ...written.filter((row) => row.index.length > 0),
      ...known.filter((cut): cut is CheckedCut<Data> => !(cut instanceof Minorant)),
    ],
    minorants: known.filter((cut) => cut instanceof Minorant),
  };
  return { convex, vectors, model, written: new Set(written) };
}

/** Whether some limit of the model cannot be met, whatever the other variables are. */
export function isPlainlyInfeasible({ program }: CheckedModel): boolean {
  const isEmpty = new Uint8Array(program.matrix.rows).fill(1);
  for (const i of program.matrix.index) isEmpty[i] = 0;
  const { min, max, rowMin, rowMax } = program;
  const fails = (low: number, i: number) => low > rowMax[i] || (isEmpty[i] === 1 && (low > 0 || rowMax[i] < 0));
  return rowMin.some(fails) || min.some((low, j) => low > max[j]);
}
