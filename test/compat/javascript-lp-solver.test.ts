import ours from "dikin/javascript-lp-solver";
import theirs from "javascript-lp-solver";
import { expect, test } from "vitest";
import { asAttributes, comparison, MODELS, seededModel } from "./support";

const flags = (names: string[]) => Object.fromEntries(names.map((name) => [name, 1]));

test("seeded models get the same answers as from javascript-lp-solver", () => {
  const judge = comparison((status) => status);
  for (let seed = 0; seed < MODELS; seed++) {
    const seeded = seededModel(seed, (random, min, max) => (random.chance(0.3) ? [min, max] : [0, Math.max(max, 1)]));
    const { sense, columnNames, min } = seeded.model;
    const { integers, ...attributes } = asAttributes(seeded);
    const model = {
      ...attributes,
      optimize: "value",
      opType: sense === "max" ? sense : undefined,
      ints: flags(integers),
      unrestricted: flags(columnNames.filter((_, j) => min[j] < 0)),
    };
    const [a, b] = [ours, theirs].map((solver) => {
      const solution = solver.Solve(structuredClone(model));
      const status = !solution.feasible ? "infeasible" : solution.bounded ? "optimal" : "unbounded";
      // The original lists the values at which it gave up, too.
      const shape = Object.keys(solution).filter((key) => !columnNames.includes(key));
      if (status !== "optimal")
        return { status, shape: [shape.slice(0, 3), status === "unbounded" && solution.result] };
      return {
        status,
        optimum: { objective: solution.result, x: columnNames.map((name) => solution[name] ?? 0) },
        shape,
      };
    });
    judge.add(seeded, a, b);
  }
  judge.finish();
});

const MODEL = {
  optimize: "profit",
  opType: "max",
  constraints: { wood: { max: 10 }, some: { min: 1 } },
  variables: { x: { profit: 2, wood: 3, some: 1 }, y: { profit: 1, wood: 7 }, z: { profit: -1 } },
} as const;

test.for([
  {},
  { ints: { x: true, y: 0 } },
  { binaries: { x: 1 }, options: { tolerance: 0, timeout: 60_000, presolve: true } },
  { optimize: "x" },
  { constraints: { wood: { equal: "9", max: 3 } } },
])("%j gives an equal result", (change) => {
  const model = { ...MODEL, ...change } as never;
  expect(ours.Solve(model)).toEqual(theirs.Solve(model));
  expect(ours.Solve(model, 1e-3)).toEqual(theirs.Solve(model, 1e-3));
  expect(theirs.Solve(model, undefined, true)).toMatchObject(ours.Solve(model, undefined, true));
});

test("ReformatLP translates both ways", () => {
  const lines = [
    "max: 1200 table 1600 dresser",
    "30 table 20 dresser <= 300",
    "5 table + 10 dresser <= 110",
    "int table",
  ];
  expect(ours.ReformatLP(lines)).toEqual(theirs.ReformatLP(lines));
  expect(ours.ReformatLP(MODEL)).toBe(theirs.ReformatLP(MODEL));
  const model = { ...MODEL, ints: { x: 1 } };
  expect(ours.Solve(ours.ReformatLP(ours.ReformatLP(model)))).toEqual(ours.Solve(model));
  expect(() => ours.ReformatLP("max: x\nx + 3 <= y")).toThrow(/cannot read the line "x \+ 3 <= y"/);
});

test.for([
  [{ constraints: { wood: { max: 1, weight: 2 } } }, /soft constraints: constraints\.wood/],
  [{ optimize: { profit: "max", wood: "min" } }, /several objectives/],
  [{ external: { solver: "lpsolve" } }, /"external"/],
  [{ integers: { x: 1 } }, /Did you mean "ints"|unknown key "integers"/],
  [{ opType: "maximize" }, /opType must be "min" or "max"/],
] as const)("%j is refused by name", ([change, message]) => {
  expect(() => ours.Solve({ ...MODEL, ...change } as never)).toThrow(message);
});
