// Steps that narrow the limits of a column or a row, for several rules to share.
import { AT_MAX, AT_MIN, BASIC } from "../model/lp";
import { greater, lesser } from "../platform";
import { PINNING, Replay, sideTimes, TRANSFERRING } from "./postsolve-stack";
import { CLOSE, closeTo, finite, roundedDown, roundedUp, sumOrZero } from "./tolerances";
import { WorkingModel } from "./working-model";

const TOOK_MIN: i32 = 1;
const TOOK_MAX: i32 = 2;
const MADE_EQUAL: i32 = 4;

/**
 * The slot `holder` takes over the limits of the slot `donor`, where donor = r·holder + shift, and keeps the tighter
 * on each side. When the two are tied by an equation, that is the slot `link`, where the holder's coefficient is a;
 * otherwise link is −1. Does nothing and gives false if the limits exclude each other by more than the donor's noise.
 */
export function transferLimits(d: WorkingModel, holder: i32, donor: i32, r: f64, shift: f64, link: i32, a: f64): bool {
  const n = d.cols.count;
  const ownMin = holder < n ? d.min[holder] : d.rowMin[holder - n];
  const ownMax = holder < n ? d.max[holder] : d.rowMax[holder - n];
  const fromMin = sumOrZero(donor < n ? d.min[donor] : d.rowMin[donor - n], -shift, CLOSE) / r;
  const fromMax = sumOrZero(donor < n ? d.max[donor] : d.rowMax[donor - n], -shift, CLOSE) / r;
  const noise = (donor < n ? closeTo(Math.abs(shift)) : d.noise(donor - n, 0)) / Math.abs(r);
  let min = r > 0 ? fromMin : fromMax;
  let max = r > 0 ? fromMax : fromMin;
  if (holder < n && d.integer[holder] !== 0) {
    min = roundedUp(min - noise, r);
    max = roundedDown(max + noise, r);
  }
  let flags = (sumOrZero(min, -ownMin, CLOSE) > 0 ? TOOK_MIN : 0) | (sumOrZero(max, -ownMax, CLOSE) < 0 ? TOOK_MAX : 0);
  if (flags === 0) return true;
  if ((flags & TOOK_MIN) === 0) min = ownMin;
  if ((flags & TOOK_MAX) === 0) max = ownMax;
  if (finite(min) && finite(max)) {
    const slack = noise + closeTo(Math.abs(min));
    if (min > max + slack) return false;
    if (min >= max - slack) {
      min = max = lesser(ownMax, greater(ownMin, (flags & TOOK_MIN) === 0 ? min : max));
      flags |= MADE_EQUAL;
    }
  }
  if (holder < n) d.tighten(holder, min, max);
  else d.setLimits(holder - n, min, max);
  const stack = d.stack;
  stack.put(a);
  stack.putInt(link);
  stack.put(r);
  stack.putInt(donor);
  stack.putInt(holder);
  stack.putInt(flags);
  stack.putInt(TRANSFERRING);
  return true;
}

/** If the holder is at a limit that came from the donor, the donor gets its dual and its place outside the basis. */
export function undoTransferring(replay: Replay): void {
  const flags = replay.takeInt();
  const holder = replay.takeInt();
  const donor = replay.takeInt();
  const r = replay.take();
  const link = replay.takeInt();
  const a = replay.take();
  const dual = replay.dual;
  const status = replay.status;
  if (replay.hasBasis && status[holder] === BASIC) return;
  if (!replay.hasBasis || (flags & MADE_EQUAL) !== 0) status[holder] = dual[holder] < 0 ? AT_MAX : AT_MIN;
  if ((flags & (status[holder] === AT_MIN ? TOOK_MIN : TOOK_MAX)) === 0) return;
  if (link >= 0) dual[link] += dual[holder] / a;
  dual[donor] = dual[holder] / r;
  dual[holder] = 0;
  status[donor] = sideTimes(status[holder], r);
  status[holder] = BASIC;
}

/** Makes row i an equation at one of its limits. The caller knows that its dual will have the sign for that side. */
export function pinRow(d: WorkingModel, i: i32, side: u8): void {
  const limit = side === AT_MIN ? d.rowMin[i] : d.rowMax[i];
  d.setLimits(i, limit, limit);
  d.stack.putInt(side);
  d.stack.putInt(d.cols.count + i);
  d.stack.putInt(PINNING);
}

export function undoPinning(replay: Replay): void {
  const row = replay.takeInt();
  const side = replay.takeInt() as u8;
  if (replay.status[row] !== BASIC) replay.status[row] = side;
}
