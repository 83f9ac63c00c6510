// What a model can state beyond rows, bounds, integers and one objective. The solvers know none of it:
// src/transform/restate.ts and src/extended/ turn it into plain programs.
import type { IndexedSet, Indicator, ObjectiveRank, Sense } from "./model";

/** One of several objectives, in the user's terms. */
export interface CheckedObjective extends Required<Omit<ObjectiveRank, "sense">> {
  readonly name: string;
  readonly cost: Float64Array;
  /** Absent when it is the model's. */
  readonly sense?: Sense | undefined;
}

/** As in an array model. What a model does not use is absent. */
export interface Extensions {
  /** For each row, the price of missing it by a unit. Infinity for one that must hold. */
  readonly soft?: Float64Array | undefined;
  /** 1 for each variable that may be 0 as well as within its bounds. */
  readonly semicontinuous?: Uint8Array | undefined;
  readonly sos?: readonly (IndexedSet & { readonly name: string; readonly columns: readonly number[] })[] | undefined;
  readonly indicators?: readonly Indicator[] | undefined;
  readonly objectives?: readonly CheckedObjective[] | undefined;
}

/** What messages call each extension. */
export const EXTENSION_NAMES: Readonly<Record<keyof Extensions, string>> = {
  soft: "soft constraints",
  semicontinuous: "semi-continuous variables",
  sos: "SOS constraints",
  indicators: "indicator constraints",
  objectives: "several objectives",
};

/** Those of the given extensions that state anything, or undefined if none does. */
export function inUse({ soft, semicontinuous, sos, indicators, objectives }: Extensions): Extensions | undefined {
  if (!(soft ?? semicontinuous ?? sos ?? indicators ?? objectives)) return undefined;
  const used = {
    ...(soft?.some(Number.isFinite) && { soft }),
    ...(semicontinuous?.includes(1) && { semicontinuous }),
    ...(sos?.length && { sos }),
    ...(indicators?.length && { indicators }),
    ...(objectives?.length && { objectives }),
  };
  return Object.keys(used).length > 0 ? used : undefined;
}

/** Whether a model has extensions that, like integers, take a search. */
export function hasSwitches(extensions: Extensions | undefined): boolean {
  return (extensions?.semicontinuous ?? extensions?.sos ?? extensions?.indicators) !== undefined;
}
