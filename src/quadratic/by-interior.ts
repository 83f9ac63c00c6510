// A quadratic program by the interior point method. There is no crossover for it, so at each accuracy the active limits
// are guessed from the iterates, and polish.ts solves for the exact optimum on that guess.
import type { Run } from "../coroutine/run";
import { InteriorSolver } from "../hsd/interior";
import { getSolution } from "../kernel/transfer";
import type { Answer, Point, Status } from "../model/answer";
import type { Program } from "../model/program";
import { noAnswer } from "../proof/judge";
import { polish } from "./polish";
import { formulate } from "./transfer";

/** The accuracies at which the active set is guessed. Each is reached only if the polish has failed at the last. */
const ACCURACIES = [1e-8, 1e-10, 1e-12, 1e-14];

/** A program to work on, which may be presolved, and the checks that turn its results into claims about the user's. */
export interface Problem {
  readonly program: Program;
  judge(point: Point, method: Answer["method"], otherwise: Status): Answer;
  /** A proof that there is no optimum. */
  refute(): Answer | undefined;
}

function converge(run: Run, problem: Problem, solver: InteriorSolver, phase: string): Answer {
  let best = noAnswer("numerical-trouble", "interior");
  let polishedAt = Infinity;
  for (const accuracy of ACCURACIES) {
    const outcome = run.monitor.phase(
      phase,
      () => solver.run(accuracy),
      (ending) => ending !== "stalled",
    );
    const { x, y, basis } = getSolution(run.workspace, solver.solution());
    if (outcome === "time-limit" || outcome === "aborted") {
      return best.status === "optimal" ? best : problem.judge({ x, y }, "interior", outcome);
    }
    if (outcome === "infeasible" || outcome === "improving-ray") {
      const refutation = problem.refute();
      if (refutation) return refutation;
    }
    if (basis && solver.error < polishedAt) {
      polishedAt = solver.error;
      for (const point of polish(run, problem.program, { x, y }, basis)) {
        const answer = problem.judge(point, "interior", "numerical-trouble");
        if (answer.status === "optimal") return answer;
      }
      const inside = problem.judge({ x, y }, "interior", "numerical-trouble");
      if (inside.status === "optimal" || (best.status !== "optimal" && inside.objective <= best.objective))
        best = inside;
    }
    if (outcome === "stalled") break;
  }
  return best;
}

/** With only equations and free variables there is no active set to find, and one linear system is the whole solve. */
export function byEquations(run: Run, problem: Problem): Answer | undefined {
  const { min, max, rowMin, rowMax } = problem.program;
  const isPlain = (low: Float64Array, high: Float64Array): boolean =>
    low.every((limit, k) => limit === high[k] || (limit === -Infinity && high[k] === Infinity));
  if (!isPlain(min, max) || !isPlain(rowMin, rowMax)) return undefined;
  const origin = { x: new Float64Array(min.length), y: new Float64Array(rowMin.length) };
  const [point] = polish(run, problem.program, origin, new Uint8Array(min.length + rowMin.length));
  return point && problem.judge(point, "interior", "numerical-trouble");
}

/** The polished optimum if one passes its check, and otherwise whatever the interior point itself is worth. */
export function byInterior(run: Run, problem: Problem): Answer {
  const formulation = run.monitor.phase("analysis", () => formulate(run, problem.program));
  const solver = new InteriorSolver(run.workspace, formulation, run.monitor);
  try {
    return converge(run, problem, solver, formulation.name);
  } finally {
    solver.release();
    formulation.release();
  }
}
