// Diving with limited discrepancy (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019): use a column that the
// relaxation favours, price again for what is left, and so on to an integer point. Only lower bounds move, so the
// pricer needs no notion of branching. A dive that passes over the favourite k times on its way takes k detours.
import { accumulate } from "../../cuts/entries";
import { INTEGRALITY, isWhole } from "../tolerances";
import { type Best, isIntegral } from "./best";
import type { Master, NodeLoop, Snapshot, Vertex } from "./master";
import type { Restriction } from "./restriction";
import type { LimitedColumn } from "./store";

/** Calls after each step: a few while the dive still promises a better point, and more to save it. */
const EASY_CALLS = 5;
const MOST_CALLS = 100;
/** Steps that fail at once are no detours. One dive may take back so many. */
const MOST_RETREATS = 10;
/** A step raises the objective if by more than this share. */
const RISE = 1e-9;

type Floors = ReadonlyMap<number, number>;

export interface DiveSettings {
  readonly detours: number;
  readonly tight: boolean;
  /** Whether to give up, as when the best point is good enough. */
  stop(): boolean;
}

/** A vertex on the way down, with the steps from it that are still to try. */
interface Fork {
  readonly steps: Iterator<Floors, undefined>;
  readonly objective: number;
  readonly start: Snapshot;
  detours: number;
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
  master: Master<Column>,
  best: Best<Column>,
  from: { readonly restriction: Restriction; readonly vertex: Vertex; readonly start: Snapshot },
  { detours, tight, stop }: DiveSettings,
  mostSteps = Infinity,
): NodeLoop<number, Column> {
  const { restriction, start } = from;
  const { objective } = from.vertex;
  const path: Fork[] = [{ steps: stepsFrom(from.vertex, restriction.floors), objective, start, detours }];
  let [steps, retreats, isAtFork] = [0, 0, false];
  for (let fork = path.at(-1); fork && steps < mostSteps && !stop(); fork = path.at(-1)) {
    const floors = fork.detours >= 0 && fork.objective < best.cutoff ? fork.steps.next().value : undefined;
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
      if (retreats++ >= MOST_RETREATS) fork.detours--;
      continue;
    }
    if (isIntegral(vertex.weights)) best.offer(vertex.weights);
    else {
      path.push({
        steps: stepsFrom(vertex, floors),
        objective: vertex.objective,
        start: master.snapshot(vertex.y),
        detours: fork.detours,
      });
      isAtFork = true;
    }
    fork.detours--;
    best.report();
  }
  return steps;
}
