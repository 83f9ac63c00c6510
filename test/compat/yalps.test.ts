import * as ours from "dikin/yalps";
import { expect, test } from "vitest";
import * as theirs from "yalps";
import { asAttributes, comparison, MODELS, seededModel, shapeOf } from "./support";

test("seeded models get the same answers as from YALPS", () => {
  const judge = comparison((status) => status);
  for (let seed = 0; seed < MODELS; seed++) {
    const seeded = seededModel(seed, (_, min, max) => [Math.max(min, 0), Math.max(max, 1)]);
    const direction = seeded.model.sense === "min" ? "minimize" : undefined;
    const model = { ...asAttributes(seeded), objective: "value", direction } as const;
    const [a, b] = [ours, theirs].map(({ solve }) => {
      const solution = solve(model, { includeZeroVariables: true });
      const { status, result, variables } = solution;
      if (status !== "optimal")
        return { status, shape: [Object.keys(solution), result, variables.filter(([, v]) => v < Infinity)] };
      return {
        status,
        optimum: { objective: result, x: variables.map(([, value]) => value) },
        shape: shapeOf(solution),
      };
    });
    judge.add(seeded, a, b);
  }
  judge.finish();
});

test("it has the same exports, helpers and defaults", () => {
  expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
  const helpers = (y) => [y.defaultOptions, y.lessEq(1), y.greaterEq(2), y.equalTo(3), y.inRange(4, 5)];
  expect(helpers(ours)).toEqual(helpers(theirs));
});

test("iterables, repeated keys, binaries and rounding behave alike", () => {
  const key = { any: "object" };
  const model = {
    objective: 0,
    constraints: [
      [1, { max: 10 }],
      [1, { max: 4 }],
      [0, { max: 100 }],
      [2, { equal: 1, max: 0 }],
    ] as const,
    variables: new Map<unknown, Iterable<[number, number]>>([
      [
        key,
        [
          [0, 1],
          [1, 9],
          [1, 3],
        ],
      ],
      ["flag", new Map([[0, 5]])],
      ["unused", [[0, -1]]],
      ["one", [[2, 1]]],
    ]),
    binaries: new Set(["flag"]),
  };
  for (const options of [undefined, { precision: 1e-3 }]) {
    expect(ours.solve(model, options)).toEqual(theirs.solve(model, options));
  }
});

test("a timeout and an unknown key are told apart from an answer", () => {
  const model = { objective: "p", constraints: { w: { max: 7 } }, variables: { a: { p: 3, w: 2 }, b: { p: 4, w: 3 } } };
  expect(ours.solve({ ...model, integers: true }, { timeout: 0 }).status).toBe("timedout");
  expect(() => ours.solve({ ...model, unrestricted: ["a"] } as never)).toThrow(/unknown key "unrestricted"/);
  expect(() => ours.solve({ ...model, variables: { a: { w: Number.NaN } } })).toThrow(/variables\.a\.w/);
});
