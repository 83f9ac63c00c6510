// Seeded families of small models, with the numbers that people write.
import type { Random } from "../support/random";
import { Draft, decimal, product } from "./draft";

const times = <T>(count: number, make: (k: number) => T) => Array.from({ length: count }, (_, k) => make(k));
const signed = (random: Random, value: number) => (random.chance(0.5) ? value : -value);

/** An equation, a one-sided row or a range around the planted point. */
function anyRow(random: Random, draft: Draft, terms: number[][], slack: () => number, equations = 0.25) {
  const kind = random.next();
  if (kind < equations) draft.rowAround(terms, 0, 0);
  else if (kind > 0.9) draft.rowAround(terms, slack(), slack());
  else if (random.chance(0.5)) draft.rowAround(terms, slack(), Infinity);
  else draft.rowAround(terms, Infinity, slack());
}

/** A sparse model with ordinary numbers, which other families then bend. */
function ordinary(random: Random, integers = random.pick([0, 0, 0.5, 1])) {
  const draft = new Draft();
  const places = random.integer(0, 2);
  const columns = times(random.integer(2, 8), () => {
    const integer = random.chance(integers);
    const planted = decimal(random, 0, 9, integer ? 0 : places);
    const cost = random.chance(0.25) ? 0 : decimal(random, -10, 25, places);
    const max = random.chance(0.5) ? Infinity : Math.ceil(planted) + random.integer(0, 9);
    return draft.column({ cost, integer, planted, max, min: random.chance(0.15) ? -Infinity : 0 });
  });
  for (let i = random.integer(1, 6); i > 0; i--) {
    const terms = columns.filter(() => random.chance(0.5)).map((j) => [j, decimal(random, -9, 9, places)]);
    anyRow(random, draft, terms, () => (random.chance(0.1) ? -1 : 1) * decimal(random, 0, random.pick([0, 8]), places));
  }
  return draft;
}

/** Quantities times prices must add up. */
function prices(random: Random) {
  const draft = new Draft();
  const [dearest, most] = random.pick([
    [10, Infinity],
    [100, 60],
    [1e4, 1e4],
    [1e6, 1],
  ]);
  const columns = times(random.integer(3, most === 1 ? 11 : 7), () => {
    const planted = random.integer(0, Math.min(most, 50));
    return draft.column({ cost: random.integer(0, 9), max: most, integer: true, planted });
  });
  for (let i = random.pick([1, 1, 1, 2]); i > 0; i--) {
    const price = () => (most === Infinity && random.chance(0.3) ? -1 : 1) * decimal(random, 0.5, dearest, 2);
    const terms = columns.map((j) => [j, price()]);
    draft.rowAround(terms, 0, random.pick([0, 0, 0, 0.05]));
  }
  return draft;
}

/** Files on disks that cost money, with sizes in bytes that fit exactly or miss by a few. */
function bytes(random: Random) {
  const draft = new Draft();
  const unit = random.pick([2 ** 29, 2 ** 33, 1e9, 1e10, 2 ** 40]);
  const near = () => random.pick([0, 0, 1, -1, 512, 4096, random.integer(0, unit)]);
  const disks = times(random.integer(2, 3), () => [] as number[][]);
  const integer = random.chance(0.85);
  for (let file = random.integer(3, 6); file > 0; file--) {
    const size = unit * random.integer(1, 12) + near();
    const places = disks.map((disk) => {
      const j = draft.column({ cost: random.pick([0, 0, 1, 3]), max: 1, integer });
      disk.push([j, size]);
      return [j, 1];
    });
    draft.row([...places, [draft.column({ cost: 40, max: 1, integer, planted: 1 }), 1]], 1, 1);
  }
  for (const disk of disks) {
    const capacity = unit * random.integer(8, 24) + near();
    if (random.chance(0.4)) draft.row(disk, -Infinity, capacity);
    else
      draft.row(
        [...disk, [draft.column({ cost: random.integer(5, 20), max: 1, integer: true }), -capacity]],
        -Infinity,
        0,
      );
  }
  return draft;
}

/** Jobs on one machine, in either order. Times count from `epoch`, and a large M switches a row off. */
function schedule(random: Random, epoch: number, M: number, places: number) {
  const draft = new Draft();
  const integer = places === 0 && random.chance(0.3);
  const lengths = times(random.integer(2, 4), () => decimal(random, 1, 30, places));
  const max = random.chance(0.5) ? Infinity : epoch + random.integer(40, 150);
  const starts = lengths.map((_, k) => {
    const min = Number((epoch + random.between(0, 20)).toFixed(places));
    return draft.column({ min, max, integer, planted: epoch + 20 + 30 * k });
  });
  for (const [a, start] of starts.entries()) {
    const late = draft.column({ cost: random.integer(1, 5), planted: 200 });
    draft.row(
      [
        [start, 1],
        [late, -1],
      ],
      -Infinity,
      Number((epoch + random.between(0, 30)).toFixed(places)),
    );
    for (const [b, other] of starts.slice(0, a).entries()) {
      const first = draft.column({ max: 1, integer: true });
      draft.row(
        [
          [start, 1],
          [other, -1],
          [first, M],
        ],
        lengths[b],
        Infinity,
      );
      draft.row(
        [
          [other, 1],
          [start, -1],
          [first, -M],
        ],
        Number((lengths[a] - M).toFixed(places)),
        Infinity,
      );
    }
  }
  return draft;
}

/** Unix time, in seconds or in milliseconds. */
function timestamps(random: Random) {
  const epoch = random.integer(1.6e9, 1.9e9);
  if (random.chance(0.3)) return schedule(random, 1000 * epoch, random.pick([1e3, 1e13]), 0);
  return schedule(random, epoch, random.pick([1e3, 86400, 2e9]), random.integer(0, 2));
}

/** Fixed charges and disjunctions, with M from 1e4 to 1e12. */
function bigM(random: Random) {
  const M = 10 ** random.integer(4, 12);
  if (random.chance(0.4)) return schedule(random, 0, M, random.integer(0, 2));
  const draft = ordinary(random, random.pick([0, 0.4]));
  for (const j of times(draft.cost.length, (k) => k).filter(() => random.chance(0.6))) {
    const open = draft.column({ cost: decimal(random, 1, 200, 2), max: 1, integer: true, planted: 1 });
    draft.row(
      [
        [j, 1],
        [open, -M],
      ],
      -Infinity,
      0,
    );
  }
  return draft;
}

/** A huge number in place of "no bound". */
function farBounds(random: Random) {
  const draft = ordinary(random);
  const far = random.pick([1e9, 2147483647, 1e12, 1e15]);
  const closed = (limit: number) => (Number.isFinite(limit) || random.chance(0.15) ? limit : Math.sign(limit) * far);
  draft.min = draft.min.map(closed);
  draft.max = draft.max.map(closed);
  if (random.chance(0.3)) [draft.rowMin, draft.rowMax] = [draft.rowMin.map(closed), draft.rowMax.map(closed)];
  return draft;
}

/** Integers that are free, or nearly so, under decimal rows. */
function freeIntegers(random: Random) {
  const draft = new Draft();
  const wide = random.pick([Infinity, Infinity, 2147483647, 1e4]);
  const columns = times(random.integer(2, 5), () => {
    const integer = random.chance(0.85);
    const min = random.chance(0.7) ? -wide : -9;
    return draft.column({ min, max: wide, integer, planted: decimal(random, -9, 9, integer ? 0 : 1) });
  });
  for (let i = random.integer(1, 4); i > 0; i--) {
    const terms = columns.map((j) => [j, decimal(random, -6, 12, 2)]);
    draft.rowAround(terms, ...(random.chance(0.3) ? [0, 0] : ([decimal(random, 0, 9, 2), Infinity] as const)));
    // A sum of rows as the objective keeps the model bounded.
    const weight = random.integer(0, 2);
    for (const [j, a] of terms) draft.cost[j] = Number((draft.cost[j] + weight * a).toFixed(2));
  }
  return draft;
}

/** Divisibility behind a continuous variable, which holds or fails by the last limit. */
function parity(random: Random) {
  const draft = new Draft();
  const integers = times(random.integer(2, 4), () => {
    return draft.column({ min: random.pick([0, -Infinity]), integer: true, planted: random.integer(0, 9) });
  });
  const net = draft.column({ min: random.pick([0, -Infinity]), planted: random.integer(0, 9) });
  const unit = random.pick([1, 0.1, 0.25]);
  const factor = random.pick([2, 3, 6]);
  draft.rowAround([[net, 1], ...integers.map((j) => [j, signed(random, random.integer(1, 3))])], 0, 0);
  const terms = [net, ...integers].map((j) => [j, product(unit, factor * signed(random, random.integer(1, 5)))]);
  const shift = random.pick([0, unit]);
  draft.rowAround(terms, -shift, shift);
  return draft;
}

/** Rows that may be missed at a huge price, beside small costs. */
function penalties(random: Random) {
  const draft = ordinary(random);
  const [small, cost] = [random.pick([1, 1e-2, 1e-4]), 10 ** random.integer(6, 12)];
  draft.cost = draft.cost.map((own) => product(own, small));
  for (const [i, row] of draft.rows.entries()) {
    if (random.chance(0.6)) row[draft.column({ cost })] = draft.rowMin[i] > -Infinity ? 1 : -1;
  }
  return draft;
}

/** Conversions of units and yields, each stage a multiple of the one before. */
function chains(random: Random) {
  const draft = new Draft();
  const stages = [draft.column({ cost: decimal(random, 0, 9, 2), max: decimal(random, 1, 1e3, 1) })];
  let size = 1;
  for (let k = random.integer(3, 14); k > 0; k--) {
    const drawn = Number((10 ** random.between(-3, 3)).toPrecision(3));
    const ratio = Math.abs(Math.log10(size * drawn)) > 8 ? Number((1 / drawn).toPrecision(3)) : drawn;
    size *= ratio;
    const next = draft.column({ cost: random.chance(0.3) ? Number((random.between(-1, 1) / size).toPrecision(2)) : 0 });
    draft.row(
      [
        [next, 1],
        [stages[stages.length - 1], -ratio],
      ],
      random.chance(0.7) ? 0 : -Infinity,
      0,
    );
    stages.push(next);
  }
  const demand = Number((size * 10 ** random.between(-1, 3)).toPrecision(3));
  draft.row([[stages[stages.length - 1], 1]], demand, Infinity);
  return draft;
}

/** Supply that meets demand, or a price that covers its cost, to the last digit that was written or not quite. */
function thinMargins(random: Random) {
  const draft = new Draft();
  const size = 10 ** random.integer(0, 9);
  const places = size < 1e6 ? random.pick([2, 5]) : random.pick([0, 2]);
  const nudged = (value: number) => Number((value + random.integer(-1, 1) / 10 ** places).toFixed(places));
  if (random.chance(0.4)) {
    const price = decimal(random, size, 2 * size, places);
    const sold = draft.column({ cost: -nudged(price), max: random.pick([Infinity, 1e9, 1e4]) });
    draft.row(
      [
        [draft.column({ cost: price }), 1],
        [sold, -1],
      ],
      0,
      Infinity,
    );
    return draft;
  }
  const supplies = times(random.integer(2, 3), () => decimal(random, size, 2 * size, places));
  const demands = times(random.integer(1, 3), () => decimal(random, 0, size / 2, places));
  demands.push(nudged(supplies.reduce((a, b) => a + b) - demands.reduce((a, b) => a + b)));
  const flows = supplies.map(() => demands.map(() => [draft.column({ cost: random.integer(1, 20) }), 1]));
  for (const [i, supply] of supplies.entries()) draft.row(flows[i], -Infinity, supply);
  for (const [k, demand] of demands.entries())
    draft.row(
      flows.map((from) => from[k]),
      demand,
      Infinity,
    );
  return draft;
}

/** An ordinary model in units that make all of its limits, or all of its costs, tiny. */
function tinyUnits(random: Random) {
  const draft = ordinary(random, random.pick([0, 0, 1]));
  const tiny = Number(`1e-${random.integer(5, 12)}`);
  const scaled = (values: number[], by: number) => values.map((v) => (Number.isFinite(v) ? product(v, by) : v));
  const shrinksLimits = !draft.integer.includes(true) && random.chance(0.6);
  draft.cost = scaled(draft.cost, shrinksLimits ? random.pick([1, 1e6]) : tiny);
  for (const key of shrinksLimits ? (["min", "max", "rowMin", "rowMax", "planted"] as const) : []) {
    draft[key] = scaled(draft[key], tiny);
  }
  return draft;
}

/** Coefficients over many orders of magnitude, as when each row and column has its own unit. */
function mixedUnits(random: Random) {
  const draft = ordinary(random);
  for (const [i, row] of draft.rows.entries()) {
    const unit = Number(`1e${random.integer(-4, 5)}`);
    const scaled = (value: number) => (Number.isFinite(value) ? product(value, unit) : value);
    draft.rows[i] = row.map(scaled);
    [draft.rowMin[i], draft.rowMax[i]] = [scaled(draft.rowMin[i]), scaled(draft.rowMax[i])];
  }
  for (const j of times(draft.cost.length, (k) => k).filter((k) => !draft.integer[k])) {
    const power = random.integer(-3, 3);
    for (const row of [draft.cost, ...draft.rows]) row[j] = product(row[j], Number(`1e${power}`));
    for (const values of [draft.max, draft.planted]) {
      if (values[j] < Infinity) values[j] = product(values[j], Number(`1e${-power}`));
    }
  }
  return draft;
}

/** Items for bins that are alike, or nearly so, with pairs that must stay apart: symmetry, cliques and implied integers. */
function alikeBins(random: Random) {
  const draft = new Draft();
  const [items, bins] = [random.integer(3, 4), random.integer(2, 3)];
  const places = random.pick([0, 0, 1]);
  const size = Array.from({ length: items }, () => decimal(random, 1, 4, places));
  const heaviest = draft.column({ cost: random.pick([0, 1, 0.3]), planted: 99 });
  const used = Array.from({ length: bins }, () =>
    draft.column({ cost: random.chance(0.1) ? 3 : 2, max: 1, integer: true }),
  );
  const x = size.map(() => used.map(() => draft.column({ max: 1, integer: true })));
  for (const own of x)
    draft.row(
      own.map((j) => [j, 1]),
      1,
      random.chance(0.8) ? 1 : Infinity,
    );
  const room = random.pick([decimal(random, 4, 8, places), 1000]);
  const apart = random.permutation(items).slice(0, random.integer(0, 3));
  for (const [b, open] of used.entries()) {
    const load = x.map((own, i) => [own[b], size[i]]);
    draft.row([...load, [open, -room]], -Infinity, 0);
    draft.row([...load, [heaviest, -1]], -Infinity, 0);
    for (const i of apart)
      for (const k of apart)
        if (i < k)
          draft.row(
            [
              [x[i][b], 1],
              [x[k][b], 1],
              [open, -1],
            ],
            -Infinity,
            0,
          );
  }
  return draft;
}

/** Schedules that the search rewrites in whole units. */
function decimalTimes(random: Random) {
  return schedule(random, 0, random.pick([1e3, 1e4]), random.integer(1, 3));
}

export const FAMILIES: Record<string, (random: Random) => Draft> = {
  ordinary,
  prices,
  bytes,
  timestamps,
  decimalTimes,
  bigM,
  farBounds,
  freeIntegers,
  parity,
  penalties,
  chains,
  thinMargins,
  tinyUnits,
  mixedUnits,
  alikeBins,
};
