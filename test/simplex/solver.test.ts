import { describe, expect, test } from "vitest";
import { checkModel } from "../../src/check/model";
import type { Backend } from "../../src/input/options";
import { putLp, putSolution } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Program } from "../../src/model/program";
import { transpose } from "../../src/model/sparse";
import { Monitor } from "../../src/monitor/monitor";
import { SimplexSolver } from "../../src/simplex/solver";
import { BACKENDS, matrixOf, randomModel } from "../support/models";
import { type Random, seeded } from "../support/random";

const TOLERANCE = 1e-8;

function withSolver<T>(backend: Backend, program: Program, job: (solver: SimplexSolver) => T) {
  return withWorkspace(backend, (workspace) => job(new SimplexSolver(workspace, putLp(workspace, program))));
}

function denseRows({ matrix }: Program) {
  const rows = Array.from({ length: matrix.rows }, () => new Array<number>(matrix.cols).fill(0));
  for (let j = 0; j < matrix.cols; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) rows[matrix.index[p]][j] = matrix.value[p];
  }
  return rows;
}

/** Makes one random change to the solver, and returns the program with the same change. */
function change(random: Random, solver: SimplexSolver, program: Program): Program {
  const { rows, cols } = program.matrix;
  const entries = (length: number) => Array.from({ length }, () => (random.chance(0.3) ? random.integer(-40, 40) : 0));
  const low = random.chance(0.3) ? -Infinity : random.integer(-9, 2);
  const high = random.chance(0.3) ? Infinity : random.integer(1, 9);
  const cost = random.integer(-9, 9);
  const [i, j] = [random.integer(0, rows - 1), random.integer(0, cols - 1)];
  const append = (values: Float64Array, value: number) => Float64Array.of(...values, value);
  const flag = (length: number, at: number) => new Uint8Array(length).with(at, 1);
  const { min, max, rowMin, rowMax } = program;
  const kind = random.integer(0, 6);
  if (kind === 0) {
    solver.setCost(j, cost);
    return { ...program, cost: program.cost.with(j, cost) };
  }
  if (kind === 1 && rows > 0) {
    solver.setRowLimits(i, low, high);
    return { ...program, rowMin: rowMin.with(i, low), rowMax: rowMax.with(i, high) };
  }
  if (kind === 2) {
    const row = entries(cols);
    solver.addRows(transpose(matrixOf([row])), [low], [high]);
    const matrix = matrixOf([...denseRows(program), row]);
    return { ...program, matrix, rowMin: append(rowMin, low), rowMax: append(rowMax, high) };
  }
  if (kind === 3) {
    const column = entries(rows);
    solver.addColumns(transpose(matrixOf([column])), [cost], [low], [high]);
    const widened = denseRows(program).map((row, at) => [...row, column[at]]);
    const matrix = matrixOf(widened, cols + 1);
    return { ...program, matrix, cost: append(program.cost, cost), min: append(min, low), max: append(max, high) };
  }
  if (kind === 4 && rows > 0) {
    const stays = (_: unknown, at: number) => at !== i;
    solver.removeRows(flag(rows, i));
    const matrix = matrixOf(denseRows(program).filter(stays), cols);
    return { ...program, matrix, rowMin: rowMin.filter(stays), rowMax: rowMax.filter(stays) };
  }
  if (kind === 5) solver.setBasis(Uint8Array.from({ length: rows + cols }, () => random.integer(0, 3)));
  solver.setBounds(j, low, high);
  return { ...program, min: min.with(j, low), max: max.with(j, high) };
}

describe.each(BACKENDS)("the simplex on %s", (backend) => {
  test("proves its answer to random models of every kind", () => {
    const statuses = new Set<string>();
    for (let seed = 0; seed < 1500; seed++) {
      const { program } = checkModel(randomModel(seeded(seed), seed % 10 === 0 ? 80 : 10));
      const { status } = withSolver(backend, program, (solver) => solver.prove(program, TOLERANCE, new Monitor({})));
      expect(status, `seed ${seed}`).not.toBe("numerical-trouble");
      statuses.add(status);
    }
    expect([...statuses].sort()).toEqual(["infeasible", "optimal", "unbounded"]);
  });

  test("follows any changes, also in the middle of a solve", () => {
    for (let seed = 0; seed < 300; seed++) {
      const random = seeded(seed);
      let { program } = checkModel(randomModel(random, 14));
      withSolver(backend, program, (solver) => {
        for (let round = 0; round < 15; round++) {
          if (random.chance(0.3)) solver.run(new Monitor({}), 1e-9);
          program = change(random, solver, program);
          if (random.chance(0.3)) continue;
          const outcome = solver.run(new Monitor({}));
          expect(solver.prove(program, TOLERANCE, new Monitor({})).status, `seed ${seed}`).toBe(outcome);
        }
      });
    }
  });

  test.each([0, 1e-9, 1e-3, 10])("crosses over to an optimal basis from a point that is off by %d", (noise) => {
    for (let seed = 0; seed < 300; seed++) {
      const random = seeded(seed);
      const { program } = checkModel(randomModel(random, 30));
      withWorkspace(backend, (workspace) => {
        const lp = putLp(workspace, program);
        // The mean of several optimal vertices lies inside the optimal faces.
        const optima = Array.from({ length: 4 }, () => {
          const solver = new SimplexSolver(workspace, lp);
          solver.setBasis(solver.basis().map(() => random.integer(0, 2)));
          return solver.prove(program, TOLERANCE, new Monitor({}));
        });
        if (optima[0].status !== "optimal") return;
        const mean = (key: "x" | "y") =>
          (optima[0][key] as Float64Array).map((_, k) =>
            optima.reduce((sum, optimum) => sum + (optimum[key] as Float64Array)[k] / 4, noise * random.normal()),
          );
        const solver = new SimplexSolver(workspace, lp);
        const interior = putSolution(workspace, lp, { x: mean("x"), y: mean("y") });
        expect(solver.crossover(interior, new Monitor({})), `seed ${seed}`).toBe("optimal");
        expect(solver.objective()).toBeCloseTo(optima[0].objective, 6);
        expect(solver.basis().filter((status) => status === 0)).toHaveLength(program.matrix.rows);
      });
    }
  });
});
