// The linear ordering problem, by branch and cut. Each pair of items has a 0-1 variable for which comes first. The rows
// are the triangle inequalities of triangles.ts, and insertion.ts gives the first order and improves rounded ones.
//
// Grötschel, Jünger and Reinelt, "A cutting plane algorithm for the linear ordering problem" (1984).
import type { Summary } from "../../index";
import { checkKeys, finiteVector, refuse } from "../../input/values";
import { REPRESENTATION } from "../../model/tolerance";
import { CompensatedSum } from "../../numeric/compensated";
import { checkIntegerOptions, type IntegerOptions } from "../common/input/options";
import { type BinaryProblem, branchAndCut } from "../common/solving/branch-and-cut";
import { SolveSeries } from "../common/solving/series";
import { range, sum } from "../common/structures/lists";
import { improveByInsertion, type Leads, searchOrders } from "./insertion";
import { pair, violatedTriangles } from "./triangles";

export interface OrderingProblem {
  /** A square matrix: `weights[i][j]` is earned when i comes anywhere before j. The diagonal does not count. */
  readonly weights: readonly ArrayLike<number>[];
}

export interface OrderingResult extends Summary {
  /** The items from first to last. */
  readonly order: number[];
}

function formulate(
  weights: readonly Float64Array[],
  lead: Leads,
  { checkpoint }: SolveSeries,
): BinaryProblem<number[]> {
  const size = weights.length;
  /** A number for each variable, which is a pair i < j. */
  const byPair = (value: (i: number, j: number) => number): Float64Array => {
    const values = new Float64Array(pair(0, size));
    for (let j = 1, k = 0; j < size; j++) for (let i = 0; i < j; i++) values[k++] = value(i, j);
    return values;
  };
  const total = (values: Float64Array) => values.reduce((a, b) => a + b, 0);
  // A huge weight that forbids an order swallows the last digits of the one across the diagonal, and of the offset.
  const magnitude = total(byPair((i, j) => Math.abs(weights[i][j]) + Math.abs(weights[j][i])));
  const isExact = Number.isSafeInteger(magnitude) && weights.every((row) => row.every(Number.isInteger));
  const offset = new CompensatedSum();
  for (const weight of byPair((i, j) => weights[j][i])) offset.addProduct(-1, weight);
  const value = (order: number[]) => -total(byPair((early, late) => weights[order[early]][order[late]]));
  return {
    cost: byPair((i, j) => -lead[i][j]),
    offset: offset.value,
    rounded: isExact ? undefined : { error: REPRESENTATION * magnitude, value },
    separate: (x) => violatedTriangles(size, x, checkpoint),
    round(x) {
      const wins = range(size).map((i) =>
        sum(range(size), (j) => (i < j ? x[pair(i, j)] : i > j ? 1 - x[pair(j, i)] : 0)),
      );
      const byWins = range(size).sort((a, b) => wins[b] - wins[a]);
      return improveByInsertion(lead, byWins);
    },
    encode(order) {
      const place = new Int32Array(size);
      for (const [k, item] of order.entries()) place[item] = k;
      return byPair((i, j) => Number(place[i] < place[j]));
    },
  };
}

/** The linear ordering problem: the order of rows and columns that puts the most weight above the diagonal. */
export async function solveOrdering(problem: OrderingProblem, options: IntegerOptions = {}): Promise<OrderingResult> {
  checkKeys("The problem", problem, ["weights"]);
  checkIntegerOptions(options);
  const series = new SolveSeries(options, "max");
  if (!Array.isArray(problem.weights)) refuse("weights", "an array of rows", problem.weights);
  const weights = Array.from(problem.weights, (row, i) => finiteVector(`weights[${i}]`, row, problem.weights.length));

  const lead = weights.map((row, i) => row.map((weight, j) => weight - weights[j][i]));
  const formulation = formulate(weights, lead, series);
  series.scaleTo(formulation.cost);
  const start = await searchOrders(lead, series);
  const { summary, solution: order } = await branchAndCut(formulation, start, series, options);
  return { ...summary, order };
}
