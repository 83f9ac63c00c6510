// The model of time that chooses among methods, in nanoseconds. It is fixed, so a model always gets the same method.

/** A multiply-add in the micro-kernel. */
export const PACKED: f64 = 0.08;
/** A multiply-add into a place named by an index. */
export const SCATTERED: f64 = 0.35;
/** Starting a short loop. */
export const LOOP: f64 = 2;
/** An entry of a dense matrix in a product with a vector. */
export const STREAMED: f64 = 0.12;
/** Solves with one factor in a "step", which is an iteration of the interior point method. */
const SOLVES: f64 = 5;
/** The loops that factoring a panel starts: a fixed number, and some for each of its columns. */
const PANEL_LOOPS: f64 = 20;
const PANEL_COLUMN_LOOPS: f64 = 5;

/** The time of one factorisation and of one solve with it. */
export class Cost {
  factor: f64 = 0;
  solve: f64 = 0;

  get step(): f64 {
    return perStep(this.factor, this.solve);
  }
}

export function perStep(factor: f64, solve: f64): f64 {
  return factor + SOLVES * solve;
}

/** Adding the outer product of a sparse column, whether of A or of the factor. */
export function columnFactorTime(count: f64): f64 {
  return count * (0.5 * SCATTERED * count + LOOP);
}

/** Going through a sparse column twice. */
export function columnSolveTime(count: f64): f64 {
  return 2 * (SCATTERED * count + LOOP);
}

/** For a panel of `width` columns with `below` rows under its diagonal block, including its updates to others. */
export function panelFactorTime(width: f64, below: f64): f64 {
  const products = 0.5 * width * (below * (below + width) + (width * width) / 3);
  const scattered = 0.5 * (below + 8) * below + 2 * width * (below + 0.5 * width);
  return PACKED * products + SCATTERED * scattered + LOOP * (PANEL_LOOPS + PANEL_COLUMN_LOOPS * width);
}

export function panelSolveTime(width: f64, below: f64): f64 {
  return 2 * (STREAMED * width * (below + 0.5 * width) + SCATTERED * below + LOOP * (3 + width));
}

export function panelTime(width: f64, below: f64): f64 {
  return perStep(panelFactorTime(width, below), panelSolveTime(width, below));
}
