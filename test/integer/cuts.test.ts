import { expect, test } from "vitest";
import { SEPARATORS } from "../../src/integer/cuts";
import { Relaxation } from "../../src/integer/relaxation";
import { withWorkspace } from "../../src/kernel/workspace";
import { solveLp } from "../../src/lp/solve";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { indices } from "../../src/structures/arrays";
import { BACKENDS } from "../support/models";
import { type Random, seeded } from "../support/random";
import { boxedModel, feasiblePoints, fixedChargeModel } from "./models";

/** Vertices of the integer hull of a fixed-charge model: for each setting of the switches, optima for random costs. */
function mixedPoints(program: Program, random: Random) {
  const flows = program.cost.length / 2;
  return withWorkspace("wasm", (workspace) =>
    Array.from({ length: 3 * 2 ** flows }, (_, switches) => {
      const fix = (bound: number, j: number) => (j < flows ? bound : (switches >> (j - flows)) & 1);
      const cost = program.cost.map(() => random.between(-1, 2));
      const fixed = { ...program, cost, min: program.min.map(fix), max: program.max.map(fix) };
      const { status, x } = solveLp(workspace, fixed, { tolerance: 1e-9 }, new Monitor({}));
      return status === "optimal" && x ? [x] : [];
    }).flat(),
  );
}

/** Runs probing and rounds of every separator, checks them against the points, and counts the cuts. */
function checkCuts(program: Program, points: Float64Array[], seed: number) {
  return withWorkspace(BACKENDS[seed % 2], (workspace) => {
    const relaxation = new Relaxation(program, workspace, { monitor: new Monitor({}), checkpoint() {} });
    for (const j of relaxation.propagate() ? indices(program.cost.length) : []) relaxation.probe(j);
    if (!relaxation.propagate()) {
      expect(points, `seed ${seed}`).toEqual([]);
      return 0;
    }
    relaxation.commit();
    for (let round = 0; round < 8 && relaxation.solve(Infinity) === "optimal"; round++) {
      for (const { separate } of SEPARATORS) separate(relaxation, () => {});
      relaxation.select(1000, 1e6);
    }
    const cuts = relaxation.activeCuts();
    const { bounds } = relaxation;
    const outside = (x: Float64Array) =>
      x.some((value, j) => value < bounds[2 * j] - 1e-7 || value > bounds[2 * j + 1] + 1e-7);
    const isCutOff = (x: Float64Array) =>
      cuts.some(({ index, value, max }) => {
        const terms = Array.from(index, (j, k) => value[k] * x[j]);
        return terms.reduce((sum, term) => sum + term - 1e-9 * Math.abs(term), 0) > max + 1e-7;
      });
    expect(
      points.filter((x) => outside(x) || isCutOff(x)),
      `seed ${seed}`,
    ).toEqual([]);
    return cuts.length;
  });
}

test("probing and cuts keep every feasible point of an integer model", () => {
  let cuts = 0;
  for (let seed = 0; seed < 1500; seed++) {
    const program = boxedModel(seeded(seed));
    cuts += checkCuts(program, feasiblePoints(program), seed);
  }
  expect(cuts).toBeGreaterThan(1000);
});

test("probing and cuts keep the vertices of a mixed model", () => {
  let cuts = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const program = fixedChargeModel(random);
    cuts += checkCuts(program, mixedPoints(program, random), seed);
  }
  expect(cuts).toBeGreaterThan(300);
});
