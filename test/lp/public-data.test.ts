import { expect, test } from "vitest";
import { readModel, solve, verify } from "../../src";
import { checkModel } from "../../src/check/model";
import { needsData, readData, references } from "../support/data";
import { disguised } from "../support/disguise";
import { seeded } from "../support/random";

/** Left to `npm run bench`, which checks them too: each takes seconds. */
const SLOW = /qap15|ken-18|pds-20/;

function expectReference(model, row, options = {}) {
  const result = solve(model, options);
  expect(result.status, row.file).toBe(row.status);
  expect(verify(model, result).problems, row.file).toEqual([]);
  if (row.status === "optimal") {
    const error = Math.abs(result.objective - Number(row.objective)) / Math.max(1, Math.abs(Number(row.objective)));
    expect(error, row.file).toBeLessThan(1e-6);
  }
  return result;
}

function forEachModel(context, folder, visit) {
  needsData(context);
  const rows = references("lp", folder).filter(({ file }) => !SLOW.test(file));
  expect(rows.length).toBeGreaterThan(10);
  for (const row of rows) visit(readModel(readData(`lp/${row.file}`)), row);
}

test.for(["netlib/", "kennington/", "infeasible/"])("%s gives the reference answers", (folder, context) => {
  forEachModel(context, folder, (model, row) => {
    const result = expectReference(model, row);
    if (row.status === "optimal") expect(result.basis, row.file).toBeDefined();
  });
});

test.for(["netlib/", "kennington/"])("%s gives the same answers shuffled and rescaled", (folder, context) => {
  forEachModel(context, folder, (model, row) => expectReference(disguised(checkModel(model).program, seeded(1)), row));
});

test("a stopped simplex returns finite values, whatever its duals say to postsolve", (context) => {
  needsData(context);
  const model = readModel(readData("wide/lp/pds-40.mps.gz"));
  const result = solve(model, { method: "simplex", onProgress: ({ pivots }) => pivots < 1200 });
  expect(result.status).toBe("aborted");
  expect(result.x.every(Number.isFinite)).toBe(true);
  expect(result.infeasibility).toBeGreaterThan(0);
});

test.for(["netlib/", "infeasible/"])("the interior point method solves %s", (folder, context) => {
  forEachModel(context, folder, (model, row) => expectReference(model, row, { method: "interior", crossover: false }));
});
