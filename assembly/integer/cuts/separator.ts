// Finds cuts that the relaxed point violates. Two of the families start from a sum of rows:
//
// - Path cuts (Marchand and Wolsey, 2001) begin with one row of the model, and add tight rows that cancel its continuous
//   variables, one at a time.
// - Gomory cuts (Gomory, 1960) take the sum that gives the tableau's row of a fractional basic variable.
//
// Each sum is relaxed to a knapsack (knapsack.ts), which is then rounded (mir.ts) or covered (cover.ts).
import { I32, lesser, newI32, newU8, U8 } from "../../platform";
import { Implications } from "../implications";
import { Ranking } from "../ranking";
import { Relaxation } from "../relaxation";
import { SparseSum } from "../sparse-sum";
import { CANCELLED, INTEGRALITY } from "../tolerances";
import { CutBuilder } from "./builder";
import { Cliques } from "./cliques";
import { Covers } from "./cover";
import { Knapsack } from "./knapsack";
import { separateMir } from "./mir";
import { VariableBounds } from "./variable-bounds";

/** The families, as src/integer/cuts/index.ts lists them. Any other code stands for Gomory cuts. */
const IMPLIED_BOUNDS: i32 = 0;
const CLIQUES: i32 = 1;
const PATHS: i32 = 2;

/** Rows in one path of aggregation. */
const LONGEST_PATH: i32 = 6;
/** A tableau row whose multipliers span more than this carries too much rounding error. */
const WIDEST_MULTIPLIERS: f64 = 1e6;
/**
 * A tableau row may sum this many entries more than there are columns. Denser cuts cost the nodes more than they save.
 */
const SPARE_ENTRIES: i32 = 100;
/** That does not hold where the rows of the model have this share of the columns in the mean. */
const DENSE_SHARE: f64 = 0.25;
const MOST_TABLEAU_ROWS: i32 = 200;
/** Entries that each of the two sources of rows may sum in one round. */
const BUDGET: f64 = 2e6;

/** The solver's own cuts. It sums rows, as identities Σ uᵢ(Aᵢx − sᵢ) = 0, and rounds or covers each sum. */
export class Separator {
  private relaxation: Relaxation;
  private builder: CutBuilder;
  private variableBounds: VariableBounds;
  private cliques: Cliques;
  private covers: Covers = new Covers();
  private ranking: Ranking = new Ranking();
  private knapsack: Knapsack;
  private sum: SparseSum;
  /** How often each model row has been added to a path: the least used is preferred, for variety. */
  private uses: I32;
  private isTight: U8;
  private spent: f64 = 0;

  constructor(relaxation: Relaxation, implications: Implications) {
    const builder = new CutBuilder(relaxation);
    const variableBounds = new VariableBounds(relaxation, implications, builder);
    this.relaxation = relaxation;
    this.builder = builder;
    this.variableBounds = variableBounds;
    this.cliques = new Cliques(relaxation, implications, builder);
    this.knapsack = new Knapsack(relaxation, variableBounds, builder, 0);
    this.sum = new SparseSum(0);
    this.uses = newI32(relaxation.pool.modelRows);
    this.isTight = newU8(relaxation.pool.modelRows);
  }

  /** Pools one family's cuts that the optimal point violates, and returns their number. */
  separate(family: i32): i32 {
    const pool = this.relaxation.pool;
    const before = pool.count;
    if (family === IMPLIED_BOUNDS) this.variableBounds.separate();
    else if (family === CLIQUES) this.cliques.separate();
    else this.fromSums(family === PATHS);
    return pool.count - before;
  }

  private fromSums(ofPaths: bool): void {
    const simplex = this.relaxation.simplex;
    if (this.sum.value.length < simplex.cols + simplex.rows) {
      const variables = simplex.cols + 2 * simplex.rows;
      this.sum = new SparseSum(variables);
      this.knapsack = new Knapsack(this.relaxation, this.variableBounds, this.builder, variables);
    }
    this.variableBounds.choose();
    this.spent = 0;
    if (ofPaths) this.findTightRows();
    if (ofPaths) for (let i = 0; i < this.relaxation.pool.modelRows && this.spent < BUDGET; i++) this.followPath(i);
    else this.fromTableau(BUDGET);
    this.relaxation.domain.work += 15 * this.spent;
  }

  private add(i: i32, multiplier: f64): void {
    const relaxation = this.relaxation;
    this.sum.addRow(relaxation.pool, relaxation.rowOf[i], multiplier);
    this.sum.add(relaxation.domain.cols + i, -multiplier);
    this.spent += 0.2 * (relaxation.pool.length(relaxation.rowOf[i]) as f64);
  }

  private cut(sign: f64): bool {
    const found = this.cutKnapsack(sign, false);
    return (this.knapsack.outflows > 0 && this.cutKnapsack(sign, true)) || found;
  }

  private cutKnapsack(sign: f64, shedOutflows: bool): bool {
    this.spent += this.sum.count as f64;
    if (!this.knapsack.load(this.sum, sign, shedOutflows)) return false;
    const rounded = separateMir(this.knapsack);
    return this.covers.separate(this.knapsack) || rounded;
  }

  private findTightRows(): void {
    const pool = this.relaxation.pool;
    for (let i = 0; i < pool.modelRows; i++) {
      const activity = this.relaxation.simplex.value(this.relaxation.domain.cols + i);
      this.isTight[i] = lesser(pool.max[i] - activity, activity - pool.min[i]) > INTEGRALITY ? 0 : 1;
    }
  }

  /** Starts from one row, and adds tight rows that cancel its continuous variables until a cut is found. */
  private followPath(i: i32): void {
    const pool = this.relaxation.pool;
    const activity = this.relaxation.simplex.value(this.relaxation.domain.cols + i);
    const sign: f64 = pool.max[i] - activity <= activity - pool.min[i] ? 1 : -1;
    this.sum.clear();
    this.add(i, sign);
    for (let length = 1; ; length++) {
      let found = this.cut(1);
      if ((length > 1 || pool.min[i] === pool.max[i]) && this.cut(-1)) found = true;
      if (found || length === LONGEST_PATH || this.isTight[i] === 0 || !this.extendPath()) return;
    }
  }

  /** Cancels the continuous variable that lies farthest from its bounds and has a tight row outside the sum. */
  private extendPath(): bool {
    const sum = this.sum;
    const domain = this.relaxation.domain;
    const distance = this.variableBounds.distance;
    let farthest: f64 = 0;
    let column = -1;
    let entry = -1;
    for (let k = 0; k < sum.count; k++) {
      const j = sum.index[k];
      if (j >= domain.cols || domain.integer[j] !== 0 || sum.hasCancelled(j)) continue;
      let inside = lesser(distance[2 * j], distance[2 * j + 1]);
      // A flow that only a variable bound holds comes next: cancelling it joins two nodes of a network into one set.
      const x = this.relaxation.x[j];
      const flow = lesser(x - domain.global[2 * j], domain.global[2 * j + 1] - x);
      if (inside <= INTEGRALITY) inside = flow > INTEGRALITY ? INTEGRALITY * (1 - 1 / (1 + lesser(flow, 1e9))) : 0;
      const p = inside > farthest ? this.cancellingEntry(j) : -1;
      if (p < 0) continue;
      farthest = inside;
      column = j;
      entry = p;
    }
    if (entry < 0) return false;
    this.uses[domain.matrix.index[entry]]++;
    this.add(domain.matrix.index[entry], -sum.value[column] / domain.matrix.value[entry]);
    return true;
  }

  private cancellingEntry(j: i32): i32 {
    const matrix = this.relaxation.domain.matrix;
    const pool = this.relaxation.pool;
    let best = -1;
    let least: f64 = Infinity;
    this.spent += 0.1 * ((matrix.start[j + 1] - matrix.start[j]) as f64);
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) {
      const i = matrix.index[p];
      if (this.isTight[i] === 0 || this.sum.value[matrix.cols + i] !== 0) continue;
      const ratio = Math.abs(this.sum.value[j] / matrix.value[p]);
      if (ratio > 1e4 || ratio < 1e-4) continue;
      const price = (this.uses[i] + pool.length(i)) as f64;
      if (price >= least) continue;
      least = price;
      best = p;
    }
    return best;
  }

  /** Gomory cuts, from the rows of the most fractional basic variables. */
  private fromTableau(budget: f64): void {
    const relaxation = this.relaxation;
    const simplex = relaxation.simplex;
    const ranking = this.ranking;
    ranking.count = 0;
    for (let r = 0; r < simplex.rows; r++) {
      const k = simplex.basicVariable(r);
      const i = k - simplex.cols;
      if ((i < 0 ? relaxation.domain.integer[k] : relaxation.pool.integral[relaxation.rowOf[i]]) === 0) continue;
      const f = simplex.value(k) - Math.floor(simplex.value(k));
      if (f * (1 - f) > 0.005) ranking.add(r, f * (1 - f) + (i < 0 ? 1 : 0));
    }
    ranking.sort();
    for (let k = 0; k < ranking.count && k < MOST_TABLEAU_ROWS && this.spent < budget; k++) {
      if (this.sumTableauRow(ranking.item[k])) {
        this.cut(1);
        this.cut(-1);
      }
    }
  }

  private sumTableauRow(r: i32): bool {
    const rows = this.relaxation.simplex.rows;
    const u = this.relaxation.multipliers;
    this.relaxation.simplex.inverseRow(r, u);
    let largest: f64 = 0;
    for (let i = 0; i < rows; i++) largest = Math.max(largest, Math.abs(u[i]));
    this.spent += 0.2 * (rows as f64);
    let entries = 0;
    for (let i = 0; i < rows; i++)
      if (Math.abs(u[i]) > CANCELLED * largest) entries += this.relaxation.pool.length(this.relaxation.rowOf[i]);
    const pool = this.relaxation.pool;
    const cols = this.relaxation.domain.cols;
    const isModelDense = DENSE_SHARE * (cols as f64) * (pool.modelRows as f64) < (pool.start[pool.modelRows] as f64);
    if ((entries > cols + SPARE_ENTRIES && !isModelDense) || largest > WIDEST_MULTIPLIERS) return false;
    this.sum.clear();
    for (let i = 0; i < rows; i++) if (Math.abs(u[i]) > CANCELLED * largest) this.add(i, u[i]);
    return true;
  }
}
