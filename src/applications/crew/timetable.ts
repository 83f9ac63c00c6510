// Shortest paths under a limit on the duty. The time used depends only on a path's first and last tasks, so for a
// given first task the limit just rules out some tasks, and what is left is a shortest path in an acyclic graph.
import { Heap } from "../../model/heap";
import { range } from "../common/lists";
import type { TimetableCrewProblem } from "./problem";
import type { PairingSource, Priced } from "./source";

/** The tasks within a duty's reach of a first task, in order of time. The first task itself is stop 0. */
type Duty = readonly { readonly task: number; readonly onward: readonly { stop: number; cost: number }[] }[];

/** The beginning of a pairing. */
interface Path {
  readonly duty: number;
  readonly stop: number;
  readonly before?: Path;
  readonly cost: number;
  readonly reducedCost: number;
  /** The least reduced cost of any pairing that begins so. */
  readonly prospect: number;
  /** It goes no further. */
  readonly ended?: true;
}

function dutiesOf({ tasks, connections, maxDuty }: TimetableCrewProblem): Duty[] {
  const cheapest = tasks.map(() => new Map<number, number>());
  for (const { from, to, cost } of connections) cheapest[from].set(to, Math.min(cost, cheapest[from].get(to) ?? cost));
  return range(tasks.length).flatMap((first) => {
    const fits = (task: number) => tasks[task].finish - tasks[first].start <= maxDuty;
    if (!fits(first)) return [];
    const reached = new Set([first]);
    for (const task of reached) for (const next of cheapest[task].keys()) if (fits(next)) reached.add(next);
    const inOrder = [...reached].sort((a, b) => tasks[a].start - tasks[b].start);
    const stops = new Map(inOrder.map((task, stop) => [task, stop]));
    const duty = inOrder.map((task) => ({
      task,
      onward: [...cheapest[task]].flatMap(([next, cost]) => (fits(next) ? { stop: stops.get(next) ?? 0, cost } : [])),
    }));
    return [duty];
  });
}

/** For each stop, the least reduced cost of what may follow it. Going home costs nothing. */
function leastOnward(duty: Duty, duals: Float64Array): Float64Array {
  const least = new Float64Array(duty.length);
  for (let k = duty.length - 1; k >= 0; k--) {
    for (const { stop, cost } of duty[k].onward) {
      least[k] = Math.min(least[k], cost - duals[duty[stop].task] + least[stop]);
    }
  }
  return least;
}

/** Pairings from a timetable. Each costs `crewCost` more than its connections. */
export class Timetable implements PairingSource {
  readonly tasks: number;
  readonly whole: boolean;
  private readonly duties: readonly Duty[];

  constructor(
    problem: TimetableCrewProblem,
    private readonly crewCost = 0,
  ) {
    this.tasks = problem.tasks.length;
    this.whole = problem.connections.every(({ cost }) => Number.isInteger(cost));
    this.duties = dutiesOf(problem);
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
    const open = new Heap<Path>((a, b) => a.prospect < b.prospect || (a.prospect === b.prospect && a.stop > b.stop));
    for (const path of firsts) open.push(path);
    for (let path = open.pop(); path; path = open.pop()) {
      if (path.ended) yield this.priced(path);
      else for (const branch of branches(path)) open.push(branch);
    }
  }

  private tree(duals: Float64Array): { firsts: Path[]; branches(path: Path): Path[] } {
    const { duties } = this;
    const least = duties.map((duty) => leastOnward(duty, duals));
    const step = (duty: number, stop: number, cost: number, before?: Path): Path => {
      const reducedCost = (before?.reducedCost ?? 0) + cost - duals[duties[duty][stop].task];
      const prospect = reducedCost + least[duty][stop];
      return { duty, stop, before, cost: (before?.cost ?? 0) + cost, reducedCost, prospect };
    };
    return {
      firsts: duties.map((_, duty) => step(duty, 0, this.crewCost)),
      branches: (path) => [
        { ...path, prospect: path.reducedCost, ended: true },
        ...duties[path.duty][path.stop].onward.map(({ stop, cost }) => step(path.duty, stop, cost, path)),
      ],
    };
  }

  private priced(last: Path): Priced {
    const tasks: number[] = [];
    for (let path: Path | undefined = last; path; path = path.before)
      tasks.push(this.duties[path.duty][path.stop].task);
    return { pairing: { cost: last.cost, tasks: tasks.reverse() }, reducedCost: last.reducedCost };
  }
}
