// Probing. Each binary variable is set to 0 and to 1 in turn, and the bounds that propagation then implies are
// recorded. If one value fails, the variable takes the other. A bound that follows from both holds always.
//
// Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems" (1994).
import { F64, greater, I32, lesser, newF64, newI32, resizedF64, resizedI32 } from "../platform";
import { Domain } from "./domain";

/** Past this many entries, probing still fixes variables but stores nothing. */
const MOST_ENTRIES: i32 = 2000000;

/**
 * Probing: the bounds that follow from setting a binary variable. Literal 2j + v stands for xⱼ = v.
 *
 * An entry that moves bound b of another binary says that literal b is false, so the lists are also the conflict graph.
 */
export class Implications {
  /** Each literal's entries. `first` is −1 until it has been probed. */
  first: I32;
  end: I32;
  boundIndex: I32 = newI32(0);
  value: F64 = newF64(0);
  /** For each column, the bound of another binary that moves exactly when this one is 1, or −1. */
  twin: I32;
  private size: i32 = 0;
  private domain: Domain;
  /** For each bound, the last entry that moved it. */
  private entryOf: I32;

  constructor(domain: Domain) {
    this.domain = domain;
    this.first = newI32(2 * domain.cols);
    this.end = newI32(2 * domain.cols);
    this.entryOf = newI32(2 * domain.cols);
    this.twin = newI32(domain.cols);
    for (let literal = 0; literal < 2 * domain.cols; literal++) {
      this.first[literal] = -1;
      this.end[literal] = -1;
      this.entryOf[literal] = -1;
      this.twin[literal >> 1] = -1;
    }
  }

  /** Tries both values of a binary at the root, and keeps in the domain what holds either way. */
  probe(j: i32): void {
    const domain = this.domain;
    if (this.first[2 * j] >= 0 || !domain.isBinary(j) || domain.isFixed(j) || domain.infeasible) return;
    const size = this.size;
    if (!this.follow(2 * j)) domain.tighten(2 * j, 1);
    else if (!this.follow(2 * j + 1)) domain.tighten(2 * j + 1, 0);
    else this.keepCommon(j);
    domain.propagate();
    if (domain.isFixed(j) || this.size > MOST_ENTRIES) {
      this.size = size;
      this.end[2 * j] = this.first[2 * j];
      this.end[2 * j + 1] = this.first[2 * j + 1];
    }
  }

  /** Whether an entry makes a literal false. Its variable may have become binary only after it was written. */
  excludes(entry: i32): bool {
    const boundIndex = this.boundIndex[entry];
    return this.value[entry] === ((1 - (boundIndex & 1)) as f64) && this.domain.isBinary(boundIndex >> 1);
  }

  private follow(literal: i32): bool {
    const domain = this.domain;
    const mark = domain.mark;
    domain.tighten(literal ^ 1, (literal & 1) as f64);
    const feasible = domain.propagate();
    const first = this.size;
    if (first + domain.mark - mark > this.boundIndex.length) {
      this.boundIndex = resizedI32(this.boundIndex, 2 * (first + domain.mark - mark));
      this.value = resizedF64(this.value, this.boundIndex.length);
    }
    for (let t = mark + 1; feasible && t < domain.mark; t++) {
      const boundIndex = domain.trailBound[t];
      if (this.moves(this.entryOf[boundIndex], boundIndex, first)) continue;
      this.entryOf[boundIndex] = this.size;
      this.boundIndex[this.size] = boundIndex;
      this.value[this.size++] = domain.bounds[boundIndex];
    }
    this.first[literal] = first;
    this.end[literal] = this.size;
    domain.undo(mark);
    return feasible;
  }

  /** Whether an entry belongs to the list that starts at `first`, and is about this bound. */
  private moves(entry: i32, boundIndex: i32, first: i32): bool {
    return entry >= first && entry < this.size && this.boundIndex[entry] === boundIndex;
  }

  private keepCommon(j: i32): void {
    for (let p = this.first[2 * j]; p < this.end[2 * j]; p++) {
      const boundIndex = this.boundIndex[p];
      const other = this.entryOf[boundIndex];
      const isOpposed = this.moves(this.entryOf[boundIndex ^ 1], boundIndex ^ 1, this.first[2 * j + 1]);
      if (isOpposed && this.excludes(p)) this.twin[j] = boundIndex ^ 1;
      if (this.domain.integer[boundIndex >> 1] === 0 || !this.moves(other, boundIndex, this.first[2 * j + 1])) continue;
      const a = this.value[p];
      const b = this.value[other];
      this.domain.tighten(boundIndex, (boundIndex & 1) !== 0 ? greater(a, b) : lesser(a, b));
    }
  }
}
