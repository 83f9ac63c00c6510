import { AT_MAX, AT_MIN } from "../model/lp";
import { F64, newF64, newU8, resizedF64, toInt, U8 } from "../platform";
import { Lines } from "./grid";
import { CLOSE, finite } from "./tolerances";

// The kinds of step that postsolve must undo. A dropped row needs none: it comes back basic, with a dual of zero.
/** A column was removed at a fixed value. */
export const FIXING: i32 = 0;
/** A row could be met only with all its variables at bounds. */
export const FORCING_ROW: i32 = 1;
/** A row was dropped because a column without a cost can always meet it. */
export const FORCING_COLUMN: i32 = 2;
/** One row or column took over the limits of another. */
export const TRANSFERRING: i32 = 3;
/** An inequality was made an equation. */
export const PINNING: i32 = 4;
/** An equation was solved for one of its variables. */
export const SUBSTITUTING: i32 = 5;
/** A column was added into a parallel column, or into the slack of its row. */
export const MERGING: i32 = 6;

/** A stack of the numbers that each step leaves for its undoing, with its kind on top. */
export class PostsolveStack {
  tape: F64 = newF64(256);
  length: i32 = 0;

  put(x: f64): void {
    this.reserve(1);
    this.tape[this.length++] = x;
  }

  putInt(k: i32): void {
    this.put(k as f64);
  }

  /** The entries of line k, but for the one with this index, and then their count. */
  putLine(lines: Lines, k: i32, except: i32): void {
    this.reserve(2 * lines.length[k]);
    const tape = this.tape;
    const index = lines.index;
    const value = lines.value;
    let at = this.length;
    for (let p = lines.start[k], end = lines.end(k); p < end; p++) {
      if (index[p] === except) continue;
      tape[at++] = index[p] as f64;
      tape[at++] = value[p];
    }
    const count = (at - this.length) >> 1;
    this.length = at;
    this.putInt(count);
  }

  private reserve(extra: i32): void {
    if (this.length + extra > this.tape.length) this.tape = resizedF64(this.tape, 2 * this.length + extra);
  }
}

/**
 * A solution on its way back through the stack, in the original numbering. Columns and rows share one range of
 * slots, the columns first, because a reduced cost and a row's dual obey the same rules.
 *
 * A ray or a Farkas vector is a solution of the model with its costs and finite limits set to zero.
 */
export class Replay {
  cols: i32;
  x: F64;
  /** Reduced costs, then y. A positive one presses on a min. */
  dual: F64;
  status: U8;
  hasBasis: bool = false;
  isCertificate: bool = false;
  /** The slot of the row that last set the value of a forcing column. */
  stopper: i32 = -1;
  tape: F64;
  at: i32;

  constructor(stack: PostsolveStack, rows: i32, cols: i32) {
    this.cols = cols;
    this.x = newF64(cols);
    this.dual = newF64(cols + rows);
    this.status = newU8(cols + rows);
    this.tape = stack.tape;
    this.at = stack.length;
  }

  take(): f64 {
    return this.tape[--this.at];
  }

  takeInt(): i32 {
    return toInt(this.take());
  }

  /** Takes a cost or a limit, which counts as zero for a certificate. */
  takeDatum(): f64 {
    const datum = this.take();
    return this.isCertificate && finite(datum) ? 0 : datum;
  }

  /** Takes a row, and gives from − row·x. */
  lessRow(from: f64): f64 {
    return this.less(from, this.x, 0);
  }

  /** Takes a column, and gives from − column·y. */
  lessColumn(from: f64): f64 {
    return this.less(from, this.dual, this.cols);
  }

  private less(from: f64, values: F64, offset: i32): f64 {
    let rest = from;
    let size = Math.abs(from);
    for (let count = this.takeInt(); count > 0; count--) {
      const a = this.take();
      const term = a * values[offset + this.takeInt()];
      rest -= term;
      size += Math.abs(term);
    }
    // A certificate's zeros must be exact: noise alone in a row or a column cancels against nothing.
    return this.isCertificate && Math.abs(rest) <= CLOSE * size ? 0 : rest;
  }
}

/** The side of r·z that goes with this side of z. */
export function sideTimes(side: u8, r: f64): u8 {
  return (side === AT_MIN) === r > 0 ? AT_MIN : AT_MAX;
}
