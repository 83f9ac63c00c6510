// The first master of a column program. Its scales come from the columns, so the units of rows and costs do not matter.
import { haltIf } from "../../coroutine/run";
import { Halfspace, type MasterColumn } from "../../cuts/cut";
import { Master } from "../../cutting/master";
import type { Pricing } from "./pricing";

/** A row with two different limits has a cut of its own, which is no column. */
export type ColumnMaster<Column> = Master<Column | undefined>;

/** A multiplier that must keep its sign starts this far from 0, in the unit that `scales` gives its row. */
const FIRST_MARGIN = 0.1;
/** The half-width of the first box, in the same unit. */
const FIRST_RADIUS = 10;
/** From this many rows on, an inequality that holds without any column stays out of the master until it is needed. */
const INACTIVE_FROM_ROWS = 100;
/** With more starting columns than this for each row, the master starts with only some of them. */
const LONG_LIST = 4;
/** A small program counts as having this many more rows, since a short list costs it little. */
const SPARE_ROWS = 25;

/** The largest value that a column can take before it fills one of the rows that demand columns. */
function extent(pricing: Pricing<MasterColumn>, { index, value }: Halfspace<unknown>): number {
  let most = Infinity;
  for (let p = 0; p < index.length; p++) {
    const limit = Math.abs(pricing.target[index[p]] ?? 0);
    if (limit > 0 && !pricing.isOptional(index[p])) most = Math.min(most, limit / Math.abs(value[p]));
  }
  return most < Infinity ? most : 1;
}

/** From a long list, the cheapest column for each row. The others wait in the pool. */
function shortlist<Column extends MasterColumn>(pricing: Pricing<Column>, cuts: Halfspace<Column>[]) {
  const rows = pricing.target.length;
  if (cuts.length <= LONG_LIST * (rows + SPARE_ROWS)) return cuts;
  const cheapest = new Array<Halfspace<Column>>(rows);
  const least = new Float64Array(rows).fill(Infinity);
  for (const cut of cuts) {
    const price = (cut.limit * extent(pricing, cut)) / cut.index.length;
    for (const i of cut.index) if (price < least[i]) [cheapest[i], least[i]] = [cut, price];
  }
  const chosen = new Set(cheapest.filter(Boolean));
  pricing.pool.store(cuts.filter((cut) => !chosen.has(cut)));
  return [...chosen];
}

/**
 * The first w, which is the mean cost of a column at its extent, and for each row the multiplier at which the row is
 * worth that much.
 */
function scales(pricing: Pricing<MasterColumn>, cuts: readonly Halfspace<unknown>[]) {
  const { rowMax } = pricing.program;
  const size = pricing.target.map((limit, i) => Math.max(Math.abs(limit), rowMax[i] < Infinity ? rowMax[i] : 0));
  let total = 0;
  let costly = 0;
  for (const cut of cuts) {
    const most = extent(pricing, cut);
    total += most * Math.abs(cut.limit);
    if (cut.limit !== 0) costly++;
    cut.index.forEach((i, p) => {
      size[i] = Math.max(size[i], most * Math.abs(cut.value[p]));
    });
  }
  const level = total / costly || 1;
  return { level, units: size.map((value) => level / (value || 1)) };
}

export function openColumnMaster<Column extends MasterColumn>(
  pricing: Pricing<Column>,
  first: Halfspace<Column>[],
): ColumnMaster<Column> {
  const { rowMin, rowMax } = pricing.program;
  const rows = rowMin.length;
  const columns = shortlist(pricing, first);
  const { level, units } = scales(pricing, columns);

  // A range's value is min·y + (max − min)·u with u ≤ min(0, y), so u is one more coordinate, with one cut.
  const ranges = Array.from(rowMin.keys()).filter((i) => rowMin[i] < rowMax[i] && rowMax[i] - rowMin[i] < Infinity);
  const rangeCuts = ranges.map(
    (i, k) => new Halfspace({ index: Int32Array.of(i, rows + k), value: Float64Array.of(-1, 1) }, 1, 0, undefined),
  );
  const extend = (values: Float64Array, rest: (row: number) => number): Float64Array =>
    Float64Array.from([...values, ...ranges.map(rest)]);
  const min = extend(pricing.min, () => -Infinity);
  const max = extend(pricing.max, () => 0);
  const unit = extend(units, (i) => units[i]);
  const side = unit.map((_, i) => Math.sign(min[i]) + Math.sign(max[i]));
  const isInactive = (i: number): boolean =>
    rows >= INACTIVE_FROM_ROWS && i < rows && side[i] !== 0 && pricing.isOptional(i);
  const problem = {
    objective: extend(pricing.target, (i) => rowMax[i] - rowMin[i]),
    min,
    max,
    y: unit.map((value, i) => (isInactive(i) ? 0 : FIRST_MARGIN * value * side[i])),
    radius: unit.map((value) => FIRST_RADIUS * value),
    level,
    isInactive,
    lenient: true,
  };
  haltIf(pricing.run.monitor.interruption());
  const master: ColumnMaster<Column> = new Master<Column | undefined>(pricing.run, problem, pricing.pool);
  haltIf(pricing.run.monitor.interruption());
  master.start([...columns, ...rangeCuts], (cut) => level / extent(pricing, cut));
  return master;
}
