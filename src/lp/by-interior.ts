import { bestFormulation, type Formulation } from "../hsd/formulation";
import { InteriorSolver } from "../hsd/interior";
import { getLp, getSolution, putLp } from "../kernel/transfer";
import { type Answer, isProven } from "../model/answer";
import { noAnswer } from "../model/proof";
import { byCrossover } from "./by-simplex";
import type { Task } from "./task";

/** Crossover needs only the partition into basic and nonbasic variables, which is clear by this accuracy. */
const CROSSOVER_TOLERANCE = 1e-8;
/** The method measures itself on the scaled, reduced model. While the original disagrees, it goes on to these shares. */
const TIGHTENINGS = [1, 1e-2, 1e-4];

/** A ray proves "unbounded" only beside a feasible point, which the same model without its costs supplies. */
function withFeasiblePoint(task: Task, ray: Float64Array): Answer | undefined {
  const { workspace, monitor, settings } = task;
  const reduced = getLp(workspace, task.reduced);
  const lp = workspace.keep(putLp(workspace, { ...reduced, cost: reduced.cost.fill(0) }));
  const solver = new InteriorSolver(workspace, bestFormulation(workspace, lp), monitor.nested());
  const outcome = solver.run(settings.tolerance * TIGHTENINGS[1]);
  const { x, y } = getSolution(workspace, outcome === "infeasible" ? solver.certificates() : solver.solution());
  solver.release();
  workspace.drop(lp);
  return outcome === "infeasible" ? task.judgeFarkas(y, "interior") : task.judgeRay(x, ray, "interior");
}

/** The vertex if crossover reaches it, and otherwise whatever the interior point itself is worth. */
function toVertex(task: Task, solver: InteriorSolver): Answer {
  const { workspace } = task;
  const interior = workspace.keep(solver.solution());
  solver.release();
  workspace.collect();
  const vertex = task.monitor.polish(() => byCrossover(task, interior));
  const answer = isProven(vertex.status) ? vertex : task.judgePoint(interior, "interior", vertex.status);
  workspace.drop(interior);
  return answer;
}

function converge(task: Task, solver: InteriorSolver): Answer {
  const { tolerance, crossover = true } = task.settings;
  for (const share of TIGHTENINGS) {
    const outcome = solver.run(share * (crossover ? CROSSOVER_TOLERANCE : tolerance));
    if (outcome === "time-limit" || outcome === "aborted") {
      return task.judgePoint(solver.solution(), "interior", outcome);
    }
    if (outcome === "infeasible" || outcome === "improving-ray") {
      const { x, y } = getSolution(task.workspace, solver.certificates());
      const answer = outcome === "infeasible" ? task.judgeFarkas(y, "interior") : withFeasiblePoint(task, x);
      if (answer) return answer;
      continue;
    }
    if (crossover) break;
    const answer = task.judgePoint(solver.solution(), "interior", "numerical-trouble");
    if (answer.status === "optimal") return answer;
    if (outcome === "stalled") break;
  }
  // Even when it was not asked for, crossover is the way to finish from a point that is only nearly optimal.
  return solver.error < 1 ? toVertex(task, solver) : noAnswer("numerical-trouble", "interior");
}

export function byInterior(task: Task, formulation: Formulation): Answer {
  const solver = new InteriorSolver(task.workspace, formulation, task.monitor);
  try {
    return converge(task, solver);
  } finally {
    solver.release();
  }
}
