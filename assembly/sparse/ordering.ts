import { Matrix } from "../model/matrix";
import { I32, minInt, newI32 } from "../platform";
import { isLate } from "../platform/deadline";
import { dissectionTiers } from "./dissection";
import { Graph, rowGraph } from "./graph";
import { GreedyOrdering, LARGEST_FACTOR } from "./greedy";
import { Layout } from "./layout";
import { eliminationTree } from "./tree";

/** Nanoseconds for a unit of a greedy ordering's work, and for an entry of the graph in a nested dissection. */
const GREEDY_TIME: f64 = 4;
const DISSECTION_TIME: f64 = 300;
/** Bounds on the rows that count as dense. The higher is safer, and can take as many times longer. */
const HASTY: f64 = 1;
const CAREFUL: f64 = 10;
/** The share of the factorisations' time that a second greedy ordering, and a dissection, save on average. */
const GREEDY_GAIN: f64 = 0.06;
const DISSECTION_GAIN: f64 = 0.25;
/** Dissections differ much by their seeds, but one that is this much worse than the best means no good separator. */
const DISSECTIONS: i32 = 3;
const HOPELESS: f64 = 1.3;

/**
 * The best layout for the factor of AAᵀ, among the orderings that so many factorisations would repay trying. If the first
 * is slower than `rival`, the time of a step by another plan, no more are tried.
 */
export function chooseLayout(matrix: Matrix, byRow: Matrix, steps: f64, bias: f64, rival: f64): Layout {
  const search = new Search(matrix, byRow, steps, bias);
  if (search.best.cost.step > rival) return search.best;
  const graph = search.graph;
  const dissectionTime = DISSECTION_TIME * ((graph.start[graph.size] + 4 * graph.size) as f64) + 2 * search.greedyTime;
  // Only dissection can shrink a factor by enough to make it fit.
  if (search.fits && search.repays(GREEDY_GAIN, search.greedyTime)) {
    search.consider(
      false,
      newI32(graph.size),
      search.repays(GREEDY_GAIN, CAREFUL * search.greedyTime) ? CAREFUL : HASTY,
    );
  }
  for (let round = 0; round < DISSECTIONS && graph.cliques === 0; round++) {
    if (!search.repays(DISSECTION_GAIN / ((1 + 7 * round) as f64), dissectionTime)) break;
    const tier = dissectionTiers(graph, round << 10);
    // Multisection: the separators last, in whatever order the greedy method likes. Then level by level.
    const separators = newI32(graph.size);
    for (let v = 0; v < graph.size; v++) separators[v] = minInt(tier[v], 1);
    if (search.consider(true, separators, HASTY) > HOPELESS || !search.fits) break;
    search.consider(true, tier, HASTY);
  }
  return search.best;
}

class Search {
  graph: Graph;
  best: Layout;
  greedyTime: f64;
  private matrix: Matrix;
  private byRow: Matrix;
  private steps: f64;
  private bias: f64;

  constructor(matrix: Matrix, byRow: Matrix, steps: f64, bias: f64) {
    const graph = rowGraph(matrix, byRow);
    const greedy = new GreedyOrdering(graph, true, newI32(graph.size));
    this.graph = graph;
    this.best = new Layout(eliminationTree(matrix, byRow, greedy.run(HASTY)), bias);
    this.greedyTime = GREEDY_TIME * (greedy.work + 4 * (matrix.nonzeros as f64));
    this.matrix = matrix;
    this.byRow = byRow;
    this.steps = steps;
    this.bias = bias;
  }

  get fits(): bool {
    return this.best.panelEntries < LARGEST_FACTOR;
  }

  repays(gain: f64, time: f64): bool {
    return gain * this.steps * this.best.cost.factor > time && !isLate();
  }

  /** Returns the time of a step under this ordering, relative to the best. */
  consider(byFill: bool, tier: I32, dense: f64): f64 {
    const order = new GreedyOrdering(this.graph, byFill, tier).run(dense);
    const layout = new Layout(eliminationTree(this.matrix, this.byRow, order), this.bias);
    if (layout.cost.step < this.best.cost.step) this.best = layout;
    return layout.cost.step / this.best.cost.step;
  }
}
