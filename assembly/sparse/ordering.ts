// Chooses the order of the rows for the Cholesky factor of AAᵀ.
//
// 1. Order by approximate minimum mean fill.
// 2. Try approximate minimum degree, if the time that it saves on average repays it.
// 3. On the same condition, try nested dissection with a few seeds. Each is used twice: with all separators last
//    (multisection), and level by level.
//
// The layout with the shortest predicted step wins. For multisection see Ashcraft and Liu, "Robust ordering of sparse
// matrices using multisection" (1998).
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
/** A row with more than this multiple of √rows neighbours goes last, unordered, which saves time. */
const LOW_DENSE_LIMIT: f64 = 1;
/** The higher limit gives a safer order, and can take that many times as long. */
const HIGH_DENSE_LIMIT: f64 = 10;
/** The share of the factorisations' time that a second greedy ordering, and a dissection, save on average. */
const GREEDY_GAIN: f64 = 0.06;
const DISSECTION_GAIN: f64 = 0.25;
/** Dissections differ much by their seeds, so up to this many are tried. */
const DISSECTIONS: i32 = 3;
/** A dissection whose step takes this many times the best shows that other seeds will not help. */
const NO_GOOD_SEPARATOR: f64 = 1.3;
/** After k dissections, the next is expected to gain only 1 / (1 + k·SEED_DISCOUNT) as much as the first. */
const SEED_DISCOUNT = 7;

/**
 * `steps` is the number of factorisations that the ordering will serve, and `bias` is that of Layout. If a step under
 * the first ordering takes longer than `timeToBeat`, no other is tried.
 */
export function chooseLayout(matrix: Matrix, byRow: Matrix, steps: f64, bias: f64, timeToBeat: f64): Layout {
  const search = new Search(matrix, byRow, steps, bias);
  if (search.best.cost.step > timeToBeat) return search.best;
  const graph = search.graph;
  const dissectionTime = DISSECTION_TIME * ((graph.start[graph.size] + 4 * graph.size) as f64) + 2 * search.greedyTime;
  // Only dissection can shrink a factor by enough to make it fit.
  if (search.fits && search.repays(GREEDY_GAIN, search.greedyTime)) {
    search.consider(
      false,
      newI32(graph.size),
      search.repays(GREEDY_GAIN, HIGH_DENSE_LIMIT * search.greedyTime) ? HIGH_DENSE_LIMIT : LOW_DENSE_LIMIT,
    );
  }
  for (let round = 0; round < DISSECTIONS && graph.cliques === 0; round++) {
    if (!search.repays(DISSECTION_GAIN / ((1 + SEED_DISCOUNT * round) as f64), dissectionTime)) break;
    const tier = dissectionTiers(graph, round << 10);
    // Multisection: the separators last, in whatever order the greedy method likes. Then level by level.
    const separators = newI32(graph.size);
    for (let v = 0; v < graph.size; v++) separators[v] = minInt(tier[v], 1);
    if (search.consider(true, separators, LOW_DENSE_LIMIT) > NO_GOOD_SEPARATOR || !search.fits) break;
    search.consider(true, tier, LOW_DENSE_LIMIT);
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
    this.best = new Layout(eliminationTree(matrix, byRow, greedy.run(LOW_DENSE_LIMIT)), bias);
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
