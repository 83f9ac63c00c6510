// Column generation when some columns have upper limits. Mostly none binds, and the usual loop settles the program.

import { resume } from "../../coroutine/blocking-work";
import { type Run, untilHalt } from "../../coroutine/run";
import { VIOLATION } from "../../cuts/cut";
import type { Method } from "../../input/options";
import { relativeGap } from "../../model/answer";
import { type ColumnAnswer, columnLoop } from "../../oracles/columns/loop";
import type { ColumnProgram } from "../../oracles/columns/pricing";
import { noAnswer } from "../../proof/judge";
import { type NodeLoop, NodeMaster, type Relaxed, type Vertex } from "./master";
import { isLimited, type LimitedColumn } from "./store";

/** Goes on at vertices, with the limits, from the answer without them. */
function* withLimits<Column extends LimitedColumn>(
  program: ColumnProgram<Column>,
  run: Run,
  loose: ColumnAnswer<Column>,
): NodeLoop<ColumnAnswer<Column>, Column> {
  const master = new NodeMaster(
    program,
    run,
    loose.columns.filter((_, j) => loose.x?.[j] || loose.certificate?.[j]),
    loose.y,
  );
  const { columns } = master.store;
  const reached: { last?: Vertex | undefined; end?: Relaxed } = {};
  const suffices = (vertex: Vertex | undefined): boolean => {
    reached.last = vertex;
    return false;
  };
  const halt = yield* untilHalt(
    (function* () {
      reached.end = yield* master.optimise({ suffices });
    })(),
  );
  const { last, end } = reached;
  const bound = Math.max(loose.fault ? -Infinity : loose.bound, end?.bound ?? -Infinity);
  const answer = halt ? undefined : master.prove();
  master.release();
  if (answer?.status === "unbounded" || (answer?.status === "infeasible" && bound === Infinity))
    return { ...answer, columns };
  if (answer?.status === "optimal") {
    const least = Math.min(bound, answer.objective);
    const status = relativeGap(answer.objective, least) <= run.tolerance ? "optimal" : "feasible";
    return { ...answer, status, bound: least, columns };
  }
  const point = halt &&
    last && { objective: last.objective, x: Float64Array.from(columns, (_, j) => last.weights.get(j) ?? 0) };
  const status = halt?.status ?? (answer?.status === "infeasible" ? "iteration-limit" : "numerical-trouble");
  return { ...noAnswer(status, "simplex"), ...point, bound: Math.min(bound, point?.objective ?? Infinity), columns };
}

/** `columnLoop` for columns that may have a `max`. */
export function* relaxColumns<Column extends LimitedColumn>(
  program: ColumnProgram<Column>,
  run: Run,
  method: Method | undefined,
): NodeLoop<ColumnAnswer<Column>, Column> {
  // The loop takes columns with the same numbers for one, whatever their limits, so those are collected here.
  const limited = program.columns.filter(isLimited);
  const loop = columnLoop(program, run, method, true);
  let step = yield* resume(loop);
  while (!step.done) {
    const reply = yield step.value;
    for (const column of reply?.columns ?? []) if (isLimited(column)) limited.push(column);
    step = yield* resume(loop, reply);
  }
  const loose = step.value;
  if (limited.length === 0 || loose.status === "infeasible") return loose;
  const columns = [...loose.columns, ...limited];
  const exceeds = loose.columns.some(({ max = Infinity }, j) => (loose.x?.[j] ?? 0) > max * (1 + VIOLATION));
  const isSettled = !exceeds && !loose.fault && loose.status !== "unbounded";
  if (isSettled) return { ...loose, columns, x: loose.x && Float64Array.from(columns, (_, j) => loose.x?.[j] ?? 0) };
  if (loose.status === "optimal" || loose.status === "unbounded" || loose.fault) {
    return yield* withLimits({ ...program, columns }, run, loose);
  }
  return { ...loose, objective: Infinity, x: undefined };
}
