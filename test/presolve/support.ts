import type { Backend } from "../../src/input/options";
import { getLp, getSolution, type LpRef, putLp, putSolution } from "../../src/kernel/transfer";
import { type Workspace, withWorkspace } from "../../src/kernel/workspace";
import { presolve } from "../../src/lp/presolve";
import type { Answer, Point } from "../../src/model/answer";
import type { Program } from "../../src/model/program";
import { multiply, multiplyTransposed } from "../../src/model/sparse";
import { Monitor } from "../../src/monitor/monitor";
import { judgeFarkas, judgePoint, judgeRay } from "../../src/proof/judge";
import { SimplexSolver } from "../../src/simplex/solver";
import { matrixOf } from "../support/models";
import type { Random } from "../support/random";

export const TOLERANCE = 1e-8;
/** Postsolve is judged without the refinement that a solve would add, and so as `verify` would judge it. */
const UNREFINED = 1e-6;

/** A small program with the coincidences that presolve looks for: tight limits, multiples, sums, zero costs. */
export function coincidentProgram(random: Random): Program {
  const entry = () => random.pick([-3, -2, -1, -1, 1, 1, 2, 3]);
  const width = random.integer(2, 8);
  const density = random.between(1.5, 3.5) / width;
  const rows = Array.from({ length: random.integer(1, 7) }, () =>
    Array.from({ length: width }, () => (random.chance(density) ? entry() : 0)),
  );
  const cost = rows[0].map(() => (random.chance(0.3) ? 0 : random.integer(-3, 6)));
  while (random.chance(0.4)) {
    const [j, ratio] = [random.integer(0, cost.length - 1), entry()];
    for (const row of rows) row.push(ratio * row[j]);
    cost.push(ratio * cost[j] + random.pick([0, 0, 1, -1]));
  }
  while (random.chance(0.4)) {
    const [first, second, ratio, other] = [random.pick(rows), random.pick(rows), entry(), random.pick([0, 1, -2])];
    rows.push(first.map((a, j) => ratio * a + other * second[j]));
  }
  const point = cost.map(() => random.integer(-2, 3));
  const openness = random.pick([0.1, 0.3, 0.5]);
  const reach = () => (random.chance(openness) ? Infinity : random.pick([0, 0, 1, 2, 9]));
  const equations = random.pick([0.1, 0.5, 0.9]);
  const miss = random.chance(0.15) ? 3 : 0;
  const limits = rows.map((row) => {
    const activity = row.reduce((sum, a, j) => sum + a * point[j], random.integer(-miss, miss));
    if (random.chance(equations)) return [activity, activity];
    return [random.chance(0.3) ? -Infinity : activity - reach(), random.chance(0.3) ? Infinity : activity + reach()];
  });
  return {
    matrix: matrixOf(rows),
    cost: Float64Array.from(cost),
    offset: 1,
    min: Float64Array.from(point, (x) => x - reach()),
    max: Float64Array.from(point, (x) => x + reach()),
    rowMin: Float64Array.from(limits, ([low]) => low),
    rowMax: Float64Array.from(limits, ([, high]) => high),
  };
}

/** An optimum without a basis: halfway to the one that another start leads to, and slightly off, as interior points are. */
function solveInside(workspace: Workspace, lp: LpRef, first: SimplexSolver) {
  const second = new SimplexSolver(workspace, lp);
  second.setBasis(first.basis().map((_, k) => (k < first.rows ? 0 : 2)));
  second.run(new Monitor({}));
  const between = (a: Float64Array, b: Float64Array) =>
    a.map((value, k) => (value + b[k]) / 2 + 1e-13 * Math.sin(k + 1));
  return putSolution(workspace, lp, { x: between(first.x(), second.x()), y: between(first.y(), second.y()) });
}

/** Presolves, solves what is left, postsolves, and has the original program judge the outcome. */
export function solveThroughPresolve(
  program: Program,
  { backend, rules, interior = false }: { backend?: Backend; rules?: number; interior?: boolean } = {},
): { reduced: Program; answer: Answer | undefined } {
  return withWorkspace(backend, (workspace) => {
    const presolved = presolve(workspace, putLp(workspace, program), { rules });
    const reduced = getLp(workspace, presolved.lp);
    const solver = new SimplexSolver(workspace, presolved.lp);
    solver.setTolerance(TOLERANCE / 100);
    solver.sharpen(false);
    const outcome = solver.run(new Monitor({}));
    if (outcome === "infeasible") {
      return { reduced, answer: judgeFarkas(program, presolved.restoreFarkas(solver.farkas()), "simplex") };
    }
    if (outcome === "unbounded") {
      const [x, ray] = [presolved.restorePoint(solver.x()), presolved.restoreRay(solver.ray())];
      return { reduced, answer: judgeRay(program, x, ray, TOLERANCE, "simplex") };
    }
    const solution = interior ? solveInside(workspace, presolved.lp, solver) : solver.solution();
    const restored = getSolution(workspace, presolved.restore(solution));
    return { reduced, answer: judgePoint(program, restored, UNREFINED, "simplex", "numerical-trouble") };
  });
}

/** Why the statuses are not those of this optimal point, if they are not. */
export function basisFault({ matrix, cost, min, max, rowMin, rowMax }: Program, { x, y, basis }: Point, slack = 1e-7) {
  const priced = multiplyTransposed(matrix, y);
  const values = [...x, ...multiply(matrix, x)];
  const duals = [...cost.map((c, j) => c - priced[j]), ...y];
  const places = [values, [...min, ...rowMin], [...max, ...rowMax], values.map(() => 0)];
  if (basis.filter((status) => status === 0).length !== matrix.rows) return "a wrong number of basic variables";
  for (const [k, status] of basis.entries()) {
    if (!(Math.abs(values[k] - places[status][k]) <= slack * (1 + Math.abs(values[k])))) return `${k} is off its limit`;
    if ((duals[k] > slack && status !== 1) || (duals[k] < -slack && status !== 2)) return `${k} has a wrong dual`;
  }
  return undefined;
}

/** By dense elimination on the basic columns of [A −I]. */
export function isSingular({ matrix: { rows, cols, start, index, value } }: Program, basis: Uint8Array) {
  const columns = [...basis.keys()]
    .filter((k) => basis[k] === 0)
    .map((k) => {
      const column = new Float64Array(rows);
      if (k >= cols) column[k - cols] = -1;
      else for (let p = start[k]; p < start[k + 1]; p++) column[index[p]] = value[p];
      return column;
    });
  return columns.some((column, at) => {
    const pivot = column.reduce((best, a, i) => (Math.abs(a) > Math.abs(column[best]) ? i : best), 0);
    for (const later of columns.slice(at + 1)) {
      const ratio = later[pivot] / column[pivot];
      for (let i = 0; i < rows; i++) later[i] -= ratio * column[i];
    }
    return !(Math.abs(column[pivot]) > 1e-10);
  });
}
