// Sifting, for a program with far more columns than rows. Most columns are zero at the optimum, yet each of them costs
// time in every pivot and every Newton step. So the simplex works on a few of them:
//
// 1. Start with some of the cheapest columns of each row, and with those that cannot rest at zero.
// 2. Solve over those, and price the others at the multipliers.
// 3. Add about as many columns as there are rows, and repeat from the last basis. With none to add, that is the answer.
//
// It suits covering programs, with costs of 0 or more. Where the first columns cannot meet the rows it gives up, since
// columns that are priced at a proof of infeasibility mend one row a round.
//
// Bixby, Gregory, Lustig, Marsten and Shanno, "Very large-scale linear programming: a case study in combining interior
// point and simplex methods" (1992).
import { getLp, putLp, putSolution, type SolutionRef } from "../kernel/transfer";
import { type Answer, AT_MIN } from "../model/answer";
import type { Program } from "../model/program";
import { multiplyTransposed } from "../model/sparse";
import { type Ending, type Outcome, SimplexSolver } from "../simplex/solver";
import { indices, pick } from "../structures/arrays";
import { Restrictor } from "../transform/restrict";
import { conclude } from "./by-simplex";
import type { PresolvedLp } from "./presolved-lp";

/** Sifting pays from this many columns for each row, and this many in all. */
const COLUMNS_PER_ROW = 20;
const LEAST_COLUMNS = 5000;
/** Each row proposes this many first columns. */
const FIRST_PER_ROW = 4;
/** It is not tried if the first columns are more than this share of all. */
const MOST_FIRST_SHARE = 0.5;
/** A reduced cost within this share of its terms is noise. */
const NOISE = 1e-11;
/** Seconds for each entry of the matrix and for each column, in one pricing. */
const ENTRY_SECONDS = 1.5e-9;
const COLUMN_SECONDS = 1.5e-8;

export function isWide({ size: { rows, columns } }: PresolvedLp): boolean {
  return rows > 0 && columns >= Math.max(LEAST_COLUMNS, COLUMNS_PER_ROW * rows);
}

/** The columns are dealt into classes, and each row takes from each class the one with the least cost for an entry. */
function firstColumns({ matrix: { rows, cols, start, index }, cost, min }: Program): Uint8Array {
  const isHeld = new Uint8Array(cols);
  const least = new Float64Array(FIRST_PER_ROW * rows).fill(Infinity);
  const cheapest = new Int32Array(FIRST_PER_ROW * rows).fill(-1);
  for (let j = 0; j < cols; j++) {
    if (min[j] !== 0) isHeld[j] = 1;
    const price = cost[j] / (start[j + 1] - start[j]);
    for (let p = start[j], end = start[j + 1], first = (j % FIRST_PER_ROW) * rows; p < end; p++) {
      if (price >= least[first + index[p]]) continue;
      least[first + index[p]] = price;
      cheapest[first + index[p]] = j;
    }
  }
  for (const j of cheapest) if (j >= 0) isHeld[j] = 1;
  return isHeld;
}

/**
 * The columns with a positive score are cut into so many sections. The best of each differ more than the best of all.
 */
function bestOfSections(scores: Float64Array, sections: number): number[] {
  let count = 0;
  for (let j = 0; j < scores.length; j++) if (scores[j] > 0) count++;
  const chosen: number[] = [];
  for (let j = 0, left = 0; j < scores.length; j++) {
    if (!(scores[j] > 0)) continue;
    if (left === 0) {
      chosen.push(j);
      left = Math.ceil(count / sections);
    } else if (scores[j] > scores[chosen[chosen.length - 1]]) chosen[chosen.length - 1] = j;
    left--;
  }
  return chosen;
}

class Sieve implements Ending {
  readonly solver: SimplexSolver;
  private readonly restrictor: Restrictor;
  private readonly rows: Int32Array;

  constructor(
    private readonly lp: PresolvedLp,
    private readonly whole: Program,
    private readonly isHeld: Uint8Array,
    private readonly held: number[],
  ) {
    const { workspace } = lp;
    this.restrictor = new Restrictor(whole);
    this.rows = indices(whole.matrix.rows);
    this.solver = new SimplexSolver(
      workspace,
      putLp(workspace, this.restrictor.program(this.rows, held, whole.offset)),
    );
  }

  run(seconds: number): Outcome {
    const { solver, whole } = this;
    const { monitor, workspace } = this.lp;
    const { rows, cols, start } = whole.matrix;
    const pricing = ENTRY_SECONDS * start[cols] + COLUMN_SECONDS * cols;
    for (let left = seconds; left > solver.seconds; left -= pricing) {
      // The bounds that the solver reports hold only for its own columns.
      const outcome = monitor.polish(() => solver.run(monitor, left - solver.seconds));
      if (outcome !== "optimal") return outcome;
      const entering = bestOfSections(this.gains(), rows);
      if (entering.length === 0) return outcome;
      const [cost, min, max] = [whole.cost, whole.min, whole.max].map((values) => pick(values, entering));
      solver.addColumns(this.restrictor.matrix(this.rows, entering), cost, min, max);
      workspace.collect();
      for (const j of entering) {
        this.held.push(j);
        this.isHeld[j] = 1;
      }
    }
    return "pivot-limit";
  }

  solution(): SolutionRef {
    const { solver, held, lp } = this;
    const { rows, cols } = this.whole.matrix;
    const y = solver.y();
    const own = solver.basis();
    const basis = new Uint8Array(cols + rows).fill(AT_MIN);
    for (let k = 0; k < held.length; k++) basis[held[k]] = own[k];
    basis.set(own.subarray(held.length), cols);
    return putSolution(lp.workspace, lp.reduced, { x: this.x(), y, basis });
  }

  x(): Float64Array {
    return this.spread(this.solver.x());
  }

  ray(): Float64Array {
    return this.spread(this.solver.ray());
  }

  farkas(): Float64Array {
    return this.solver.farkas();
  }

  private spread(values: Float64Array): Float64Array {
    const all = new Float64Array(this.whole.matrix.cols);
    for (let k = 0; k < values.length; k++) all[this.held[k]] = values[k];
    return all;
  }

  /** For each column that is left out, minus its reduced cost over about its length. */
  private gains(): Float64Array {
    const { matrix, cost } = this.whole;
    const scores = multiplyTransposed(matrix, this.solver.y());
    for (let j = 0; j < scores.length; j++) {
      const gain = this.isHeld[j] ? 0 : scores[j] - cost[j];
      const counts = gain > NOISE * (Math.abs(cost[j]) + Math.abs(scores[j]));
      scores[j] = counts ? gain / Math.sqrt(1 + matrix.start[j + 1] - matrix.start[j]) : 0;
    }
    return scores;
  }
}

/** Undefined if it has no answer within so many counted seconds, or does not suit the program. */
export function bySifting(lp: PresolvedLp, seconds: number): Answer | undefined {
  const whole = getLp(lp.workspace, lp.reduced);
  if (whole.cost.some((cost, j) => cost < 0 && whole.min[j] === 0)) return undefined;
  const isHeld = firstColumns(whole);
  const held: number[] = [];
  for (let j = 0; j < isHeld.length; j++) if (isHeld[j]) held.push(j);
  if (held.length > MOST_FIRST_SHARE * isHeld.length) return undefined;
  const sieve = new Sieve(lp, whole, isHeld, held);
  try {
    const outcome = sieve.run(seconds);
    return outcome === "pivot-limit" || outcome === "infeasible" ? undefined : conclude(lp, sieve, outcome);
  } finally {
    sieve.solver.release();
  }
}
