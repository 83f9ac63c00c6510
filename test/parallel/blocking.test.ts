// Asynchronous functions let the event loop run, or say that they could not. Pauses are timed in bench/.
import { createRowGenerator, generateRows, solve, solveAsync, solveDecomposed, verify } from "dikin";
import { afterEach, describe, expect, test, vi } from "vitest";
import { planning } from "../../bench/generators/sparse";
import { torusFlow } from "../../bench/generators/torus";
import { checkModel } from "../../src/check/model";
import { driveLoop } from "../../src/coroutine/run";
import { solveAside, solveWithoutBlocking } from "../../src/integer/aside";
import { Workspace } from "../../src/kernel/workspace";
import { Monitor } from "../../src/monitor/monitor";
import { workOf } from "../../src/parallel/offload";
import { Thread } from "../../src/parallel/thread";
import { endless } from "./models";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

/** Each reading of the clock is this many milliseconds later, so that the trial ends early or never. */
function pace(milliseconds: number) {
  let now = performance.now();
  vi.spyOn(performance, "now").mockImplementation(() => (now += milliseconds));
}

describe("solveDecomposed", () => {
  test("hears a signal while it solves the whole model", async () => {
    const model = endless();
    const stop = new AbortController();
    // Only a timer aborts, and a blocked thread would never run it.
    const onProgress = ({ objective }) => void (objective < Infinity && setTimeout(() => stop.abort()));
    const result = await solveDecomposed({ model, blocks: [] }, { signal: stop.signal, onProgress });
    expect(result).toMatchObject({ status: "aborted", blocks: 0 });
    expect([result.objective < Infinity, verify(model, result).ok, result.blocked]).toEqual([true, true, undefined]);
  });

  test("gives the same result and the same reports, wherever its trial ends", async () => {
    const problem = torusFlow({ side: 4, commodities: 6 });
    const take = vi.spyOn(Thread, "take");
    const runs = [];
    for (const milliseconds of [1e-6, 0.5, 100]) {
      pace(milliseconds);
      const reports = [];
      const onProgress = ({ seconds, ...progress }) => {
        // A report that follows another with no work between them may be left out.
        if (reports.length === 0 || workOf(progress) > workOf(reports.at(-1))) reports.push(progress);
      };
      const { seconds, ...result } = await solveDecomposed(problem, { onProgress });
      runs.push({ result, reports });
    }
    expect(take).toHaveBeenCalledTimes(2);
    expect(runs[0].reports.length).toBeGreaterThan(2);
    expect(runs).toEqual([runs[0], runs[0], runs[0]]);
  });

  test("stops on a worker at the very report that is declined", async () => {
    const problem = torusFlow({ side: 4, commodities: 6 });
    const calls = [];
    for (const milliseconds of [1e-6, 100]) {
      pace(milliseconds);
      const { status, oracleCalls } = await solveDecomposed(problem, { onProgress: (now) => now.oracleCalls < 2 });
      calls.push([status, oracleCalls]);
    }
    expect(calls).toEqual([calls[0], ["aborted", calls[0][1]]]);
  });
});

test("a program that an oracle's loop solves whole hears a signal", async () => {
  const stop = new AbortController();
  setTimeout(() => stop.abort(), 100);
  const run = { workspace: new Workspace(), monitor: new Monitor({ signal: stop.signal }), tolerance: 1e-6 };
  const answer = await driveLoop(solveAside(checkModel(endless()).program, { tolerance: 1e-8 }, run), () => undefined);
  expect([answer.status, run.monitor.blocked]).toEqual(["aborted", undefined]);
});

test("one that reports, as an extensive form does, stops with its best point and has its work counted", async () => {
  const stop = new AbortController();
  const onProgress = ({ objective }) => void (objective < Infinity && setTimeout(() => stop.abort()));
  const run = {
    workspace: new Workspace(),
    monitor: new Monitor({ signal: stop.signal, onProgress }),
    tolerance: 1e-6,
  };
  const { status, objective } = await solveWithoutBlocking(
    checkModel(endless()).program,
    { tolerance: 1e-8 },
    run,
    true,
  );
  expect([status, objective < Infinity, run.monitor.pivots > 0]).toEqual(["aborted", true, true]);
});

test("a long simplex run between two oracle calls hears a signal, and its pauses change no pivot", async () => {
  const { model } = torusFlow({ side: 8, commodities: 20 });
  const separate = vi.fn(() => []);
  const steady = await generateRows({ model, separate });
  pace(5);
  const dialogue = createRowGenerator({ model });
  while (dialogue.ask()) dialogue.tell([]);
  for (const paused of [await generateRows({ model, separate }), dialogue.result()]) {
    expect({ ...paused, seconds: 0 }).toEqual({ ...steady, seconds: 0 });
  }
  const stop = new AbortController();
  setImmediate(() => stop.abort());
  expect(await generateRows({ model, separate }, { signal: stop.signal })).toMatchObject({
    status: "aborted",
    oracleCalls: 0,
  });
});

test("in an edge runtime, whose process throws when it is used, the result says that it blocked", async () => {
  vi.spyOn(process, "getBuiltinModule").mockImplementation(() => {
    throw new Error("A Node.js API is used which is not supported in the Edge Runtime");
  });
  vi.stubGlobal("structuredClone", undefined);
  const take = Thread.take.bind(Thread);
  // Idle workers of the tests above are ended first.
  for (let k = 0; k < 8; k++) take("", () => {}).terminate();
  const model = planning(2, 2);
  const { objective } = solve(model);
  for (const result of [await solveAsync(model), await solveDecomposed({ model, blocks: [] })]) {
    expect(result).toMatchObject({ objective, blocked: "A worker could not start: this host has no worker threads" });
  }
});

describe("under a clock that stands still", () => {
  test.for(["wasm", "js"] as const)("a time limit ends a search on %s", (backend) => {
    pace(0);
    expect(solve(endless(), { timeLimit: 0.2, backend }).status).toBe("time-limit");
  });

  test.for(["simplex", "interior"] as const)("a time limit ends the %s method", (method) => {
    const { model } = torusFlow({ side: 14, commodities: 40 });
    pace(0);
    expect(solve(model, { timeLimit: 0.15, method }).status).toBe("time-limit");
  });
});
