// A diving heuristic for column generation.
//
// 1. Raise the lower bound of a column that the relaxation favours.
// 2. Price again for what is left of the rows, and repeat until the vertex is whole.
// 3. Go back up and try the next best steps. Each time that a path passes over the favourite is a discrepancy, and a
//    path may have only a few.
//
// Only lower bounds move, so the pricer needs no notion of branching. Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa,
// "Primal heuristics for branch and price: the assets of diving methods" (2019).
import { accumulate } from "../../cuts/entries";
import { INTEGRALITY, isWhole } from "../tolerances";
import { type Best, isIntegral } from "./best";
import type { NodeLoop, NodeMaster, Snapshot, Vertex } from "./master";
import type { Restriction } from "./restriction";
import type { LimitedColumn } from "./store";

/** The calls after a step, while the dive still promises a better point. */
const EASY_CALLS = 5;
/** The calls after a step that has lost that promise, in the hope of regaining it. */
const MOST_CALLS = 100;
/** A step that fails at once counts as no discrepancy. One dive may take back this many of those. */
const MOST_FAILURES = 10;
/** A step raises the objective if by more than this share. */
const RISE = 1e-9;

type Floors = ReadonlyMap<number, number>;

export interface DiveSettings {
  readonly discrepancies: number;
  readonly tight: boolean;
  /** Whether to give up, as when the best point is good enough. */
  stop(): boolean;
}

/** A vertex on the way down, with the steps from it that are still to try. */
interface Fork {
  readonly steps: Iterator<Floors, undefined>;
  readonly objective: number;
  readonly start: Snapshot;
  discrepancies: number;
}

/** The steps from a vertex, the most promising first: all its whole parts, and then each column rounded up. */
function* stepsFrom({ weights }: Vertex, floors: Floors): Generator<Floors, undefined> {
  const raised = (less: number): Map<number, number> => {
    const next = new Map(floors);
    for (const [j, value] of weights) {
      const whole = Math.floor(value + INTEGRALITY) - less;
      if (whole > (floors.get(j) ?? 0)) next.set(j, whole);
    }
    return next;
  };
  const whole = raised(0);
  if ([...whole].some(([j, floor]) => floor !== floors.get(j))) yield whole;
  const fractional = [...weights].filter(([, value]) => !isWhole(value)).sort(([, a], [, b]) => (b % 1) - (a % 1));
  // Where a column is used many times, all but its last copy are as good as certain.
  for (const [j, value] of fractional) yield raised(1).set(j, Math.ceil(value));
}

/** How much of each row is still needed, or for a row without a least value still allowed. */
export function remainingAfter(
  columns: readonly LimitedColumn[],
  { rowMin, rowMax }: Restriction,
  floors: Floors,
): Float64Array {
  const left = rowMin.map((min, i) => (min > -Infinity ? min : rowMax[i]));
  for (const [j, floor] of floors) accumulate(left, -floor, columns[j]);
  return left.map((amount) => Math.max(0, amount));
}

/** Dives from a vertex of a part of the program, and offers `best` the points that it reaches. Returns its steps. */
export function* dive<Column extends LimitedColumn>(
  master: NodeMaster<Column>,
  best: Best<Column>,
  from: { readonly restriction: Restriction; readonly vertex: Vertex; readonly start: Snapshot },
  { discrepancies, tight, stop }: DiveSettings,
  mostSteps = Infinity,
): NodeLoop<number, Column> {
  const { restriction, start } = from;
  const { objective } = from.vertex;
  const path: Fork[] = [{ steps: stepsFrom(from.vertex, restriction.floors), objective, start, discrepancies }];
  let [steps, failures, isAtFork] = [0, 0, false];
  for (let fork = path.at(-1); fork && steps < mostSteps && !stop(); fork = path.at(-1)) {
    const floors = fork.discrepancies >= 0 && fork.objective < best.cutoff ? fork.steps.next().value : undefined;
    if (!floors) {
      path.pop();
      isAtFork = false;
      continue;
    }
    steps++;
    const remaining = remainingAfter(master.store.columns, restriction, floors);
    master.moveTo({ ...restriction, floors, remaining, tight }, isAtFork ? undefined : fork.start);
    const level = fork.objective + RISE * Math.abs(fork.objective);
    const { vertex } = yield* master.optimise({
      suffices: (found, calls) =>
        calls >= MOST_CALLS ||
        (!!found && found.objective < best.cutoff && (calls >= EASY_CALLS || found.objective <= level)),
    });
    isAtFork = false;
    if (!vertex || vertex.objective >= best.cutoff) {
      if (failures++ >= MOST_FAILURES) fork.discrepancies--;
      continue;
    }
    if (isIntegral(vertex.weights)) best.offer(vertex.weights);
    else {
      path.push({
        steps: stepsFrom(vertex, floors),
        objective: vertex.objective,
        start: master.snapshot(vertex.y),
        discrepancies: fork.discrepancies,
      });
      isAtFork = true;
    }
    fork.discrepancies--;
    best.report();
  }
  return steps;
}
