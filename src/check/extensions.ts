// The checks of extensions that the two forms of a model share.
import { InputError } from "../input/errors";
import { asLimit, checkChoice, finiteNumber, refuse } from "../input/values";
import type { CheckedObjective } from "../model/extensions";
import type { ObjectiveRank } from "../model/model";
import { type CheckedModel, columnLabel, rowLabel } from "../model/program";

export const RANK_KEYS = ["sense", "priority", "weight", "offset", "absoluteTolerance", "relativeTolerance"];

function notNegative(place: string, value: unknown): number {
  return typeof value === "number" && value >= 0 ? value : refuse(place, "a number, 0 or more", value);
}

/** The price of missing a row. As with limits, a huge one is infinite, and the row must then hold. */
export function checkPrice(place: string, value: unknown): number {
  return asLimit(notNegative(place, value), Infinity);
}

export function checkRank(place: string, rank: ObjectiveRank): Omit<CheckedObjective, "name" | "cost"> {
  const { sense, priority = 0, weight = 1, offset = 0, absoluteTolerance = 0, relativeTolerance = 0 } = rank;
  if (sense !== undefined) checkChoice(`${place}.sense`, sense, ["min", "max"]);
  const tolerance = (key: string, value: number) =>
    notNegative(`${place}.${key}`, finiteNumber(`${place}.${key}`, value));
  return {
    ...(sense && { sense }),
    priority: finiteNumber(`${place}.priority`, priority),
    weight: finiteNumber(`${place}.weight`, weight),
    offset: finiteNumber(`${place}.offset`, offset),
    absoluteTolerance: tolerance("absoluteTolerance", absoluteTolerance),
    relativeTolerance: tolerance("relativeTolerance", relativeTolerance),
  };
}

export function checkSet(place: string, type: unknown, columns: readonly number[]): { type: 1 | 2; columns: number[] } {
  if (type !== 1 && type !== 2) refuse(`${place}.type`, "1 or 2", type);
  if (new Set(columns).size < columns.length) throw new InputError(`${place} lists a variable twice`);
  return { type, columns: [...columns] };
}

export function checkSwitchValue(place: string, value: unknown): 0 | 1 {
  if (value === 1 || value === true) return 1;
  return value === 0 || value === false ? 0 : refuse(place, "0 or 1", value);
}

/** What the extensions ask of the rest of the model. */
export function checkConsistent(model: CheckedModel): void {
  const { program, extensions = {} } = model;
  const { integer, min, max, rowMin, rowMax, hessian } = program;
  for (const { row, column } of extensions.indicators ?? []) {
    if (integer?.[column] && min[column] >= 0 && max[column] <= 1) continue;
    throw new InputError(`The ${columnLabel(model, column)} switches ${rowLabel(model, row)}, so it must be binary`);
  }
  const crossed = extensions.soft?.findIndex((price, i) => price < Infinity && rowMin[i] > rowMax[i]) ?? -1;
  if (crossed >= 0) throw new InputError(`The soft ${rowLabel(model, crossed)} has its min above its max`);
  if (hessian && extensions.objectives?.some(({ priority }) => priority < 0)) {
    throw new InputError("A quadratic objective has priority 0 and must come last, but another has a lower priority");
  }
}
