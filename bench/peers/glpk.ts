import loadGlpk, { type LP, type Result } from "glpk.js/node";
import type { Program } from "../../src/model/program";
import { transpose } from "../../src/model/sparse";
import { type Claim, INTEGER_GAP, type Solver } from "../harness/solvers";

const glpk = await loadGlpk();

function limits(min: number, max: number): { type: number; lb: number; ub: number } {
  const [hasMin, hasMax] = [Number.isFinite(min), Number.isFinite(max)];
  const oneSided = hasMin ? glpk.GLP_LO : hasMax ? glpk.GLP_UP : glpk.GLP_FR;
  const type = min === max ? glpk.GLP_FX : hasMin && hasMax ? glpk.GLP_DB : oneSided;
  return { type, lb: hasMin ? min : 0, ub: hasMax ? max : 0 };
}

function toGlpk({ matrix, cost, min, max, rowMin, rowMax, integer }: Program, names: string[]): LP {
  const { start, index, value } = transpose(matrix);
  const terms = (i: number) =>
    Array.from(index.subarray(start[i], start[i + 1]), (j, k) => ({ name: names[j], coef: value[start[i] + k] }));
  return {
    name: "model",
    objective: { direction: glpk.GLP_MIN, name: "cost", vars: names.map((name, j) => ({ name, coef: cost[j] })) },
    subjectTo: Array.from(rowMin, (low, i) => ({ name: `r${i}`, vars: terms(i), bnds: limits(low, rowMax[i]) })),
    bounds: names.map((name, j) => ({ name, ...limits(min[j], max[j]) })),
    ...(integer && { generals: names.filter((_, j) => integer[j]) }),
  };
}

function statusOf({ result, time }: Result, timeLimit: number): Claim["status"] {
  if (result.status === glpk.GLP_OPT) return "optimal";
  if (time >= timeLimit) return "time-limit";
  // An integer search that stops at the gap says only that it has a point.
  if (result.status === glpk.GLP_FEAS) return "optimal";
  if (result.status === glpk.GLP_NOFEAS) return "infeasible";
  return result.status === glpk.GLP_UNBND ? "unbounded" : "numerical-trouble";
}

export const glpkSolver: Solver = (program, { timeLimit }) => {
  const names = Array.from(program.cost, (_, j) => `x${j}`);
  const model = toGlpk(program, names);
  let answer: Result;
  return {
    solve() {
      const options = { msglev: glpk.GLP_MSG_OFF, tmlim: Math.ceil(timeLimit), mipgap: INTEGER_GAP };
      answer = glpk.solve(model, options);
      // With its presolver on, GLPK does not say whether a model without an optimum is infeasible or unbounded.
      if (statusOf(answer, timeLimit) === "numerical-trouble")
        answer = glpk.solve(model, { ...options, presol: false });
    },
    claim: () => ({ status: statusOf(answer, timeLimit), x: names.map((name) => answer.result.vars[name]) }),
  };
};
