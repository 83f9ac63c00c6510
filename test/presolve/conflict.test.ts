import { expect, test } from "vitest";
import { solve } from "../../src/api/solve";
import { checkModel } from "../../src/check/model";
import { readModel } from "../../src/io/read-model";
import { findConflict } from "../../src/lp/conflict";
import { needsData, readData } from "../support/data";
import { solveProgramWithHighs } from "../support/highs";
import { BACKENDS, matrixOf, randomModel } from "../support/models";
import { seeded } from "../support/random";

/** What HiGHS says of the program with no limits but these. */
function statusUnder(program, rows, bounds) {
  const side = (own, limits, wanted, none) =>
    own.map((value, k) => (limits.some(({ index, side }) => index === k && side === wanted) ? value : none));
  return solveProgramWithHighs({
    ...program,
    cost: program.cost.map(() => 0),
    rowMin: side(program.rowMin, rows, "min", -Infinity),
    rowMax: side(program.rowMax, rows, "max", Infinity),
    min: side(program.min, bounds, "min", -Infinity),
    max: side(program.max, bounds, "max", Infinity),
  }).status;
}

function expectIrreducible(model, certificate, backend?) {
  const { program } = checkModel(model);
  const { rows, bounds, irreducible } = findConflict(program, certificate, { backend });
  expect(irreducible).toBe(true);
  expect(statusUnder(program, rows, bounds)).toBe("infeasible");
  for (const limit of [...rows, ...bounds]) {
    const without = (limits) => limits.filter((other) => other !== limit);
    expect(statusUnder(program, without(rows), without(bounds))).toBe("optimal");
  }
}

const overbooked = checkModel({
  cost: [1, 1, 1],
  matrix: matrixOf([
    [1, 1, 0],
    [1, 0, 0],
    [0, 1, 1],
  ]),
  rowMin: [10, -Infinity, 1],
  rowMax: [Infinity, 3, Infinity],
  max: [Infinity, 4, 2],
}).program;
const WIDE_PROOF = Float64Array.of(1, -1, 0.1);

test("a row that the certificate uses but the conflict does not need is left out", () => {
  expect(findConflict(overbooked, WIDE_PROOF)).toEqual({
    rows: [
      { index: 0, side: "min", value: 10 },
      { index: 1, side: "max", value: 3 },
    ],
    bounds: [{ index: 1, side: "max", value: 4 }],
    irreducible: true,
  });
});

test("without time the certificate's support comes back, and is not called irreducible", () => {
  const { rows, bounds, irreducible } = findConflict(overbooked, WIDE_PROOF, { timeLimit: 0 });
  expect([rows.length, bounds.length, irreducible]).toEqual([3, 2, false]);
});

test("crossed bounds are a conflict by themselves", () => {
  const { rows, bounds } = findConflict({ ...overbooked, min: Float64Array.of(0, 0, 5) }, new Float64Array(3));
  expect([rows, bounds.flatMap(({ index, value }) => [index, value])]).toEqual([[], [2, 5, 2, 2]]);
});

test.for(BACKENDS)("conflicts in random models are irreducible on %s", (backend) => {
  let found = 0;
  for (let seed = 0; seed < 600; seed++) {
    const model = randomModel(seeded(seed), 12);
    const { status, certificate } = solve(model, { backend });
    if (status !== "infeasible") continue;
    expectIrreducible(model, certificate, backend);
    found++;
  }
  expect(found).toBeGreaterThan(40);
});

test.for(["galenet", "woodinfe", "itest6", "bgprtr", "chemcom"])(
  "the conflict in %s is irreducible",
  (name, context) => {
    needsData(context);
    const model = readModel(readData(`lp/infeasible/${name}.mps.gz`));
    expectIrreducible(model, solve(model).certificate);
  },
);
