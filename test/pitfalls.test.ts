// Kinds of fault that users of other JavaScript solvers have reported.
import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { MemoryError, readModel, readSolution, solve, verify, writeModel, writeSolution } from "dikin";
import loadHighs from "dikin/highs";
import { buildSync } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { withWorkspace } from "../src/kernel/workspace";
import { solveWithHighs } from "./support/highs";
import { matrixOf, randomModel } from "./support/models";
import { seeded } from "./support/random";

const WORKSHOP = {
  sense: "max",
  objective: { tables: 1200, dressers: 1600, stools: 1 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20, stools: 5 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 70 },
  },
} as const;

describe.for(["simplex", "interior"] as const)("by the %s method", (method) => {
  test("degenerate models end, Beale's cycling example among them", () => {
    const matrix = matrixOf([
      [0.25, -60, -0.04, 9],
      [0.5, -90, -0.02, 3],
      [0, 0, 1, 0],
    ]);
    const beale = { cost: [-0.75, 150, -0.02, 6], matrix, rowMax: [0, 0, 1] };
    expect(solve(beale, { method }).objective).toBeCloseTo(-0.05, 7);
    expect(solve(beale, { method, timeLimit: 0 }).status).toBe("time-limit");
    for (let seed = 0; seed < 100; seed++) {
      // Every row passes through the origin.
      const { cost, matrix } = randomModel(seeded(seed), 14);
      const cone = { cost, matrix, rowMax: 0, max: 1 };
      expect(solve(cone, { method }).objective).toBeCloseTo(solveWithHighs(cone).objective, 6);
    }
  });

  test("a bounded model is not called unbounded, and an unbounded one comes with its ray", () => {
    for (const slope of [1e-3, 1e-5, 1e-7]) {
      const wedge = {
        cost: [-1, 0],
        matrix: matrixOf([
          [1, -1],
          [slope - 1, 1],
        ]),
        rowMax: [0, 1],
      };
      expect(solve(wedge, { method }).objective * slope).toBeCloseTo(-1, 5);
    }
    const strip = {
      cost: [-1, 0],
      matrix: matrixOf([
        [1, -1],
        [-1, 1],
      ]),
      rowMax: [0, 1],
    };
    const result = solve(strip, { method });
    expect([result.status, verify(strip, result).ok]).toEqual(["unbounded", true]);
  });

  test("there are always shadow prices and reduced costs, and ranging on request", () => {
    const { duals, reducedCosts, ranging } = solve(WORKSHOP, { method, ranging: true });
    expect(duals).toEqual({ wood: expect.closeTo(20), labor: expect.closeTo(120) });
    expect(reducedCosts[2]).toBeCloseTo(-99);
    expect(ranging).toBeDefined();
  });

  test("variables at zero are listed", () => {
    expect(solve({ ...WORKSHOP, variables: { idle: {} } }, { method }).values).toMatchObject({ stools: 0, idle: 0 });
  });
});

test("six integers with large right-hand sides are settled in few nodes", () => {
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const row = () => Array.from({ length: 6 }, () => 2 * random.integer(1, 40));
    const model = { cost: row(), matrix: matrixOf([row(), row()]), rowMin: [1e6 + 1, 7e5 + 1], integer: true };
    const result = solve(model, { gap: 0 });
    expect(result.objective).toBeCloseTo(solveWithHighs(model, { mip_rel_gap: 0 }).objective, 2);
    expect(result.nodes).toBeLessThan(20_000);
    // Even coefficients cannot sum to an odd number.
    expect(solve({ ...model, rowMax: [1e6 + 1, Infinity] })).toMatchObject({ status: "infeasible" });
  }
});

test("NaN is refused by name, and never passes for an answer", () => {
  const { NaN: nothing } = Number;
  expect(() => solve({ objective: { x: nothing } })).toThrow(/objective\.x.*NaN/);
  expect(() => solve({ constraints: { c: { terms: { x: nothing }, max: 1 } } })).toThrow(
    /constraints\.c\.terms\.x.*NaN/,
  );
  expect(() => solve({ variables: { x: { max: nothing } } })).toThrow(/variables\.x\.max.*NaN/);
  expect(verify(WORKSHOP, { ...solve(WORKSHOP), x: [nothing, 3, 0] }).ok).toBe(false);
});

test("an unknown key is refused, with the nearest known one", () => {
  expect(() => solve({ ...WORKSHOP, variables: { tables: { interger: true } } } as never)).toThrow(/mean "integer"/);
  expect(() => solve({ ...WORKSHOP, constriants: {} } as never)).toThrow(/mean "constraints"/);
  expect(() => solve(WORKSHOP, { timelimit: 1 } as never)).toThrow(/mean "timeLimit"/);
});

test.for([1e6, 1e9])("a coefficient of %d does not let a nearly whole number through", (big) => {
  const { values, objective } = solve({
    objective: { open: 10, flow: 1 },
    constraints: { link: { terms: { flow: 1, open: -big }, max: 0 }, need: { terms: { flow: 1, x: -1 }, min: 0.9 } },
    variables: { open: { max: 1, integer: true } },
  });
  expect([values.open, objective]).toEqual([1, expect.closeTo(10.9, 6)]);
});

test("memory stays flat over many solves", () => {
  const models = Array.from({ length: 50 }, (_, seed) => ({ ...randomModel(seeded(seed), 30), min: -9, max: 9 }));
  const memoryAfter = (rounds: number) => {
    for (let round = 0; round < rounds; round++) {
      for (const [k, model] of models.entries()) {
        solve({ ...model, integer: k % 10 === 0 }, { method: k % 2 ? "interior" : "auto" });
      }
    }
    return withWorkspace("wasm", (workspace) => workspace.f64(workspace.putF64([0])).buffer.byteLength);
  };
  const settled = memoryAfter(10);
  expect(memoryAfter(40)).toBeLessThanOrEqual(settled);
});

describe("in a bundle for the browser", () => {
  // No path to a file and no Node module can be resolved from a bundle's text.
  const bundle = (contents: string) =>
    buildSync({
      stdin: { contents, resolveDir: join(import.meta.dirname, "..") },
      bundle: true,
      write: false,
      metafile: true,
    });

  test("the core needs no Node module and no other file", () => {
    const { outputFiles, metafile } = bundle('import * as dikin from "dikin"; globalThis.dikin = dikin;');
    expect(outputFiles).toHaveLength(1);
    expect(Object.values(metafile.outputs)[0].imports).toEqual([]);
  });

  test("solve finds its WebAssembly, and returns inside a worker", async () => {
    const { outputFiles } = bundle(`import { solve } from "dikin"; reply(solve(${JSON.stringify(WORKSHOP)}));`);
    const reply = 'const reply = (result) => require("node:worker_threads").parentPort.postMessage(result);';
    const worker = new Worker(reply + outputFiles[0].text, { eval: true });
    onTestFinished(async () => void (await worker.terminate()));
    expect(await once(worker, "message")).toMatchObject([{ objective: expect.closeTo(14400), backend: "wasm" }]);
  });
});

test("a long chain overflows no stack, and a lack of memory says how much was needed", () => {
  const length = 30_000;
  const links = Array.from({ length }, (_, k) => [k, { terms: { [`x${k + 1}`]: 1, [`x${k}`]: -1 }, min: 1 }]);
  const chain = { objective: { [`x${length}`]: 1 }, constraints: Object.fromEntries(links) };
  expect(solve(chain, { method: "interior" }).objective).toBeCloseTo(length, 3);
  const allocate = () => withWorkspace("wasm", ({ kernel }) => kernel.newF64(2 ** 28));
  expect(allocate).toThrow(MemoryError);
  expect(allocate).toThrow(/needs at least 2\.\d+ GiB/);
});

test("3005/24 keeps every digit, through files and through dikin/highs", async () => {
  const model = { sense: "max", objective: { x: 1 }, constraints: { c: { terms: { x: 24 }, max: 3005 } } } as const;
  const { objective } = solve(model);
  expect(objective).toBeCloseTo(3005 / 24, 12);
  expect(readSolution(writeSolution(solve(model))).objective).toBe(objective);
  expect(readModel(writeModel({ objective: { x: objective } }, "mps")).cost[0]).toBe(objective);
  expect((await loadHighs()).solve(writeModel(model, "lp")).ObjectiveValue).toBe(objective);
});
