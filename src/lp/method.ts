// Which method to try, and in what order. The predictions come from sizes and the analysis, never from a clock, so a
// model is always solved the same way.
import type { Answer } from "../model/answer";
import { MemoryError } from "../model/errors";
import { byInterior } from "./by-interior";
import { bySimplex, withoutPresolve } from "./by-simplex";
import type { Task } from "./task";

/** An interior solve with its crossover, in predicted iterations. */
const TYPICAL_ITERATIONS = 30;
/** A simplex run that goes well takes this long for each row and each entry of the matrix. */
const SIMPLEX_SECONDS = 2.5e-9;
/** A network with side constraints has at most this many entries in a mean column, and hypersparse bases. */
const NETWORK_ENTRIES = 2.5;
/** Below this predicted time the simplex wins, since the interior method still has to analyse and to cross over. */
const QUICK_SECONDS = 3e-3;
/** The simplex is far less predictable, so a trial must promise this gain, and gets this share of the other's time. */
const TRIAL_ADVANTAGE = 20;
const TRIAL_SHARE = 0.1;
/** An iteration this slow for each entry means that the factor fills in. A network then earns a longer trial. */
const FILLED_SECONDS_PER_ENTRY = 6e-8;
const NETWORK_TRIAL_SHARE = 0.4;
/** How long the simplex may try a model whose factor does not fit, before the model is refused. */
const LAST_CHANCE_SECONDS = 2;

function* throughInterior(task: Task): Generator<Answer> {
  const formulation = task.formulation();
  if (!formulation.fitsInMemory) {
    throw new MemoryError(formulation.bytes, 'method: "simplex" needs far less, though it may be slow.');
  }
  yield byInterior(task, formulation);
  yield bySimplex(task);
}

function* automatically(task: Task): Generator<Answer> {
  const { workspace, reduced } = task;
  const matrix = workspace.kernel.lpMatrix(reduced);
  const entries = workspace.kernel.matrixNonzeros(matrix);
  const simplexSeconds = SIMPLEX_SECONDS * workspace.kernel.matrixRows(matrix) * entries;
  const quick = simplexSeconds < QUICK_SECONDS;
  if (quick) yield bySimplex(task, QUICK_SECONDS);

  const formulation = task.formulation();
  const interiorSeconds = TYPICAL_ITERATIONS * formulation.seconds;
  const network = entries <= NETWORK_ENTRIES * workspace.kernel.matrixCols(matrix);
  if (!formulation.fitsInMemory) yield bySimplex(task, LAST_CHANCE_SECONDS);
  else if (!quick && network && formulation.seconds > FILLED_SECONDS_PER_ENTRY * entries) {
    yield bySimplex(task, NETWORK_TRIAL_SHARE * interiorSeconds);
  } else if (!quick && TRIAL_ADVANTAGE * simplexSeconds < interiorSeconds) {
    yield bySimplex(task, TRIAL_SHARE * interiorSeconds);
  }
  yield* throughInterior(task);
}

/** Each attempt runs only when the caller asks for it, having found the one before wanting. */
function* attempts(task: Task): Generator<Answer> {
  const { method = "auto" } = task.settings;
  if (method === "simplex") yield bySimplex(task);
  else if (method === "interior") yield* throughInterior(task);
  else yield* automatically(task);
}

/** The first answer that is not trouble. */
export function solveTask(task: Task): Answer {
  for (const answer of attempts(task)) if (answer.status !== "numerical-trouble") return answer;
  return withoutPresolve(task);
}
