// Chooses cuts greedily (Wesselmann and Suhl, 2012): by their distance from the relaxed point, with a preference for short
// ones, and skipping any that is nearly parallel to one already chosen.
import { F64, greater, I32, newF64, newI32 } from "../../platform";
import { Ranking } from "../ranking";
import { Relaxation } from "../relaxation";

/** A cut whose cosine with a better one exceeds this adds little. */
const MOST_PARALLEL: f64 = 0.9;
/** The simplex would not notice a cut that lies nearer to the point than this. */
const LEAST_DISTANCE: f64 = 1e-7;
/** Looks at the pool that an unused cut survives. */
const POOL_AGE: i32 = 30;

/** Moves the best violated cuts from the pool into the relaxation. */
export class Selection {
  private relaxation: Relaxation;
  private ranking: Ranking = new Ranking();
  private dense: F64;
  private norm: F64 = newF64(0);
  private moved: I32 = newI32(0);

  constructor(relaxation: Relaxation) {
    this.relaxation = relaxation;
    this.dense = newF64(relaxation.domain.cols);
  }

  /** Activates at most this many cuts, with about this many entries in all, and returns their number. */
  select(most: i32, entries: i32): i32 {
    const relaxation = this.relaxation;
    const pool = relaxation.pool;
    const ranking = this.ranking;
    if (this.norm.length < pool.count) {
      this.norm = newF64(2 * pool.count);
      this.moved = newI32(2 * pool.count);
    }
    const stale = this.rank();
    let chosen = 0;
    for (let k = 0, left = entries; k < ranking.count && k < 4 * most && chosen < most && left > 0; k++) {
      const row = ranking.item[k];
      if (this.isParallel(row, chosen)) continue;
      ranking.item[chosen++] = row;
      left -= pool.length(row);
    }
    if (chosen > 0) relaxation.activate(ranking.item, chosen);
    if (4 * stale > pool.count - pool.modelRows) {
      pool.forget(POOL_AGE, this.moved);
      const rowOf = relaxation.rowOf;
      for (let i = pool.modelRows; i < relaxation.simplex.rows; i++) rowOf[i] = this.moved[rowOf[i]];
    }
    return chosen;
  }

  /** Ranks the violated cuts by their distance from the point, ages the others, and counts those past their time. */
  private rank(): i32 {
    const pool = this.relaxation.pool;
    let stale = 0;
    this.ranking.count = 0;
    for (let row = pool.modelRows; row < pool.count; row++) {
      if (pool.active[row] !== 0) continue;
      const activity = pool.dot(row, this.relaxation.x);
      const violation = greater(activity - pool.max[row], pool.min[row] - activity);
      const norm = violation > 0 ? this.normOf(row) : 0;
      if (violation > LEAST_DISTANCE * norm) {
        this.norm[row] = norm;
        this.ranking.add(row, violation / norm / Math.sqrt(Math.sqrt((pool.length(row) + 10) as f64)));
        pool.age[row] += 5;
      }
      if (++pool.age[row] > POOL_AGE) stale++;
    }
    this.relaxation.domain.work += (pool.start[pool.count] - pool.start[pool.modelRows]) as f64;
    this.ranking.sort();
    return stale;
  }

  private normOf(row: i32): f64 {
    const pool = this.relaxation.pool;
    let squares: f64 = 0;
    for (let p = pool.start[row]; p < pool.start[row + 1]; p++) squares += pool.value[p] * pool.value[p];
    return Math.sqrt(squares);
  }

  private isParallel(row: i32, chosen: i32): bool {
    const pool = this.relaxation.pool;
    const dense = this.dense;
    let cosine: f64 = 0;
    for (let p = pool.start[row]; p < pool.start[row + 1]; p++) dense[pool.index[p]] = pool.value[p] / this.norm[row];
    for (let k = 0; k < chosen && cosine <= MOST_PARALLEL; k++) {
      const other = this.ranking.item[k];
      cosine = Math.abs(pool.dot(other, dense)) / this.norm[other];
    }
    for (let p = pool.start[row]; p < pool.start[row + 1]; p++) dense[pool.index[p]] = 0;
    if (cosine > 1 - 1e-9) pool.age[row] = POOL_AGE + 1;
    return cosine > MOST_PARALLEL;
  }
}
