// Whole numbers of each column, for a program with too many columns to list.
//
// 1. Solve the relaxation by column generation.
// 2. If the pricer honours pairs of rows, branch and price (search.ts).
// 3. Otherwise dive, collect more columns at duals near the optimum, and run branch and cut over all the columns found.
//    Only the relaxation's bound then holds for the whole program.

import { type Run, untilHalt } from "../../coroutine/run";
import type { Method } from "../../input/options";
import type { Status } from "../../model/answer";
import { randomStream } from "../../numeric/random";
import type { ColumnAnswer } from "../../oracles/columns/loop";
import type { ColumnProgram } from "../../oracles/columns/pricing";
import { noAnswer } from "../../proof/judge";
import { defaultGap } from "../settings";
import { solveInteger } from "../solve";
import { Best, isIntegral, roundUp } from "./best";
import { dive, remainingAfter } from "./dive";
import { type NodeLoop, NodeMaster } from "./master";
import { relaxColumns } from "./relaxation";
import { type Restriction, unrestricted } from "./restriction";
import { PairSearch } from "./search";
import type { LimitedColumn } from "./store";

export interface IntegerColumnSettings<Column> {
  readonly gap?: number | undefined;
  readonly method?: Method | undefined;
  /** Whether the pricer honours pairs of rows. */
  readonly pairs: boolean;
  readonly wholeCosts: boolean | undefined;
  /** A point to start from. It is ignored unless it is feasible. */
  readonly start: ReadonlyMap<Column, number>;
}

/** Without branching, the search over the columns found gets this much counted work, which is about two seconds. */
const SEARCH_WORK = 2e9;
/** Before that, dives may have up to this many discrepancies. */
const MOST_DISCREPANCIES = 3;
/** The dives with any discrepancy share this many steps. */
const MOST_STEPS = 600;
/** Calls at nearby duals: a quarter of those so far, and at least this many. */
const LEAST_EXPLORATION = 100;
/** Relative noise on the duals of those calls. */
const SPREADS = [0.03, 0.1, 0.3];
/** Every other such call leaves this share of the rows out, as if they had been served. */
const SERVED = 0.3;

/** Collects columns that are best at duals near these. An integer point often needs some that no vertex does. */
function* explore<Column extends LimitedColumn>(
  master: NodeMaster<Column>,
  y: Float64Array,
  calls: number,
): NodeLoop<void, Column> {
  const random = randomStream(calls);
  for (let call = 0; call < calls; call++) {
    const spread = SPREADS[call % SPREADS.length];
    const served = call % 2 === 0 ? 0 : SERVED;
    yield* master.price(
      y.map((value) => (random() < served ? 0 : value * (1 + spread * (2 * random() - 1)))),
      false,
    );
  }
}

/** For a pricer that knows nothing of branching: dives, and then branch and cut over all the columns found. */
function* roundOff<Column extends LimitedColumn>(
  master: NodeMaster<Column>,
  best: Best<Column>,
  restriction: Restriction,
  { monitor }: Run,
  isProven: () => boolean,
  gap: number | undefined,
): NodeLoop<void, Column> {
  const stop = () => isProven() || best.bound > best.cutoff;
  if (stop()) return;
  const { vertex } = yield* master.optimise({ suffices: () => true });
  if (!vertex) return;
  if (isIntegral(vertex.weights)) best.offer(vertex.weights);
  const from = { restriction, vertex, start: master.snapshot(vertex.y) };
  let steps = MOST_STEPS;
  for (let discrepancies = 0; discrepancies <= MOST_DISCREPANCIES; discrepancies++) {
    for (const tight of [true, false]) {
      if (discrepancies === 0) yield* dive(master, best, from, { discrepancies, tight, stop });
      else steps -= yield* dive(master, best, from, { discrepancies, tight, stop }, tight ? steps / 2 : steps / 4);
    }
  }
  if (stop()) return;
  master.moveTo({ ...restriction, remaining: remainingAfter([], restriction, restriction.floors) });
  yield* explore(master, vertex.y, Math.max(LEAST_EXPLORATION, Math.round(monitor.oracleCalls / 4)));
  yield* best.searchAmong([...master.store.columns.keys()], SEARCH_WORK, gap);
}

/** With a ray among the columns found, any integer point over them makes the program unbounded. */
function unbounded<Column extends LimitedColumn>(
  master: NodeMaster<Column>,
  run: Run,
  method: "interior" | "simplex",
): ColumnAnswer<Column> {
  const { workspace, monitor, tolerance } = run;
  const { columns } = master.store;
  const program = { ...master.over([...columns.keys()]), integer: new Uint8Array(columns.length).fill(1) };
  const answer = solveInteger(program, workspace, monitor, { tolerance, workLimit: SEARCH_WORK });
  const status = monitor.interruption() ?? "iteration-limit";
  return { ...(answer.status === "unbounded" ? answer : noAnswer(status, method)), columns };
}

/**
 * `y` is the relaxation's. So is the bound unless the pricer honours pairs: the status is then "optimal" only when that
 * bound proves it, "feasible" when a gap remains, and "iteration-limit" when no point was found.
 */
export function* integerColumnLoop<Column extends LimitedColumn>(
  program: ColumnProgram<Column>,
  run: Run,
  { gap, method, pairs, wholeCosts, start }: IntegerColumnSettings<Column>,
): NodeLoop<ColumnAnswer<Column>, Column> {
  const relaxation = yield* relaxColumns(program, run, method);
  const { status: relaxed, x: fractional } = relaxation;
  const isSolved = relaxed === "optimal" || relaxed === "feasible" || relaxed === "unbounded";
  if (!isSolved && (start.size === 0 || relaxed === "infeasible"))
    return { ...relaxation, objective: Infinity, x: undefined };

  const inUse = relaxation.columns.filter((_, j) => fractional?.[j]);
  const master = new NodeMaster({ ...program, columns: isSolved ? relaxation.columns : [] }, run, inUse, relaxation.y);
  const { store } = master;
  if (relaxed === "unbounded") return unbounded(master, run, relaxation.method);
  const best = new Best(master, run, wholeCosts ? roundUp(relaxation.bound) : relaxation.bound);
  const given = new Map<number, number>();
  for (const [column, value] of start) {
    const j = store.learn(column);
    given.set(j, value + (given.get(j) ?? 0));
  }
  if (given.size > 0) best.offer(given);

  const root = unrestricted(program);
  const search = pairs ? new PairSearch(master, best, root, run, { gap, wholeCosts }) : undefined;
  const allowed = () => search?.gap ?? Math.max(gap ?? defaultGap(store.wholeCosts), wholeCosts ? 0 : run.tolerance);
  const isProven = () => best.isWithin(best.bound, allowed());
  const work = search?.search() ?? roundOff(master, best, root, run, isProven, gap);
  const halt = isSolved ? yield* untilHalt(work) : relaxation;
  master.release();

  best.bound = search?.bound ?? best.bound;
  const { weights, objective } = best;
  const [proven, unproven]: Status[] = weights ? ["optimal", "feasible"] : ["infeasible", "iteration-limit"];
  return {
    ...relaxation,
    status: isProven() && !halt?.fault ? proven : (halt?.status ?? unproven),
    objective,
    bound: Math.min(best.bound, objective),
    x: weights && Float64Array.from(store.columns, (_, j) => weights.get(j) ?? 0),
    columns: store.columns,
    fault: halt?.fault,
  };
}
