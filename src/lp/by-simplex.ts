import type { Formulation } from "../hsd/formulation";
import type { LpRef, SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Answer } from "../model/answer";
import { noAnswer } from "../model/proof";
import { type Outcome, SimplexSolver } from "../simplex/solver";
import type { Task } from "./task";

/** With this many rows for each column, crossover is quicker on the dual. */
const TALL = 2;

/** Runs a job on a simplex solver of its own. */
export function withSimplex<T>(workspace: Workspace, lp: LpRef, job: (solver: SimplexSolver) => T): T {
  const solver = new SimplexSolver(workspace, lp);
  try {
    return job(solver);
  } finally {
    solver.release();
  }
}

/** The last resort, since it depends on no presolve: the simplex on the original model, from a basis if there is one. */
export function withoutPresolve(
  { workspace, original, program, settings, monitor }: Task,
  start?: SolutionRef,
): Answer {
  return withSimplex(workspace, original, (solver) => {
    if (start !== undefined) solver.startFrom(start);
    return solver.prove(program, settings.tolerance, monitor);
  });
}

/** A solver's optimal vertex, which `read` gives in the reduced model, or a better one if the original rejects it. */
function checkVertex(task: Task, solver: SimplexSolver, read: () => SolutionRef): Answer {
  let answer = task.judgePoint(read(), "simplex", "numerical-trouble");
  if (answer.status === "optimal") return answer;
  solver.tighten(task.settings.tolerance);
  if (solver.run(task.monitor) === "optimal") answer = task.judgePoint(read(), "simplex", "numerical-trouble");
  return answer.status === "optimal" ? answer : withoutPresolve(task, task.restore(read()));
}

/** Turns the end of a simplex run on the reduced model into an answer for the original. */
function conclude(task: Task, solver: SimplexSolver, outcome: Outcome): Answer {
  switch (outcome) {
    case "optimal":
      return checkVertex(task, solver, () => solver.solution());
    case "infeasible":
      return task.judgeFarkas(solver.farkas(), "simplex") ?? withoutPresolve(task, task.restore(solver.solution()));
    case "unbounded":
      return task.judgeRay(solver.x(), solver.ray(), "simplex") ?? withoutPresolve(task);
    case "time-limit":
    case "aborted":
      return task.judgePoint(solver.solution(), "simplex", outcome);
    default:
      return noAnswer("numerical-trouble", "simplex");
  }
}

/** With a limit on its effort, in seconds, reaching it counts as trouble. */
export function bySimplex(task: Task, effort?: number): Answer {
  return withSimplex(task.workspace, task.reduced, (solver) =>
    conclude(task, solver, solver.run(task.monitor, effort)),
  );
}

/** A tall model's vertex, from its dual's, whose bases are much smaller. Undefined if the dual has none to offer. */
function acrossDual(task: Task, formulation: Formulation, interior: SolutionRef): Answer | undefined {
  return withSimplex(task.workspace, formulation.lp, (solver) => {
    if (solver.crossover(interior, task.monitor) !== "optimal") return undefined;
    return checkVertex(task, solver, () => formulation.restore(solver.solution()));
  });
}

/** From an interior point of the formulation's program to a vertex. The answer is still the interior point method's. */
export function byCrossover(task: Task, formulation: Formulation, interior: SolutionRef): Answer {
  const { matrix } = task.program;
  const isTall = formulation.throughDual && matrix.rows > TALL * matrix.cols;
  const answer =
    (isTall && acrossDual(task, formulation, interior)) ||
    withSimplex(task.workspace, task.reduced, (solver) =>
      conclude(task, solver, solver.crossover(formulation.restore(interior), task.monitor)),
    );
  return { ...answer, method: "interior" };
}
