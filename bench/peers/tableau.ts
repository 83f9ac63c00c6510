// yalps and javascript-lp-solver. Both take nonnegative variables by name, with other bounds written as rows.
import jsLp from "javascript-lp-solver";
import { solve } from "yalps";
import type { Program } from "../../src/model/program";
import { multiply } from "../../src/model/sparse";
import { type Attempt, type Claim, INTEGER_GAP, type Solver } from "../harness/solvers";

/** Both keep a dense tableau. One of more than a gibibyte would endanger the machine, and is not tried. */
const LARGEST_TABLEAU = 2 ** 27;

interface TableauModel {
  constraints: Record<string, { min?: number; max?: number; equal?: number }>;
  variables: Record<string, Record<string, number>>;
  integers: string[];
}

type Values = Record<string, unknown>;

function limits(min: number, max: number): TableauModel["constraints"][string] {
  return min === max ? { equal: min } : { ...(min > -Infinity && { min }), ...(max < Infinity && { max }) };
}

/** x = origin + up − down: `up` rises from a min, `down` falls from a lone max, and a free variable has both. */
function translate(program: Program, origin: Float64Array): TableauModel {
  const { matrix, cost, min, max, rowMin, rowMax, integer } = program;
  const model: TableauModel = { constraints: {}, variables: {}, integers: [] };
  for (const [i, moved] of multiply(matrix, origin).entries()) {
    model.constraints[`r${i}`] = limits(rowMin[i] - moved, rowMax[i] - moved);
  }
  const addPart = (name: string, j: number, sign: number): void => {
    const column: Record<string, number> = { cost: sign * cost[j] };
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) column[`r${matrix.index[p]}`] = sign * matrix.value[p];
    if (max[j] - min[j] < Infinity) {
      model.constraints[`b${j}`] = { max: max[j] - min[j] };
      column[`b${j}`] = 1;
    }
    model.variables[name] = column;
    if (integer?.[j]) model.integers.push(name);
  };
  for (let j = 0; j < matrix.cols; j++) {
    if (min[j] > -Infinity || max[j] === Infinity) addPart(`up${j}`, j, 1);
    if (min[j] === -Infinity) addPart(`down${j}`, j, -1);
  }
  return model;
}

function attempt(program: Program, prepare: (model: TableauModel) => () => () => [Claim["status"], Values]): Attempt {
  const origin = program.min.map((min, j) => (min > -Infinity ? min : program.max[j] < Infinity ? program.max[j] : 0));
  const model = translate(program, origin);
  if (Object.keys(model.constraints).length * program.matrix.cols > LARGEST_TABLEAU) {
    return { solve() {}, claim: () => ({ status: "too-large" }) };
  }
  const run = prepare(model);
  let read: ReturnType<typeof run>;
  return {
    solve() {
      read = run();
    },
    claim() {
      const [status, values] = read();
      return { status, x: origin.map((at, j) => at + Number(values[`up${j}`] ?? 0) - Number(values[`down${j}`] ?? 0)) };
    },
  };
}

export const yalpsSolver: Solver = (program, { timeLimit }) =>
  attempt(program, (model) => () => {
    // Its default counts of pivots and nodes would stop it before the time limit does.
    const effort = { timeout: 1000 * timeLimit, maxPivots: Infinity, maxIterations: Infinity, tolerance: INTEGER_GAP };
    const { status, variables } = solve({ ...model, direction: "minimize", objective: "cost" }, effort);
    return () => [
      status === "timedout" ? "time-limit" : status === "cycled" ? "numerical-trouble" : status,
      Object.fromEntries(variables),
    ];
  });

export const jsLpSolver: Solver = (program) =>
  attempt(program, ({ constraints, variables, integers }) => {
    const ints = Object.fromEntries(integers.map((name) => [name, 1 as const]));
    const model = { optimize: "cost", opType: "min", constraints, variables, ints, tolerance: INTEGER_GAP } as const;
    return () => {
      const values = jsLp.Solve(model) as Values;
      return () => [!values.feasible ? "infeasible" : values.bounded ? "optimal" : "unbounded", values];
    };
  });
