import { readModel, solve } from "dikin";
import loadOurs from "dikin/glpk";
import loadForNode from "dikin/glpk/node";
import loadForPages from "dikin/glpk/web";
import loadTheirs from "glpk.js/node";
import { expect, test, vi } from "vitest";
import { seeded as randomFrom } from "../support/random";
import { catchWarnings, loosely, SLOPPY_MODELS, someOf, withSpares } from "./sloppy";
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

const warnings = catchWarnings();

function sloppy(seed: number, lp: ReturnType<typeof toGlpk>) {
  const random = randomFrom(seed);
  const terms = (vars) => vars.map(({ name, coef }) => withSpares(random, { name, coef: loosely(random, coef) }));
  const unused = () => random.pick([undefined, null, 0, "none", Infinity]);
  const limits = ({ type, lb, ub, ...rest }) =>
    withSpares(random, {
      ...rest,
      type: random.pick([type, String(type)]),
      lb: type === GLP_FR || type === GLP_UP ? unused() : loosely(random, lb),
      ub: type === GLP_DB || type === GLP_UP ? loosely(random, ub) : unused(),
    });
  const subjectTo = lp.subjectTo.map((row) =>
    withSpares(random, { ...row, vars: terms(row.vars), bnds: limits(row.bnds) }),
  );
  if (random.chance(0.2)) subjectTo.length++;
  const model = withSpares(random, {
    name: random.pick(["seeded", undefined, null]),
    objective: withSpares(random, {
      direction: random.pick([Number, String])(lp.objective.direction),
      vars: terms(lp.objective.vars),
    }),
    subjectTo,
    bounds: lp.bounds.map(limits),
    generals:
      lp.generals.length > 0 ? random.pick([lp.generals, new Set(lp.generals)]) : random.pick([null, undefined, []]),
    binaries: random.pick([null, undefined, []]),
    options: random.pick([null, undefined, {}]),
  });
  const options = { mipgap: [0, "0", null, -1], tmlim: [60, "60", -1, undefined], cb: [null, {}] };
  return { model, options: withSpares(random, someOf(random, options)) };
}

test.for([
  ["seeded", MODELS],
  ["sloppy", SLOPPY_MODELS],
] as const)("%s models get the same answers as from glpk.js", ([kind, models]) => {
  const judge = comparison((status) => ({ optimal: GLP_OPT, infeasible: GLP_NOFEAS, unbounded: GLP_UNBND })[status]);
  for (let seed = 0; seed < models; seed++) {
    const seeded = seededModel(seed, (_, min, max) => [min, max]);
    const presol = seed % 3 < 2;
    const { model, options } =
      kind === "sloppy" ? sloppy(seed, toGlpk(seeded)) : { model: toGlpk(seeded), options: {} };
    const [a, b] = [ours, theirs].map((glpk) => {
      const answer = glpk.solve(model, { ...options, msglev: glpk.GLP_MSG_OFF, presol, rows: seed % 2 === 0 });
      const { status, z, vars } = answer.result;
      const optimum = status === GLP_OPT ? { objective: z, x: Object.values(vars) } : undefined;
      return { status, optimum, shape: shapeOf(answer) };
    });
    judge.add(seeded, a, b);
  }
  judge.finish(models);
  expect(warnings()).toEqual([]);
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

test("calls work with or without await, and take JSON text", async () => {
  expect([
    loadOurs().solve(LP).result.z,
    await ours.solve(JSON.stringify(LP) as never).then(({ result }) => result.z),
  ]).toEqual([7.5, 7.5]);
  const text = loadForNode().write(LP);
  expect(loadOurs().write(LP)).toBe(text);
  expect(ours.write(LP)).toBe(text);
  const forPages = await loadForPages();
  expect(await forPages.write(LP).then((given) => given)).toBe(text);
  expect((await forPages.solve(LP)).result.z).toBe(7.5);
  await expect(forPages.write({ ...LP, subjectTo: 1 as never })).rejects.toThrow("subjectTo");
  expect(solve(readModel(text)).objective).toBe(7.5);
});

/** Needs a pivot for each variable. */
function wide(size: number) {
  const names = Array.from({ length: size }, (_, j) => `x${j}`);
  const pair = (j: number) => [names[j], names[(j + 1) % size]].map((name, k) => ({ name, coef: 2 - k }));
  return {
    name: "wide",
    objective: { direction: theirs.GLP_MAX, name: "sum", vars: names.map((name) => ({ name, coef: 1 })) },
    subjectTo: names.map((name, j) => ({ name, vars: pair(j), bnds: bounds(-Infinity, 3) })),
  };
}

test("cb follows the search, and its last call has the answer", () => {
  const calls = [];
  const answer = ours.solve(wide(60), { cb: { each: 5, call: (now) => calls.push(now) } });
  expect(answer.result.z).toBeCloseTo(theirs.solve(wide(60)).result.z, 9);
  expect(calls.length).toBeGreaterThanOrEqual(4);
  expect([calls.at(-1), calls.at(-1).result]).toEqual([answer.result, answer.result]);
  for (const { status } of calls.slice(0, -1)) expect([theirs.GLP_FEAS, theirs.GLP_INFEAS]).toContain(status);
  expect(new Set(calls.map(({ vars }) => JSON.stringify(vars))).size).toBeGreaterThanOrEqual(calls.length - 1);
});

test("on a page, a long solve waits to see whether it is awaited or read", async ({ onTestFinished }) => {
  const spies = [vi.spyOn(process, "getBuiltinModule").mockReturnValueOnce(undefined), vi.spyOn(performance, "now")];
  let now = performance.now();
  spies[1].mockImplementation(() => (now += 100));
  vi.stubGlobal("Worker", class {});
  onTestFinished(() => void [vi.unstubAllGlobals(), ...spies.map((spy) => spy.mockRestore())]);
  const awaited = ours.solve(wide(60));
  spies[0].mockReturnValueOnce(undefined);
  const read = ours.solve(wide(60));
  for (const answer of [awaited, read]) expect(Object.getOwnPropertyDescriptor(answer, "result")).toHaveProperty("get");
  expect((await awaited).result).toEqual(read.result);
  expect(read.result.z).toBeCloseTo(60, 9);
});

test("a row's limit that is left out is none", () => {
  const lp = { ...LP, subjectTo: [{ ...LP.subjectTo[0], bnds: { type: GLP_DB, ub: 5 } }] } as never;
  expect(ours.solve(lp).result).toEqual(theirs.solve(lp).result);
});

test("a near miss gets a warning, and a limit that is missing is refused by name", () => {
  expect(ours.solve({ ...LP, integers: ["x"] } as never).result.z).toBe(7.5);
  expect(warnings()).toEqual(['dikin/glpk: the key "integers" of the model is ignored. Did you mean "generals"?']);
  expect(() => ours.solve({ ...LP, bounds: [{ name: "x", type: GLP_LO }] })).toThrow(/bounds\[0\]\.lb/);
});
