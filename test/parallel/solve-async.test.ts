import { InputError, solve, solveAsync, verify } from "dikin";
import { describe, expect, test, vi } from "vitest";
import { facilities, planning } from "../../bench/generators/sparse";
import { endless } from "./models";

const withoutClock = ({ seconds, ...result }: { seconds: number }) => result;

describe("solveAsync", () => {
  test.each(["wasm", "js"] as const)("returns what solve returns, on %s", async (backend) => {
    for (const model of [planning(6, 5), facilities(4, 8)]) {
      const options = { backend, ranging: true };
      expect(withoutClock(await solveAsync(model, options))).toEqual(withoutClock(solve(model, options)));
    }
  });

  test("reports progress before the result", async () => {
    const steps: number[] = [];
    const onProgress = ({ newtonSteps }: { newtonSteps: number }) => steps.push(newtonSteps);
    const result = await solveAsync(planning(10, 10), { method: "interior", onProgress });
    expect(steps.length).toBeGreaterThan(3);
    expect(steps.at(-1)).toBeLessThanOrEqual(result.newtonSteps);
  });

  test("refuses bad input as solve does", async () => {
    const calls = [
      [{ objective: { x: Number.NaN } }, {}],
      [{ objective: { x: () => 1 } }, {}],
      [{ objective: { x: 1 } }, { timelimit: 1 }],
      [{ objective: { x: 1 } }, { start: { y: 1 } }],
    ] as unknown as Parameters<typeof solve>[];
    for (const call of calls) {
      const error = await solveAsync(...call).catch((error) => error);
      expect(error).toBeInstanceOf(InputError);
      expect(() => solve(...call)).toThrow(error);
    }
  });

  test("solves the model as it was at the call, however many calls wait", async () => {
    const cost = new Float64Array(1);
    const model = { cost, matrix: { rows: 0, cols: 1, start: [0, 0], index: [], value: [] }, min: 1 };
    const costs = Array.from({ length: 100 }, (_, k) => k);
    const results = await Promise.all(costs.map((value) => solveAsync({ ...model, cost: cost.fill(value) })));
    expect(results.map(({ objective }) => objective)).toEqual(costs);
  });

  test("takes a model behind a proxy, and any name", async () => {
    const model = new Proxy({ objective: new Proxy(JSON.parse('{ "__proto__": 1 }'), {}), offset: 2 }, {});
    const { objective, values } = await solveAsync(model);
    expect([objective, Object.keys(values)]).toEqual([2, ["__proto__"]]);
  });

  test("stops at a signal with the best point so far", async () => {
    const model = endless();
    const attempt = async () => {
      const stop = new AbortController();
      const onProgress = ({ objective }: { objective: number }) => void (objective < Infinity && stop.abort());
      const result = await solveAsync(model, { signal: stop.signal, onProgress });
      return [result.status, result.objective < Infinity, verify(model, result).ok];
    };
    // A worker that is starved of time is cut off without a point, so on a busy machine this may take a few attempts.
    await expect.poll(attempt, { timeout: 100_000 }).toEqual(["aborted", true, true]);
  });

  test("stops without shared memory, and serves the next call", async ({ onTestFinished }) => {
    vi.stubGlobal("SharedArrayBuffer", undefined);
    onTestFinished(() => void vi.unstubAllGlobals());
    const result = await solveAsync(endless(), { onProgress: () => false });
    expect(result).toMatchObject({ status: "aborted", objective: Infinity, bound: -Infinity });
    expect((await solveAsync(planning(2, 2))).status).toBe("optimal");
  });

  test("honours a time limit, and a signal that has already fired", async () => {
    expect((await solveAsync(endless(), { timeLimit: 0.05 })).status).toBe("time-limit");
    expect((await solveAsync(endless(), { signal: AbortSignal.abort() })).status).toBe("aborted");
  });

  test("rejects with what onProgress throws", async () => {
    const error = new RangeError("mine");
    const onProgress = () => {
      throw error;
    };
    await expect(solveAsync(endless(), { onProgress })).rejects.toBe(error);
  });
});
