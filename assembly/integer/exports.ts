import { Lp } from "../model/lp";
import { Matrix, newMatrix } from "../model/matrix";
import { copyF64, copyI32, F64, I32, newF64, newI32, U8 } from "../platform";
import { Simplex, SLICE } from "../simplex";
import { Bases } from "./bases";
import { Selection } from "./cuts/selection";
import { Separator } from "./cuts/separator";
import { Implications } from "./implications";
import { ANY_LENGTH, Descent } from "./learning/descent";
import { ReducedCosts } from "./reduced-costs";
import { Relaxation } from "./relaxation";
import { fixAndPropagate } from "./rounding";
import { ROUNDOFF } from "./tolerances";

/** All that the kernel holds for one tree. src/integer/relaxation.ts says what each call is for. */
class Mip {
  relaxation: Relaxation;
  implications: Implications;
  separator: Separator;
  selection: Selection;
  rootCosts: ReducedCosts;
  nodeCosts: ReducedCosts;
  bases: Bases;
  descent: Descent;
  target: F64;

  constructor(lp: Lp, integer: U8) {
    const relaxation = new Relaxation(lp, integer);
    const implications = new Implications(relaxation.domain);
    this.relaxation = relaxation;
    this.implications = implications;
    this.separator = new Separator(relaxation, implications);
    this.selection = new Selection(relaxation);
    this.rootCosts = new ReducedCosts(lp.cols);
    this.nodeCosts = new ReducedCosts(lp.cols);
    this.bases = new Bases(relaxation);
    this.descent = new Descent(relaxation.domain, relaxation.analysis, lp.cost);
    this.target = newF64(lp.cols);
  }
}

export function createMip(lp: Lp, integer: U8): Mip {
  return new Mip(lp, integer);
}

export function mipSimplex(mip: Mip): Simplex {
  return mip.relaxation.simplex;
}

export function mipX(mip: Mip): F64 {
  return mip.relaxation.x;
}

export function mipBounds(mip: Mip): F64 {
  return mip.relaxation.domain.bounds;
}

export function mipTarget(mip: Mip): F64 {
  return mip.target;
}

export function mipFractional(mip: Mip): I32 {
  return mip.relaxation.fractional;
}

export function mipFractionalCount(mip: Mip): i32 {
  return mip.relaxation.fractionalCount;
}

/** About nanoseconds, the same on every machine. */
export function mipWork(mip: Mip): f64 {
  return mip.relaxation.simplex.work + 3 * mip.relaxation.domain.work;
}

export function mipMark(mip: Mip): i32 {
  return mip.relaxation.domain.mark;
}

export function mipUndo(mip: Mip, mark: i32): void {
  mip.relaxation.domain.undo(mark);
}

export function mipCommit(mip: Mip): void {
  mip.relaxation.domain.commit();
}

export function mipTighten(mip: Mip, bound: i32, value: f64): void {
  mip.relaxation.domain.tighten(bound, value);
}

export function mipPropagate(mip: Mip): bool {
  return mip.relaxation.domain.propagate();
}

/** From now on, only points that cost no more than this are wanted. */
export function mipSetCutoff(mip: Mip, cutoff: f64): void {
  const offset = mip.relaxation.simplex.offset;
  mip.relaxation.domain.sides.setCutoff(cutoff - offset + ROUNDOFF * (Math.abs(cutoff) + Math.abs(offset)));
}

/** Has the domain propagate each column of `byRow` as a row. Returns the number of sides that it had before. */
export function mipAddSides(mip: Mip, byRow: Matrix, min: F64, max: F64): i32 {
  const before = mip.relaxation.domain.sides.limit.length;
  mip.relaxation.domain.addRows(byRow, min, max);
  return before;
}

export function mipEnableSides(mip: Mip, count: i32): void {
  mip.relaxation.domain.sides.enabled = count;
}

export function mipLearn(mip: Mip, longest: i32): bool {
  mip.relaxation.longestNogood = longest;
  return mip.relaxation.learn(longest);
}

export function mipWeed(mip: Mip): void {
  const nogoods = mip.relaxation.domain.nogoods;
  if (nogoods.isDeletionDue && mip.relaxation.domain.level === 0) nogoods.deleteStale();
}

export function mipActivities(mip: Mip): F64 {
  return mip.relaxation.analysis.scores.score;
}

export function mipActivityUnit(mip: Mip): f64 {
  return mip.relaxation.analysis.scores.increment;
}

/** Takes the phases from `target`. */
export function mipAim(mip: Mip): void {
  mip.descent.aim(mip.target);
}

export function mipDescend(mip: Mip, work: f64): i32 {
  return mip.descent.run(work / 3);
}

/** At a leaf of the descent whose relaxation is empty. False if nothing could be learnt from that. */
export function mipLeaveLeaf(mip: Mip): bool {
  if (!mip.relaxation.learn(ANY_LENGTH)) return false;
  mip.descent.backjump();
  return true;
}

export function mipAscend(mip: Mip): void {
  mip.descent.backtrack(0);
}

export function mipMeanGlue(mip: Mip): f64 {
  return mip.descent.totalGlue / ((mip.descent.conflicts + 1) as f64);
}

export function mipTwins(mip: Mip): I32 {
  return mip.implications.twin;
}

export function mipProbe(mip: Mip, column: i32): void {
  mip.implications.probe(column);
}

export function mipRound(mip: Mip, mostRefuted: i32): i32 {
  return fixAndPropagate(mip.relaxation.domain, mip.target, mostRefuted);
}

/** Takes the costs from `target`. */
export function mipSetCosts(mip: Mip): void {
  mip.relaxation.setCosts(mip.target);
}

export function mipSolve(mip: Mip, cutoff: f64): i32 {
  mip.relaxation.simplex.cutoff = cutoff;
  return mip.relaxation.solve(SLICE);
}

export function mipBound(mip: Mip): f64 {
  return mip.relaxation.bound();
}

export function mipSave(mip: Mip): void {
  mip.relaxation.save();
}

export function mipBasisList(mip: Mip): I32 {
  return mip.bases.list;
}

export function mipWriteBasis(mip: Mip): i32 {
  return mip.bases.write();
}

export function mipReadBasis(mip: Mip, count: i32): void {
  mip.bases.read(count);
}

export function mipHoldsPoint(mip: Mip): bool {
  return mip.relaxation.holdsPoint();
}

export function mipTryBranch(mip: Mip, bound: i32, value: f64, pivots: i32): f64 {
  return mip.relaxation.tryBranch(bound, value, pivots);
}

export function mipRecordCosts(mip: Mip, root: bool): void {
  (root ? mip.rootCosts : mip.nodeCosts).record(mip.relaxation);
}

export function mipPricedShare(mip: Mip): f64 {
  return mip.rootCosts.pricedShare;
}

export function mipTightenByCosts(mip: Mip, root: bool, cutoff: f64): void {
  (root ? mip.rootCosts : mip.nodeCosts).tighten(mip.relaxation.domain, cutoff);
}

export function mipSeparate(mip: Mip, family: i32): i32 {
  return mip.separator.separate(family);
}

export function mipSelect(mip: Mip, most: i32, entries: i32): i32 {
  return mip.selection.select(most, entries);
}

export function mipRetire(mip: Mip, oldest: i32, share: f64): bool {
  return mip.relaxation.retire(oldest, share);
}

/** Pools each column of `byRow` as a cut, and activates them all if asked to. */
export function mipAddCuts(mip: Mip, byRow: Matrix, min: F64, max: F64, active: bool): void {
  const pool = mip.relaxation.pool;
  const rows = newI32(byRow.cols);
  for (let c = 0; c < byRow.cols; c++) {
    for (let p = byRow.start[c]; p < byRow.start[c + 1]; p++) pool.push(byRow.index[p], byRow.value[p]);
    rows[c] = pool.count;
    pool.close(min[c], max[c]);
  }
  if (active) mip.relaxation.activate(rows, byRow.cols);
}

/** The active cuts, one to a column, with their limits written to `min` and `max`. */
export function mipActiveCuts(mip: Mip, min: F64, max: F64): Matrix {
  const pool = mip.relaxation.pool;
  const cuts = newMatrix(mip.relaxation.domain.cols, min.length, pool.start[pool.count] - pool.start[pool.modelRows]);
  for (let c = 0; c < cuts.cols; c++) {
    const row = mip.relaxation.rowOf[pool.modelRows + c];
    copyI32(pool.index, pool.start[row], cuts.index, cuts.start[c], pool.length(row));
    copyF64(pool.value, pool.start[row], cuts.value, cuts.start[c], pool.length(row));
    cuts.start[c + 1] = cuts.start[c] + pool.length(row);
    min[c] = pool.min[row];
    max[c] = pool.max[row];
  }
  return cuts;
}

/** Those of the present basis. */
export function mipReducedCosts(mip: Mip): F64 {
  mip.relaxation.bound();
  return mip.relaxation.safe.reducedCost;
}
