import { type Backend, type Cut, createRowGenerator, type Summary } from "../../index";
import { dot } from "../../model/sparse";
import { range } from "../common/structures/lists";
import { noRows } from "../common/structures/matrices";
import { lowest, type ParameterInterval, type Slab } from "./slab";

/** In units of a sample's error. A set that is empty by less counts as flat, and intervals are widened by as much. */
export const FLATNESS = 1e-9;

export type Extreme = Summary & { readonly point?: Float64Array; readonly binding: Slab[] };

/**
 * Linear programs over the consistent set, by row generation. They are posed around a point near the set, in units
 * that move the most sensitive sample by its error, since the set can be tiny and far from the origin.
 */
export class Ranges {
  readonly units: Float64Array;

  constructor(
    private readonly slabs: readonly Slab[],
    private readonly prior: readonly ParameterInterval[],
    private readonly origin: Float64Array,
    private readonly backend: Backend | undefined,
  ) {
    this.units = origin.map(
      (_, j) => 1 / (slabs.reduce((most, { normal }) => Math.max(most, Math.abs(normal[j])), 0) || 1),
    );
  }

  /** Minimises sign × parameter j. The objective and the bound are in the parameter's own units. */
  extreme(j: number, sign: number, known: Iterable<Slab>): Extreme {
    const { origin, units, prior, slabs, backend } = this;
    const n = origin.length;
    const local = (side: "min" | "max") => prior.map((limits, k) => (limits[side] - origin[k]) / units[k]);
    const global = (z: Float64Array) => z.map((value, k) => origin[k] + units[k] * value);
    const toCut = (slab: Slab): Cut<Slab> => {
      const middle = slab.middle - dot(slab.normal, origin);
      return {
        coefficients: slab.normal.map((entry, k) => entry * units[k]),
        min: middle - 1,
        max: middle + 1,
        data: slab,
      };
    };

    const cost = range(n).map((k) => (k === j ? sign : 0));
    const model = { matrix: noRows(n), cost, min: local("min"), max: local("max") };
    const cuts = Array.from(known, toCut);
    const loop = createRowGenerator({ model, cuts }, { method: "simplex", tolerance: FLATNESS, backend });
    for (let z = loop.ask(); z; z = loop.ask()) {
      const point = global(z);
      loop.tell(lowest(slabs, (slab) => slab.slack(point), -FLATNESS, n + 1).map(toCut));
    }
    const result = loop.result();
    const bound = sign * origin[j] + units[j] * result.bound;
    return {
      ...result,
      bound: Number.isFinite(bound) ? bound - FLATNESS * units[j] - 4 * Number.EPSILON * Math.abs(bound) : bound,
      point: result.x.length > 0 ? global(result.x) : undefined,
      binding: result.cuts.flatMap(({ data, weight }) => (data && weight !== 0 ? data : [])),
    };
  }
}
