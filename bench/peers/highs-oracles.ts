// The classical loops, each on one `highs` model that is kept, with its basis, from call to call.
import type { Column, Evaluation } from "../../src";
import { dot, MatrixBuilder } from "../../src/model/sparse";
import { highs, toHighs } from "./highs";

const SETTINGS = { output_flag: false, presolve: "off", solver: "simplex" };
const PRIMAL_SIMPLEX = 4;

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

/** Kelley's method within [−reach, reach]ⁿ, from the origin. */
export function kelley(dimension: number, reach: number, evaluate: (x: Float64Array) => Evaluation, tolerance: number) {
  const each = (value: number, last: number) => [...new Array<number>(dimension).fill(value), last];
  return highs.withModel(emptyModel(each(0, 1), each(-reach, -Infinity), each(reach, Infinity), []), (model) => {
    model.options.set(SETTINGS);
    let x = new Float64Array(dimension);
    let objective = Infinity;
    for (let oracleCalls = 1; ; oracleCalls++) {
      const { value, subgradient } = evaluate(x);
      const slope = subgradient as ArrayLike<number>;
      objective = Math.min(objective, value);
      model.addRow(-Infinity, dot(slope, x) - value, entriesOf([...Array.from(slope), -1]));
      model.raw.run();
      const gap = objective - model.getObjectiveValue();
      if (gap <= tolerance * Math.max(1, Math.abs(objective))) return { objective, oracleCalls };
      x = Float64Array.from(model.getSolution().colValue.subarray(0, dimension));
    }
  });
}

/** Column generation on covering rows, with the primal simplex, until the pricer's bound closes the gap. */
export function priceOnHighs(
  demand: number[],
  columns: readonly Column[],
  price: (duals: Float64Array) => { columns: readonly Column[]; bound: number },
  tolerance: number,
) {
  return highs.withModel(emptyModel([], [], [], demand), (model) => {
    model.options.set({ ...SETTINGS, simplex_strategy: PRIMAL_SIMPLEX });
    let entering = columns;
    let bound = -Infinity;
    for (let oracleCalls = 1; ; oracleCalls++) {
      for (const { cost, coefficients } of entering) model.addCol(cost, 0, Infinity, entriesOf(coefficients));
      model.raw.run();
      const objective = model.getObjectiveValue();
      const priced = price(model.getSolution().rowDual);
      entering = priced.columns;
      bound = Math.max(bound, priced.bound);
      if (entering.length === 0 || objective - bound <= tolerance * objective) return { objective, oracleCalls };
    }
  });
}
