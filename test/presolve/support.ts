import { getLp, getSolution, putLp, putSolution } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import { type Presolved, presolve } from "../../src/lp/presolve";
import type { Answer, Point } from "../../src/model/answer";
import type { Backend } from "../../src/model/options";
import type { Program } from "../../src/model/program";
import { judgeFarkas, judgePoint, judgeRay } from "../../src/model/proof";
import { multiply, multiplyTransposed } from "../../src/model/sparse";
import { solveProgramWithHighs } from "../support/highs";
import { matrixOf } from "../support/models";
import type { Random } from "../support/random";

export const TOLERANCE = 1e-8;
const EXACT = { primal_feasibility_tolerance: 1e-10, dual_feasibility_tolerance: 1e-10 };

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

/** The duals of the model that minimises the rows' violations. */
function farkasOf(program: Program) {
  const { rows, cols, start, index, value } = program.matrix;
  const elastic = Array.from({ length: 2 * rows }, (_, k) => k);
  return solveProgramWithHighs(
    {
      ...program,
      matrix: {
        rows,
        cols: cols + 2 * rows,
        start: Int32Array.from([...start, ...elastic.map((k) => start[cols] + k + 1)]),
        index: Int32Array.from([...index, ...elastic.map((k) => k >> 1)]),
        value: Float64Array.from([...value, ...elastic.map((k) => (k % 2 ? 1 : -1))]),
      },
      cost: Float64Array.from([...program.cost.map(() => 0), ...elastic.map(() => 1)]),
      min: Float64Array.from([...program.min, ...elastic.map(() => 0)]),
      max: Float64Array.from([...program.max, ...elastic.map(() => Infinity)]),
    },
    EXACT,
  ).y;
}

/** The steepest direction in the unit box that no limit stops. */
function rayOf(program: Program) {
  const cone = (limits: Float64Array) => limits.map((limit) => (Number.isFinite(limit) ? 0 : limit));
  const [min, max] = [program.min, program.max].map((bounds) => cone(bounds).map(Math.sign));
  return solveProgramWithHighs({ ...program, min, max, rowMin: cone(program.rowMin), rowMax: cone(program.rowMax) }).x;
}

/** HiGHS gives no point for a model without columns. */
export function solveReduced(program: Program, settings = {}) {
  const { rows, cols } = program.matrix;
  if (cols > 0) return solveProgramWithHighs(program, settings);
  const feasible = program.rowMin.every((low, i) => low <= TOLERANCE && program.rowMax[i] >= -TOLERANCE);
  const point = { x: new Float64Array(0), y: new Float64Array(rows), basis: new Uint8Array(rows) };
  return { status: feasible ? "optimal" : "infeasible", ...point };
}

function solveInside(program: Program) {
  const settings = { solver: "ipm", run_crossover: "off", presolve: "off", ipm_optimality_tolerance: 1e-11 };
  const inner = solveReduced(program, { ...EXACT, ...settings });
  return { ...(inner.status === "optimal" ? inner : solveReduced(program, EXACT)), basis: undefined };
}

function proveWithoutOptimum(program: Program, reduced: Program, presolved: Presolved, status: string) {
  if (status !== "unbounded") return judgeFarkas(program, presolved.restoreFarkas(farkasOf(reduced)), "simplex");
  const { x } = solveProgramWithHighs({ ...reduced, cost: reduced.cost.map(() => 0) });
  return judgeRay(program, presolved.restorePoint(x), presolved.restoreRay(rayOf(reduced)), TOLERANCE, "simplex");
}

/** Presolves, lets HiGHS solve what is left, postsolves, and has the original program judge the outcome. */
export function solveThroughPresolve(
  program: Program,
  { backend, rules, interior = false }: { backend?: Backend; rules?: number; interior?: boolean } = {},
): { reduced: Program; answer: Answer | undefined } {
  return withWorkspace(backend, (workspace) => {
    const presolved = presolve(workspace, putLp(workspace, program), { rules });
    const reduced = getLp(workspace, presolved.lp);
    const { status, ...point } = interior ? solveInside(reduced) : solveReduced(reduced, EXACT);
    if (status !== "optimal") return { reduced, answer: proveWithoutOptimum(program, reduced, presolved, status) };
    const restored = getSolution(workspace, presolved.restore(putSolution(workspace, presolved.lp, point)));
    return { reduced, answer: judgePoint(program, restored, TOLERANCE, "simplex", "numerical-trouble") };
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
