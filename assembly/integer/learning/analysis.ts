// Conflict analysis: from a node without a wanted point to a nogood that says why (Achterberg, 2007; Ohrimenko, Stuckey
// and Codish, 2009).
//
// 1. Start from a violated inequality: a side, or the sum of rows by which the relaxation proves the node empty.
// 2. Its surplus is by how much it is violated. Spend that on dropping bounds, or on weakening them.
// 3. Replace the latest literal by its reason, treated in the same way, until one is left of the last level.
// 4. Replace every literal of a continuous variable too, as it has no closed negation.
// 5. Drop the literals that the others imply.
import { F64, I32, newF64, newI32, newU8, toInt, U8 } from "../../platform";
import { Domain } from "../domain";
import { asReason, LAST_USE, LITERALS, SIZE } from "../nogoods";
import { Ranking } from "../ranking";
import { FEASIBILITY, INEXACT, ROUNDOFF } from "../tolerances";
import { DECIDED } from "../trail";
import { ConflictScores } from "./scores";

/** A nogood's values are stored in 32 bits. */
const LARGEST_VALUE: f64 = 1e9;
/** Step 5 leaves out reasons that are longer than this. */
const LONGEST_CHECKED: i32 = 60;

export class Analysis {
  scores: ConflictScores;
  /** After a nogood has been learnt: the decision level at which it first implies something. */
  assertingLevel: i32 = 0;
  /** The number of decision levels that it spans, which SAT solvers call its glue. Fewer is better. */
  glue: i32 = 0;
  private domain: Domain;
  private surplus: f64 = 0;
  /** For each entry of the trail: whether the conflict includes it, and how much of its value it needs. */
  private isMarked: U8 = newU8(0);
  private need: F64 = newF64(0);
  private marked: i32 = 0;
  private markedAtLevel: I32 = newI32(0);
  /** The entries that stay, latest first, and for each bound one more than its entry among them. */
  private kept: I32;
  private keptEntry: I32;
  private literals: I32;
  /** The terms of a proof by the relaxation. */
  private proof: Ranking = new Ranking();
  private proofWeight: F64;

  constructor(domain: Domain) {
    this.domain = domain;
    this.scores = new ConflictScores(domain.cols);
    this.kept = newI32(2 * domain.cols);
    this.keptEntry = newI32(2 * domain.cols);
    this.literals = newI32(4 * domain.cols);
    this.proofWeight = newF64(2 * domain.cols);
  }

  /** After propagation has failed: learns a nogood of at most this many literals, and says whether it did. */
  fromPropagation(longest: i32): bool {
    const domain = this.domain;
    if (domain.culprit === DECIDED) return false;
    this.makeRoom();
    this.explain(domain.culprit, -1, 0, domain.mark);
    return this.resolve(longest);
  }

  /** Adds a·xⱼ, with a known to this error, to a sum whose least value in the domain is too large. */
  addToProof(j: i32, a: f64, error: f64): void {
    const domain = this.domain;
    for (let boundIndex = 2 * j; boundIndex < 2 * j + 2; boundIndex++) {
      const weight = ((boundIndex & 1) !== 0 ? -a : a) + error;
      if (domain.latest[boundIndex] < 0 || !(weight > 0)) continue;
      this.proofWeight[boundIndex] = weight;
      this.proof.add(boundIndex, weight * (domain.globalLow[boundIndex] - domain.low[boundIndex]));
    }
  }

  /** The same as `fromPropagation`, for that sum, which is too large by this surplus. */
  fromProof(surplus: f64, longest: i32): bool {
    const proof = this.proof;
    this.makeRoom();
    this.surplus = surplus;
    proof.sort();
    for (let k = 0; k < proof.count; k++) {
      this.weaken(proof.item[k], this.proofWeight[proof.item[k]], this.domain.latest[proof.item[k]]);
    }
    this.domain.work += (10 * proof.count) as f64;
    proof.count = 0;
    return this.resolve(longest);
  }

  private makeRoom(): void {
    const length = this.domain.trailBound.length + 1;
    if (length === this.need.length) return;
    this.isMarked = newU8(length);
    this.need = newF64(length);
    this.markedAtLevel = newI32(length);
  }

  /** Marks the literals, from before the entry `end`, by which a reason excludes z_bound ≥ value. −1 is no bound. */
  private explain(reason: i32, boundIndex: i32, value: f64, end: i32): void {
    const domain = this.domain;
    if (reason < 0) {
      const data = domain.nogoods.data;
      const at = asReason(reason);
      data[at + LAST_USE] = domain.nogoods.conflicts;
      for (let p = at + LITERALS, stop = p + 2 * data[at + SIZE]; p < stop; p += 2) {
        if (data[p] !== boundIndex) this.mark(data[p], data[p + 1] as f64, domain.entryBefore(data[p], end));
      }
      domain.work += (3 * data[at + SIZE]) as f64;
      return;
    }
    const terms = domain.sides.terms;
    this.surplus = this.surplusOf(reason, boundIndex, value, end, false);
    for (let p = terms.start[reason + 1] - 1; p >= terms.start[reason]; p--) {
      const own = terms.index[p];
      if (own !== boundIndex && domain.latest[own] >= 0) this.weaken(own, terms.value[p], domain.entryBefore(own, end));
    }
  }

  /**
   * By how much a side is surely violated, given z_bound ≥ value and the entries before `end`: all, or the kept ones.
   */
  private surplusOf(side: i32, boundIndex: i32, value: f64, end: i32, onlyKept: bool): f64 {
    const domain = this.domain;
    const terms = domain.sides.terms;
    let surplus = -domain.sides.limit[side];
    let size = Math.abs(surplus);
    for (let p = terms.start[side]; p < terms.start[side + 1]; p++) {
      const own = terms.index[p];
      let least = value;
      if (own !== boundIndex)
        least = onlyKept ? this.keptValue(own, end) : domain.valueAt(own, domain.entryBefore(own, end));
      surplus += terms.value[p] * least;
      size += Math.abs(terms.value[p] * least) * (domain.integer[own >> 1] !== 0 ? 1 : INEXACT);
    }
    domain.work += (3 * (terms.start[side + 1] - terms.start[side]) + 4) as f64;
    return surplus - 2 * (FEASIBILITY + ROUNDOFF * size);
  }

  /** Marks as little of the entry t, a term of this weight, as the surplus allows. */
  private weaken(boundIndex: i32, weight: f64, t: i32): void {
    const domain = this.domain;
    if (t < 0 || domain.trailLevel[t] === 0) return;
    const value = domain.trailValue[t];
    if (this.isMarked[t] !== 0 && this.need[t] >= value) return;
    let relief = this.surplus > 0 ? Math.min(this.surplus / weight, value - domain.globalLow[boundIndex]) : 0;
    if (domain.integer[boundIndex >> 1] !== 0) relief = Math.floor(relief);
    this.surplus -= weight * relief;
    this.mark(boundIndex, value - relief, t);
  }

  /** Adds the literal z_bound ≥ value to the conflict, by the first entry up to t that made it true. */
  private mark(boundIndex: i32, value: f64, t: i32): void {
    const domain = this.domain;
    if (domain.globalLow[boundIndex] >= value) return;
    while (domain.valueAt(boundIndex, domain.trailPrevious[t]) >= value) t = domain.trailPrevious[t];
    if (domain.trailLevel[t] === 0) return;
    if (this.isMarked[t] === 0) {
      this.isMarked[t] = 1;
      this.need[t] = value;
      this.marked++;
      this.markedAtLevel[domain.trailLevel[t]]++;
      this.scores.bump(boundIndex >> 1, 1);
    } else if (value > this.need[t]) this.need[t] = value;
  }

  /** Steps 3 and 4. */
  private resolve(longest: i32): bool {
    const domain = this.domain;
    let count = 0;
    let isLearnable = true;
    for (let t = domain.mark - 1; this.marked > 0; t--) {
      if (this.isMarked[t] === 0) continue;
      const boundIndex = domain.trailBound[t];
      const reason = domain.trailReason[t];
      const isInteger = domain.integer[boundIndex >> 1] !== 0;
      this.isMarked[t] = 0;
      this.marked--;
      const isAlone = --this.markedAtLevel[domain.trailLevel[t]] === 0;
      if (!isLearnable || this.keptEntry[boundIndex] > 0) continue;
      if (isInteger && (count > 0 || isAlone)) {
        this.kept[count++] = t;
        this.keptEntry[boundIndex] = t + 1;
        isLearnable = Math.abs(this.need[t]) < LARGEST_VALUE && count <= 3 * longest;
      } else if (reason === DECIDED) isLearnable = false;
      else this.explain(reason, boundIndex ^ 1, (isInteger ? 1 : 0) - this.need[t], t);
    }
    domain.work += 0.3 * (domain.mark as f64);
    domain.nogoods.conflicts++;
    this.scores.decay();
    const size = isLearnable ? this.minimise(count) : longest + 1;
    for (let k = 0; k < count; k++) this.keptEntry[domain.trailBound[this.kept[k]]] = 0;
    if (size <= longest) domain.nogoods.add(this.literals, size, this.glue);
    return size <= longest;
  }

  /** Step 5. Writes the nogood to `literals`, and returns its size. */
  private minimise(count: i32): i32 {
    const domain = this.domain;
    let size = 0;
    this.glue = 0;
    this.assertingLevel = 0;
    for (let k = 0, level = -1; k < count; k++) {
      const t = this.kept[k];
      if (k > 0 && this.isImplied(t)) continue;
      if (size === 1) this.assertingLevel = domain.trailLevel[t];
      if (domain.trailLevel[t] !== level) this.glue++;
      level = domain.trailLevel[t];
      this.literals[2 * size] = domain.trailBound[t];
      this.literals[2 * size++ + 1] = toInt(this.need[t]);
    }
    return size;
  }

  /** Whether an entry's reason gives what is needed of it from earlier kept literals alone. */
  private isImplied(t: i32): bool {
    const domain = this.domain;
    const reason = domain.trailReason[t];
    const opposite = domain.trailBound[t] ^ 1;
    if (reason === DECIDED) return false;
    if (reason >= 0) {
      const start = domain.sides.terms.start;
      if (start[reason + 1] - start[reason] > LONGEST_CHECKED) return false;
      return this.surplusOf(reason, opposite, 1 - this.need[t], t, true) > 0;
    }
    const data = domain.nogoods.data;
    for (let p = asReason(reason) + LITERALS, stop = p + 2 * data[asReason(reason) + SIZE]; p < stop; p += 2) {
      if (data[p] !== opposite && this.keptValue(data[p], t) < (data[p + 1] as f64)) return false;
    }
    return true;
  }

  private keptValue(boundIndex: i32, end: i32): f64 {
    const t = this.keptEntry[boundIndex] - 1;
    return t >= 0 && t < end ? this.need[t] : this.domain.globalLow[boundIndex];
  }
}
