import { writeModel } from "dikin";
import loadHighs from "dikin/highs";
import { expect, test } from "vitest";
import { highs as theirs } from "../../bench/peers/highs";
import { comparison, MODELS, seededModel, shapeOf } from "./support";

const ours = await loadHighs({ locateFile: (file) => file });

test("seeded models get the same answers as from highs", () => {
  const judge = comparison((status) => status[0].toUpperCase() + status.slice(1));
  for (let seed = 0; seed < MODELS; seed++) {
    const seeded = seededModel(seed, (_, min, max) => [min, max]);
    const { rowMin, rowMax } = seeded.model;
    // HiGHS reads no ranges in the LP format.
    for (const [i, min] of rowMin.entries()) if (min > -Infinity && min < rowMax[i]) rowMax[i] = Infinity;
    const text = writeModel(seeded.model, "lp");
    const [a, b] = [ours, theirs].map((highs) => {
      const solution = highs.solve(text, { output_flag: false });
      const { Status, ObjectiveValue, Columns } = solution;
      const x = Object.values(Columns).map((column) => column.Primal);
      const optimum = Status === "Optimal" ? { objective: ObjectiveValue, x } : undefined;
      return { status: Status, optimum, shape: shapeOf(solution) };
    });
    judge.add(seeded, a, b);
  }
  judge.finish();
});

const TEXT = "Maximize\n 3 x + y + 1\nSubject To\n cap: 2 x + 4 y <= 5\n x + y >= 1\nBounds\n y <= 4\n";

test.for([
  [`${TEXT}End`, {}],
  [`${TEXT}End`, { solver: "ipm", time_limit: 60, presolve: "off", primal_feasibility_tolerance: 1e-9 }],
  [`${TEXT}General\n x\nEnd`, { mip_rel_gap: 0, mip_abs_gap: 0 }],
  [`${TEXT}General\n x\nEnd`, { solve_relaxation: true }],
  [`${TEXT} x <= 0\n y <= 0\nEnd`, {}],
  ["Minimize\nEnd", {}],
] as const)("%j gives an equal result", ([text, options]) => {
  const tidy = (solution: unknown) =>
    JSON.parse(JSON.stringify(solution, (_, v) => v?.toFixed?.(7).replace(/^-(?=0\.0+$)/, "") ?? v));
  expect(tidy(ours.solve(text, options))).toEqual(tidy(theirs.solve(text, options)));
});

test("what would change the answer is refused by name", () => {
  for (const name of ["objective_bound", "mip_max_nodes", "write_solution_to_file", "no_such_option"]) {
    expect(() => ours.solve(`${TEXT}End`, { [name]: 1 })).toThrow(`Unable to set option '${name}'`);
  }
  expect(() => ours.solve("Minimize\n x\nSubject To\n [ x ^ 2 ] <= 2\nEnd")).toThrow(/line 4: quadratic constraints/);
});

test.each([
  "Minimize\n - 4 x - y + [ 2 x ^ 2 + 2 x * y + 3 y ^ 2 ] / 2",
  "Maximize\n 4 x + 9 y + [ - x^2 + x * y - 2 y^2 ]/2",
])("a quadratic objective gets the same point and duals as from highs: %j", (objective) => {
  const [a, b] = [ours, theirs].map((highs) => {
    const solution = highs.solve(`${objective}\nSubject To\n room: x + y <= 1.5\nEnd`, { output_flag: false });
    expect(solution.Status).toBe("Optimal");
    const parts = [...Object.values(solution.Columns), ...solution.Rows];
    return [solution.ObjectiveValue, ...parts.flatMap(({ Primal, Dual }) => [Primal, Dual])];
  });
  expect(a).toEqual(b.map((value) => expect.closeTo(value, 5)));
});
