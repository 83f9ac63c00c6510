import type { LpRef, SolutionRef } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Answer } from "../model/answer";
import { noAnswer } from "../model/proof";
import { type Outcome, SimplexSolver } from "../simplex/solver";
import type { Task } from "./task";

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

/** Turns the end of a simplex run on the reduced model into an answer for the original. */
function conclude(task: Task, solver: SimplexSolver, outcome: Outcome): Answer {
  switch (outcome) {
    case "optimal": {
      const answer = task.judgePoint(solver.solution(), "simplex", "numerical-trouble");
      return answer.status === "optimal" ? answer : withoutPresolve(task, task.restore(solver.solution()));
    }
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
    conclude(task, solver, solver.run(task.monitor, { effort })),
  );
}

/** From an interior point of the reduced model to a vertex. The answer is still the interior point method's. */
export function byCrossover(task: Task, interior: SolutionRef): Answer {
  const answer = withSimplex(task.workspace, task.reduced, (solver) =>
    conclude(task, solver, solver.crossover(interior, task.monitor)),
  );
  return { ...answer, method: "interior" };
}
