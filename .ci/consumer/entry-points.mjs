import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const text = readFileSync("plan.lp", "utf8");
const attributes = { constraints: { room: { max: 3 } }, variables: { x: { room: 1, gain: 2 } } };

for (const load of [async (name) => require(name), (name) => import(name).then((module) => module.default ?? module)]) {
  const { solve, readModel, InputError } = await load("dikin");
  assert.equal(solve(readModel(text)).objective, 6);
  assert.ok(Object.keys(await load("dikin/applications")).length > 0);

  const m = (await load("dikin/model")).createModel();
  m.maximize(m.variable("x", { max: 3 }).times(2));
  assert.equal(m.solve().objective, 6);
  assert.throws(() => m.variable("x"), InputError);

  const yalps = await load("dikin/yalps");
  assert.equal(yalps.solve({ objective: "gain", ...attributes }).result, 6);
  assert.throws(() => yalps.solve({}), InputError);
  const solver = await load("dikin/javascript-lp-solver");
  assert.equal(solver.Solve({ optimize: "gain", opType: "max", ...attributes }).result, 6);
  const highs = await (await load("dikin/highs"))();
  assert.equal(highs.solve(text).ObjectiveValue, 6);
  const { solveQP } = await load("dikin/quadprog");
  assert.equal(solveQP([0, [0, 1]], [0, 0], [0, [0, 1]], [0, 3]).solution[1], 3);
  const glpk = await (await load("dikin/glpk"))();
  const objective = { direction: glpk.GLP_MAX, vars: [{ name: "x", coef: 2 }] };
  assert.equal(glpk.solve({ objective, bounds: [{ name: "x", type: glpk.GLP_UP, ub: 3 }] }).result.z, 6);
  const forPages = await (await load("dikin/glpk/web"))();
  assert.equal(await forPages.write({ objective }).then((written) => written), glpk.write({ objective }));
}
console.log("every entry point works by require and by import");
