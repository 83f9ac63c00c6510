// The LU factors of the basis B, with solves and Forrest-Tomlin updates.
//
// A factorisation takes the singletons first (singletons.ts), then eliminates the rest by Markowitz's rule
// (nucleus.ts), and finishes densely once that has filled in (dense-tail.ts). The s-th pivot has "slot" s, and both
// triangles are stored by slot.
//
// After updates, R L⁻¹ B = U, where R is a product of row transformations, the "etas". An update retires the slot of
// the column that leaves. The next free slot goes to the "spike" R L⁻¹a of the column a that enters, so U stays
// triangular in slot order. A retired slot gets an inverse pivot of zero, so that solves ignore its entries. An update
// therefore only appends, and can be undone.
//
// Forrest and Tomlin, "Updated triangular factors of the basis to maintain sparsity in the product form simplex method"
// (1972). Suhl and Suhl, "Computing sparse LU factorizations for large-scale linear programming bases" (1990).
import { F64, I32, lesser, maxInt, minInt, newF64, newI32, zeroF64 } from "../platform";
import { Constraints } from "./constraints";
import { Lines } from "./lines";
import { Nucleus } from "./nucleus";
import { Singletons } from "./singletons";
import {
  clearMarked,
  mark,
  packDense,
  packSparse,
  sweepDownDense,
  sweepDownSparse,
  sweepUpDense,
  sweepUpSparse,
} from "./sweeps";
import { Triangles } from "./triangles";
import { TINY, Vector } from "./vector";

/** Above this share of nonzeros in a solution, visiting every slot beats marking. */
const DENSE_SOLUTION: f64 = 0.2;
/** A pivot's least share of its column: the usual balance of fill and growth, and the most that trouble raises it to. */
const FIRST_THRESHOLD: f64 = 0.1;
const LAST_THRESHOLD: f64 = 0.9;
/** The updates that there is room for, plus one for every 16 rows. `wear` may ask for new factors sooner. */
const BASE_UPDATES = 150;
/** The weight of the latest solution in a vector's running mean of densities. */
const DENSITY_SMOOTHING: f64 = 0.1;
/** Nanoseconds in a factorisation, with the recomputation of the point that follows it: the fixed part. */
const BUILD_WORK: f64 = 500;
/** The part for each entry of L and U. */
const ENTRY_WORK: f64 = 15;
/** The part for each entry that the elimination of the nucleus touches. */
const NUCLEUS_WORK: f64 = 4;
/** Each column of the nucleus counts as this many such entries more, for the search for its pivot. */
const NUCLEUS_COLUMN_ENTRIES: f64 = 50;
/** The part for each row. It grows by one for every ROWS_PER_EXTRA_WORK rows, as the factors outgrow the caches. */
const ROW_WORK: f64 = 60;
const ROWS_PER_EXTRA_WORK: f64 = 150;
const MOST_ROW_WORK: f64 = 250;
/** Nanoseconds in a solve beyond its arithmetic: the fixed part, and that for each entry of the solution. */
const SOLVE_WORK = 50;
const SOLUTION_ENTRY_WORK = 15;

export class Factor {
  lu: Triangles;
  updates: i32 = 0;
  /** Counts the factorisations. */
  generation: i32 = 0;
  /** Roughly the nanoseconds spent so far. */
  work: f64 = 0;
  /** The part of the solves' work that the updates have caused. */
  overhead: f64 = 0;
  private readonly rows: i32;
  private readonly mostUpdates: i32;
  private threshold: f64 = FIRST_THRESHOLD;
  private buildWork: f64 = 0;
  private builtUpper: i32 = 0;
  private singletons: Singletons;
  private nucleus: Nucleus | null = null;
  private lowerRows: Lines;
  private upperRows: Lines;
  /** The rows of R. Update u sets w[rows + u] = w[retired[u]] + etas[u]·w. */
  private etas: Lines;
  private retired: I32;
  private retiredInverse: F64;
  private slotOfPosition: I32;
  private positionOfSlot: I32;
  /** The first slots with entries in L and in U. */
  private firstLower: i32 = 0;
  private firstUpper: i32 = 0;
  /** L's diagonal, and zero for the slots that L lacks. */
  private ones: F64;
  private w: F64;
  private marks: I32;
  /** Where the partial solutions for the next update end, past the used part of U and of the etas. */
  private spikeEnd: i32 = 0;
  private etaEnd: i32 = 0;

  constructor(rows: i32, size: i32) {
    const mostUpdates = minInt(8 + 4 * rows, BASE_UPDATES + (rows >> 4));
    const slots = rows + mostUpdates;
    this.rows = rows;
    this.mostUpdates = mostUpdates;
    this.lu = new Triangles(rows, slots);
    this.singletons = new Singletons(rows, size);
    this.lowerRows = new Lines(rows, 0);
    this.upperRows = new Lines(slots, 4 * slots);
    this.etas = new Lines(mostUpdates, 2 * slots);
    this.retired = newI32(mostUpdates);
    this.retiredInverse = newF64(mostUpdates);
    this.slotOfPosition = newI32(rows);
    this.positionOfSlot = newI32(slots);
    this.ones = newF64(slots);
    this.w = newF64(slots);
    this.marks = newI32((slots >> 5) + 1);
    this.ones.fill(1, 0, rows);
  }

  /** Reaches 1 when it is time to factorise again: the updates have filled their room, or cost as much as that will. */
  wear(): f64 {
    return Math.max((this.updates as f64) / (this.mostUpdates as f64), this.overhead / this.buildWork);
  }

  /** Trades sparsity for accuracy from the next factorisation on. */
  raisePivotThreshold(): void {
    this.threshold = lesser(2 * this.threshold, LAST_THRESHOLD);
  }

  /**
   * Factorises an independent subset of the candidates, which `a` must hold as its basic variables, and completes it
   * with logicals. Position r then holds `lu.variableOfSlot[r]`. Returns the size of the subset.
   */
  build(a: Constraints, candidates: I32, count: i32, smallestPivot: f64): i32 {
    const rows = this.rows;
    const lu = this.lu;
    const size = a.start.length - 1;
    lu.reset();
    lu.upper.reserve(entriesOf(a, candidates, count));
    this.singletons.eliminate(a, candidates, count, smallestPivot, lu);
    const nucleusWork = this.singletons.leftCount > 0 ? this.eliminateNucleus(a, smallestPivot) : 0;
    const rank = lu.rank;
    lu.finish(size - rows);
    this.lowerRows.transpose(lu.lower, rows, 0);
    this.upperRows.transpose(lu.upper, rows, 2);
    this.firstLower = firstEntry(lu.lower, rows);
    this.firstUpper = firstEntry(lu.upper, rows);
    for (let slot = 0; slot < rows; slot++) {
      this.slotOfPosition[slot] = slot;
      this.positionOfSlot[slot] = slot;
    }
    this.etas.used = 0;
    this.updates = 0;
    this.overhead = 0;
    this.builtUpper = lu.upper.used;
    this.generation++;
    const entries = (lu.lower.used + lu.upper.used) as f64;
    const perRow = lesser(ROW_WORK + (rows as f64) / ROWS_PER_EXTRA_WORK, MOST_ROW_WORK);
    this.buildWork =
      BUILD_WORK +
      perRow * (rows as f64) +
      ENTRY_WORK * entries +
      NUCLEUS_WORK * nucleusWork +
      ((4 * size + a.start[size]) as f64);
    this.work += this.buildWork;
    return rank;
  }

  private eliminateNucleus(a: Constraints, smallestPivot: f64): f64 {
    const columns = this.singletons.leftCount;
    let nucleus = this.nucleus;
    if (nucleus === null || nucleus.capacity < columns) nucleus = new Nucleus(this.rows, maxInt(this.rows, columns));
    this.nucleus = nucleus;
    nucleus.eliminate(a, this.singletons, smallestPivot, this.threshold, this.lu);
    return nucleus.work + NUCLEUS_COLUMN_ENTRIES * (columns as f64);
  }

  /** out = B⁻¹ b, from rows to positions. `out` may be b. `entering` prepares for this column to enter. */
  solve(b: Vector, out: Vector, entering: bool): void {
    const lu = this.lu;
    const w = this.w;
    const slots = this.rows + this.updates;
    const sparse = this.solveLower(b, out);
    if (entering) this.spikeEnd = this.pack(sparse, 0, lu.upper);
    if (sparse) sweepDownSparse(lu.upper, lu.inverse, slots, w, this.marks, this.positionOfSlot, out);
    else sweepDownDense(lu.upper, lu.inverse, this.firstUpper, slots, w, this.positionOfSlot, out);
    this.account(out, this.etas.used, lu.upper.used - this.builtUpper);
  }

  /**
   * Prepares for column b to enter where `solveTransposed` has prepared a position to leave, and returns the pivot. That
   * needs no solve with U, which is where a long basic column makes every solution dense. b is left empty.
   */
  preparePivot(b: Vector): f64 {
    const w = this.w;
    const etas = this.etas;
    const slots = this.rows + this.updates;
    const sparse = this.solveLower(b, b);
    this.spikeEnd = this.pack(sparse, 0, this.lu.upper);
    let pivot: f64 = 0;
    for (let p = etas.used; p < this.etaEnd; p++) pivot += etas.value[p] * w[etas.index[p]];
    if (sparse) clearMarked(w, this.marks, slots);
    else zeroF64(w, 0, slots);
    b.count = this.spikeEnd - this.lu.upper.used;
    this.account(b, etas.used, 0);
    b.count = 0;
    return pivot;
  }

  /** w = R L⁻¹ b. Says whether its nonzeros are marked. */
  private solveLower(b: Vector, out: Vector): bool {
    const lu = this.lu;
    const sparse = this.load(b, lu.slotOfRow, out);
    if (sparse) sweepUpSparse(lu.lower, this.ones, this.firstLower, this.rows, this.w, this.marks);
    else sweepUpDense(lu.lower, this.ones, this.firstLower, this.rows, this.w);
    this.applyEtas(sparse);
    return sparse;
  }

  /** v = B⁻ᵀ v, from positions to rows. `leaving` prepares for the position of a unit vector to leave. */
  solveTransposed(v: Vector, leaving: bool): void {
    const lu = this.lu;
    const w = this.w;
    const slots = this.rows + this.updates;
    const from = leaving ? this.slotOfPosition[v.index[0]] : 0;
    const sparse = this.load(v, this.slotOfPosition, v);
    if (sparse) sweepUpSparse(this.upperRows, lu.inverse, from, slots, w, this.marks);
    else sweepUpDense(this.upperRows, lu.inverse, from, slots, w);
    if (leaving) this.etaEnd = this.pack(sparse, from, this.etas);
    this.applyEtasTransposed(sparse);
    if (sparse) sweepDownSparse(this.lowerRows, this.ones, slots, w, this.marks, lu.rowOfSlot, v);
    else sweepDownDense(this.lowerRows, this.ones, this.firstLower, this.rows, w, lu.rowOfSlot, v);
    this.account(v, 0, this.etas.used + lu.upper.used - this.builtUpper);
  }

  /** Copies b into w and empties `out`. Says whether to solve sparsely. */
  private load(b: Vector, slotOf: I32, out: Vector): bool {
    const w = this.w;
    const marks = this.marks;
    const index = b.index;
    const value = b.value;
    const count = b.count;
    const sparse = out.density < DENSE_SOLUTION && (count as f64) < DENSE_SOLUTION * (this.rows as f64);
    for (let e = 0; e < count; e++) {
      const slot = slotOf[index[e]];
      w[slot] = value[index[e]];
      if (sparse) mark(marks, slot);
    }
    out.clear();
    return sparse;
  }

  private pack(sparse: bool, from: i32, store: Lines): i32 {
    const slots = this.rows + this.updates;
    store.reserve(slots + 1);
    return sparse ? packSparse(this.w, this.marks, slots, store) : packDense(this.w, from, slots, store);
  }

  private applyEtas(sparse: bool): void {
    const w = this.w;
    const retired = this.retired;
    const end = this.etas.end;
    const index = this.etas.index;
    const value = this.etas.value;
    for (let u = 0, p = 0, slot = this.rows, updates = this.updates; u < updates; u++, slot++) {
      let sum = w[retired[u]];
      w[retired[u]] = 0;
      for (const stop = end[u]; p < stop; p++) sum += value[p] * w[index[p]];
      if (!(Math.abs(sum) > TINY)) continue;
      w[slot] = sum;
      if (sparse) mark(this.marks, slot);
    }
  }

  private applyEtasTransposed(sparse: bool): void {
    const w = this.w;
    const marks = this.marks;
    const etas = this.etas;
    const index = etas.index;
    const value = etas.value;
    for (let u = this.updates - 1, slot = this.rows + u; u >= 0; u--, slot--) {
      const x = w[slot];
      if (x === 0) continue;
      w[slot] = 0;
      w[this.retired[u]] = x;
      const stop = etas.end[u];
      for (let p = etas.start[u]; p < stop; p++) w[index[p]] += x * value[p];
      if (!sparse) continue;
      mark(marks, this.retired[u]);
      for (let p = etas.start[u]; p < stop; p++) mark(marks, index[p]);
    }
  }

  /**
   * Counts a solve's work. It has read `always` entries of the updates, and `sometimes` more in proportion to its
   * density.
   */
  private account(solution: Vector, always: i32, sometimes: i32): void {
    const density = (solution.count as f64) / ((this.rows + 1) as f64);
    const share = lesser(2 * density, 1);
    const overhead = ((always + 2 * this.updates) as f64) + share * (sometimes as f64);
    solution.density += DENSITY_SMOOTHING * (density - solution.density);
    this.overhead += overhead;
    this.work += overhead + share * ((this.lu.lower.used + this.builtUpper) as f64);
    this.work += (SOLVE_WORK + SOLUTION_ENTRY_WORK * solution.count + (this.rows >> 4)) as f64;
  }

  /** Replaces the column at a position, after the two solves that prepare for it. `pivot` is (B⁻¹a)[position]. */
  update(position: i32, pivot: f64): void {
    const inverse = this.lu.inverse;
    const u = this.updates++;
    const old = this.slotOfPosition[position];
    const slot = this.rows + u;
    this.appendEta(u, old, 1 / inverse[old]);
    this.appendSpike(slot, old);
    this.retired[u] = old;
    this.retiredInverse[u] = inverse[old];
    inverse[slot] = inverse[old] / pivot;
    inverse[old] = 0;
    this.slotOfPosition[position] = slot;
    this.positionOfSlot[slot] = position;
  }

  /** The row of U⁻¹ at the old slot, times its pivot, is the combination of rows that clears that row of U. */
  private appendEta(u: i32, old: i32, pivot: f64): void {
    const index = this.etas.index;
    const value = this.etas.value;
    let end = this.etas.used;
    for (let p = end, stop = this.etaEnd; p < stop; p++) {
      if (index[p] === old) continue;
      index[end] = index[p];
      value[end++] = value[p] * pivot;
    }
    this.etas.close(u, end);
  }

  private appendSpike(slot: i32, old: i32): void {
    const upper = this.lu.upper;
    const index = upper.index;
    const value = upper.value;
    const rows = this.upperRows;
    let end = upper.used;
    for (let p = end, stop = this.spikeEnd; p < stop; p++) {
      const i = index[p];
      if (i === old) continue;
      if (rows.end[i] === rows.limit[i]) rows.relocate(i, 4);
      const q = rows.end[i]++;
      rows.index[q] = slot;
      rows.value[q] = value[p];
      index[end] = i;
      value[end++] = value[p];
    }
    upper.close(slot, end);
    rows.open(slot, 0);
  }

  /** Takes back the latest updates, until this many remain. */
  rewind(updates: i32): void {
    const upper = this.lu.upper;
    while (this.updates > updates) {
      const u = --this.updates;
      const slot = this.rows + u;
      for (let p = upper.start[slot]; p < upper.end[slot]; p++) this.upperRows.end[upper.index[p]]--;
      upper.used = upper.start[slot];
      this.etas.used = this.etas.start[u];
      this.lu.inverse[this.retired[u]] = this.retiredInverse[u];
      this.slotOfPosition[this.positionOfSlot[slot]] = this.retired[u];
    }
  }
}

function entriesOf(a: Constraints, variables: I32, count: i32): i32 {
  let entries = 0;
  for (let c = 0; c < count; c++) entries += a.start[variables[c] + 1] - a.start[variables[c]];
  return entries;
}

function firstEntry(lines: Lines, count: i32): i32 {
  let line = 0;
  while (line < count && lines.end[line] === 0) line++;
  return line;
}
