import { describe, expect, test } from "vitest";
import { checkModel } from "../../src/check/model";
import { Relaxation } from "../../src/integer/relaxation";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { solveWithHighs } from "../support/highs";
import { BACKENDS, randomModel } from "../support/models";
import { seeded } from "../support/random";

const models = Array.from({ length: 300 }, (_, seed) => checkModel(randomModel(seeded(seed), 30)).program)
  .map((program) => ({ program, truth: solveWithHighs(program) }))
  .filter(({ truth }) => truth.status === "optimal");

describe.each(BACKENDS)("a node's relaxation on %s", (backend) => {
  const withRelaxation = <T>(program: Program, use: (relaxation: Relaxation) => T) =>
    withWorkspace(backend, (workspace) =>
      use(new Relaxation(program, workspace, { monitor: new Monitor({}), checkpoint() {} })),
    );

  test("stops at a cutoff below the optimum, and never at one above it", () => {
    let stopped = 0;
    for (const { program, truth } of models) {
      withRelaxation(program, (relaxation) => {
        if (relaxation.solve(truth.objective - 1) === "empty") stopped++;
        expect(relaxation.solve(truth.objective + 1e-3)).toBe("optimal");
      });
    }
    expect(stopped).toBeGreaterThan(10);
  });

  test("never overstates a child's bound after one pivot", () => {
    let raised = 0;
    for (const { program, truth } of models) {
      withRelaxation({ ...program, integer: new Uint8Array(program.cost.length).fill(1, 0, 1) }, (relaxation) => {
        relaxation.solve(Infinity);
        relaxation.save();
        const above = Math.floor(relaxation.x[0]) + 1;
        const child = solveWithHighs({ ...program, min: program.min.with(0, above) });
        const bound = relaxation.tryBranch(0, above, 1);
        if (child.status === "optimal") expect(bound).toBeLessThan(child.objective + 1e-6);
        if (bound > truth.objective + 1e-6 && bound < Infinity) raised++;
      });
    }
    expect(raised).toBeGreaterThan(5);
  });
});
