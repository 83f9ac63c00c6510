// The numerical Cholesky factorisation
//     L·D·Lᵀ = Σ dₖaₖaₖᵀ + ridge·I − Σ B·diag(x)·Bᵀ
// where the aₖ are sparse columns and each B is a dense Block. layout.ts divides the columns of L into "thin" sparse
// ones and dense "panels". The method is left-looking, so the matrix itself is never stored. Each thin column, and then
// each panel, is visited once:
//
// 1. Form its part of the matrix from the aₖ and the blocks.
// 2. Subtract the updates from the earlier columns and panels that have entries in its rows.
// 3. Factor it. A pivot that has cancelled to rounding error is skipped, which leaves a zero in D.
//
// Thin columns have a unit diagonal and their pivots in D. Panels keep theirs in L, and have ones in D. With an
// Indefinite part added the matrix is quasi-definite, and the ridge and those ones take their pivots' signs.
//
// Ng and Peyton, "Block sparse Cholesky algorithms on advanced uniprocessor computers" (1993).
import { Block, CHUNK } from "../dense/block";
import { Panel, PIVOT_NOISE, padded, repairedPivot } from "../dense/panel";
import { scaleStrip, subtractProducts } from "../dense/strips";
import { F64, greater, I32, minInt, newF64, newI32, zeroF64 } from "../platform";
import { isLate } from "../platform/deadline";
import { Cost } from "./cost";
import { Indefinite } from "./indefinite";
import { Layout, panelWidth } from "./layout";
import { NONE } from "./lists";
import { ParallelLoop } from "./parallel-loop";
import { Solves } from "./solves";
import { Structure } from "./structure";
import { announce, awaitAnnounced, isAnnounced, lanesFor, runLoop } from "./team";
import { Terms } from "./terms";

/** The time limit is checked before each panel with more rows than this. Smaller ones take too little time. */
const WATCHED_HEIGHT: i32 = 200;

/** A panel that has been formed, and is taking its updates. */
class Assembly {
  /** NONE between panels. */
  panel: i32 = NONE;
  /** The next update. */
  next: i32 = 0;
  /** Where each row of the panel would meet column 0 of the factor. */
  place: I32;

  constructor(rows: i32) {
    this.place = newI32(rows);
  }
}

/** What one thread needs to build panels. */
class Scratch {
  scaled: F64;
  /** One strip of a panel, times its signs. */
  signed: F64;
  /** While the older panel waits for another thread's, the newer one gives this thread work. */
  older: Assembly;
  newer: Assembly;

  constructor(rows: i32, hasBlocks: bool) {
    this.scaled = newF64(hasBlocks ? CHUNK * minInt(padded(rows), panelWidth(padded(rows))) : 0);
    this.signed = newF64(4 * panelWidth(rows + 8));
    this.older = new Assembly(rows);
    this.newer = new Assembly(rows);
  }
}

/** Its tasks are the panels. */
export class Cholesky extends ParallelLoop {
  size: i32;
  /** The aₖ. They may be replaced by others that fit the layout. */
  terms: Terms;
  /** D */
  pivot: F64;
  /** The diagonal before elimination. */
  diagonal: F64;
  /** With L. */
  solves: Solves;
  private blocks: Block[];
  private rest: Indefinite | null;
  private structure: Structure;
  private thinColumns: i32;
  private minusPivot: F64;
  /** A thin column being formed; all zero between uses. */
  private work: F64;
  private scratch: Scratch[] = [];
  /** For each panel, whether it has yet to be factored. */
  private pending: I32;
  private cost: Cost;
  private d: F64;
  private ridge: f64 = 0;
  /** Set by the first thread once the time is up. The panels that are left are then passed over. */
  private isAbandoned: bool = false;

  /** Blocks need a dense layout. The cost includes forming. */
  constructor(
    layout: Layout,
    structure: Structure,
    terms: Terms,
    blocks: Block[],
    rest: Indefinite | null,
    cost: Cost,
  ) {
    super();
    this.size = layout.size;
    this.terms = terms;
    this.pivot = newF64(layout.size);
    this.diagonal = newF64(layout.size);
    this.solves = new Solves(structure, layout);
    this.blocks = blocks;
    this.rest = rest;
    this.structure = structure;
    this.thinColumns = layout.thin;
    this.minusPivot = newF64(layout.thin);
    this.work = newF64(layout.size);
    this.pending = newI32(structure.panels.length);
    this.cost = cost;
    this.d = newF64(0);
    const lanes = minInt(lanesFor(cost.factor), structure.panels.length);
    for (let lane = 0; lane < lanes; lane++) this.scratch.push(new Scratch(layout.size, blocks.length > 0));
    for (let j = layout.thin; rest !== null && j < layout.size; j++) {
      if (rest.sign[j] < 0) structure.panels[structure.owner[j]].hasNegative = true;
    }
  }

  factor(d: F64, ridge: f64): void {
    this.d = d;
    this.ridge = ridge;
    this.isAbandoned = false;
    for (let j = 0; j < this.thinColumns; j++) this.factorThin(j);
    const panels = this.structure.panels.length;
    const lanes = minInt(lanesFor(this.cost.factor), this.scratch.length);
    if (lanes > 1) {
      this.pending.fill(1);
      runLoop(this, panels, lanes, this.cost.factor);
      return;
    }
    for (let J = 0; J < panels; J++) {
      const scratch = this.scratch[0];
      this.watchClock(J);
      this.form(J, scratch, scratch.older);
      while (this.advance(scratch.older, scratch));
    }
  }

  /** A panel takes its updates in one order whoever makes them, so the factor does not depend on the threads. */
  run(task: i32, lane: i32): void {
    const scratch = this.scratch[lane];
    const older = scratch.older;
    const newer = scratch.newer;
    if (lane === 0) this.watchClock(this.structure.schedule[task]);
    this.form(this.structure.schedule[task], scratch, newer);
    while (older.panel !== NONE)
      if (!(this.advance(older, scratch) || this.advance(newer, scratch))) this.awaitSource(older);
    while (this.advance(newer, scratch));
    scratch.older = newer;
    scratch.newer = older;
  }

  override leave(lane: i32): void {
    const scratch = this.scratch[lane];
    const older = scratch.older;
    while (older.panel !== NONE) if (!this.advance(older, scratch)) this.awaitSource(older);
  }

  /** Pivot j over its row's diagonal: the squared sine of the angle between that row and those before it. */
  independence(j: i32): f64 {
    if (j < this.thinColumns || this.pivot[j] === 0) return this.pivot[j] / this.diagonal[j];
    const panel = this.structure.panels[this.structure.owner[j]];
    const reciprocal = panel.value[panel.diagonalAt(j - panel.first)];
    return 1 / (reciprocal * reciprocal * this.diagonal[j]);
  }

  private watchClock(J: i32): void {
    const panel = this.structure.panels[J];
    if (panel.to - panel.from > WATCHED_HEIGHT && isLate()) this.isAbandoned = true;
  }

  /** What column j has on the diagonal beyond the sum of squares. */
  private shift(j: i32): f64 {
    const rest = this.rest;
    return rest !== null ? rest.diagonal[j] + rest.sign[j] * this.ridge : this.ridge;
  }

  private factorThin(j: i32): void {
    const rest = this.rest;
    const work = this.work;
    const thin = this.structure.thin;
    const index = thin.index;
    const value = thin.value;
    work[j] = this.shift(j);
    if (rest !== null) rest.addColumn(j, work);
    this.terms.addColumn(j, this.d, work);
    this.diagonal[j] = work[j];
    thin.addColumn(j, this.minusPivot, work);
    let pivot: f64 = work[j] > PIVOT_NOISE * this.diagonal[j] ? work[j] : 0;
    if (rest !== null) pivot = rest.sign[j] * repairedPivot(rest.sign[j] * work[j], rest.sign[j] * this.diagonal[j]);
    const reciprocal: f64 = pivot !== 0 ? 1 / pivot : 0;
    work[j] = 0;
    this.pivot[j] = pivot;
    this.minusPivot[j] = -pivot;
    for (let p = thin.start[j], end = thin.start[j + 1]; p < end; p++) {
      const i = index[p];
      value[p] = work[i] * reciprocal;
      work[i] = 0;
    }
  }

  private form(J: i32, scratch: Scratch, assembly: Assembly): void {
    const panel = this.structure.panels[J];
    assembly.panel = J;
    const rest = this.rest;
    assembly.next = this.structure.updateStart[J];
    if (this.isAbandoned) return;
    // Downwards, so that a row wins over the padding that repeats it.
    for (let t = panel.to - 1; t >= panel.from; t--) {
      assembly.place[panel.list[t]] = panel.strip(t & ~3) + (t & 3) - 4 * panel.first;
    }
    zeroF64(panel.value, panel.at, panel.strip(panel.to) - panel.at);
    for (let k = 0, j = panel.first; k < panel.width; k++, j++) {
      const diagonal = panel.diagonalAt(k);
      panel.value[diagonal] = this.shift(j);
      if (rest !== null) rest.placeColumn(j, panel.value, assembly.place);
      this.terms.placeColumn(j, this.d, panel.value, assembly.place);
      this.diagonal[j] = panel.value[diagonal];
      this.structure.thin.placeColumn(j, this.minusPivot, panel.value, assembly.place);
    }
    for (let b = 0; b < this.blocks.length; b++) {
      this.blocks[b].subtractFrom(panel, scratch.scaled);
      for (let k = 0, j = panel.first; k < panel.width; k++, j++) {
        this.diagonal[j] = greater(this.diagonal[j], panel.value[panel.diagonalAt(k)]);
      }
    }
  }

  /** Applies the next update, or factors the panel after its last. False if that must wait, or nothing is left. */
  private advance(assembly: Assembly, scratch: Scratch): bool {
    const structure = this.structure;
    const updates = structure.updates;
    const J = assembly.panel;
    const u = assembly.next;
    if (J === NONE) return false;
    if (u === structure.updateStart[J + 1] || this.isAbandoned) {
      if (!this.isAbandoned) this.factorPanel(structure.panels[J], scratch);
      announce(this.pending, J);
      assembly.panel = NONE;
      return true;
    }
    if (!isAnnounced(this.pending, updates[u])) return false;
    this.update(
      structure.panels[J],
      structure.panels[updates[u]],
      updates[u + 1],
      updates[u + 2],
      assembly.place,
      scratch.signed,
    );
    assembly.next = u + 3;
    return true;
  }

  private factorPanel(panel: Panel, scratch: Scratch): void {
    const rest = this.rest;
    if (rest !== null) panel.factorSigned(this.diagonal, this.pivot, rest.sign, scratch.signed);
    else panel.factor(this.diagonal, this.pivot);
  }

  private awaitSource(assembly: Assembly): void {
    awaitAnnounced(this.pending, this.structure.updates[assembly.next]);
  }

  /** target −= S·Tᵀ, where T is the rows of the source at positions [from, to), and S is its rows from there on. */
  private update(target: Panel, source: Panel, from: i32, to: i32, place: I32, signed: F64): void {
    const list = source.list;
    const value = source.value;
    const depth = source.width;
    const top = source.strip(from & ~3);
    // The first strip may hold rows that the target lacks. Their products go to its spare strip.
    const spare = target.strip(target.to) - 4 * target.first;
    for (let t = from & ~3, strip = top; t < source.to; t += 4, strip += 4 * depth) {
      const r0 = t < from ? spare : place[list[t]];
      const r1 = t + 1 < from ? spare + 1 : place[list[t + 1]];
      const r2 = t + 2 < from ? spare : place[list[t + 2]];
      const r3 = place[list[t + 3]];
      const end = minInt(t + 4, to);
      if (source.hasNegative) {
        scaleStrip(value, strip, depth, (this.rest as Indefinite).sign, source.first, signed, 0);
        subtractProducts(signed, 0, value, top, 4 * depth, depth, list, from, end, value, r0, r1, r2, r3);
      } else subtractProducts(value, strip, value, top, 4 * depth, depth, list, from, end, value, r0, r1, r2, r3);
    }
  }
}
