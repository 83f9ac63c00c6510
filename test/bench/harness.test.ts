import { expect, test } from "vitest";
import { checkRun, verdicts } from "../../bench/harness/judge";
import { performanceProfile } from "../../bench/harness/profile";
import { SOLVERS } from "../../bench/harness/solvers";
import { shiftedGeometricMean, summarize } from "../../bench/harness/summary";
import { checkModel } from "../../src/check/model";
import { matrixOf } from "../support/models";

// Every kind of bound and row.
const { program } = checkModel({
  cost: [1, 2, -1, 1],
  offset: 5,
  matrix: matrixOf([
    [1, 1, 0, 0],
    [2, 0, 1, 1],
    [0, 1, 0, 1],
  ]),
  rowMin: [2, 8, -3.5],
  rowMax: [Infinity, 8, 9],
  min: [1, -1, -Infinity, -Infinity],
  max: [Infinity, 6, 4, Infinity],
});
const OPTIMUM = [3.25, -1, 4, -2.5];

// A native peer is a program on PATH, and the release another checkout. Only a benchmark run can count on those.
const PACKAGED = Object.keys(SOLVERS).filter((name) => !/^(native|release)/.test(name));

test.for(PACKAGED)("%s is handed the same model as the others", async (name) => {
  const solver = await SOLVERS[name]();
  const cases = [
    [program, -0.25],
    [{ ...program, integer: Uint8Array.of(1, 0, 1, 0) }, 0],
  ];
  for (const [model, optimum] of cases) {
    const attempt = solver(model, { timeLimit: 100 });
    attempt.solve();
    expect(verdicts(model, [checkRun(model, { ...attempt.claim(), seconds: 1 }, 100)], optimum)).toEqual([1]);
  }
});

test("only a right answer within the limit keeps its time", () => {
  const runs = [
    { status: "optimal", x: OPTIMUM, seconds: 1 },
    { status: "optimal", x: [3, -1, 4, -2], seconds: 1 },
    { status: "optimal", x: [1, -1, 4, -2.5], seconds: 1 },
    { status: "optimal", x: OPTIMUM, seconds: 1, proven: false },
    { status: "infeasible", seconds: 1 },
    { status: "optimal", x: OPTIMUM, seconds: 3 },
    { status: "crashed", seconds: 2 },
  ].map((run) => checkRun(program, run, 2));
  expect(verdicts(program, runs, undefined)).toEqual([1, "wrong", "wrong", "wrong", "wrong", "time-limit", "crashed"]);
});

test("the summary counts a failure as the limit and lists the losses", () => {
  const [, losses, means] = summarize({
    title: "set",
    models: ["a", "b", "c"],
    solvers: ["dikin", "highs"],
    verdicts: [
      [1, 2],
      [4, 2],
      ["wrong", 2],
    ],
    timeLimit: 10,
  });
  expect(losses.rows.map(([model]) => model)).toEqual(["c", "b"]);
  expect(means.rows[0].slice(0, 5)).toEqual(["dikin", 2, 1, 1, 1000 * shiftedGeometricMean([1, 4, 10])]);
  expect(shiftedGeometricMean([0, 0.03])).toBeCloseTo(0.01, 12);
});

test("a folder's name stays text in the profile", () => {
  expect(performanceProfile("<script>", ["dikin"], [[1]])).not.toContain("<script");
});
