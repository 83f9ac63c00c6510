import { readModel, solve } from "dikin";
import loadOurs from "dikin/glpk";
import loadTheirs from "glpk.js/node";
import { expect, test } from "vitest";
import { comparison, MODELS, type Seeded, seededModel, shapeOf } from "./support";

const ours = await loadOurs();
const theirs = await loadTheirs();
const { GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX, GLP_OPT, GLP_NOFEAS, GLP_UNBND } = theirs;

function bounds(lb: number, ub: number) {
  const type = lb === ub ? GLP_FX : [GLP_FR, GLP_LO, GLP_UP, GLP_DB][+(lb > -Infinity) + 2 * +(ub < Infinity)];
  return { type, lb: lb > -Infinity ? lb : 0, ub: ub < Infinity ? ub : 0 };
}

function toGlpk({ model, rows }: Seeded) {
  const { sense, cost, min, max, integer, columnNames } = model;
  const direction = sense === "max" ? theirs.GLP_MAX : theirs.GLP_MIN;
  return {
    name: "seeded",
    objective: { direction, name: "value", vars: columnNames.map((name, j) => ({ name, coef: cost[j] })) },
    subjectTo: rows.map((row) => ({
      name: row.name,
      vars: row.terms.map(([name, coef]) => ({ name, coef })),
      bnds: bounds(row.min, row.max),
    })),
    bounds: columnNames.map((name, j) => ({ name, ...bounds(min[j], max[j]) })),
    generals: columnNames.filter((_, j) => integer[j]),
  };
}

test("seeded models get the same answers as from glpk.js", () => {
  const judge = comparison((status) => ({ optimal: GLP_OPT, infeasible: GLP_NOFEAS, unbounded: GLP_UNBND })[status]);
  for (let seed = 0; seed < MODELS; seed++) {
    const seeded = seededModel(seed, (_, min, max) => [min, max]);
    const presol = seed % 3 < 2;
    const [a, b] = [ours, theirs].map((glpk) => {
      const answer = glpk.solve(toGlpk(seeded), { msglev: glpk.GLP_MSG_OFF, presol, rows: seed % 2 === 0 });
      const { status, z, vars } = answer.result;
      const optimum = status === GLP_OPT ? { objective: z, x: Object.values(vars) } : undefined;
      return { status, optimum, shape: shapeOf(answer) };
    });
    judge.add(seeded, a, b);
  }
  judge.finish();
});

const LP = {
  name: "plan",
  objective: {
    direction: theirs.GLP_MAX,
    name: "value",
    vars: [
      { name: "x", coef: 3 },
      { name: "y", coef: 1 },
    ],
  },
  subjectTo: [
    {
      name: "cap",
      vars: [
        { name: "x", coef: 2 },
        { name: "y", coef: 4 },
      ],
      bnds: bounds(-Infinity, 5),
    },
  ],
  options: { rows: true },
};

test("constants, duals, row values and binaries are the same", () => {
  const constants = (glpk: object) => Object.entries(glpk).filter(([, value]) => typeof value !== "function");
  expect(constants(ours)).toEqual(constants(theirs));
  for (const lp of [LP, { ...LP, binaries: ["x"], bounds: [{ name: "x", ...bounds(2, 3) }] }]) {
    for (const options of [0, undefined, { rows: false }])
      expect(ours.solve(lp, options).result).toEqual(theirs.solve(lp, options).result);
  }
});

test("calls work with or without await", async () => {
  const seen: number[] = [];
  const { result } = loadOurs().solve(LP, { cb: { each: 1, call: ({ z }) => seen.push(z) } });
  expect([result.z, seen, await ours.solve(LP).then((answer) => answer.result.z)]).toEqual([7.5, [7.5], 7.5]);
  expect(solve(readModel(await ours.write(LP))).objective).toBe(7.5);
});

test("a mistake is refused by name", () => {
  expect(() => ours.solve({ ...LP, integers: ["x"] } as never)).toThrow(/unknown key "integers"/);
  expect(() => ours.solve({ ...LP, bounds: [{ name: "x", type: GLP_LO }] })).toThrow(/bounds\[0\]\.lb/);
});
