import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { everyday } from "../../bench/generators/everyday";
import { solve } from "../../src";
import { checkModel } from "../../src/check/model";
import { SecondTree } from "../../src/integer/search/second-tree/second";
import { Sharing } from "../../src/integer/search/second-tree/sharing";
import type { IntegerSettings } from "../../src/integer/settings";
import { solveInteger } from "../../src/integer/solve";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { loadProgram } from "../../src/parallel/program";
import { Thread } from "../../src/parallel/thread";
import { solveProgramWithHighs } from "../support/highs";

/** Without these, the trees must find the optimum themselves, and are large enough to share. */
const off = [
  "local search",
  "rounding",
  "diving",
  "neighbourhoods",
  "regions",
  "conflict-driven search",
  "restarts",
  "orbital fixing",
];
const parameters = { off, rootRounds: 0, secondTreeWork: 0 };

function search(program: Program, threads: number, settings: Partial<IntegerSettings> = {}) {
  const bounds: number[] = [];
  const monitor = new Monitor({ statistics: true, onProgress: ({ bound }) => bounds.push(bound) });
  const all = { tolerance: 1e-8, gap: 0, allowsSecondTree: true, parameters, ...settings };
  const answer = withWorkspace(undefined, (workspace) => solveInteger(program, workspace, monitor, all), threads);
  const { nodes, pivots } = monitor;
  const isShared = (monitor.ledger?.phases["second tree"]?.successes ?? 0) > 0;
  return { outcome: { ...answer, nodes, pivots }, isShared, highestBound: Math.max(answer.bound, ...bounds) };
}

const programOf = (family: string, ...size: number[]) => checkModel(everyday(family, 2, ...size)).program;
const MODELS: [family: string, ...size: number[]][] = [
  ["job shop", 5, 4],
  ["routing", 6],
  ["lot sizing", 3, 8],
  ["assignment", 6, 40],
  ["colouring", 24, 9],
];
const lots = programOf("lot sizing", 3, 8);

beforeAll(loadProgram);
afterEach(() => vi.restoreAllMocks());

test.for(MODELS)("%s: two trees find the optimum of HiGHS, in the same steps on one thread and on two", (model) => {
  const program = programOf(...model);
  const { objective } = solveProgramWithHighs(program);
  const steps = vi.spyOn(SecondTree.prototype, "step");
  const alone = search(program, 1);
  expect(alone.isShared).toBe(true);
  expect(alone.outcome).toMatchObject({ status: "optimal", objective: expect.closeTo(objective, 3) });
  expect(alone.highestBound).toBeLessThan(objective + 1e-3);

  steps.mockClear();
  expect(search(program, 2).outcome).toEqual(alone.outcome);
  const free = search(program, 2, { deterministic: false });
  expect(free.outcome).toMatchObject({ status: "optimal", objective: expect.closeTo(objective, 3) });
  expect(free.highestBound).toBeLessThan(objective + 1e-3);
  expect(steps).not.toHaveBeenCalled();
});

test("a worker that does not start changes nothing", () => {
  const { outcome } = search(lots, 1);
  const take = vi.spyOn(Thread.prototype, "isAlive", "get").mockReturnValue(false);
  vi.spyOn(Thread.prototype, "send").mockImplementation(() => {});
  expect(search(lots, 2).outcome).toEqual(outcome);
  expect(search(lots, 2, { deterministic: false }).outcome).toMatchObject({
    status: "optimal",
    objective: expect.closeTo(outcome.objective, 6),
  });
  expect(take).toHaveBeenCalled();
});

test("a second tree that prunes by a point which fails the model is not believed", () => {
  const { objective } = solveProgramWithHighs(lots);
  const { write } = Sharing.prototype;
  const step = vi.spyOn(SecondTree.prototype, "step");
  vi.spyOn(Sharing.prototype, "write").mockImplementation(function (returned) {
    const isSecond = returned !== undefined;
    if (isSecond) Object.assign(this.problem.state, { objective: objective / 2, x: lots.min });
    return write.call(this, returned);
  });
  expect(search(lots, 1).outcome).toMatchObject({ status: "optimal", objective: expect.closeTo(objective, 3) });
  expect(step).toHaveBeenCalled();
});

test("a limit on nodes holds exactly", () => {
  expect(search(lots, 2, { maxNodes: 40 }).outcome).toMatchObject({ status: "iteration-limit", nodes: 40 });
});

test("`deterministic` is an option of solve", () => {
  const model = everyday("lot sizing", 2, 2, 4);
  expect(solve(model, { deterministic: false }).objective).toBeCloseTo(solve(model).objective);
  expect(() => solve(model, { deterministic: "no" })).toThrow(/options.deterministic/);
});
