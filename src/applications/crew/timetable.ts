// Pricing for a timetable: the pairing of least reduced cost is a shortest path under a limit on the duty. The time
// used depends only on a path's first and last tasks. So, for each first task:
//
// 1. Rule out the tasks that end too late. What is left is an acyclic graph, in which one backward pass finds the
//    cheapest way onward from every task.
// 2. Branching can forbid that path. So search best first, with those costs as the lower bound (A*). A state is a task,
//    with the later tasks that the branching decisions then require or forbid.

import { writingError } from "../../model/tolerance";
import { Heap } from "../../structures/heap";
import { range } from "../common/structures/lists";
import type { TimetableCrewProblem } from "./problem";
import type { Decisions, PairingSource, Priced } from "./source";

/** A task, with the cheapest connection to each that may follow it. Stops are numbered in order of their starts. */
interface Stop {
  readonly task: number;
  readonly start: number;
  readonly finish: number;
  readonly onward: readonly { readonly stop: number; readonly cost: number }[];
}

/** The beginning of a pairing. */
interface Path {
  readonly stop: number;
  readonly before?: Path | undefined;
  readonly cost: number;
  readonly reducedCost: number;
  /** The later stops that it must visit, and those that it may not, in order. */
  readonly due: readonly number[];
  readonly barred: readonly number[];
}

/** What the decisions ask of a pairing that visits a stop. */
interface Rule {
  /** The later stops that it must then visit, and those that it may not. */
  readonly due: number[];
  readonly barred: number[];
  /** The earlier stops that it must have visited. */
  readonly needs: number[];
}

const NONE: readonly number[] = [];

function merged(own: readonly number[], more: readonly number[], after: number): readonly number[] {
  if (own.length + more.length === 0) return NONE;
  return [...own.filter((stop) => stop > after), ...more].sort((a, b) => a - b);
}

function stopsOf({ tasks, connections }: TimetableCrewProblem): Stop[] {
  const inOrder = range(tasks.length).sort((a, b) => tasks[a].start - tasks[b].start);
  const stopOf = new Int32Array(tasks.length);
  for (const [stop, task] of inOrder.entries()) stopOf[task] = stop;
  const cheapest = tasks.map(() => new Map<number, number>());
  for (const { from, to, cost } of connections) cheapest[from].set(to, Math.min(cost, cheapest[from].get(to) ?? cost));
  return inOrder.map((task) => ({
    task,
    start: tasks[task].start,
    finish: tasks[task].finish,
    onward: Array.from(cheapest[task], ([next, cost]) => ({ stop: stopOf[next], cost })),
  }));
}

/** Pairings from a timetable. Each costs `crewCost` more than its connections. */
export class Timetable implements PairingSource {
  readonly tasks: number;
  readonly whole: boolean;
  private readonly stops: readonly Stop[];
  private readonly stopOf: Int32Array;
  private readonly maxDuty: number;
  /** The stops that a pairing can begin with, in the order of their tasks. */
  private readonly firsts: readonly number[];

  constructor(
    problem: TimetableCrewProblem,
    private readonly crewCost = 0,
  ) {
    this.tasks = problem.tasks.length;
    this.whole = problem.connections.every(({ cost }) => Number.isInteger(cost));
    this.stops = stopsOf(problem);
    this.stopOf = new Int32Array(this.tasks);
    for (const [stop, { task }] of this.stops.entries()) this.stopOf[task] = stop;
    this.maxDuty = problem.maxDuty;
    this.firsts = range(this.tasks)
      .filter((stop) => this.fits(stop, stop))
      .sort((a, b) => this.stops[a].task - this.stops[b].task);
  }

  /** The best pairing from each first task. */
  price(duals: Float64Array, limit: number, decisions: Decisions, checkpoint?: () => void): Priced[] {
    const earned = Float64Array.from(this.stops, ({ task }) => duals[task]);
    const rules = this.rulesOf(decisions);
    // What could follow each stop if duties had no limit, which rules out many first tasks at once.
    const atBest = new Float64Array(earned.length);
    for (let at = earned.length - 1; at >= 0; at--) {
      for (const { stop, cost } of this.stops[at].onward)
        atBest[at] = Math.min(atBest[at], cost - earned[stop] + atBest[stop]);
    }
    return this.firsts.flatMap((first) => {
      if (this.crewCost - earned[first] + atBest[first] >= limit) return [];
      checkpoint?.();
      return this.bestFrom(first, earned, limit, rules) ?? [];
    });
  }

  private rulesOf({ together, apart }: Decisions): Rule[] {
    const rules = this.stops.map((): Rule => ({ due: [], barred: [], needs: [] }));
    const inOrder = (pair: readonly number[]) => pair.map((task) => this.stopOf[task]).sort((a, b) => a - b);
    for (const [early, late] of apart.map(inOrder)) rules[early].barred.push(late);
    for (const [early, late] of together.map(inOrder)) {
      rules[early].due.push(late);
      rules[late].needs.push(early);
    }
    return rules;
  }

  private bestFrom(first: number, earned: Float64Array, limit: number, rules: readonly Rule[]): Priced | undefined {
    const least = this.leastOnward(first, earned);
    // Of equal prospects the furthest goes first, so that a search without decisions walks straight to the end.
    const open = new Heap<{ path: Path; prospect: number; ended: boolean }>(
      (a, b) =>
        a.prospect < b.prospect || (a.prospect === b.prospect && (a.ended || (!b.ended && a.path.stop > b.path.stop))),
    );
    const visit = (stop: number, cost: number, before?: Path): void => {
      const reducedCost = (before?.reducedCost ?? 0) + cost - earned[stop];
      const prospect = reducedCost + least[stop - first];
      if (!(prospect < limit)) return;
      const { due = NONE, barred = NONE } = before ?? {};
      const rule = rules[stop];
      if (due[0] < stop || barred.includes(stop) || due.filter((owed) => owed === stop).length < rule.needs.length)
        return;
      const owed = { due: merged(due, rule.due, stop), barred: merged(barred, rule.barred, stop) };
      open.push({
        path: { stop, before, cost: (before?.cost ?? 0) + cost, reducedCost, ...owed },
        prospect,
        ended: false,
      });
    };
    const seen = new Set<string>();
    visit(first, this.crewCost);
    for (let top = open.pop(); top; top = open.pop()) {
      const { path, ended } = top;
      if (ended) return this.priced(path);
      const state = `${path.stop} ${path.due} ${path.barred}`;
      if (seen.has(state)) continue;
      seen.add(state);
      if (path.due.length === 0 && path.reducedCost < limit)
        open.push({ path, prospect: path.reducedCost, ended: true });
      for (const { stop, cost } of this.stops[path.stop].onward) visit(stop, cost, path);
    }
    return undefined;
  }

  private fits(first: number, stop: number): boolean {
    return this.isInDuty(first, this.stops[stop].finish);
  }

  /** Times are decimals, so a duty from 0.3 to 8.3 lasts 8, though their doubles differ by a little more. */
  private isInDuty(first: number, time: number): boolean {
    const { maxDuty } = this;
    const { start } = this.stops[first];
    const excess = time - start - maxDuty;
    return excess <= 0 || excess <= writingError(time) + writingError(start) + writingError(maxDuty);
  }

  /**
   * For each stop from `first` on that starts within the duty, the least reduced cost of what may follow it. Going
   * home costs nothing, and a stop that does not fit costs Infinity.
   */
  private leastOnward(first: number, earned: Float64Array): Float64Array {
    const { stops } = this;
    let end = first;
    while (end < stops.length && this.isInDuty(first, stops[end].start)) end++;
    const least = new Float64Array(end - first).fill(Infinity);
    for (let at = end - 1; at >= first; at--) {
      if (!this.fits(first, at)) continue;
      let best = 0;
      for (const { stop, cost } of stops[at].onward) {
        if (stop < end) best = Math.min(best, cost - earned[stop] + least[stop - first]);
      }
      least[at - first] = best;
    }
    return least;
  }

  private priced(last: Path): Priced {
    const tasks: number[] = [];
    for (let path: Path | undefined = last; path; path = path.before) tasks.push(this.stops[path.stop].task);
    return { pairing: { cost: last.cost, tasks: tasks.reverse() }, reducedCost: last.reducedCost };
  }
}
