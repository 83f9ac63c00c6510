import type { Summary } from "../../index";
import { CompensatedSum } from "../../model/compensated";
import { checkKeys, finiteVector, refuse } from "../../model/input";
import { REPRESENTATION } from "../../model/tolerance";
import { type BinaryProblem, branchAndCut } from "../common/branch-and-cut";
import { range, sum } from "../common/lists";
import { checkIntegerOptions, type IntegerOptions } from "../common/options";
import { Stages } from "../common/stages";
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

function formulate(weights: readonly Float64Array[], lead: Leads): BinaryProblem<number[]> {
  const size = weights.length;
  const pairs = range(size).flatMap((j) => range(j).map((i) => [i, j]));
  // A huge weight that forbids an order swallows the last digits of the one across the diagonal, and of the offset.
  const magnitude = sum(pairs, ([i, j]) => Math.abs(weights[i][j]) + Math.abs(weights[j][i]));
  const isExact = Number.isSafeInteger(magnitude) && weights.every((row) => row.every(Number.isInteger));
  const offset = new CompensatedSum();
  for (const [i, j] of pairs) offset.addProduct(-1, weights[j][i]);
  const value = (order: number[]) => -sum(pairs, ([early, late]) => weights[order[early]][order[late]]);
  return {
    cost: Float64Array.from(pairs, ([i, j]) => -lead[i][j]),
    offset: offset.value,
    rounded: isExact ? undefined : { error: REPRESENTATION * magnitude, value },
    separate: (x) => violatedTriangles(size, x),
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
      return Float64Array.from(pairs, ([i, j]) => (place[i] < place[j] ? 1 : 0));
    },
  };
}

/** The linear ordering problem: the order of rows and columns that puts the most weight above the diagonal. */
export async function solveOrdering(problem: OrderingProblem, options: IntegerOptions = {}): Promise<OrderingResult> {
  checkKeys("The problem", problem, ["weights"]);
  checkIntegerOptions(options);
  if (!Array.isArray(problem.weights)) refuse("weights", "an array of rows", problem.weights);
  const weights = Array.from(problem.weights, (row, i) => finiteVector(`weights[${i}]`, row, problem.weights.length));

  const stages = new Stages(options, "max");
  const lead = weights.map((row, i) => row.map((weight, j) => weight - weights[j][i]));
  const start = searchOrders(lead, stages.monitor);
  const formulation = formulate(weights, lead);
  stages.scaleTo(formulation.cost);
  const { summary, solution: order } = await branchAndCut(formulation, start, stages, options);
  return { ...summary, order };
}
