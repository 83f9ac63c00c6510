// A linear program by the interior point method.
//
// 1. Iterate on the presolved model until it converges, or suggests a certificate.
// 2. Check that against the original model. If the check fails, iterate on to a tighter tolerance.
// 3. Cross over to a vertex, unless the user declined that and the interior point has passed its check.
import type { Formulation } from "../hsd/formulation";
import { type InteriorOutcome, InteriorSolver, withInterior } from "../hsd/interior";
import { getLp, getSolution, type SolutionRef } from "../kernel/transfer";
import { type Answer, isAnswered, isProven, type Status } from "../model/answer";
import { noAnswer } from "../proof/judge";
import { byCrossover } from "./by-simplex";
import type { ConcurrentSimplex } from "./concurrent-simplex";
import type { PresolvedLp } from "./presolved-lp";

/** Crossover needs only the partition into basic and nonbasic variables, which is clear by this accuracy. */
const CROSSOVER_TOLERANCE = 1e-8;
/** It is nearly as clear by this one. From here on, crossover starts at the first iteration that makes no progress. */
const CROSSOVER_ENOUGH = 1e-6;
/**
 * The method measures its error on the scaled, presolved model. While the check on the original fails, the tolerance is
 * multiplied by these in turn.
 */
const TIGHTENINGS = [1, 1e-2, 1e-4];

/** The simplex takes no turns in a shorter interior solve: setting it up would cost more than it gains on average. */
const LEAST_RACE_SECONDS = 0.06;

/** A ray proves "unbounded" only beside a feasible point, which the same model without its costs supplies. */
function withFeasiblePoint(lp: PresolvedLp, ray: Float64Array): Answer | undefined {
  const { workspace, monitor, settings } = lp;
  const reduced = getLp(workspace, lp.reduced);
  const costless = { ...reduced, cost: reduced.cost.fill(0) };
  const { infeasible, x, y } = withInterior(workspace, costless, monitor.nested(), (solver, formulation) => {
    const infeasible = solver.run(settings.tolerance * TIGHTENINGS[1]) === "infeasible";
    const solution = infeasible ? solver.certificates() : formulation.restore(solver.solution());
    return { infeasible, ...getSolution(workspace, solution) };
  });
  return infeasible ? lp.judgeFarkas(y, "interior") : lp.judgeRay(x, ray, "interior");
}

/** The answer, or undefined if crossover is to finish from the solver's point. */
function converge(
  lp: PresolvedLp,
  formulation: Formulation,
  solver: InteriorSolver,
  simplex?: ConcurrentSimplex,
): Answer | undefined {
  // Where there is no room for the interior method's factor, there is seldom any for that of a basis.
  const { tolerance, crossover = formulation.fitsInMemory } = lp.settings;
  const judge = (otherwise: Status): Answer =>
    lp.judgePoint(formulation.restore(solver.solution()), "interior", otherwise);
  for (const share of TIGHTENINGS) {
    let outcome: InteriorOutcome | undefined;
    while (outcome === undefined) {
      const { seconds } = solver;
      const bySimplex = seconds > LEAST_RACE_SECONDS ? simplex?.takeTurn(seconds, solver.stepSeconds) : undefined;
      if (bySimplex) return isProven(bySimplex.status) ? bySimplex : judge(bySimplex.status);
      outcome = crossover
        ? solver.step(share * CROSSOVER_TOLERANCE, share * CROSSOVER_ENOUGH)
        : solver.step(share * tolerance);
    }
    if (outcome === "time-limit" || outcome === "aborted") return judge(outcome);
    if (outcome === "infeasible" || outcome === "improving-ray") {
      const { x, y } = getSolution(lp.workspace, solver.certificates());
      const answer = outcome === "infeasible" ? lp.judgeFarkas(y, "interior") : withFeasiblePoint(lp, x);
      if (answer) return answer;
      continue;
    }
    if (crossover) break;
    const answer = judge("numerical-trouble");
    if (answer.status === "optimal") return answer;
    if (outcome === "stalled") break;
  }
  // Even when it was not asked for, crossover is the way to finish from a point that is only nearly optimal.
  const canCross = crossover || formulation.fitsInMemory;
  return solver.error < 1 && canCross ? undefined : noAnswer("numerical-trouble", "interior");
}

/** The vertex if crossover reaches it, and otherwise whatever the interior point itself is worth. */
function toVertex(lp: PresolvedLp, formulation: Formulation, point: SolutionRef): Answer {
  const { workspace } = lp;
  workspace.keep(point);
  formulation.dropAnalysis();
  workspace.collect();
  const vertex = lp.monitor.phase(
    "crossover",
    () => lp.monitor.polish(() => byCrossover(lp, formulation, point)),
    isAnswered,
  );
  const answer = isProven(vertex.status)
    ? vertex
    : lp.judgePoint(formulation.restore(point), "interior", vertex.status);
  workspace.drop(point);
  return answer;
}

/** A concurrent simplex takes its turns between the steps, and a proven answer from it ends the solve. */
export function byInterior(lp: PresolvedLp, formulation: Formulation, simplex?: ConcurrentSimplex): Answer {
  const { workspace, monitor } = lp;
  let point: SolutionRef | undefined;
  const iterate = (): Answer | undefined => {
    const solver = new InteriorSolver(workspace, formulation, monitor);
    const answer = converge(lp, formulation, solver, simplex);
    const bySimplex = simplex?.finishTurns();
    point = solver.solution();
    solver.release();
    return bySimplex && isProven(bySimplex.status) ? bySimplex : answer;
  };
  const succeeded = (own: Answer | undefined): boolean => !own || (own.method === "interior" && isProven(own.status));
  return monitor.phase(formulation.name, iterate, succeeded) ?? toVertex(lp, formulation, point as SolutionRef);
}
