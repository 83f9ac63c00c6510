import { Panel } from "../dense/panel";
import { copyF64, F64, I32, maxInt, minInt, newF64, newI32 } from "../platform";
import { Layout } from "./layout";
import { ParallelLoop } from "./parallel-loop";
import { Structure } from "./structure";
import { announce, awaitAnnounced, lanesFor, runShortLoop } from "./team";
import { Terms } from "./terms";

/** A solve finds its helpers awake, so it can share work this many times smaller than a factorisation can. */
const FINER: f64 = 6;
/** Panels with fewer entries than this, on average, are done sooner than they are handed over. */
const LEAST_SHARED_ENTRIES: f64 = 2500;
/** Nanoseconds for the least solve that two threads finish sooner. */
const LEAST_SHARED_TIME: f64 = 1e5;
/** The rows of a panel that a shared backward solve takes at a time. */
const ROWS_AT_A_TIME: i32 = 128;

/**
 * Triangular solves with a factor L.
 *
 * In a large factor each panel is a task that gathers from the panels before it and writes only its own entries of x.
 * Whether a factor is large does not depend on the threads, and so neither does the order of any sum.
 */
export class Solves extends ParallelLoop {
  private structure: Structure;
  private size: i32;
  private thinColumns: i32;
  private work: f64;
  private isLarge: bool;
  private pending: I32;
  /** For each lane, a vector in which a forward task gathers. */
  private sums: F64[] = [];
  /** The call in hand. */
  private x: F64 = newF64(0);
  private end: i32 = 0;
  private isForward: bool = true;

  constructor(structure: Structure, layout: Layout) {
    super();
    const panels = structure.panels.length;
    const work = FINER * layout.cost.solve;
    const isLarge =
      panels > 1 &&
      layout.panelEntries > LEAST_SHARED_ENTRIES * (panels as f64) &&
      layout.cost.solve > LEAST_SHARED_TIME;
    this.structure = structure;
    this.size = layout.size;
    this.thinColumns = layout.thin;
    this.work = work;
    this.isLarge = isLarge;
    this.pending = newI32(panels);
    for (let lane = 0; isLarge && lane < lanesFor(work); lane++) this.sums.push(newF64(layout.size));
  }

  /** x ← L⁻¹x for `count` vectors end to end. They share each panel while it is in the cache. */
  forward(x: F64, count: i32): void {
    const panels = this.structure.panels;
    const end = count * this.size;
    for (let at = 0; at < end; at += this.size) forwardThin(this.structure.thin, this.thinColumns, x, at);
    if (this.isLarge) this.runTasks(x, end, true);
    else for (let J = 0; J < panels.length; J++) for (let at = 0; at < end; at += this.size) panels[J].forward(x, at);
  }

  /** x ← L⁻ᵀx */
  backward(x: F64, count: i32): void {
    const panels = this.structure.panels;
    const end = count * this.size;
    if (this.isLarge) this.runTasks(x, end, false);
    else
      for (let J = panels.length - 1; J >= 0; J--)
        for (let at = 0; at < end; at += this.size) panels[J].backward(x, at);
    for (let at = 0; at < end; at += this.size) backwardThin(this.structure.thin, this.thinColumns, x, at);
  }

  /** x ← L⁻¹x for four interleaved vectors: entry i of the r-th is x[4i + r]. */
  forwardFour(x: F64): void {
    const panels = this.structure.panels;
    forwardThinFour(this.structure.thin, this.thinColumns, x);
    for (let J = 0; J < panels.length; J++) panels[J].forwardFour(x);
  }

  run(task: i32, lane: i32): void {
    const schedule = this.structure.schedule;
    const J = schedule[this.isForward ? task : schedule.length - 1 - task];
    if (this.isForward) for (let at = 0; at < this.end; at += this.size) this.gatherForward(J, at, this.sums[lane]);
    else for (let at = 0; at < this.end; at += this.size) this.gatherBackward(this.structure.panels[J], at);
    announce(this.pending, J);
  }

  private runTasks(x: F64, end: i32, isForward: bool): void {
    this.x = x;
    this.end = end;
    this.isForward = isForward;
    this.pending.fill(1);
    runShortLoop(this, this.pending.length, minInt(lanesFor(this.work), this.sums.length));
  }

  /** The strips at the ends of an update hold rows of other panels too, which is why it gathers apart from x. */
  private gatherForward(J: i32, at: i32, sum: F64): void {
    const structure = this.structure;
    const updates = structure.updates;
    const panel = structure.panels[J];
    const x = this.x;
    copyF64(x, at + panel.first, sum, panel.first, panel.width);
    for (let u = structure.updateStart[J]; u < structure.updateStart[J + 1]; u += 3) {
      awaitAnnounced(this.pending, updates[u]);
      structure.panels[updates[u]].forwardRows(updates[u + 1] & ~3, updates[u + 2], x, at, sum, 0);
    }
    copyF64(sum, panel.first, x, at + panel.first, panel.width);
    panel.forwardDiagonal(x, at);
  }

  /** From the last rows up, as those are known first. A panel is known only after all that it has rows in. */
  private gatherBackward(panel: Panel, at: i32): void {
    for (let to = panel.to; to > panel.below; to -= ROWS_AT_A_TIME) {
      const from = maxInt(to - ROWS_AT_A_TIME, panel.below);
      awaitAnnounced(this.pending, this.structure.owner[panel.list[from]]);
      panel.backwardRows(from, to, this.x, at);
    }
    panel.backwardDiagonal(this.x, at);
  }
}

function forwardThin(l: Terms, columns: i32, x: F64, at: i32): void {
  const start = l.start;
  const index = l.index;
  const value = l.value;
  for (let j = 0, p = 0; j < columns; j++) {
    const xj = x[at + j];
    for (const end = start[j + 1]; p < end; p++) x[at + index[p]] -= value[p] * xj;
  }
}

function backwardThin(l: Terms, columns: i32, x: F64, at: i32): void {
  const start = l.start;
  const index = l.index;
  const value = l.value;
  for (let j = columns - 1, p = start[columns] - 1; j >= 0; j--) {
    let xj = x[at + j];
    for (const first = start[j]; p >= first; p--) xj -= value[p] * x[at + index[p]];
    x[at + j] = xj;
  }
}

function forwardThinFour(l: Terms, columns: i32, x: F64): void {
  const start = l.start;
  const index = l.index;
  const value = l.value;
  for (let j = 0; j < columns; j++) {
    const x0 = x[4 * j];
    const x1 = x[4 * j + 1];
    const x2 = x[4 * j + 2];
    const x3 = x[4 * j + 3];
    if (x0 === 0 && x1 === 0 && x2 === 0 && x3 === 0) continue;
    for (let p = start[j], end = start[j + 1]; p < end; p++) {
      const at = 4 * index[p];
      const entry = value[p];
      x[at] -= entry * x0;
      x[at + 1] -= entry * x1;
      x[at + 2] -= entry * x2;
      x[at + 3] -= entry * x3;
    }
  }
}
