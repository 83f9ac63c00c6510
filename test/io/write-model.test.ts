import { readModel, writeModel } from "dikin";
import { describe, expect, test } from "vitest";
import { highs } from "../../bench/peers/highs";
import { needsData, readData, references } from "../support/data";
import { solveWithHighs } from "../support/highs";
import { randomModel } from "../support/models";
import { type Random, seeded } from "../support/random";
import { canonical } from "./support";

const AWKWARD = [
  "",
  " ",
  "a b",
  "a_b",
  "1st",
  "e5",
  "end",
  "ST",
  "free",
  "inf",
  "x-y",
  "c:",
  "*",
  "$x",
  "'MARKER'",
  "RHS",
];
const MORE_AWKWARD = ["COST", "obj", "__proto__", "é", "\n\0\u00a0\ud800", '"', "\\", "x[1]", "y".repeat(5000)];

function awkwardModel(random: Random) {
  const model = randomModel(random);
  const names = (count: number) => {
    const pool = [...AWKWARD, ...MORE_AWKWARD];
    return random
      .permutation(pool.length)
      .slice(0, count)
      .map((k) => pool[k]);
  };
  const size = () => random.next() * 10 ** random.pick([-300, -9, 0, 0, 0, 3, 17]);
  return {
    ...model,
    name: random.pick([undefined, "plan 1", " é\n"]),
    cost: model.cost.map((cost) => cost * size()),
    offset: model.offset * size(),
    matrix: { ...model.matrix, value: model.matrix.value.map((value) => value * size()) },
    ...(random.chance(0.5)
      ? { rowMin: model.rowMin.map((min) => min - size()), rowMax: model.rowMax.map((max) => max + size()) }
      : {}),
    max: model.max.map((max) => (random.chance(0.1) ? -size() : max)),
    integer: model.cost.map(() => random.chance(0.3)),
    rowNames: names(model.matrix.rows),
    columnNames: names(model.matrix.cols),
  };
}

describe.for(["mps", "lp"] as const)("%s", (format) => {
  const expectRoundTrip = (model) => expect(canonical(readModel(writeModel(model, format)))).toEqual(canonical(model));

  test("gives back every number and every name", () => {
    for (let seed = 0; seed < 500; seed++) expectRoundTrip(awkwardModel(seeded(seed)));
    expectRoundTrip({});
    expectRoundTrip({ offset: 2, constraints: { a: { terms: {}, min: 1, max: 2 }, b: { terms: {}, max: 3 } } });
  });

  test("gives back the public models", (context) => {
    needsData(context);
    const small = references("lp").filter(
      ({ nonzeros, file }) => nonzeros && +nonzeros < (/forplan/.test(file) ? 1e4 : 1500),
    );
    for (const { file } of small) expectRoundTrip(readModel(readData(`lp/${file}`)));
  });

  test("means the same to HiGHS", () => {
    for (let seed = 0; seed < 100; seed++) {
      const { cost, rowMin, rowMax, ...rest } = randomModel(seeded(seed));
      // HiGHS reads no ranges in the LP format.
      const opened = rowMax.map((max, i) =>
        format === "lp" && rowMin[i] > -Infinity && rowMin[i] < max ? Infinity : max,
      );
      const columnNames = AWKWARD.slice(seed % 8).slice(0, cost.length);
      const model = { ...rest, cost, rowMin, rowMax: opened, columnNames, integer: cost.map((c) => c > 5) };
      const expected = solveWithHighs(model);
      if (expected.status !== "optimal") continue;
      highs.withModel({ format, data: writeModel(model, format) }, (read) => {
        read.options.set({ output_flag: false });
        read.run();
        expect(read.getObjectiveValue()).toBeCloseTo(expected.objective, 5);
      });
    }
  });
});

test("a row whose limits cross can be written as LP, and is refused as MPS", () => {
  const model = { constraints: { r: { terms: { x: 1 }, min: 2, max: 1 } } };
  expect(canonical(readModel(writeModel(model, "lp")))).toEqual(canonical(model));
  expect(() => writeModel(model, "mps")).toThrow(/MPS cannot express row "r"/);
});
