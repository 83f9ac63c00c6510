// Conflict-driven search, as in a SAT solver, with no linear program (Marques-Silva and Sakallah, 1999).
//
// It fixes the variable with the highest conflict score at the value that it last had, and propagates. A conflict gives
// a nogood, and the search jumps back to where that implies something. It restarts often. Its nogoods serve the tree as
// well.
import { F64, greater, lesser, newF64 } from "../../platform";
import { Domain } from "../domain";
import { DECLARED } from "../trail";
import { Analysis } from "./analysis";

/** How a run ends. At a LEAF every integer variable is fixed. It is OVER when no point is left, or it cannot go on. */
const PAUSED: i32 = 0;
const LEAF: i32 = 1;
const OVER: i32 = 2;
/** Conflicts between restarts are this many times the terms of Luby's sequence. */
const RESTART_UNIT: i32 = 50;
export const ANY_LENGTH: i32 = 1 << 28;
/** A target off its min raises a variable's score by this share of a conflict, so that it only breaks ties. */
const TARGET_BUMP: f64 = 1e-3;

export class Descent {
  /** The sum of the glue of its nogoods, and their number. */
  totalGlue: f64 = 0;
  conflicts: i32 = 0;
  private domain: Domain;
  private analysis: Analysis;
  private cost: F64;
  /** The value to try first for each column. */
  private phase: F64;
  /** Luby's sequence, by Knuth's reluctant doubling. */
  private restarts: i32 = 1;
  private luby: i32 = 1;
  private restartAt: i32 = RESTART_UNIT;

  constructor(domain: Domain, analysis: Analysis, cost: F64) {
    this.domain = domain;
    this.analysis = analysis;
    this.cost = cost;
    this.phase = newF64(domain.cols);
  }

  /** Begins at the root. Each target but NaN becomes a phase, and those off their min go first among equals. */
  aim(target: F64): void {
    const domain = this.domain;
    const scores = this.analysis.scores;
    for (let j = 0; j < domain.cols; j++) {
      if (domain.integer[j] !== DECLARED) continue;
      scores.insert(j);
      if (!(Math.abs(target[j]) < Infinity)) continue;
      this.phase[j] = Math.floor(target[j] + 0.5);
      scores.bump(j, TARGET_BUMP * greater(0, lesser(target[j] - domain.global[2 * j], 1)));
    }
    domain.work += (3 * domain.cols) as f64;
  }

  run(work: f64): i32 {
    const domain = this.domain;
    const end = domain.work + work;
    while (domain.work < end) {
      if (!domain.propagate()) {
        const isRoot = domain.level === 0;
        if (!this.analysis.fromPropagation(ANY_LENGTH) || isRoot) return OVER;
        this.backjump();
      } else if (this.conflicts >= this.restartAt) this.restart();
      else if (!this.decide()) return LEAF;
    }
    return PAUSED;
  }

  /** Call when a nogood has been learnt. */
  backjump(): void {
    this.conflicts++;
    this.totalGlue += this.analysis.glue as f64;
    this.backtrack(this.analysis.assertingLevel);
  }

  backtrack(level: i32): void {
    const domain = this.domain;
    let mark = domain.mark;
    for (; mark > 0 && domain.trailLevel[mark - 1] > level; mark--) {
      const j = domain.trailBound[mark - 1] >> 1;
      if (domain.integer[j] !== DECLARED) continue;
      if (domain.isFixed(j)) this.phase[j] = domain.bounds[2 * j];
      this.analysis.scores.insert(j);
    }
    domain.work += (6 * (domain.mark - mark)) as f64;
    domain.undo(mark);
  }

  private restart(): void {
    this.backtrack(0);
    if (this.domain.nogoods.isDeletionDue) this.domain.nogoods.deleteStale();
    if ((this.restarts & -this.restarts) === this.luby) {
      this.restarts++;
      this.luby = 1;
    } else this.luby *= 2;
    this.restartAt = this.conflicts + RESTART_UNIT * this.luby;
  }

  /** False if every integer variable is fixed. The implied ones go last, each to its cheaper bound. */
  private decide(): bool {
    const domain = this.domain;
    const scores = this.analysis.scores;
    for (; scores.size > 0; scores.pop()) {
      domain.work += 8;
      if (domain.isFixed(scores.top)) continue;
      this.moveTowards(scores.top, this.phase[scores.top]);
      return true;
    }
    for (let j = 0; j < domain.cols; j++) {
      domain.work++;
      if (domain.integer[j] === 0 || domain.isFixed(j)) continue;
      const cheaper = domain.bounds[this.cost[j] < 0 ? 2 * j + 1 : 2 * j];
      this.moveTowards(j, Math.abs(cheaper) < Infinity ? cheaper : 0);
      return true;
    }
    return false;
  }

  private moveTowards(j: i32, wanted: f64): void {
    const bounds = this.domain.bounds;
    const value = greater(bounds[2 * j], lesser(wanted, bounds[2 * j + 1]));
    this.domain.tighten(value > bounds[2 * j] ? 2 * j : 2 * j + 1, value);
  }
}
