import { F64, I32, newF64, newI32 } from "../../platform";
import { Implications } from "../implications";
import { Relaxation } from "../relaxation";
import { LEAST_EFFICACY } from "../tolerances";
import { CutBuilder } from "./builder";

/** A steeper variable bound would make badly scaled cuts. */
const LARGEST_SLOPE: f64 = 1e7;
/** A flatter one says no more than the plain bound. */
const LEAST_SLOPE: f64 = 1e-6;

/**
 * For each bound of a variable that is not binary, the tightest form at the relaxed point that depends on one binary:
 * x ≤ base + slope·z for a max, and x ≥ the same for a min.
 */
export class VariableBounds {
  /** The column z, or −1 where the plain bound is tighter than any. */
  binary: I32;
  base: F64;
  slope: F64;
  /** From the point to the bound, in its tightest form. */
  distance: F64;
  private relaxation: Relaxation;
  private implications: Implications;
  private builder: CutBuilder;
  private chosenAt: i32 = -1;

  constructor(relaxation: Relaxation, implications: Implications, builder: CutBuilder) {
    const bounds = 2 * relaxation.domain.cols;
    this.relaxation = relaxation;
    this.implications = implications;
    this.builder = builder;
    this.binary = newI32(bounds);
    this.base = newF64(bounds);
    this.slope = newF64(bounds);
    this.distance = newF64(bounds);
  }

  /** Chooses for the present point, unless that has been done. */
  choose(): void {
    if (this.chosenAt === this.relaxation.points) return;
    this.chosenAt = this.relaxation.points;
    const domain = this.relaxation.domain;
    const x = this.relaxation.x;
    domain.work += (4 * domain.cols) as f64;
    for (let boundIndex = 0; boundIndex < 2 * domain.cols; boundIndex++) {
      const gap = domain.global[boundIndex] - x[boundIndex >> 1];
      this.binary[boundIndex] = -1;
      this.distance[boundIndex] = (boundIndex & 1) !== 0 ? gap : -gap;
    }
    for (let literal = 0; literal < 2 * domain.cols; literal++) {
      if (this.implications.end[literal] > 0 && domain.isBinary(literal >> 1)) this.fromProbing(literal);
    }
    for (let row = 0; row < this.relaxation.pool.modelRows; row++) {
      if (this.relaxation.pool.length(row) === 2) this.fromRow(row);
    }
  }

  /** A variable bound that the point violates is a cut: an implied bound. */
  separate(): void {
    const domain = this.relaxation.domain;
    this.choose();
    for (let boundIndex = 0; boundIndex < 2 * domain.cols; boundIndex++) {
      if (this.binary[boundIndex] < 0 || this.distance[boundIndex] > -LEAST_EFFICACY) continue;
      const sign: f64 = (boundIndex & 1) !== 0 ? 1 : -1;
      this.builder.begin(sign * this.base[boundIndex]);
      this.builder.terms.add(boundIndex >> 1, sign);
      this.builder.terms.add(this.binary[boundIndex], -sign * this.slope[boundIndex]);
      this.builder.submit();
    }
  }

  private fromProbing(literal: i32): void {
    const domain = this.relaxation.domain;
    const implications = this.implications;
    domain.work += (3 * (implications.end[literal] - implications.first[literal])) as f64;
    for (let p = implications.first[literal]; p < implications.end[literal]; p++) {
      const boundIndex = implications.boundIndex[p];
      if (domain.isBinary(boundIndex >> 1)) continue;
      const implied = implications.value[p];
      const otherwise = domain.global[boundIndex];
      if (Math.abs(otherwise) === Infinity || ((boundIndex & 1) !== 0 ? implied >= otherwise : implied <= otherwise))
        continue;
      if ((literal & 1) !== 0) this.consider(boundIndex, literal >> 1, otherwise, implied - otherwise);
      else this.consider(boundIndex, literal >> 1, implied, otherwise - implied);
    }
  }

  private fromRow(row: i32): void {
    const pool = this.relaxation.pool;
    const domain = this.relaxation.domain;
    const first = pool.start[row];
    const p = domain.isBinary(pool.index[first]) ? first + 1 : first;
    const q = 2 * first + 1 - p;
    if (domain.isBinary(pool.index[p]) || !domain.isBinary(pool.index[q])) return;
    const a = pool.value[p];
    const boundIndex = 2 * pool.index[p] + (a > 0 ? 1 : 0);
    if (pool.max[row] < Infinity) this.consider(boundIndex, pool.index[q], pool.max[row] / a, -pool.value[q] / a);
    if (pool.min[row] > -Infinity) this.consider(boundIndex ^ 1, pool.index[q], pool.min[row] / a, -pool.value[q] / a);
  }

  private consider(boundIndex: i32, binary: i32, base: f64, slope: f64): void {
    const x = this.relaxation.x;
    const gap = base + slope * x[binary] - x[boundIndex >> 1];
    const distance = (boundIndex & 1) !== 0 ? gap : -gap;
    const tie: f64 = this.binary[boundIndex] < 0 ? 1e-9 : -1e-9;
    if (distance > this.distance[boundIndex] + tie || Math.abs(slope) > LARGEST_SLOPE || Math.abs(slope) < LEAST_SLOPE)
      return;
    this.binary[boundIndex] = binary;
    this.base[boundIndex] = base;
    this.slope[boundIndex] = slope;
    this.distance[boundIndex] = distance;
  }
}
