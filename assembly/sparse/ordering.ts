import { Matrix } from "../model/matrix";
import { I32, minInt, newI32 } from "../platform";
import { dissectionStages } from "./dissection";
import { Graph, rowGraph } from "./graph";
import { greedyOrder, LARGEST_FACTOR } from "./greedy";
import { Layout } from "./layout";
import { eliminationTree } from "./tree";

/** Nanoseconds for each entry of the graph: one greedy ordering with its tree, and one nested dissection. */
const GREEDY_TIME: f64 = 40;
const DISSECTION_TIME: f64 = 400;
/** The share of the factorisations' time that another ordering can be expected to save. */
const EXPECTED_GAIN: f64 = 0.1;

/** The best layout for the factor of AAᵀ, among the orderings that so many factorisations would repay trying. */
export function chooseLayout(matrix: Matrix, byRow: Matrix, steps: f64, bias: f64): Layout {
  const search = new Search(matrix, byRow, steps, bias);
  const graph = search.graph;
  // Only dissection can shrink a factor by enough to make it fit.
  if (search.fits && search.repays(GREEDY_TIME)) search.consider(false, newI32(graph.size));
  if (graph.cliques === 0 && search.repays(DISSECTION_TIME)) {
    const stage = dissectionStages(graph, 0);
    search.consider(true, stage);
    if (!search.fits) return search.best;
    // Multisection: the same separators, in whatever order the greedy method likes.
    for (let v = 0; v < graph.size; v++) stage[v] = minInt(stage[v], 1);
    search.consider(true, stage);
  }
  return search.best;
}

class Search {
  graph: Graph;
  best: Layout;
  private matrix: Matrix;
  private byRow: Matrix;
  private steps: f64;
  private bias: f64;

  constructor(matrix: Matrix, byRow: Matrix, steps: f64, bias: f64) {
    const graph = rowGraph(matrix, byRow);
    this.graph = graph;
    this.best = new Layout(eliminationTree(matrix, byRow, greedyOrder(graph, true, newI32(graph.size))), bias);
    this.matrix = matrix;
    this.byRow = byRow;
    this.steps = steps;
    this.bias = bias;
  }

  get fits(): bool {
    return this.best.panelEntries < LARGEST_FACTOR;
  }

  repays(timePerEntry: f64): bool {
    const entries = (this.graph.start[this.graph.size] + 4 * this.graph.size) as f64;
    return EXPECTED_GAIN * this.steps * this.best.cost.factor > timePerEntry * entries;
  }

  consider(byFill: bool, stage: I32): void {
    const order = greedyOrder(this.graph, byFill, stage);
    const layout = new Layout(eliminationTree(this.matrix, this.byRow, order), this.bias);
    if (layout.cost.step < this.best.cost.step) this.best = layout;
  }
}
