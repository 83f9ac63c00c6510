// Solving and writing a problem of glpk.js, with the answer in its terms.
import { createSolver } from "../../api/create-solver";
import { solve } from "../../api/solve";
import type { SolveOptions } from "../../input/options";
import { writeModel } from "../../io/write-model";
import { dot, multiply } from "../../model/sparse";
import { byName } from "../../result/naming";
import type { Result as ModelResult } from "../../result/result";
import { looseSetting, withinBounds } from "../loose";
import type { Problem } from "./problem";
import { CONSTANTS, type Options, type Result } from "./types";

const { GLP_UNDEF, GLP_FEAS, GLP_INFEAS, GLP_NOFEAS, GLP_OPT, GLP_UNBND } = CONSTANTS;

const hasIntegers = ({ model }: Problem): boolean => model.integer.includes(true);

export function callbackOf(problem: Problem): Options["cb"] {
  const { cb } = problem.options;
  return typeof cb?.call === "function" && !hasIntegers(problem) ? cb : undefined;
}

export function settingsOf({ options }: Problem): SolveOptions & { timeLimit: number } {
  // In JavaScript null >= 0, so the original takes `tmlim: null` for no time at all. Nobody means that.
  return { gap: looseSetting(options.mipgap, 0), timeLimit: looseSetting(options.tmlim, Infinity) };
}

function statusOf(problem: Problem, { status, objective }: ModelResult): number {
  const isLinear = !hasIntegers(problem);
  // GLPK leaves its presolver out when there is a callback, or no coefficient at all.
  const presolved = (problem.options.presol ?? true) && !callbackOf(problem) && problem.model.matrix.value.length > 0;
  if (status === "optimal") return GLP_OPT;
  if (status === "infeasible") return presolved && isLinear ? GLP_UNDEF : GLP_NOFEAS;
  if (status === "unbounded") return presolved || !isLinear ? GLP_UNDEF : GLP_UNBND;
  if (Number.isFinite(objective)) return GLP_FEAS;
  return status === "iteration-limit" ? GLP_INFEAS : GLP_UNDEF;
}

export function report(problem: Problem, solved: ModelResult, time = solved.seconds): Result {
  const { name, model, columnNames, rowNames, options } = problem;
  const status = statusOf(problem, solved);
  const hasPoint = [GLP_OPT, GLP_FEAS, GLP_INFEAS].includes(status) && solved.x.length > 0;
  const x = hasPoint ? withinBounds(solved.x, model) : new Float64Array(model.matrix.cols);
  const y = hasPoint && solved.y.length > 0 ? solved.y : new Float64Array(model.matrix.rows);
  const result = {
    vars: byName(columnNames, x),
    ...(hasIntegers(problem) ? {} : { dual: byName(rowNames, y) }),
    z: status === GLP_OPT ? solved.objective : dot(model.cost, x),
    status,
    ...(options.rows ? { rows: byName(rowNames, multiply(model.matrix, x)) } : {}),
  };
  return { name, time, result };
}

/** As in the original, each stretch of pivots is longer by `each` than the one before. */
function solveInStretches(problem: Problem, cb: NonNullable<Options["cb"]>): Result {
  const each = Math.ceil(Math.min(looseSetting(cb.each, 1), 2 ** 31)) || 1;
  const { timeLimit } = settingsOf(problem);
  const solver = createSolver(problem.model, { method: "simplex" });
  const { cols, rows } = problem.model.matrix;
  // From a basis the simplex works on the model as it is, so that each stretch can go on from the last.
  solver.setBasis({ columns: new Array(cols).fill("min"), rows: new Array(rows).fill("basic") });
  for (let iterationLimit = each, time = 0; ; iterationLimit += each) {
    const solved = solver.solve({ iterationLimit, timeLimit: Math.max(0, timeLimit - time) });
    time += solved.seconds;
    const whole = report(problem, solved, time);
    const hidden = Object.entries(whole).map(([key, value]) => [key, { value }]);
    cb.call(Object.defineProperties({ ...whole.result }, Object.fromEntries(hidden)) as Result & Result["result"]);
    if (solved.status !== "iteration-limit") return whole;
  }
}

export function solveProblem(problem: Problem, signal?: SolveOptions["signal"]): Result {
  const cb = callbackOf(problem);
  return cb ? solveInStretches(problem, cb) : report(problem, solve(problem.model, { ...settingsOf(problem), signal }));
}

export function writeProblem({ name, model, columnNames, rowNames }: Problem): string {
  const ifDistinct = (names: string[]) => (new Set(names).size === names.length ? names : undefined);
  return writeModel({ ...model, name, columnNames: ifDistinct(columnNames), rowNames: ifDistinct(rowNames) }, "lp");
}
