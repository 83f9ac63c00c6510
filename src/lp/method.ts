// Which method to try, and in what order. The predictions come from sizes and the analysis, never from a clock, so a
// model is always solved the same way.
import { bestFormulation, type Formulation, fitsInMemory } from "../hsd/formulation";
import type { Answer } from "../model/answer";
import { MemoryError } from "../model/errors";
import { byInterior } from "./by-interior";
import { bySimplex, withoutPresolve } from "./by-simplex";
import type { Task } from "./task";

const TYPICAL_ITERATIONS = 20;
/** A simplex run that goes well: pivots for each row, and seconds of a pivot for each entry of the matrix. */
const PIVOTS_PER_ROW = 2.5;
const PIVOT_SECONDS_PER_ENTRY = 1e-9;
/** Below this predicted time the simplex wins, since the interior method still has to analyse and to cross over. */
const QUICK_SIMPLEX_SECONDS = 2e-3;
/**
 * The simplex is far less predictable than the interior method. So it goes first only where it promises to be this many
 * times faster, and gets this many times its predicted pivots: a failed trial then wastes a fifth at most.
 */
const TRIAL_ADVANTAGE = 10;
const TRIAL_LENGTH = 2;
/** How long the simplex may try a model whose factor does not fit, before the model is refused. */
const LAST_CHANCE_SECONDS = 2;

function* throughInterior(task: Task, formulation: Formulation): Generator<Answer> {
  if (!fitsInMemory(task.workspace, formulation)) {
    throw new MemoryError(formulation.bytes, 'method: "simplex" needs far less, though it may be slow.');
  }
  yield byInterior(task, formulation);
  yield bySimplex(task);
}

function* automatically(task: Task): Generator<Answer> {
  const { workspace, reduced } = task;
  const matrix = workspace.kernel.lpMatrix(reduced);
  const pivots = PIVOTS_PER_ROW * workspace.kernel.matrixRows(matrix);
  const pivotSeconds = PIVOT_SECONDS_PER_ENTRY * workspace.kernel.matrixNonzeros(matrix);
  const quick = pivots * pivotSeconds < QUICK_SIMPLEX_SECONDS;
  if (quick) yield bySimplex(task, Math.ceil((TRIAL_ADVANTAGE * QUICK_SIMPLEX_SECONDS) / pivotSeconds));

  const formulation = bestFormulation(workspace, reduced);
  if (!fitsInMemory(workspace, formulation)) yield bySimplex(task, Math.ceil(LAST_CHANCE_SECONDS / pivotSeconds));
  else if (!quick && TRIAL_ADVANTAGE * pivots * pivotSeconds < TYPICAL_ITERATIONS * formulation.seconds) {
    yield bySimplex(task, Math.ceil(TRIAL_LENGTH * pivots));
  }
  yield* throughInterior(task, formulation);
}

/** Each attempt runs only when the caller asks for it, having found the one before wanting. */
function* attempts(task: Task): Generator<Answer> {
  const { method = "auto" } = task.settings;
  if (method === "simplex") yield bySimplex(task);
  else if (method === "interior") yield* throughInterior(task, bestFormulation(task.workspace, task.reduced));
  else yield* automatically(task);
}

/** The first answer that is not trouble. */
export function solveTask(task: Task): Answer {
  for (const answer of attempts(task)) if (answer.status !== "numerical-trouble") return answer;
  return withoutPresolve(task);
}
