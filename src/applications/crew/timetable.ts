// Shortest paths under a limit on the duty. The time used depends only on a path's first and last tasks, so for a
// given first task the limit just rules out some tasks, and what is left is a shortest path in an acyclic graph.
import { Heap } from "../../model/heap";
import { writingError } from "../../model/tolerance";
import { range } from "../common/lists";
import type { TimetableCrewProblem } from "./problem";
import type { PairingSource, Priced } from "./source";

/** A task, with the cheapest connection to each that may follow it. Stops are numbered in order of their starts. */
interface Stop {
  readonly task: number;
  readonly start: number;
  readonly finish: number;
  readonly onward: readonly { readonly stop: number; readonly cost: number }[];
}

/** The beginning of a pairing. */
interface Path {
  readonly first: number;
  readonly stop: number;
  readonly before?: Path;
  readonly cost: number;
  readonly reducedCost: number;
  /** The least reduced cost of any pairing that begins so. */
  readonly prospect: number;
  /** It goes no further. */
  readonly ended?: true;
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
    this.maxDuty = problem.maxDuty;
    this.firsts = range(this.tasks)
      .filter((stop) => this.fits(stop, stop))
      .sort((a, b) => this.stops[a].task - this.stops[b].task);
  }

  /** The best pairing from each first task. */
  price(duals: Float64Array, limit: number): Priced[] {
    const { firsts, branches } = this.tree(duals);
    return firsts
      .filter(({ prospect }) => prospect < limit)
      .map((path) => {
        while (!path.ended) path = branches(path).reduce((a, b) => (a.prospect <= b.prospect ? a : b));
        return this.priced(path);
      });
  }

  /** Best-first search. The prospects are exact, so it opens only the beginnings of pairings that it is about to give. */
  *ascending(duals: Float64Array): Generator<Priced, undefined> {
    const { firsts, branches } = this.tree(duals);
    const isFurther = (a: Path, b: Path) => a.stop - a.first > b.stop - b.first;
    const open = new Heap<Path>((a, b) => a.prospect < b.prospect || (a.prospect === b.prospect && isFurther(a, b)));
    for (const path of firsts) open.push(path);
    for (let path = open.pop(); path; path = open.pop()) {
      if (path.ended) yield this.priced(path);
      else for (const branch of branches(path)) open.push(branch);
    }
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

  private tree(duals: Float64Array): { firsts: Path[]; branches(path: Path): Path[] } {
    const { stops } = this;
    const earned = Float64Array.from(stops, ({ task }) => duals[task]);
    const least = stops.map((_, first) => this.leastOnward(first, earned));
    const step = (first: number, stop: number, cost: number, before?: Path): Path => {
      const reducedCost = (before?.reducedCost ?? 0) + cost - earned[stop];
      const prospect = reducedCost + least[first][stop - first];
      return { first, stop, before, cost: (before?.cost ?? 0) + cost, reducedCost, prospect };
    };
    return {
      firsts: this.firsts.map((first) => step(first, first, this.crewCost)),
      branches: (path) => [
        { ...path, prospect: path.reducedCost, ended: true },
        ...stops[path.stop].onward
          .filter(({ stop }) => this.fits(path.first, stop))
          .map(({ stop, cost }) => step(path.first, stop, cost, path)),
      ],
    };
  }

  private priced(last: Path): Priced {
    const tasks: number[] = [];
    for (let path: Path | undefined = last; path; path = path.before) tasks.push(this.stops[path.stop].task);
    return { pairing: { cost: last.cost, tasks: tasks.reverse() }, reducedCost: last.reducedCost };
  }
}
