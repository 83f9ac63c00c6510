import type { SearchProblem } from "../problem/problem";
import type { WarmStart } from "../problem/warm-start";
import type { Tally } from "../scheduler";
import type { SearchLoop } from "../state";

/**
 * When a heuristic may run. At the root, in order: at the `start`, once it is `relaxed`, before its `cuts`, in a `round`
 * of them, and when it is `done`. After that, at a `node` that is about to be split, and back at the root after a
 * `plunge`. The relaxed point is optimal and fractional, but at the start, which has none, and after a plunge.
 */
export type Moment = "start" | "relaxed" | "cuts" | "round" | "done" | "node" | "plunge";

/** What a heuristic sees of the search that calls it. */
export interface Host {
  readonly problem: SearchProblem;
  /** 0 for the outermost search. */
  readonly depth: number;
  /** All that the search has spent. */
  readonly work: number;
  /** Searches a part of the program for points, within these limits. True if that was enough to search all of it. */
  searchPart(start: WarmStart, nodes: number, work: number): SearchLoop<boolean>;
}

/** A way to find points. It leaves the domain and the basis as they were, but for what it has proven. */
export interface Heuristic {
  readonly name: string;
  /** The work that it should get now, given what it has done in this search so far. 0 to pass. */
  allowance(moment: Moment, host: Host, tally: Tally): number;
  /** Called before its first run in a search. */
  prepare(host: Host): (work: number, moment: Moment) => SearchLoop<void>;
}

/** Runs a loop, and then takes the domain and the basis back. */
export function* excursion(
  { relaxation }: SearchProblem,
  loop: SearchLoop<unknown>,
  allowsSymmetry = true,
): SearchLoop<void> {
  const { mark, basis, pivots } = relaxation;
  relaxation.allowSymmetry(allowsSymmetry);
  yield* loop;
  relaxation.allowSymmetry(false);
  relaxation.undo(mark);
  if (relaxation.pivots > pivots) relaxation.basis = basis;
}
