import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import * as RULES from "../../assembly/presolve/rules";
import { checkModel } from "../../src/check/model";
import { getLp, putLp } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import { presolve } from "../../src/lp/presolve";
import { objectiveOf, primalViolation } from "../../src/proof/measure";
import { disguised } from "../support/disguise";
import { solveProgramWithHighs } from "../support/highs";
import { BACKENDS, randomModel } from "../support/models";
import { seeded } from "../support/random";
import { basisFault, coincidentProgram, isSingular, solveThroughPresolve, TOLERANCE } from "./support";

/** Solves through presolve and checks every claim. Gives the status if the model was reduced. */
function check(program, options, seed) {
  const { reduced, answer } = solveThroughPresolve(program, options);
  expect(["optimal", "infeasible", "unbounded"], `seed ${seed}`).toContain(answer?.status);
  if (answer.status === "optimal" && !options.interior) {
    expect(basisFault(program, answer), `seed ${seed}`).toBeUndefined();
    expect(isSingular(program, answer.basis), `seed ${seed}`).toBe(false);
  }
  return reduced.matrix.rows + reduced.matrix.cols < program.matrix.rows + program.matrix.cols && answer.status;
}

function reduce(program, backend, rules) {
  return withWorkspace(backend, (workspace) =>
    getLp(workspace, presolve(workspace, putLp(workspace, program), { rules }).lp),
  );
}

/** By HiGHS, which gives no verdict on a model without columns. */
function solveInteger(program) {
  if (program.matrix.cols > 0)
    return solveProgramWithHighs(program, {
      mip_feasibility_tolerance: 1e-9,
      mip_heuristic_run_feasibility_jump: false,
    });
  const x = new Float64Array(0);
  return { status: primalViolation(program, x).error > TOLERANCE ? "infeasible" : "optimal", x };
}

test.for(Object.entries(RULES))("%s alone keeps optima, bases and certificates", ([, rules]) => {
  const statuses = [];
  for (let seed = 0; statuses.length < 200 && seed < 5000; seed++) {
    const program = coincidentProgram(seeded(seed));
    const backend = BACKENDS[seed % 2];
    if (isDeepStrictEqual(reduce(program, backend, rules), program)) continue;
    statuses.push(check(program, { backend, rules, interior: seed % 5 === 0 }, seed));
  }
  expect(statuses.filter((status) => status === "optimal").length).toBeGreaterThan(40);
  expect(statuses).toContain("infeasible");
  expect(statuses).toContain("unbounded");
});

describe.for(BACKENDS)("on %s", (backend) => {
  test("any mixture of rules keeps the answer, also after rescaling", () => {
    for (let seed = 0; seed < 600; seed++) {
      const random = seeded(seed);
      const plain = seed % 4 ? coincidentProgram(random) : checkModel(randomModel(random)).program;
      const program = seed % 3 ? plain : disguised(plain, random, 10);
      check(program, { backend, rules: seed % 2 ? -1 : random.integer(0, 2 ** 16), interior: seed % 5 === 0 }, seed);
    }
  });

  test("the model that goes in is left as it is", () => {
    for (let seed = 0; seed < 100; seed++) {
      const program = coincidentProgram(seeded(seed));
      withWorkspace(backend, (workspace) => {
        const lp = putLp(workspace, program);
        presolve(workspace, lp);
        expect(getLp(workspace, lp)).toEqual(program);
      });
    }
  });

  test("integer optima survive, and kept columns keep their values", () => {
    let optima = 0;
    for (let seed = 0; seed < 500; seed++) {
      const random = seeded(seed);
      const plain = coincidentProgram(random);
      const integer = Uint8Array.from(plain.cost, () => (random.chance(0.6) ? 1 : 0));
      const scale = random.pick([1, 0.5, 1.5]);
      const program = {
        ...plain,
        integer,
        // An open bound stays only where the cost leads away from it, so that the search ends.
        min: plain.min.map((bound, j) => (plain.cost[j] < 0 ? bound : Math.max(bound, -12))),
        max: plain.max.map((bound, j) => (plain.cost[j] > 0 ? bound : Math.min(bound, 12))),
        rowMin: plain.rowMin.map((limit) => limit * scale),
        rowMax: plain.rowMax.map((limit) => limit * scale),
      };
      const truth = solveInteger(program);
      if (truth.status !== "optimal" && truth.status !== "infeasible") continue;
      withWorkspace(backend, (workspace) => {
        const presolved = presolve(workspace, putLp(workspace, program), { integer });
        const reduced = { ...getLp(workspace, presolved.lp), integer: presolved.integer };
        const { status, x } = solveInteger(reduced);
        expect(status, `seed ${seed}`).toBe(truth.status);
        if (status !== "optimal") return;
        const restored = presolved.restorePoint(x);
        expect(primalViolation(program, restored).error, `seed ${seed}`).toBeLessThan(TOLERANCE);
        expect(objectiveOf(program, restored), `seed ${seed}`).toBeCloseTo(truth.objective, 6);
        for (const [k, j] of presolved.columns().entries()) expect(restored[j]).toBeCloseTo(x[k], 6);
        optima++;
      });
    }
    expect(optima).toBeGreaterThan(150);
  });
});
