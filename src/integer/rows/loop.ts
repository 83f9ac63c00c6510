// Branch and cut with the user's own cuts.

import { resume } from "../../coroutine/blocking-work";
import type { Loop, Run } from "../../coroutine/run";
import type { MasterRow } from "../../cuts/cut";
import type { Method } from "../../input/options";
import { type Program, relaxed, withoutCosts } from "../../model/program";
import { rowLoop } from "../../oracles/rows/loop";
import { judgeRay, noAnswer } from "../../proof/judge";
import type { RowAnswer } from "../../vertex/rows";
import { withMoreRows } from "../added-rows";
import type { IntegerSettings } from "../settings";
import { runSearch } from "../solve";
import { type Question, type Reply, SearchState } from "../state";

export type IntegerRowSettings = Pick<IntegerSettings, "gap" | "start" | "method">;

type IntegerRowLoop<Row extends MasterRow> = Loop<Question, RowAnswer<Row>, Reply<Row>>;

/** The relaxation with all its cuts, by the cutting plane loop. */
function* solveRoot<Row extends MasterRow>(
  program: Program,
  rows: readonly Row[],
  run: Run,
  method?: Method,
): IntegerRowLoop<Row> {
  // Its points are not integer, so its progress is not the user's.
  const monitor = run.monitor.nested();
  const loop = rowLoop(relaxed(program), rows, { ...run, monitor }, method);
  let step = yield* resume(loop);
  for (; !step.done; run.monitor.oracleCalls++)
    step = yield* resume(loop, (yield { x: step.value, wantsGuess: false })?.rows);
  run.monitor.takeCounts(monitor);
  return step.value;
}

/** Searches the program with the `known` rows added, and with `cuts` that hold but may leave the relaxation. */
function* search<Row extends MasterRow>(
  program: Program,
  known: readonly Row[],
  cuts: readonly Row[],
  { workspace, monitor, tolerance, maxCalls }: Run,
  { gap, start }: IntegerRowSettings,
  bound = -Infinity,
): IntegerRowLoop<Row> {
  const state = new SearchState(
    withMoreRows(program, known),
    workspace,
    monitor,
    { tolerance, gap, start, maxCalls },
    true,
    cuts,
  );
  state.bound = bound;
  const answer = yield* runSearch(state);
  const hasDuals = answer.y?.length === state.program.matrix.rows + state.continuousRows.length;
  return { ...answer, rows: [...known, ...(hasDuals ? (state.continuousRows as Row[]) : [])] };
}

/** The oracle is asked at fractional points too, and has accepted the point that comes back. */
export function* integerRowLoop<Row extends MasterRow>(
  program: Program,
  rows: readonly Row[],
  run: Run,
  settings: IntegerRowSettings,
): IntegerRowLoop<Row> {
  const { method } = settings;
  const boxed = program.min.every((min, j) => program.max[j] - min < Infinity);
  if (boxed && method !== "interior") {
    return yield* search(program, [], rows, run, settings);
  }
  const root = yield* solveRoot(program, rows, run, method);
  if (root.status === "infeasible") return root;
  // Without a box, it is the root's cuts that keep every node bounded, so they have to stay.
  const all = [...new Set([...rows, ...root.rows])];
  const known = boxed ? [] : all;
  if (root.status === "unbounded" && root.certificate) {
    const found = yield* search(withoutCosts(program), known, [], run, settings);
    if (!found.x) return { ...found, bound: found.status === "infeasible" ? Infinity : -Infinity };
    const answer = judgeRay(withMoreRows(program, known), found.x, root.certificate, run.tolerance, root.method);
    return { ...(answer ?? noAnswer("numerical-trouble", root.method)), rows: [...known] };
  }
  if (root.status !== "optimal" && root.status !== "numerical-trouble") {
    return { ...noAnswer(root.status, root.method), bound: root.bound, rows: root.rows };
  }
  return { ...(yield* search(program, known, boxed ? all : [], run, settings, root.bound)), method: root.method };
}
