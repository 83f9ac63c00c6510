import { expect, test } from "vitest";
import { type ArrayModel, solve } from "../../src";
import { solveLagrangian } from "../../src/applications";
import { checkModel } from "../../src/check/model";
import { split } from "../../src/decompose/blocks/split";
import { groupBlocks } from "../../src/decompose/dantzig-wolfe/pricing";
import { BlockRelaxation } from "../../src/decompose/dantzig-wolfe/relaxation";
import { withPricer } from "../../src/decompose/dantzig-wolfe/solve";
import { withRun } from "../../src/decompose/run";
import { inSense } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { expectClose, randomBlockModel } from "../decompose/models";
import { publishedBlocks } from "../decompose/published";
import { needsData } from "../support/data";
import { solveWithHighs } from "../support/highs";
import { seeded } from "../support/random";

/** The model with its first rows priced into the objective. */
function priced(model: ReturnType<typeof randomBlockModel>["model"], y: Float64Array): ArrayModel {
  const { start, index, value } = model.matrix;
  const cost = model.cost.map((own, j) =>
    index.subarray(start[j], start[j + 1]).reduce((sum, row, k) => sum - (y[row] ?? 0) * value[start[j] + k], own),
  );
  const limit = (i: number) => (inSense(model.sense, y[i]) > 0 ? model.rowMin : model.rowMax)[i];
  const offset = y.reduce((sum, price, i) => (price === 0 ? sum : sum + price * limit(i)), model.offset);
  const rowMin = model.rowMin.map((min, i) => (i < y.length ? -Infinity : min));
  return { ...model, cost, offset, rowMin, rowMax: model.rowMax.map((max, i) => (i < y.length ? Infinity : max)) };
}

test.each([
  ["a linear model is its optimum", false],
  ["an integer model is what its multipliers prove", true],
])("the bound of %s", async (_, integer) => {
  for (let seed = 0; seed < (integer ? 40 : 150); seed++) {
    const { model, coupling } = randomBlockModel(seeded(seed), integer);
    if (coupling === 0) continue;
    const result = await solveLagrangian({ model, rows: [0, 1, 2, 3].slice(0, coupling) });
    const linear = solveWithHighs(model, { relax: true });
    if (!integer) {
      expect(result.status, `seed ${seed}`).toBe(linear.status);
      expectClose(result.bound, linear.objective);
    } else if (result.status === "optimal") {
      expectClose(result.bound, solveWithHighs(priced(model, result.y)).objective);
      expect(inSense(model.sense, result.bound - linear.objective)).toBeGreaterThan(-1e-3);
    } else expect([result.status, solveWithHighs(model).status]).toEqual(["infeasible", "infeasible"]);
  }
});

const PAIR = {
  objective: { a: 3, b: 4 },
  constraints: { cover: { terms: { a: 1, b: 1 }, min: 3 }, room: { terms: { a: 2 }, max: 3 } },
  variables: { a: { integer: true } },
};

test("integer blocks beat the linear relaxation, and multipliers come by name", async () => {
  const result = await solveLagrangian({ model: PAIR, rows: ["cover"] });
  expectClose(result.bound, 11);
  expect(result.duals.cover).toBeCloseTo(4, 4);
  expectClose(
    (await solveLagrangian({ model: PAIR, rows: ["cover"] }, { relax: true })).bound,
    solve(PAIR, { relax: true }).objective,
  );
});

test.each([
  [[], /at least one row/],
  [["cover", 0], /twice/],
  [["covr"], /Did you mean "cover"/],
])("refuses the rows %j", async (rows, message) => {
  await expect(solveLagrangian({ model: PAIR, rows })).rejects.toThrow(message);
});

test("equals the Dantzig-Wolfe bound on the public block models", async (context) => {
  needsData(context);
  for (const { name, model, blocks } of publishedBlocks().filter(({ name }) => !/noswot|wedding|ssr1/.test(name))) {
    const { program, sense } = checkModel(model);
    const decomposition = split(program, blocks);
    const master = await withRun({}, new Monitor({}), (run) =>
      withPricer(decomposition, run, (pricer) => new BlockRelaxation(pricer, groupBlocks(decomposition), run).solve()),
    );
    const result = await solveLagrangian({ model, rows: decomposition.couplingRows });
    expect([master.status, result.status], name).toEqual(["optimal", "optimal"]);
    expectClose(result.bound, inSense(sense, master.objective));
  }
});
