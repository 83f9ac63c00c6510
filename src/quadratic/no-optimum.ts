// Whether a convex quadratic program has an optimum is a linear question, so the linear solver supplies both proofs.
import type { Run } from "../coroutine/run";
import { solveLp } from "../lp/solve";
import type { Answer } from "../model/answer";
import { type Program, withoutCosts } from "../model/program";
import { withFlatRows } from "../proof/certificates";
import { judgeRay } from "../proof/judge";

/** The directions d that no limit stops and that have H d = 0. */
function recessionCone(whole: Program): Program {
  const program = withFlatRows(whole);
  const atZero = (limits: Float64Array): Float64Array => limits.map((limit) => (Number.isFinite(limit) ? 0 : limit));
  const { min, max, rowMin, rowMax } = program;
  return { ...program, min: atZero(min), max: atZero(max), rowMin: atZero(rowMin), rowMax: atZero(rowMax) };
}

/** "infeasible" or "unbounded" with its certificate, or undefined if neither can be proved. */
export function withoutOptimum({ workspace, monitor, tolerance }: Run, program: Program): Answer | undefined {
  const solve = (linear: Program): Answer => {
    const own = monitor.nested();
    const answer = solveLp(workspace, linear, { tolerance }, own);
    monitor.takeCounts(own);
    return answer;
  };
  const anywhere = solve(withoutCosts(program));
  if (anywhere.status === "infeasible") return anywhere;
  if (anywhere.status !== "optimal" || !anywhere.x) return undefined;
  const { status, certificate, method } = solve(recessionCone(program));
  return status === "unbounded" && certificate
    ? judgeRay(program, anywhere.x, certificate, tolerance, method)
    : undefined;
}
