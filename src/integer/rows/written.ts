// The final check of row generation, and its fallback. The fast loops judge a cut against the size of its own terms,
// which is looser than the rule for a written row, and they have no presolve. If their point misses a cut by that rule,
// or they end in trouble, the cuts are written into the model and it is solved as any other is.

import { resume } from "../../coroutine/blocking-work";
import { ask, Halt, type Loop, type Run } from "../../coroutine/run";
import { type MasterRow, sidesOf } from "../../cuts/cut";
import { product, termSize } from "../../cuts/entries";
import { Pool } from "../../cuts/pool";
import { WRITTEN_TOLERANCE } from "../../input/options";
import { type Answer, isProven } from "../../model/answer";
import type { Program } from "../../model/program";
import { noAnswer } from "../../proof/judge";
import { primalViolation } from "../../proof/measure";
import { withRows } from "../../vertex/restricted";
import { pointsAlong, type RowAnswer } from "../../vertex/rows";
import { withMoreRows } from "../added-rows";
import { solveAside } from "../aside";
import type { Question, Reply } from "../state";

type WrittenRowLoop<Row extends MasterRow> = Loop<Question, RowAnswer<Row>, Reply<Row>>;

/** No loop lets a point pass that misses a cut by this many tolerances of its terms. */
const NEAR = 10;

function isNearMiss(row: MasterRow, x: Float64Array, tolerance: number): boolean {
  const activity = product(row, x);
  return Math.max(row.min - activity, activity - row.max) <= NEAR * tolerance * (1 + termSize(row, x));
}

/** Whether x satisfies the rows by the rule for written ones. */
function satisfies(program: Program, rows: readonly MasterRow[], x: Float64Array, tolerance: number): boolean {
  return rows.length === 0 || primalViolation(withRows(program, rows), x).error <= tolerance;
}

/** Solves from scratch after each round of cuts. */
function* solveWritten<Row extends MasterRow>(
  program: Program,
  known: readonly Row[],
  run: Run,
  gap: number | undefined,
): WrittenRowLoop<Row> {
  const settings = { tolerance: Math.min(run.tolerance, WRITTEN_TOLERANCE), gap };
  const pool = new Pool<Row>();
  const fresh = (cuts: readonly Row[]): Row[] => cuts.filter((cut) => pool.learn(sidesOf([cut])).length > 0);
  function* cutsAgainst({ status, certificate }: Answer, x: Float64Array): Loop<Question, Row[], Reply<Row>> {
    for (const point of status === "unbounded" && certificate ? pointsAlong(x, certificate) : [x]) {
      const reply = yield* ask<Question, Reply<Row>>(run, { x: point, wantsGuess: false });
      const cuts = satisfies(program, reply.rows, point, settings.tolerance) ? [] : fresh(reply.rows);
      if (cuts.length > 0) return cuts;
    }
    return [];
  }
  for (let rows = fresh(known); ; ) {
    const answer = yield* solveAside(withMoreRows(program, rows), settings, run);
    const { status, bound, x, y, method } = answer;
    if (status === "infeasible") return { ...answer, rows };
    if (!isProven(status) || !x) return { ...noAnswer(status, method), bound, y, rows };
    try {
      const cuts = yield* cutsAgainst(answer, x);
      if (cuts.length === 0) return { ...answer, basis: undefined, rows };
      rows = rows.concat(cuts);
    } catch (error) {
      if (error instanceof Halt) return { ...noAnswer(error.status, method), bound, y, rows };
      throw error;
    }
  }
}

/**
 * The answer of `fast`, unless that is trouble, or has a point that misses a cut which was given or which it let pass.
 */
export function* withWrittenRule<Row extends MasterRow>(
  fast: WrittenRowLoop<Row>,
  program: Program,
  given: readonly Row[],
  run: Run,
  gap: number | undefined,
): WrittenRowLoop<Row> {
  const nearMisses = [...given];
  let step = yield* resume(fast);
  while (!step.done) {
    const { x } = step.value;
    const reply = yield step.value;
    for (const row of reply?.rows ?? []) if (isNearMiss(row, x, run.tolerance)) nearMisses.push(row);
    step = yield* resume(fast, reply);
  }
  const answer = step.value;
  const { status, objective, x } = answer;
  const misses = x && objective < Infinity && !satisfies(program, nearMisses, x, run.tolerance);
  if (!misses && status !== "numerical-trouble") return answer;
  const safe = misses ? { ...answer, objective: Infinity, x: undefined } : answer;
  if (status !== "numerical-trouble" && !isProven(status)) return safe;
  const written = yield* solveWritten(program, [...answer.rows, ...nearMisses], run, gap);
  // What the first attempt had is better than nothing.
  return isProven(written.status) || misses ? written : { ...answer, status: written.status };
}
