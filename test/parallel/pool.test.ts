import { solve } from "dikin";
import { solveStochastic } from "dikin/applications";
import { afterEach, describe, expect, test, vi } from "vitest";
import { supplyNetwork } from "../../bench/generators/supply";
import { torusFlow } from "../../bench/generators/torus";
import { prepare } from "../../src/applications/stochastic/solve";
import { checkModel } from "../../src/check/model";
import { bundlesOf } from "../../src/decompose/benders/recourse";
import { SCENARIOS } from "../../src/decompose/benders/subproblem";
import { decompose } from "../../src/dispatch/decompose";
import { Monitor } from "../../src/monitor/monitor";
import { openInProcess, SubproblemHost } from "../../src/parallel/subproblems";
import { Thread } from "../../src/parallel/thread";
import { chooseHosts } from "../../src/parallel/worker-pool";

afterEach(() => void vi.restoreAllMocks());

/** Each reading of the clock is a millisecond later, so that every job looks long enough for workers. */
function slowClock() {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now++);
}

/** The same scenarios on a pool and on this thread, with a count of the tasks that the pool leaves to this thread. */
function scenarios(threads: number) {
  const { stages } = prepare(supplyNetwork({ scenarios: 96 }));
  const data = { shared: stages.second, members: bundlesOf(stages) };
  const tasks = data.members.map((_, member) => ({ member, task: null }));
  const [pool, alone] = [chooseHosts({}, threads), openInProcess].map((open) => open(SCENARIOS, data, "wasm"));
  const hostSolve = vi.spyOn(SubproblemHost.prototype, "solve");
  let calls = 0;
  async function step(monitor = new Monitor({})) {
    const x = stages.first.cost.map((_, j) => 100 + 60 * Math.sin(calls++ * j));
    const round = { query: { x, mode: "relaxed" }, tasks } as const;
    const expected = await alone.solve(round, new Monitor({}));
    hostSolve.mockClear();
    const replies = await pool.solve(round, monitor);
    return { replies, expected, local: hostSolve.mock.calls.flatMap(([{ tasks }]) => tasks).length };
  }
  return { pool, step, members: tasks.length };
}

describe("the pool", () => {
  test.each([2, 3])("hands members to %i threads without changing a bit or a pivot", async (threads) => {
    slowClock();
    const { pool, step, members } = scenarios(threads);
    for (let shared = 0; shared < 3; ) {
      const { replies, expected, local } = await step();
      expect(replies).toEqual(expected);
      if (local === Math.ceil(members / threads)) shared++;
    }
    await pool.close();
  });

  test("takes back the members of a worker that dies", async () => {
    slowClock();
    const take = vi.spyOn(Thread, "take");
    const { pool, step, members } = scenarios(2);
    while ((await step()).local === members);
    take.mock.results[0].value.port.terminate();
    let last = await step();
    while (last.local < members) last = await step();
    for (const [k, { value }] of last.replies.entries()) expect(value).toBeCloseTo(last.expected[k].value, 6);
    await pool.close();
  });

  test("gives up on a worker when the solve is stopped", async () => {
    slowClock();
    const { pool, step, members } = scenarios(2);
    while ((await step()).local === members);
    // From here the worker hears nothing, as if it were in a long task.
    vi.spyOn(Thread.prototype, "send").mockImplementation(() => {});
    const { replies } = await step(new Monitor({ signal: { aborted: true } }));
    expect(replies.map(({ status }) => status)).toEqual(Array(members).fill("aborted"));
    await pool.close();
  });

  test("ends a worker that is still replaying when the solve is stopped", async () => {
    slowClock();
    const terminate = vi.spyOn(Thread.prototype, "terminate");
    const { pool, step } = scenarios(2);
    await step(new Monitor({ signal: { aborted: true } }));
    await pool.close();
    expect(terminate).toHaveBeenCalled();
  });

  test("starts its worker during a round that only samples longer ones", async () => {
    const take = vi.spyOn(Thread, "take");
    const kind = { name: "none", create: () => ({ solve: () => ({ pivots: 0 }) }) };
    const tasks = [0, 1].map((member) => ({ member, task: null }));
    slowClock();
    for (const sample of [1, 100]) {
      const pool = chooseHosts({}, 2)(kind, { shared: null, members: [null, null] }, "wasm");
      for (let round = 0; round < 12; round++) await pool.solve({ query: null, tasks, sample }, new Monitor({}));
      await pool.close();
      expect(take).toHaveBeenCalledTimes(sample === 1 ? 0 : 1);
    }
  });

  test("starts no worker for one thread, or for a job that takes no time", async () => {
    const take = vi.spyOn(Thread, "take");
    slowClock();
    await solveStochastic(supplyNetwork({ scenarios: 40 }), { threads: 1 });
    vi.spyOn(performance, "now").mockReturnValue(0);
    await solveStochastic(supplyNetwork({ scenarios: 40 }), { threads: 4 });
    expect(take).not.toHaveBeenCalled();
  });

  test("prices blocks as one thread does", async () => {
    slowClock();
    const take = vi.spyOn(Thread, "take");
    const problem = torusFlow({ side: 6, commodities: 24 });
    const job = { kind: "decompose", model: checkModel(problem.model), blocks: problem.blocks };
    const on = (threads: number) => decompose({ ...job, options: { threads } }, new Monitor({}));
    const [one, two] = [await on(1), await on(2)];
    expect(take).toHaveBeenCalledOnce();
    expect({ ...two, seconds: 0 }).toEqual({ ...one, seconds: 0 });
    expect(two.objective / solve(problem.model).objective).toBeCloseTo(1, 5);
  });
});
