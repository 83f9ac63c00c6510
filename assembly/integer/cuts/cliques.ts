// Clique cuts. A literal is a binary variable or its complement, and its weight is its value at the relaxed point. Of
// literals that exclude each other in pairs, at most one is true, so a clique that weighs more than 1 gives a cut.
//
// From each fractional literal, a clique is grown greedily, heaviest first, in the conflict graph that probing has
// found.
//
// Atamtürk, Nemhauser and Savelsbergh, "Conflict graphs in solving integer programming problems" (2000).
import { I32, newI32, newU8, U8 } from "../../platform";
import { Implications } from "../implications";
import { Ranking } from "../ranking";
import { Relaxation } from "../relaxation";
import { CutBuilder } from "./builder";

/** A clique must weigh this much more than 1 to be worth a cut. */
const LEAST_EXCESS: f64 = 0.02;
/** Entries of the conflict graph that one round may visit. */
const BUDGET: i32 = 1000000;

export class Cliques {
  private relaxation: Relaxation;
  private implications: Implications;
  private builder: CutBuilder;
  private candidates: Ranking = new Ranking();
  private covered: U8;
  /** The last step at which a literal was seen to conflict with the clique's newest member. */
  private seen: I32;
  private step: i32 = 0;
  private visited: i32 = 0;

  constructor(relaxation: Relaxation, implications: Implications, builder: CutBuilder) {
    this.relaxation = relaxation;
    this.implications = implications;
    this.builder = builder;
    this.covered = newU8(2 * relaxation.domain.cols);
    this.seen = newI32(2 * relaxation.domain.cols);
  }

  separate(): void {
    const relaxation = this.relaxation;
    const literals = 2 * relaxation.fractionalCount;
    this.visited = 0;
    for (let k = 0; k < literals; k++) this.covered[2 * relaxation.fractional[k >> 1] + (k & 1)] = 0;
    for (let k = 0; k < literals && this.visited < BUDGET; k++) {
      const literal = 2 * relaxation.fractional[k >> 1] + (k & 1);
      if (this.covered[literal] !== 0 || !relaxation.domain.isBinary(literal >> 1)) continue;
      // Literals at zero add no weight and are many, so they join only a clique that is known to be violated.
      if (this.grow(literal, 1e-9) > 1 + LEAST_EXCESS && this.grow(literal, -1) > 1) this.builder.submit();
    }
    relaxation.domain.work += this.visited as f64;
  }

  private weight(literal: i32): f64 {
    const x = this.relaxation.x[literal >> 1];
    return (literal & 1) !== 0 ? x : 1 - x;
  }

  /** Builds a maximal clique around a literal, from those heavier than `lightest`, and returns its weight. */
  private grow(seed: i32, lightest: f64): f64 {
    const implications = this.implications;
    const candidates = this.candidates;
    candidates.count = 0;
    for (let p = implications.first[seed]; p < implications.end[seed]; p++) {
      const literal = implications.boundIndex[p];
      if (this.weight(literal) < lightest || !implications.excludes(p)) continue;
      candidates.add(literal, this.weight(literal) - 1e-15 * (literal as f64));
    }
    this.visited += implications.end[seed] - implications.first[seed];
    candidates.sort();
    this.builder.begin(1);
    this.builder.addLiteral(seed, 1);
    let total = this.weight(seed);
    for (let k = 0; k < candidates.count; k++) {
      const member = candidates.item[k];
      if (implications.first[member] < 0 && k + 1 < candidates.count) continue;
      this.builder.addLiteral(member, 1);
      total += this.weight(member);
      if (lightest < 0) this.covered[member] = 1;
      this.keepNeighbours(member, k + 1);
    }
    return total;
  }

  /** Drops the candidates from this position on that do not conflict with the member. */
  private keepNeighbours(member: i32, from: i32): void {
    const implications = this.implications;
    const candidates = this.candidates;
    if (from === candidates.count) return;
    const step = ++this.step;
    for (let p = implications.first[member]; p < implications.end[member]; p++) {
      if (implications.excludes(p)) this.seen[implications.boundIndex[p]] = step;
    }
    this.visited += implications.end[member] - implications.first[member];
    let kept = from;
    for (let k = from; k < candidates.count; k++) {
      if (this.seen[candidates.item[k]] === step) candidates.item[kept++] = candidates.item[k];
    }
    candidates.count = kept;
  }
}
