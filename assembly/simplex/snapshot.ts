import { copyF64, copyI32, F64, I32, newF64, newI32 } from "../platform";
import { Tableau } from "./tableau";

/** A copy of a tableau's bounds, basis and point. The factors are not copied: their later updates are taken back. */
export class Snapshot {
  private t: Tableau;
  private numbers: F64;
  private head: I32;
  private at: i32 = 0;
  private costsShifted: bool = false;
  private age: i32 = 0;
  private generation: i32 = 0;
  private updates: i32 = 0;
  private overhead: f64 = 0;

  constructor(t: Tableau) {
    this.t = t;
    this.numbers = newF64(6 * t.size + 4 * t.rows);
    this.head = newI32(t.rows);
  }

  /** The tableau must be up to date and have its own bounds. */
  save(): void {
    const t = this.t;
    this.transferAll(true);
    copyI32(t.head, 0, this.head, 0, t.rows);
    this.costsShifted = t.costsShifted;
    this.age = t.age;
    this.generation = t.factor.generation;
    this.updates = t.factor.updates;
    this.overhead = t.factor.overhead;
  }

  restore(): void {
    const t = this.t;
    const sameFactors = !t.factorStale && t.factor.generation === this.generation;
    this.restoreBasicSet();
    this.transferAll(false);
    copyF64(t.min, 0, t.lower, 0, t.size);
    copyF64(t.max, 0, t.upper, 0, t.size);
    t.moved.clear();
    t.costsShifted = this.costsShifted;
    t.boundsShifted = false;
    t.factorStale = false;
    t.primalStale = false;
    t.dualStale = false;
    t.age = this.age;
    if (sameFactors) {
      t.factor.rewind(this.updates);
      t.factor.overhead = this.overhead;
    } else {
      t.refactor();
      t.refresh();
      this.save();
    }
  }

  private restoreBasicSet(): void {
    const t = this.t;
    if (t.factorStale) t.refactor();
    for (let r = 0; r < t.rows; r++) {
      if (t.head[r] === this.head[r]) continue;
      t.a.setBasic(t.head[r], false);
      t.position[t.head[r]] = -1;
    }
    for (let r = 0; r < t.rows; r++) {
      if (t.head[r] === this.head[r]) continue;
      t.head[r] = this.head[r];
      t.a.setBasic(t.head[r], true);
      t.position[t.head[r]] = r;
    }
  }

  private transferAll(saving: bool): void {
    const t = this.t;
    this.at = 0;
    this.transfer(t.min, saving);
    this.transfer(t.max, saving);
    this.transfer(t.c, saving);
    this.transfer(t.x, saving);
    this.transfer(t.d, saving);
    this.transfer(t.move, saving);
    this.transfer(t.xB, saving);
    this.transfer(t.lowerB, saving);
    this.transfer(t.upperB, saving);
    this.transfer(t.weight, saving);
  }

  private transfer(values: F64, saving: bool): void {
    if (saving) copyF64(values, 0, this.numbers, this.at, values.length);
    else copyF64(this.numbers, this.at, values, 0, values.length);
    this.at += values.length;
  }
}
