// The solves whose solution files a release is recorded with: some for every status.
import type * as Dikin from "dikin";
import type { Model, NamedModel, Summary } from "dikin";

type Solve = (dikin: typeof Dikin, model: Model) => Summary | Promise<Summary>;

const plants: NamedModel = {
  sense: "max",
  offset: -12.5,
  objective: { chairsNorth: 9.1, desksNorth: 20.35, chairsSouth: 11, desksSouth: 17.2 },
  constraints: {
    timber: { terms: { chairsNorth: 2, desksNorth: 6.1, chairsSouth: 2.3, desksSouth: 6 }, max: 301 },
    hoursNorth: { terms: { chairsNorth: 3, desksNorth: 4.25 }, min: 20, max: 160 },
    hoursSouth: { terms: { chairsSouth: 4, desksSouth: 3 }, max: 140 },
  },
};
const wholePlants: NamedModel = {
  ...plants,
  variables: { desksNorth: { integer: true }, chairsSouth: { integer: true } },
};

const arrays: Model = {
  cost: [0.1, -0.7, 1e-3, 0],
  matrix: { rows: 2, cols: 4, start: [0, 2, 4, 5, 5], index: [0, 1, 0, 1, 1], value: [1, 3, 0.3, -1, 1e3] },
  rowMin: [1, 2],
  rowMax: [4, 2],
  min: [0, -1e30, 0, -1e30],
  max: [1e30, 7, 0.01, 1e30],
};

const AWKWARD = [
  "__proto__",
  "constructor",
  "steel beams",
  'a "b" \\ c',
  "größe ≤ 木🙂",
  "line\nbreak",
  "12",
  "Infinity",
  "version",
];
const awkward: NamedModel = {
  objective: Object.fromEntries(AWKWARD.map((name, k) => [name, 1 + k / 3])),
  constraints: Object.fromEntries(
    AWKWARD.map((name, k) => [name, { terms: Object.fromEntries([[name, 3]]), min: k + 1 }]),
  ),
};

/** Two knapsacks, whose search has an incumbent well before it has a proof. */
const items = Array.from({ length: 14 }, (_, k) => k);
const knapsack: Model = {
  sense: "max",
  cost: items.map((k) => 40 + ((k * 37) % 23) + k / 10),
  matrix: {
    rows: 2,
    cols: items.length,
    start: [...items, items.length].map((k) => 2 * k),
    index: items.flatMap(() => [0, 1]),
    value: items.flatMap((k) => [31 + ((k * 37) % 23), 25 + ((k * 11) % 29)]),
  },
  rowMax: [271, 251],
  max: 1,
  integer: true,
};

const clash: NamedModel = {
  objective: { x: 1 },
  constraints: { need: { terms: { x: 0.3, y: 1 }, min: 5 }, cap: { terms: { y: 1.5 }, max: 1 } },
  variables: { x: { max: 2 } },
};
const endless: NamedModel = {
  sense: "max",
  objective: { x: 1, y: 0.5 },
  constraints: { lead: { terms: { x: 1, y: -0.3 }, max: 1 } },
};
const parity: NamedModel = {
  constraints: { odd: { terms: { x: 2, y: -4 }, equal: 1 } },
  variables: { x: { integer: true, max: 9 }, y: { integer: true, max: 9 } },
};

const hugePenalty: NamedModel = {
  objective: { x0: 0.0025, x1: 0, x2: 0, x3: -0.0034000000000000002, x4: 0.0039000000000000003, x5: 1e12 },
  constraints: {
    r0: { terms: { x2: 4, x5: 1 }, min: 51 },
    r1: { terms: { x1: 5, x2: -2, x4: 1 }, min: 11 },
    r2: { terms: { x0: 8, x3: -9 }, min: 10 },
    r3: { terms: { x1: -3, x3: 7 }, min: 2 },
    r4: { terms: { x1: -8 }, min: -113 },
    r5: { terms: { x0: -2, x2: 7 }, min: 130 },
  },
  variables: { x0: { max: 1e13 }, x2: { max: 1e13 }, x3: { max: 1e13 }, x4: { max: 1e13 } },
};

const by =
  (options: Dikin.SolveOptions = {}): Solve =>
  (dikin, model) =>
    dikin.solve(model, options);
const hasPoint = ({ objective }: Dikin.Progress): boolean => Number.isFinite(objective);

export const SOLVES: Record<string, readonly [Model, Solve]> = {
  "a vertex, with ranging": [plants, by({ ranging: true })],
  "an interior optimum": [plants, by({ method: "interior", crossover: false })],
  "an optimum by blocks": [
    plants,
    (dikin, model) => dikin.solveDecomposed({ model, blocks: [["hoursNorth"], ["hoursSouth"]] }),
  ],
  "a solver's second answer": [
    plants,
    (dikin, model) => {
      const solver = dikin.createSolver(model);
      solver.solve();
      return solver.solve();
    },
  ],
  "arrays with free variables": [arrays, by()],
  "awkward names": [awkward, by()],
  "no rows": [{ objective: { x: 2 }, variables: { x: { min: -3 } } }, by()],
  "no objective": [{ constraints: plants.constraints }, by()],
  "a mixed integer optimum": [wholePlants, by()],
  "relaxed integers": [wholePlants, by({ relax: true })],
  "an integer optimum in arrays": [knapsack, by()],
  "an integer optimum within a wide gap": [knapsack, by({ gap: 0.2 })],
  "an integer search stopped at its first point": [knapsack, by({ onProgress: (progress) => !hasPoint(progress) })],
  "a proof of infeasibility": [clash, by()],
  "an interior proof of infeasibility": [clash, by({ method: "interior" })],
  "crossed bounds": [{ objective: { x: 1 }, variables: { x: { min: 2, max: 1 } } }, by()],
  "no integer point": [parity, by()],
  "a ray": [endless, by()],
  "a ray with integers": [{ ...endless, variables: { x: { integer: true } } }, by()],
  "no time": [plants, by({ timeLimit: 0 })],
  "no time for integers": [knapsack, by({ timeLimit: 0 })],
  "an interior run stopped on its way": [
    arrays,
    by({ method: "interior", onProgress: ({ newtonSteps }) => newtonSteps < 2 }),
  ],
  "an oracle's last call": [
    plants,
    (dikin, model) => dikin.generateRows({ model, separate: () => [] }, { maxCalls: 1 }),
  ],
  "an oracle's point": [
    { variables: { a: { min: 0.5 } } },
    (dikin) => dikin.findPoint({ dimension: 1, separate: ([a]) => (a < 0.5 ? [{ coefficients: [1], min: 0.5 }] : []) }),
  ],
  "numbers too far apart": [hugePenalty, by()],
};
