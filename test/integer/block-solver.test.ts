import { expect, test } from "vitest";
import { IntegerBlockSolver } from "../../src/integer/block-solver";
import { withWorkspace } from "../../src/kernel/workspace";
import { Monitor } from "../../src/monitor/monitor";
import { objectiveOf } from "../../src/proof/measure";
import { solveProgramWithHighs } from "../support/highs";
import { BACKENDS } from "../support/models";
import { seeded } from "../support/random";
import { bestOf, boxedModel, feasiblePoints, fixedChargeModel } from "./models";

test.each(BACKENDS)("a block answers query after query as enumeration does (%s)", (backend) => {
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const program = boxedModel(random);
    const points = feasiblePoints(program);
    withWorkspace(backend, (workspace) => {
      const solver = new IntegerBlockSolver(program, workspace, 1e-8);
      for (let query = 0; query < 20; query++) {
        const cost = program.cost.map(() => (query % 2 ? random.integer(-9, 9) : random.normal()));
        const min = program.min.map((bound) => bound + +random.chance(0.1));
        const max = program.max.map((bound, j) => Math.max(min[j], bound - +random.chance(0.1)));
        const cutoff = random.chance(0.5) ? random.between(-10, 0) : Infinity;
        const inside = points.filter((x) => x.every((value, j) => value >= min[j] && value <= max[j]));
        const best = bestOf({ ...program, cost }, inside);
        const found: number[] = [];
        const answer = solver.solve(new Monitor({}), {
          cost,
          min,
          max,
          cutoff,
          onSolution: (x) => found.push(objectiveOf({ ...program, cost }, x)),
        });
        expect(answer.status, `seed ${seed}`).toBe(best < cutoff ? "optimal" : "infeasible");
        expect(answer.bound, `seed ${seed}`).toBeCloseTo(Math.min(best, cutoff), 6);
        expect(found.at(-1) ?? Infinity, `seed ${seed}`).toBe(answer.objective);
      }
    });
  }
});

test("a mixed block takes bounds on its continuous variables too", () => {
  for (let seed = 0; seed < 12; seed++) {
    const random = seeded(seed);
    const model = fixedChargeModel(random);
    const program = { ...model, matrix: { ...model.matrix, value: model.matrix.value.map((a) => Math.max(a, -20)) } };
    withWorkspace("wasm", (workspace) => {
      const solver = new IntegerBlockSolver(program, workspace, 1e-8);
      for (let query = 0; query < 4; query++) {
        const cost = program.cost.map(() => random.between(-2, 5));
        const max = program.max.map((bound) => (random.chance(0.1) ? Math.min(bound, 2) : bound));
        const { objective } = solveProgramWithHighs({ ...program, cost, max });
        expect(solver.solve(new Monitor({}), { cost, max }).objective, `seed ${seed}`).toBeCloseTo(objective, 4);
      }
    });
  }
});
