import { bestFormulation } from "../hsd/formulation";
import { putLp } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Answer } from "../model/answer";
import { hasCrossedLimits } from "../model/certificates";
import type { Monitor } from "../model/monitor";
import { type Program, relaxed } from "../model/program";
import { judgeFarkas } from "../model/proof";
import { byInterior } from "./by-interior";
import { bySimplex, withoutPresolve, withSimplex } from "./by-simplex";
import { type LpSettings, Task } from "./task";

export type { LpSettings };

/** With no more entries than this, presolve and the choice of method would cost more than the solve. */
const TINY_NONZEROS = 200;

function solveTask(task: Task): Answer {
  const { workspace, settings } = task;
  const interior = (): Answer => byInterior(task, bestFormulation(workspace, task.reduced));
  const simplex = (): Answer => bySimplex(task);
  const attempts = settings.method === "simplex" ? [simplex] : [interior, simplex];
  for (const attempt of attempts) {
    const answer = attempt();
    if (answer.status !== "numerical-trouble") return answer;
  }
  return withoutPresolve(task);
}

/** Solves the continuous relaxation of a program. Whatever the answer claims has been checked against it. */
export function solveLp(workspace: Workspace, whole: Program, settings: LpSettings, monitor: Monitor): Answer {
  const program = relaxed(whole);
  const { rows, cols, start } = program.matrix;
  const { method = "auto", tolerance } = settings;
  const crossed =
    hasCrossedLimits(program) &&
    judgeFarkas(program, new Float64Array(rows), method === "interior" ? "interior" : "simplex");
  if (crossed) return crossed;

  if (method !== "interior" && start[cols] + rows + cols <= TINY_NONZEROS) {
    const lp = putLp(workspace, program);
    const answer = withSimplex(workspace, lp, (solver) => solver.prove(program, tolerance, monitor));
    if (answer.status !== "numerical-trouble") return answer;
  }
  const task = new Task(workspace, program, settings, monitor);
  try {
    return solveTask(task);
  } finally {
    task.release();
  }
}
