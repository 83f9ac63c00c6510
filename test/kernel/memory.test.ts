// Sizes at and beyond the limits, and hosts that refuse memory. The processes use the package that `npm test` builds.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { createCenter, findPoint, InputError, MemoryError, minimize, readModel, solve, verify } from "dikin";
import { afterEach, expect, test, vi } from "vitest";

afterEach(() => void vi.unstubAllGlobals());

async function printedBy(program: string, ...flags: string[]) {
  const args = [...flags, "--input-type=module", "--eval", `import * as dikin from "dikin"; ${program}`];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: join(import.meta.dirname, "../..") });
  return stdout.trim();
}

const tall = (rows: number) => ({ cost: [1], matrix: { rows, cols: 1, start: [0, 1], index: [7], value: [2] } });

test("a size beyond the limit is refused before anything of that size is made", async () => {
  const size = 2 ** 24 + 1;
  expect(() => solve(tall(size))).toThrow(new InputError("matrix.rows must be at most 16777216, but is 16777217"));
  expect(() => solve({ cost: [], matrix: { ...tall(8).matrix, cols: 1e9 } })).toThrow(/matrix.cols must be at most/);
  expect(() => createCenter({ dimension: 1e9 })).toThrow(/dimension must be at most/);
  await expect(findPoint({ dimension: size, separate: () => [] })).rejects.toThrow(/dimension must be at most/);
  await expect(minimize({ dimension: 1e9, evaluate: vi.fn() })).rejects.toThrow(/dimension must be at most/);
});

test("a great many empty rows never reach the kernel, and the answer covers them", () => {
  const rowMin = new Float64Array(200_000).fill(-1).fill(6, 7, 8);
  const models = {
    optimal: { ...tall(rowMin.length), rowMin },
    unbounded: { ...tall(rowMin.length), rowMin, cost: [-1] },
    infeasible: { ...tall(rowMin.length), rowMin: rowMin.slice().fill(1, 199_999) },
  };
  for (const [status, model] of Object.entries(models)) {
    const result = solve(model, { statistics: true });
    expect([result.status, verify(model, result).ok, result.statistics?.presolve]).toEqual([status, true, undefined]);
  }
  const { objective, y, basis } = solve(models.optimal);
  expect([objective, y.length, y[7], basis?.rows[7], basis?.rows[8]]).toEqual([3, 200_000, 0.5, "min", "basic"]);
});

test("an array that the host refuses is a MemoryError, in a model, an oracle's problem and a file", async () => {
  const scarce = (Real: typeof Int32Array) =>
    new Proxy(Real, {
      construct(target, args) {
        if (args[0] >= 256) throw new RangeError("Array buffer allocation failed");
        return Reflect.construct(target, args);
      },
    });
  vi.stubGlobal("Int32Array", scarce(Int32Array));
  expect(() => solve(tall(1000))).toThrow(MemoryError);
  expect(() => solve(tall(1000))).toThrow(/the host refused/);
  await expect(minimize({ dimension: 1000, evaluate: vi.fn() })).rejects.toThrow(MemoryError);
  expect(() => readModel(`min\n${Array.from({ length: 500 }, (_, j) => `+ x${j}`).join("\n")}\nend`)).toThrow(
    MemoryError,
  );
});

/** Rows with one entry each: quick to solve, and some hundred bytes of the kernel's memory for each. */
// The interior method needs several hundred MiB for this. The dense simplex would need too little to show anything.
const LARGE = `const n = 1e6, index = Int32Array.from({ length: n }, (_, i) => i);
  const matrix = { rows: n, cols: 1, start: [0, n], index, value: new Float64Array(n).fill(1) };
  const run = () => dikin.solve({ cost: [1], matrix, rowMin: 1 }, { method: "interior" }).status;`;

test("under a cap, the message blames the cap, and the next solve works", async () => {
  const program = `${LARGE} try { run(); } catch (error) { console.log(String(error)); }
    console.log(dikin.solve({ objective: { x: 1 } }).backend);`;
  expect(await printedBy(program, "--wasm-max-mem-pages=1000")).toMatch(
    /^MemoryError: This work needs at least \d+ MiB of working memory, which the host refused.*\nwasm$/,
  );
});

test("a large solve gives its memory back, though no other follows", async () => {
  const program = `const { Memory } = WebAssembly;
    const timer = setInterval(() => {}, 100);
    const registry = new FinalizationRegistry(() => { console.log("collected"); clearInterval(timer); });
    WebAssembly.Memory = class extends Memory { constructor(limits) { super(limits); registry.register(this, 0); } };
    ${LARGE} console.log(run());`;
  expect(await printedBy(program, "--no-memory-reducer")).toBe("optimal\ncollected");
});
