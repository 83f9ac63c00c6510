// Why a model is infeasible, for one with integers or switches too.
//
// 1. If its relaxation is infeasible, lp/conflict.ts narrows the certificate. Otherwise begin with every limit.
// 2. A deletion filter then drops limits for good while a search shows that the rest still conflict. It tries runs of
//    them that double after a success and halve after a failure, so k limits among n take about k·log(n/k) searches.
//
// Integrality and semi-continuity are never dropped, nor the bounds of an indicator, which must stay binary.

import type { CommonOptions } from "../input/options";
import { type Limit, findConflict as narrowCertificate } from "../lp/conflict";
import type { Answer, Status } from "../model/answer";
import { hasSwitches, inUse } from "../model/extensions";
import { type CheckedModel, relaxed, withoutCosts } from "../model/program";
import { Restatement } from "../transform/restate";

export interface IndexedConflict {
  readonly rows: readonly Limit[];
  readonly bounds: readonly Limit[];
  /** Places in the model's list of special ordered sets. */
  readonly sets: readonly number[];
  readonly irreducible: boolean;
}

type Members = Omit<IndexedConflict, "irreducible">;

/** What decides whether a model is feasible: no objective, and no soft row. */
export function hardPart(model: CheckedModel): CheckedModel {
  const { soft, objectives: _, ...switches } = model.extensions ?? {};
  const hard = (limits: Float64Array, none: number) =>
    limits.map((limit, i) => (soft && soft[i] < Infinity ? none : limit));
  const { rowMin, rowMax } = model.program;
  const program = { ...withoutCosts(model.program), rowMin: hard(rowMin, -Infinity), rowMax: hard(rowMax, Infinity) };
  return { ...model, program, extensions: inUse(switches) };
}

function limitsOf(min: Float64Array, max: Float64Array): Limit[] {
  return [...min.keys()]
    .flatMap((index): Limit[] => [
      { index, side: "min", value: min[index] },
      { index, side: "max", value: max[index] },
    ])
    .filter(({ value }) => Number.isFinite(value));
}

function vectorsOf(length: number, limits: readonly Limit[]): { min: Float64Array; max: Float64Array } {
  const vectors = { min: new Float64Array(length).fill(-Infinity), max: new Float64Array(length).fill(Infinity) };
  for (const { index, side, value } of limits) vectors[side][index] = value;
  return vectors;
}

/** The model with no limits or sets but these. */
function under(model: CheckedModel, { rows, bounds, sets }: Members): CheckedModel {
  const { program, extensions } = model;
  const limits = vectorsOf(program.matrix.rows, rows);
  const { min, max } = vectorsOf(program.matrix.cols, bounds);
  for (const { column } of extensions?.indicators ?? [])
    [min[column], max[column]] = [Math.max(min[column], 0), Math.min(max[column], 1)];
  return {
    ...model,
    program: { ...program, min, max, rowMin: limits.min, rowMax: limits.max },
    extensions: extensions && inUse({ ...extensions, sos: sets.flatMap((k) => extensions.sos?.[k] ?? []) }),
  };
}

/** What is left of a list, and whether the rest was shown to be feasible without each of those. */
function filter<T>(list: readonly T[], statusWith: (rest: readonly T[]) => Status): [readonly T[], boolean] {
  let kept = list;
  let isNeeded = true;
  for (let at = 0, run = Math.ceil(list.length / 2); at < kept.length; ) {
    run = Math.min(run, kept.length - at);
    const rest = [...kept.slice(0, at), ...kept.slice(at + run)];
    const status = statusWith(rest);
    if (status === "time-limit" || status === "aborted") return [kept, false];
    if (status === "infeasible") [kept, run] = [rest, 2 * run];
    else if (run > 1) run >>= 1;
    else {
      isNeeded &&= status === "optimal";
      at++;
    }
  }
  return [kept, isNeeded];
}

/** `model` is a `hardPart` that is known to be infeasible, and `certificate` the proof if there is one. */
export function narrowConflict(
  model: CheckedModel,
  certificate: Float64Array | undefined,
  solve: (model: CheckedModel) => Answer,
  options: CommonOptions,
): IndexedConflict {
  const { program, extensions } = model;
  const relaxation = relaxed(new Restatement(model).program);
  const proof = certificate ?? solve({ ...model, program: relaxation, extensions: undefined }).certificate;
  const linear = proof && narrowCertificate(relaxation, proof, options);
  if (linear && !program.integer && !hasSwitches(extensions)) return { ...linear, sets: [] };

  // The relaxation's bounds on a semi-continuous variable reach to 0, and the model's own are wanted.
  const bounds = linear?.bounds.map((limit) => ({ ...limit, value: program[limit.side][limit.index] }));
  const members: { -readonly [Kind in keyof Members]: Members[Kind] } = {
    rows: linear?.rows ?? limitsOf(program.rowMin, program.rowMax),
    sets: linear ? [] : [...(extensions?.sos?.keys() ?? [])],
    bounds: bounds ?? limitsOf(program.min, program.max),
  };
  const shrink = <Kind extends keyof Members>(kind: Kind): boolean => {
    const statusWith = (rest: readonly unknown[]): Status => solve(under(model, { ...members, [kind]: rest })).status;
    const [kept, isNeeded] = filter<Members[Kind][number]>(members[kind], statusWith);
    Object.assign(members, { [kind]: kept });
    return isNeeded;
  };
  // Bounds go last, as a search over integers without them may not end.
  const irreducible = (["rows", "sets", "bounds"] as const).map(shrink).every(Boolean);
  return { ...members, irreducible };
}
