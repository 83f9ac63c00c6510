// The classical loops, each on one `highs` model that is kept, with its basis, from call to call. Both are stabilised:
// the oracle is asked `step` of the way from the best point so far to the vertex. A step of 1 is the textbook loop.
import type { Column, Evaluation } from "../../src";
import { dot, MatrixBuilder } from "../../src/model/sparse";
import { highs, toHighs } from "./highs";

const SETTINGS = { output_flag: false, presolve: "off", solver: "simplex" };
const PRIMAL_SIMPLEX = 4;
/** A reduced cost above minus this would not make HiGHS pivot. */
const DUAL_TOLERANCE = 1e-7;

function entriesOf(coefficients: Column["coefficients"]) {
  if ("index" in coefficients) {
    return { indices: Int32Array.from(coefficients.index), values: Float64Array.from(coefficients.value) };
  }
  const indices = Int32Array.from(coefficients, (_, i) => i).filter((i) => coefficients[i] !== 0);
  return { indices, values: Float64Array.from(indices, (i) => coefficients[i]) };
}

function emptyModel(cost: number[], min: number[], max: number[], rowMin: number[]) {
  const matrix = new MatrixBuilder();
  for (const _ of cost) matrix.endColumn();
  return toHighs({
    matrix: matrix.build(rowMin.length),
    cost: Float64Array.from(cost),
    offset: 0,
    min: Float64Array.from(min),
    max: Float64Array.from(max),
    rowMin: Float64Array.from(rowMin),
    rowMax: new Float64Array(rowMin.length).fill(Infinity),
  });
}

function between(best: Float64Array, vertex: Float64Array, step: number): Float64Array {
  return best.map((value, i) => (1 - step) * value + step * vertex[i]);
}

/** Kelley's method with in-out stabilisation, within [−reach, reach]ⁿ, from the origin. */
export function kelley(
  dimension: number,
  reach: number,
  evaluate: (x: Float64Array) => Evaluation,
  tolerance: number,
  step: number,
) {
  const each = (value: number, last: number) => [...new Array<number>(dimension).fill(value), last];
  return highs.withModel(emptyModel(each(0, 1), each(-reach, -Infinity), each(reach, Infinity), []), (model) => {
    model.options.set(SETTINGS);
    let best: Float64Array = new Float64Array(dimension);
    let vertex = best;
    let objective = Infinity;
    let bound = -Infinity;
    for (let oracleCalls = 1; ; oracleCalls++) {
      const x = between(best, vertex, step);
      const { value, subgradient } = evaluate(x);
      if (value < objective) [objective, best] = [value, x];
      const slope = subgradient as ArrayLike<number>;
      const limit = dot(slope, x) - value;
      model.addRow(-Infinity, limit, entriesOf([...Array.from(slope), -1]));
      // A cut that misses the vertex leaves it optimal, and the best point has moved towards it.
      if (dot(slope, vertex) - limit > bound) {
        model.raw.run();
        bound = model.getObjectiveValue();
        vertex = Float64Array.from(model.getSolution().colValue.subarray(0, dimension));
      }
      if (objective - bound <= tolerance * Math.max(1, Math.abs(objective))) return { objective, oracleCalls };
    }
  });
}

function improves({ cost, coefficients }: Column, duals: Float64Array): boolean {
  const { indices, values } = entriesOf(coefficients);
  return values.reduce((left, value, p) => left - value * duals[indices[p]], cost) < -DUAL_TOLERANCE;
}

/**
 * Column generation on covering rows, with the primal simplex and Wentges's smoothing of the duals, until the pricer's
 * bound closes the gap. While no column improves on the vertex, the pricer is asked a step nearer to it.
 */
export function priceOnHighs(
  demand: number[],
  columns: readonly Column[],
  price: (duals: Float64Array) => { columns: readonly Column[]; bound: number },
  tolerance: number,
  step: number,
) {
  return highs.withModel(emptyModel([], [], [], demand), (model) => {
    model.options.set({ ...SETTINGS, simplex_strategy: PRIMAL_SIMPLEX });
    let entering = columns;
    let best: Float64Array | undefined;
    let bound = -Infinity;
    let oracleCalls = 0;
    for (;;) {
      for (const { cost, coefficients } of entering) model.addCol(cost, 0, Infinity, entriesOf(coefficients));
      model.raw.run();
      const objective = model.getObjectiveValue();
      const vertex = Float64Array.from(model.getSolution().rowDual);
      entering = [];
      for (let tries = 1; entering.length === 0; tries++) {
        const share = Math.min(1, tries * step);
        const duals = between(best ?? vertex, vertex, share);
        const priced = price(duals);
        oracleCalls++;
        if (priced.bound > bound) [bound, best] = [priced.bound, duals];
        entering = priced.columns.filter((column) => improves(column, vertex));
        const exhausted = share === 1 && entering.length === 0;
        if (exhausted || objective - bound <= tolerance * objective) return { objective, oracleCalls };
      }
    }
  });
}
