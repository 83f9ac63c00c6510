import { expect, test } from "vitest";
import { highs } from "../../bench/peers/highs";
import { readModel, solve, verify, writeModel } from "../../src";
import { checkModel } from "../../src/check/model";
import { denseOf } from "../../src/model/squares";
import { hasQuadraticData, readData, references } from "../support/data";
import { seeded } from "../support/random";
import { objectiveAt, randomProgram, toModel } from "./models";

const hessianIn = (text: string) => {
  const { hessian } = checkModel(readModel(text)).program;
  return hessian && [...denseOf(hessian)];
};
const MPS = "NAME\nROWS\n N obj\nCOLUMNS\n x obj 1\n y obj 1\n";

test.each([
  `${MPS}QUADOBJ\n x x 2\n x y 1\n y y 6\nENDATA`,
  `${MPS}QUADOBJ\n y x 1 y 6\n x x 2\nENDATA`,
  `${MPS}QMATRIX\n x x 2\n x y 1\n y x 1\n y y 6\nENDATA`,
  `${MPS}QSECTION obj\n x x 2\n x y 1\n y y 6\nENDATA`,
  `${MPS}ENDATA\nNAME\nQMATRIX\n x x 2\n x y 1\n y x 1\n y y 6\nENDATA`,
  "Minimize\n x + y + [ 2 x ^ 2 + 2 x * y + 6 y ^ 2 ] / 2\nEnd",
  "Minimize\n obj: [2x^2+x*y+y*x+6 y*y]/2 + x\nEnd",
  "Minimize\n x - [ -2 x ^2\n - 6 y ^ 2 ]\n / 2 + [ 2 x * y ] / 2 + 3\nEnd",
  "Minimize\n [ 2 x[1]^2 + 6 a/b ^ 2 + 2 a/b * x[1]]/2\nEnd",
])("%j is x² + xy + 3y²", (text) => {
  expect(hessianIn(text)).toEqual([2, 1, 1, 6]);
});

test.each([
  ["[ x ^ 2 ]\nSubject To", /expected "\/ 2"/],
  ["[ x ^ 2 ] / 4", /expected "\/ 2"/],
  ["[ x ^ 3 ] / 2", /the power 2/],
  ["[ x + y ^ 2 ] / 2", /expected "\^ 2"/],
  ["[ x * y * z ] / 2", /expected "\+", "-" or "]"/],
  ["x ^ 2", /belong in brackets/],
])("the objective %j is refused", (objective, reason) => {
  expect(() => readModel(`Minimize\n ${objective}\nEnd`)).toThrow(reason);
});

test("written files give the same model back, and mean the same to highs", () => {
  for (let seed = 0; seed < 40; seed++) {
    const box = { min: [-1, -1, -1, -1], max: [2, 2, 2, 2] };
    const program = { ...randomProgram(seeded(seed), 4, 0), ...box };
    const scale = seed % 2 ? -0.1 : 0.1;
    const model = toModel(program, scale);
    for (const format of ["mps", "lp"] as const) {
      const { hessian } = checkModel(model).program;
      expect(hessianIn(writeModel(model, format))).toEqual(hessian && [...denseOf(hessian)]);
    }
    const peer = highs.solve(writeModel(model, "lp"), { output_flag: false, time_limit: 1 });
    // It can stop short of the optimum when H is singular, so its value is compared at its own point.
    const x = Object.values(peer.Columns).map(({ Primal }) => Primal);
    expect(peer.ObjectiveValue).toBeCloseTo(scale * objectiveAt(program, x), 9);
    expect(solve(model).objective / scale).toBeLessThanOrEqual(objectiveAt(program, x) + 1e-9);
  }
});

/** Their published optimum is 6.5e-6 above a point that passes `verify`. */
const DISPUTED = /HUES/;

test("the public quadratic programs reach their published optima", (context) => {
  context.skip(!hasQuadraticData, "needs the public data: set DIKIN_DATA to its folder");
  const small = references("wide", "qp/").filter(({ nonzeros }) => Number(nonzeros) <= 20_000);
  expect(small.length).toBeGreaterThan(0);
  for (const { file, objective } of small) {
    const model = readModel(readData(`wide/${file}`));
    const result = solve(model, { timeLimit: 30 });
    expect([file, result.status, verify(model, result).problems]).toEqual([file, "optimal", []]);
    const error = Math.abs(result.objective - Number(objective)) / Math.max(1, Math.abs(Number(objective)));
    expect(error, file).toBeLessThan(DISPUTED.test(file) ? 1e-5 : 1e-6);
  }
}, 120_000);
