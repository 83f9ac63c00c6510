import { type Result, type SolveOptions, solve, verify } from "../../src/index";
import { termsOf } from "../../src/model/hessian";
import type { Solver } from "./solvers";

export function dikinSolver(options: SolveOptions): Solver {
  return ({ hessian, ...linear }, limits) => {
    const program = hessian ? { ...linear, quadratic: termsOf(hessian, "min") } : linear;
    let result: Result;
    return {
      solve() {
        result = solve(program, { ...options, ...limits });
      },
      claim: () => ({
        status: result.status,
        x: result.x,
        bound: result.bound,
        proven: verify(program, result).ok,
        work: [result.pivots, result.newtonSteps, result.nodes],
      }),
    };
  };
}
