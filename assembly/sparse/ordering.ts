import { Matrix } from "../model/matrix";
import { newI32 } from "../platform";
import { rowGraph } from "./graph";
import { greedyOrder } from "./greedy";
import { Layout } from "./layout";
import { eliminationTree } from "./tree";

/** The best layout for the factor of AAᵀ among the orderings that `steps` steps with it would repay trying. */
export function chooseLayout(matrix: Matrix, byRow: Matrix, steps: f64, bias: f64): Layout {
  const graph = rowGraph(matrix, byRow);
  const oneStage = newI32(graph.size);
  return new Layout(eliminationTree(matrix, byRow, greedyOrder(graph, steps > 1, oneStage)), bias);
}
