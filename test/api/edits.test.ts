// Removals and the other changes that a kept basis must survive, against a dense copy of the model solved exactly.
import { createSolver, solve, verify } from "dikin";
import { expect, test } from "vitest";
import { type Dense, judge } from "../exact/judge";
import { matrixOf } from "../support/models";
import { type Random, seeded } from "../support/random";

function packing(random: Random, rows: number, cols: number) {
  const dense = Array.from({ length: rows }, () => Array.from({ length: cols }, () => random.integer(0, 90) / 10));
  return {
    sense: "max",
    cost: dense[0].map(() => random.integer(1, 50)),
    matrix: matrixOf(dense),
    rowMax: 100,
  } as const;
}

test("any sequence of changes gives the answer of the changed model", () => {
  for (let seed = 0; seed < 80; seed++) {
    const random = seeded(seed);
    const entry = () => (random.chance(0.6) ? random.integer(-30, 50) / 10 : 0);
    const dense: Dense = { cost: [], rows: [], rowMin: [], rowMax: [], min: [], max: [], integer: [] };
    let [sign, offset] = [1, 0];
    const solver = createSolver({ cost: [], matrix: matrixOf([], 0) });
    const [row, column] = [
      () => random.integer(0, dense.rows.length - 1),
      () => random.integer(0, dense.cost.length - 1),
    ];
    const addColumn = () => {
      const added = {
        cost: entry(),
        coefficients: dense.rows.map(entry),
        min: random.integer(-2, 0),
        max: random.integer(1, 4),
      };
      solver.addColumns([added]);
      for (const [i, each] of dense.rows.entries()) each.push(added.coefficients[i]);
      for (const key of ["cost", "min", "max"] as const) dense[key].push(added[key]);
      dense.integer.push(false);
    };
    const addRow = () => {
      const added = {
        coefficients: dense.cost.map(entry),
        min: random.pick([-Infinity, -3, 1]),
        max: random.integer(1, 9),
      };
      solver.addRows([added]);
      dense.rows.push(added.coefficients);
      dense.rowMin.push(added.min);
      dense.rowMax.push(added.max);
    };
    const changes = [
      addColumn,
      addRow,
      (i = row()) => {
        if (dense.rows.length < 2) return;
        solver.removeRows([i]);
        for (const list of [dense.rows, dense.rowMin, dense.rowMax]) list.splice(i, 1);
      },
      (j = column()) => {
        if (dense.cost.length < 2) return;
        solver.removeColumns([j]);
        for (const list of [dense.cost, dense.min, dense.max, dense.integer, ...dense.rows]) list.splice(j, 1);
      },
      (i = row(), j = column()) => {
        dense.rows[i][j] = entry();
        solver.setCoefficient(i, j, dense.rows[i][j]);
      },
      (j = column()) => {
        dense.integer[j] = random.chance(0.3);
        solver.setInteger(j, dense.integer[j]);
      },
      (j = column()) => {
        dense.cost[j] = entry();
        solver.setCosts(j, dense.cost[j]);
      },
      () => {
        [sign, offset] = [random.pick([1, -1]), entry()];
        solver.setOffset(offset);
        solver.setSense(sign > 0 ? "min" : "max");
      },
      () => {
        const any = () => random.pick(["basic", "min", "max", "zero"] as const);
        solver.setBasis({ columns: dense.cost.map(any), rows: dense.rows.map(any) });
      },
    ];
    for (const change of [addColumn, addColumn, addColumn, addRow, addRow]) change();
    for (let step = 0; step < 15; step++) {
      for (let k = random.integer(1, 3); k > 0; k--) random.pick(changes)();
      const result = solver.solve({ gap: 0 });
      const truth = judge({ ...dense, cost: dense.cost.map((cost) => sign * cost) }, 2000);
      expect(result.status, `seed ${seed}`).toBe(truth.status);
      if (truth.status === "optimal")
        expect(result.objective).toBeCloseTo(sign * truth.objective.toNumber() + offset, 6);
      expect(verify(solver.model(), result).problems, `seed ${seed}`).toEqual([]);
    }
  }
});

test("a basis outlives each kind of change, and can be handed to another solver", () => {
  const model = packing(seeded(1), 40, 60);
  const { basis = { columns: [], rows: [] }, objective } = solve(model);
  const solver = createSolver(model);
  solver.setBasis(basis);
  expect(solver.solve()).toMatchObject({ pivots: 0, objective: expect.closeTo(objective) });
  const [slack, unused] = [basis.rows.indexOf("basic"), basis.columns.indexOf("min")];
  solver.setCoefficient(slack, unused, 9);
  solver.removeRows([slack]);
  solver.removeColumns([unused]);
  expect(solver.solve()).toMatchObject({ pivots: 0, objective: expect.closeTo(objective) });
});

test("an integer model starts from its last solution", () => {
  const solver = createSolver({ ...packing(seeded(2), 6, 25), integer: true });
  const { objective } = solver.solve();
  solver.addColumns([{ cost: -1, integer: true }]);
  const heard: number[] = [];
  solver.solve({ onSolution: (solution) => heard.push(solution.objective) });
  expect(heard).toEqual([objective]);
});

test("extensions follow their rows and columns", () => {
  const solver = createSolver({
    objective: { spare: 1, a: -1, b: -2 },
    constraints: { first: { terms: { spare: 1 }, min: 0 }, cap: { terms: { a: 1, b: 1 }, max: 3, soft: 1.5 } },
    variables: { a: { max: 9 }, b: { max: 4 } },
    sos: { one: { type: 1, variables: ["a", "b"] } },
  });
  solver.removeRows(["first"]);
  solver.removeColumns(["spare"]);
  expect(solver.solve()).toMatchObject({ values: { a: 0, b: 4 }, missed: { cap: 1 }, objective: -6.5 });
  solver.addColumns({ z: { cost: -10, binary: true }, c: { cost: 1, min: 2, semicontinuous: true } });
  solver.addRows({ off: { terms: { b: 1, c: -4 }, max: 0, when: { z: 1 } } });
  expect(solver.solve().values).toEqual({ a: 0, b: 4, z: 1, c: 2 });
  expect(() => solver.removeColumns(["z"])).toThrow('"z" cannot be removed while it switches row "off"');
  expect(() => solver.removeColumns(["c", "a"])).toThrow('while it is in the set "one"');
  expect(() => solver.removeRows(["cap", "of"])).toThrow('Did you mean "off"');
  expect(solve(solver.model()).objective).toBe(-14.5);
  solver.setInteger("z", false);
  expect(() => solver.solve()).toThrow("must be binary");
});

test("a quadratic objective keeps its terms when a column goes", () => {
  const solver = createSolver({
    objective: { a: -2, b: -4, c: -6 },
    quadratic: { a: { a: 1, b: 1 }, b: { b: 1 }, c: { c: 1 } },
  });
  solver.setBasis({ columns: ["min", "min", "min"], rows: [] });
  solver.removeColumns(["b"]);
  expect(solver.solve().values).toEqual({ a: expect.closeTo(1), c: expect.closeTo(3) });
});
