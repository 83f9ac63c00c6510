// An estimate from the lengths of rows and columns alone, by which the driver chooses between a model and its dual.
import { Lp } from "../model/lp";
import { columnLength } from "../model/matrix";
import { lesser, newI32 } from "../platform";

/** A line with more entries than this would be kept in the augmented system, where it costs about this for each. */
const LONG_LINE: f64 = 30;
/** That pays only while they are at most this share of the order of the system. */
const FEW_LONG: f64 = 0.03;

/** The products in forming the Newton system: about Σ |column|², or for the dual Σ |row|². */
export function formingWork(lp: Lp, ofDual: bool): f64 {
  const matrix = lp.matrix;
  const lengths = newI32(ofDual ? lp.rows : lp.cols);
  if (ofDual) for (let p = 0, nonzeros = matrix.nonzeros; p < nonzeros; p++) lengths[matrix.index[p]]++;
  else for (let j = 0; j < lp.cols; j++) lengths[j] = columnLength(matrix, j);
  let whole: f64 = 0;
  let kept: f64 = 0;
  let long: f64 = 0;
  for (let k = 0; k < lengths.length; k++) {
    const length = lengths[k] as f64;
    whole += length * length;
    kept += length * lesser(length, LONG_LINE);
    if (length > LONG_LINE) long++;
  }
  const order = ofDual ? lp.cols : lp.rows;
  if (long === 0 || long > FEW_LONG * (order as f64)) return whole;
  // Eliminating a crossing line joins all the long ones that it meets.
  const met = newI32(order);
  for (let j = 0; j < lp.cols; j++) {
    for (let p = matrix.start[j], end = matrix.start[j + 1]; p < end; p++) {
      const i = matrix.index[p];
      if ((lengths[ofDual ? i : j] as f64) > LONG_LINE) kept += (2 * met[ofDual ? j : i]++) as f64;
    }
  }
  return lesser(kept, whole);
}
