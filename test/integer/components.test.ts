import { expect, test } from "vitest";
import { everyday } from "../../bench/generators/everyday";
import { checkModel } from "../../src/check/model";
import type { IntegerSettings } from "../../src/integer/settings";
import { solveInteger } from "../../src/integer/solve";
import { withWorkspace } from "../../src/kernel/workspace";
import { Monitor } from "../../src/monitor/monitor";
import { objectiveOf, primalViolation } from "../../src/proof/measure";
import { solveProgramWithHighs } from "../support/highs";

const { program } = checkModel(everyday("assignment", 1, 5, 30));
const optimum = solveProgramWithHighs(program).objective;

function search(settings: Partial<IntegerSettings>, searched = program) {
  const monitor = new Monitor({ statistics: true });
  const answer = withWorkspace(undefined, (workspace) =>
    solveInteger(searched, workspace, monitor, { tolerance: 1e-8, ...settings }),
  );
  return { ...answer, nodes: monitor.nodes, statistics: monitor.ledger?.phases ?? {} };
}

test("a component that is switched off does not run, and the optimum stays", () => {
  const components = Object.entries(search({}).statistics).filter(([, { effort }]) => effort !== undefined);
  expect(components.length).toBeGreaterThan(6);
  for (const [name] of components) {
    const { status, objective, statistics } = search({ parameters: { off: [name] } });
    expect({ name, status, ran: name in statistics }).toEqual({ name, status: "optimal", ran: false });
    expect(objective).toBeCloseTo(optimum);
  }
});

test("each better solution is shown, in the program's own variables", () => {
  const values: number[] = [];
  search({
    onSolution(x) {
      expect(primalViolation(program, x).error).toBe(0);
      values.push(objectiveOf(program, x));
    },
  });
  expect(values).toEqual([...new Set(values)].sort((a, b) => b - a));
  expect(values.at(-1)).toBeCloseTo(optimum);
});

test("the search stops at a target, and at a number of nodes, with a true bound", () => {
  const early = search({ target: 2 * optimum });
  expect(early.status).toBe("feasible");
  expect(early.objective).toBeLessThanOrEqual(2 * optimum);
  const short = search({ maxNodes: 1, parameters: { rootRounds: 0 } });
  expect(short).toMatchObject({ status: "iteration-limit", nodes: 1 });
  for (const { bound } of [early, short]) expect(bound).toBeLessThanOrEqual(optimum);
});

test.for([4, 100])("a job shop whose times are in units of 1/%i is searched in whole units", (units) => {
  const whole = checkModel(everyday("job shop", 3, 5, 4)).program;
  const { matrix, integer, rowMin } = whole;
  const value = matrix.value.slice();
  for (let j = 0; j < matrix.cols; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) if (integer?.[j]) value[p] /= units;
  }
  const program = { ...whole, matrix: { ...matrix, value }, rowMin: rowMin.map((min) => min / units) };
  const { status, objective, x, statistics } = search({ gap: 0 }, program);
  expect(status).toBe("optimal");
  expect(objective).toBeCloseTo(solveProgramWithHighs(whole).objective / units, 6);
  expect(primalViolation(program, x).error).toBeLessThan(1e-9);
  expect([statistics["whole units"].successes, statistics["implied integers"].successes]).not.toContain(0);
});

const SMALL: [family: string, ...size: number[]][] = [
  ["job shop", 5, 4],
  ["colouring", 14, 6],
  ["bin packing", 9],
  ["routing", 6],
  ["roster", 6, 5],
  ["lot sizing", 3, 5],
];
/** Without its heuristics the search must find the optimum itself, so a step that cuts it off shows. */
const HEURISTICS = [
  "local search",
  "rounding",
  "rounding to bounds",
  "diving",
  "neighbourhoods",
  "regions",
  "feasibility pump",
];
const SWITCHES = [[], HEURISTICS, [...HEURISTICS, "conflict-driven search", "orbital fixing"]];

test.for(SMALL)("%s: the optimum is that of HiGHS, with and without heuristics", ([family, ...size]) => {
  for (let seed = 1; seed <= 2; seed++) {
    const { program } = checkModel(everyday(family, seed, ...size));
    const truth = solveProgramWithHighs(program);
    for (const off of SWITCHES) {
      const { status, objective } = search({ gap: 0, parameters: { off } }, program);
      expect({ seed, off, status, objective }).toEqual({
        seed,
        off,
        status: truth.status,
        objective: expect.closeTo(truth.objective, 3),
      });
    }
  }
});
