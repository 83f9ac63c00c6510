// Rows, or columns, that are multiples of each other, found by a hash that ignores scale and order.
import { F64, I32, newF64, newI32, scrambled, toInt } from "../platform";
import { Lines } from "./grid";
import { transferLimits } from "./limits";
import { reduceParallelColumns } from "./merging";
import { PARALLEL_COLUMNS, PARALLEL_ROWS } from "./rules";
import { CLOSE, finite, sumOrZero } from "./tolerances";
import { WorkingModel } from "./working-model";

/** A line is compared with at most this many of its bucket, the latest first. */
const MOST_COMPARISONS: i32 = 6;
/**
 * A line's values are hashed to this many levels, which is coarse enough that rounding seldom splits two parallel
 * lines.
 */
const HASH_STEPS: f64 = 16777216;
/** A row counts as a big-M row if its largest entry is this many times another, as in src/integer/presolve/big-m.ts. */
const BIG_COEFFICIENT: f64 = 1e5;

function hashOf(lines: Lines, k: i32): i32 {
  const index = lines.index;
  const value = lines.value;
  let pattern = 0;
  let sum: f64 = 0;
  let first = lines.start[k];
  for (let p = first, end = lines.end(k); p < end; p++) {
    const bits = scrambled(index[p]);
    pattern ^= bits;
    sum += value[p] * (bits as f64);
    if (index[p] < index[first]) first = p;
  }
  const shape = sum / value[first] / 2147483648.0;
  const hash = scrambled(pattern ^ toInt((HASH_STEPS * shape) / (1 + Math.abs(shape))));
  // Lines that start near each other fall in nearby buckets, which keeps a huge banded model within the cache.
  return index[first] + ((hash ^ (hash >> 16)) & 0x3f00ffff);
}

/** The r for which line k is r times line j, or 0. `scratch` holds zeros before and after. */
function ratioOf(lines: Lines, j: i32, k: i32, scratch: F64): f64 {
  const index = lines.index;
  const value = lines.value;
  for (let p = lines.start[j], end = lines.end(j); p < end; p++) scratch[index[p]] = value[p];
  let r = value[lines.start[k]] / scratch[index[lines.start[k]]];
  for (let p = lines.start[k], end = lines.end(k); p < end && r !== 0; p++) {
    if (sumOrZero(value[p], -r * scratch[index[p]], CLOSE) !== 0) r = 0;
  }
  for (let p = lines.start[j], end = lines.end(j); p < end; p++) scratch[index[p]] = 0;
  return r;
}

/** The two rows of an either-or constraint. The integer search can shrink their big coefficient only while they are apart. */
function areBigOpposites(d: WorkingModel, i: i32, k: i32, r: f64): bool {
  const rows = d.rows;
  const least = rows.largest(i) / BIG_COEFFICIENT;
  let isBig = false;
  for (let p = rows.start[i], end = rows.end(i); p < end && !isBig; p++) isBig = Math.abs(rows.value[p]) <= least;
  return isBig && finite(d.rowMax[i]) !== finite(d.limitAhead(k, r));
}

function reduceParallelRows(d: WorkingModel, i: i32, k: i32, r: f64): void {
  const n = d.cols.count;
  if (d.hasIntegers && areBigOpposites(d, i, k, r)) return;
  // The row with the larger entries stays, so that meeting it within a tolerance meets the other too.
  if (Math.abs(r) > 1) {
    if (transferLimits(d, n + k, n + i, 1 / r, 0, -1, 0)) d.dropRow(i);
  } else if (transferLimits(d, n + i, n + k, r, 0, -1, 0)) d.dropRow(k);
}

/** The lines seen so far, chained by bucket. */
class Table {
  /** A line's number plus one, or 0 for none. */
  first: I32;
  next: I32;
  hash: I32;
  scratch: F64;

  constructor(lines: i32, crossing: i32) {
    let size = 16;
    while (size < lines) size <<= 1;
    this.first = newI32(size);
    this.next = newI32(lines);
    this.hash = newI32(lines);
    this.scratch = newF64(crossing);
  }
}

function matchLine(d: WorkingModel, lines: Lines, k: i32, table: Table): void {
  const length = lines.length;
  const hash = hashOf(lines, k);
  const bucket = hash & (table.first.length - 1);
  let j = table.first[bucket] - 1;
  for (let tries = 0; j >= 0 && tries < MOST_COMPARISONS; tries++, j = table.next[j] - 1) {
    if (table.hash[j] !== hash || length[j] !== length[k]) continue;
    const r = ratioOf(lines, j, k, table.scratch);
    if (r === 0) continue;
    if (lines === d.rows) reduceParallelRows(d, j, k, r);
    else reduceParallelColumns(d, j, k, r);
    if (length[k] === 0) return;
  }
  table.hash[k] = hash;
  table.next[k] = table.first[bucket];
  table.first[bucket] = k + 1;
}

function matchLines(d: WorkingModel, lines: Lines, crossing: Lines): void {
  const table = new Table(lines.count, crossing.count);
  for (let k = 0; k < lines.count; k++) if (lines.length[k] > 0) matchLine(d, lines, k, table);
}

export function removeParallelLines(d: WorkingModel): void {
  if (d.uses(PARALLEL_ROWS)) matchLines(d, d.rows, d.cols);
  if (d.uses(PARALLEL_COLUMNS)) matchLines(d, d.cols, d.rows);
}
