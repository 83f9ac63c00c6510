import { type Result, type SolveOptions, solve, verify } from "../../src/index";
import type { Solver } from "./solvers";

export function dikinSolver(options: SolveOptions): Solver {
  return (program, limits) => {
    let result: Result;
    return {
      solve() {
        result = solve(program, { ...options, ...limits });
      },
      claim: () => ({ status: result.status, x: result.x, proven: verify(program, result).ok }),
    };
  };
}
