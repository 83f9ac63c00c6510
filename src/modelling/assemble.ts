// What a builder has gathered, as an array model.

import { InputError } from "../input/errors";
import type { CheckedObjective } from "../model/extensions";
import type { ArrayModel, Sense } from "../model/model";
import { vectorInSense } from "../model/program";
import type { Polynomial } from "./formulation";
import type { Affine, Table } from "./table";

export interface Goal extends Polynomial {
  readonly sense: Sense;
}

export interface RankedGoal extends Omit<CheckedObjective, "cost" | "sense"> {
  readonly sense: Sense;
  readonly linear: Affine;
}

/** A column may be listed more than once here. */
function costsOf({ index, value }: Affine, cols: number): Float64Array {
  const cost = new Float64Array(cols);
  for (let k = 0; k < index.length; k++) cost[index[k]] += value[k];
  return cost;
}

function overflow(): never {
  throw new InputError("The objective has products that add up to more than a number can hold");
}

/** The model takes the sense of the first objective, so that the result's `objective` has that one's sign. */
export function objectiveFields(own: Goal | undefined, ranked: readonly RankedGoal[], cols: number) {
  const all = [...(own ? [{ sense: own.sense, priority: 0 }] : []), ...ranked];
  const { sense } = all.reduce(
    (first, each) => (each.priority > first.priority ? each : first),
    all[0] ?? { sense: "min" },
  );
  const turn = (values: Float64Array): Float64Array => vectorInSense(own?.sense === sense ? "min" : "max", values);
  const terms = own && !own.products.isEmpty ? own.products.matrix(cols, cols, overflow) : undefined;
  const objectives = ranked.map(({ linear, ...rank }) => ({
    ...rank,
    cost: costsOf(linear, cols),
    offset: linear.constant,
  }));
  return {
    sense,
    cost: own ? turn(costsOf(own.linear, cols)) : new Float64Array(cols),
    offset: own ? turn(Float64Array.of(own.linear.constant))[0] : 0,
    ...(terms && { quadratic: { ...terms, value: turn(terms.value) } }),
    ...(objectives.length > 0 && { objectives }),
  };
}

export function tableFields(table: Table): Omit<ArrayModel, "cost"> {
  const { declarations } = table;
  const cols = declarations.length;
  const [min, max] = [new Float64Array(cols), new Float64Array(cols)];
  const [integer, semicontinuous] = [new Uint8Array(cols), new Uint8Array(cols)];
  for (let j = 0; j < cols; j++) {
    const declaration = declarations[j];
    min[j] = declaration.min;
    max[j] = declaration.max;
    if (declaration.integer) integer[j] = 1;
    if (declaration.semicontinuous) semicontinuous[j] = 1;
  }
  return {
    matrix: table.matrix(),
    rowMin: new Float64Array(table.rowMin),
    rowMax: new Float64Array(table.rowMax),
    min,
    max,
    ...(integer.includes(1) && { integer }),
    ...(semicontinuous.includes(1) && { semicontinuous }),
    ...(table.soft.size > 0 && { soft: Float64Array.from(table.rowMin, (_, i) => table.soft.get(i) ?? Infinity) }),
  };
}
