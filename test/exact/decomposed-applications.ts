// The applications on decimal data, against enumeration. Data are whole numbers of a unit, so the judge's sums are exact.
import type { Summary } from "../../src";
import { solveCrew, solveCuttingStock, solveIsing, solveOrdering, solveTour } from "../../src/applications";
import type { Random } from "../support/random";

const times = <T>(count: number, make: (k: number) => T) => Array.from({ length: count }, (_, k) => make(k));
const total = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** Whole numbers, and how a person would write them: as cents, in tiny units, on a large base, or with a few huge. */
function numbers(random: Random) {
  const places = random.pick([0, 1, 2, 2, 7, 13]);
  const base = places <= 2 ? random.pick([0, 0, 0, 1e7]) : 0;
  const huge = places <= 2 && base === 0 ? random.pick([0, 0, 1e9, 1e12]) : 0;
  return {
    draw: (low: number, high: number) => (huge && random.chance(0.15) ? huge : base + random.integer(low, high)),
    written: (whole: number) => Number(`${whole}e-${places}`),
  };
}

/** The least cost of a path through all subsets, adding one item at a time. */
function leastOverOrders(
  size: number,
  step: (set: number, last: number, next: number) => number,
  close = (_: number) => 0,
) {
  const least = times(1 << size, () => new Array<number>(size).fill(Infinity));
  for (let next = 0; next < size; next++) least[1 << next][next] = step(0, -1, next);
  for (let set = 1; set < 1 << size; set++) {
    for (let last = 0; last < size; last++) {
      for (let next = 0; next < size && least[set][last] < Infinity; next++) {
        const grown = set | (1 << next);
        if (grown !== set) least[grown][next] = Math.min(least[grown][next], least[set][last] + step(set, last, next));
      }
    }
  }
  return Math.min(...least[(1 << size) - 1].map((cost, last) => cost + close(last)));
}

/** The least cost of splitting all items into groups. */
function leastOverPartitions(size: number, costOf: (group: number) => number) {
  const costs = times(1 << size, costOf);
  const least = [0];
  for (let set = 1; set < 1 << size; set++) {
    least[set] = Infinity;
    for (let group = set; group > 0; group = (group - 1) & set)
      least[set] = Math.min(least[set], costs[group] + least[set ^ group]);
  }
  return least[(1 << size) - 1];
}

const members = (set: number, size: number) => times(size, (k) => k).filter((k) => set & (1 << k));

/** As for a minimisation. An "optimal" must be within the applications' gap of 1e-9, doubled for rounding. */
function faultOf({ status, objective, bound }: Summary, best: number, sign = 1) {
  if (best === Infinity) return status === "infeasible" ? undefined : `${status}, but there is no solution`;
  const noise = 2e-9 * Math.abs(best);
  if (sign * bound > best + noise) return `the bound is ${bound}, but the optimum is ${sign * best}`;
  const excess = sign * objective - best;
  const isOff = excess < -noise || (status === "optimal" && excess > noise);
  return isOff ? `${status} at ${objective}, but the optimum is ${sign * best}` : undefined;
}

async function tour(random: Random) {
  const { draw, written } = numbers(random);
  const cities = random.integer(4, 9);
  const table = times(cities, () => times(cities, () => draw(1, 300)));
  const length = (i: number, j: number) => table[Math.min(i, j)][Math.max(i, j)];
  const home = cities - 1;
  const best = leastOverOrders(
    home,
    (_, last, next) => length(last < 0 ? home : last, next),
    (last) => length(last, home),
  );
  const result = await solveTour({ cities, distance: (i, j) => written(length(i, j)) });
  return { status: result.status, fault: faultOf(result, written(best)) };
}

async function ordering(random: Random) {
  const { draw, written } = numbers(random);
  const size = random.integer(3, 8);
  const sign = random.pick([1, -1]);
  const weights = times(size, () => times(size, () => sign * draw(1, 300)));
  const best = leastOverOrders(size, (set, _, next) => -total(members(set, size).map((i) => weights[i][next])));
  const result = await solveOrdering({ weights: weights.map((row) => row.map(written)) });
  return { status: result.status, fault: faultOf(result, written(best), -1) };
}

async function ising(random: Random) {
  const { draw, written } = numbers(random);
  const nodes = random.integer(3, 9);
  const bonds = times(3 * nodes, () => ({
    from: random.integer(0, nodes - 1),
    to: random.integer(0, nodes - 1),
    weight: random.pick([1, -1]) * draw(1, 300),
  }));
  const cut = (set: number) => total(bonds.map(({ from, to, weight }) => (((set >> from) ^ (set >> to)) & 1) * weight));
  const best = -Math.max(...times(1 << nodes, cut));
  const result = await solveIsing({ nodes, edges: bonds.map((bond) => ({ ...bond, weight: written(bond.weight) })) });
  return { status: result.status, fault: faultOf(result, written(best), -1) };
}

async function pairings(random: Random) {
  const { draw, written } = numbers(random);
  const tasks = random.integer(3, 7);
  const list = times(5 * tasks, () => ({
    set: random.integer(1, 2 ** tasks - 1) & random.integer(1, 255) || 1,
    cost: draw(1, 300),
  }));
  const best = leastOverPartitions(tasks, (group) =>
    Math.min(...list.filter(({ set }) => set === group).map(({ cost }) => cost)),
  );
  const result = await solveCrew({
    tasks,
    pairings: list.map(({ set, cost }) => ({ cost: written(cost), tasks: members(set, tasks) })),
  });
  return { status: result.status, fault: faultOf(result, best < Infinity ? written(best) : best) };
}

/** Times in tenths of an hour, where a duty often lasts exactly as long as it may. */
async function timetable(random: Random) {
  const { draw, written } = numbers(random);
  const first = random.integer(1, 99);
  const spans = times(random.integer(3, 7), (k) => ({
    start: first + 7 * k,
    finish: first + 7 * k + random.integer(5, 6),
  }));
  const maxDuty = 7 * random.integer(0, 3) + 6;
  const costs = spans.map(() => spans.map(() => draw(1, 300)));
  const duty = (cost: (from: number, to: number) => number, own: number) => (group: number) => {
    const chain = members(group, spans.length);
    if (group === 0 || spans[chain[chain.length - 1]].finish - spans[chain[0]].start > maxDuty) return Infinity;
    return own + total(chain.slice(1).map((to, k) => cost(chain[k], to)));
  };
  // A crew costs more than all connections, so the fewest crews come first.
  const crewCost = 1e13;
  const best =
    leastOverPartitions(
      spans.length,
      duty((from, to) => costs[from][to], crewCost),
    ) % crewCost;
  const result = await solveCrew({
    tasks: spans.map(({ start, finish }) => ({ start: start / 10, finish: finish / 10 })),
    connections: spans.flatMap((_, to) => times(to, (from) => ({ from, to, cost: written(costs[from][to]) }))),
    maxDuty: maxDuty / 10,
  });
  return { status: result.status, fault: faultOf(result, written(best)) };
}

/** Rolls that were cut without waste, so that the optimum is their number. */
async function cuttingStock(random: Random) {
  const divisor = random.pick([1, 10, 100, 1e7, 1e9, 3, 12]);
  const capacity = random.integer(40, 2000);
  const copies = random.pick([1, 1, 7, 1e4, 1e9]);
  const rolls = random.integer(1, 4);
  const sizes = times(rolls, () => {
    const pieces = times(random.integer(1, 3), () => random.integer(Math.ceil(capacity / 8), capacity / 3 - 1));
    return [...pieces, capacity - total(pieces)];
  }).flat();
  const items = sizes.map((size) => ({ size: size / divisor, count: copies })).filter(({ size }) => size > 0);
  const result = await solveCuttingStock({ capacity: capacity / divisor, items }, { gap: 0, timeLimit: 1 });
  const fault =
    result.bound > rolls * copies ? `the bound is ${result.bound}, but ${rolls * copies} rolls do` : undefined;
  return { status: result.status, fault: fault ?? faultOf(result, rolls * copies) };
}

export const APPLICATIONS = { tour, ordering, ising, pairings, timetable, cuttingStock };
