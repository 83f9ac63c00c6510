// What a small model costs, and what a basis saves.
import { Bench } from "tinybench";
import { solve as solveWithYalps } from "yalps";
// The built package: tsx names every closure as it is made, which would add a sixth to a tiny solve.
import { createSolver, readModel, solve } from "../../dist/node/index.js";
import type { ArrayModel } from "../../src";
import { readData, references } from "../../test/support/data";
import { banded } from "../generators/banded";
import type { Table } from "../table";

const MOST_NONZEROS = 30_000;
const CHANGES = 7;
/** The two solvers take the small model in turns, so that both meet the same disturbances. The best turn counts. */
const TURNS = 20;

const TINY = {
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 110 },
    storage: { terms: { tables: 30, dressers: 50 }, max: 400 },
  },
} as const;

const TINY_FOR_YALPS = {
  direction: "maximize",
  objective: "profit",
  constraints: { wood: { max: 300 }, labor: { max: 110 }, storage: { max: 400 } },
  variables: {
    tables: { wood: 30, labor: 5, storage: 30, profit: 1200 },
    dressers: { wood: 20, labor: 10, storage: 50, profit: 1600 },
  },
} as const;

function checkSame(what: string, found: number, expected: number): void {
  if (found === expected || Math.abs(found - expected) <= 1e-6 * (1 + Math.abs(expected))) return;
  throw new Error(`${what}: the objective is ${found}, not ${expected}`);
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function tiny(): Table {
  checkSame("The 3 × 2 model", solve(TINY).objective, solveWithYalps(TINY_FOR_YALPS).result);
  const turns = Array.from({ length: TURNS }, () =>
    new Bench({ time: 100, warmup: false })
      .add("dikin", () => solve(TINY))
      .add("yalps", () => solveWithYalps(TINY_FOR_YALPS))
      .runSync()
      .map(({ result }) => ("latency" in result ? 1000 * result.latency.mean : NaN)),
  );
  const [ours, theirs] = [0, 1].map((solver) => Math.min(...turns.map((turn) => turn[solver])));
  return {
    title: "A 3 × 2 model, solved many times",
    columns: ["dikin µs", "yalps µs", "dikin / yalps"],
    rows: [[ours, theirs, ours / theirs]],
  };
}

/** Each change halves the distance of one basic variable from its min, so that the old optimum is always cut off. */
function resolve(model: ArrayModel): [cold: number, warm: number, pivots: number] | undefined {
  const solver = createSolver(model);
  const { min, max } = solver.model() as { min: ArrayLike<number>; max: ArrayLike<number> };
  const { x, basis } = solver.solve();
  const movable = [...x.keys()].filter(
    (j) => basis?.columns[j] === "basic" && x[j] > min[j] + 1e-3 && min[j] > -Infinity,
  );
  if (movable.length === 0) return undefined;
  const samples = Array.from({ length: CHANGES }, (_, k) => {
    const j = movable[Math.floor((k * movable.length) / CHANGES)];
    const started = performance.now();
    solver.setBounds(j, { max: (min[j] + x[j]) / 2 });
    const warm = solver.solve();
    const warmTime = performance.now() - started;
    const cold = solve({ ...model, max: Float64Array.from(max).with(j, (min[j] + x[j]) / 2) });
    checkSame(`${model.name} solved again`, warm.objective, cold.objective);
    solver.setBounds(j, { max: max[j] });
    solver.solve();
    return [1000 * cold.seconds, warmTime, warm.pivots];
  });
  const [cold, warm, pivots] = [0, 1, 2].map((k) => median(samples.map((sample) => sample[k])));
  return [cold, warm, pivots];
}

function resolves(): Table {
  const files = references("lp", "netlib/").filter(({ nonzeros }) => Number(nonzeros) <= MOST_NONZEROS);
  const models: ArrayModel[] =
    files.length > 0
      ? files.map(({ file }) => ({ ...readModel(readData(`lp/${file}`)), name: file }))
      : [300, 1000, 3000].map((rows) => ({ ...banded(rows), name: `banded, ${rows} rows` }));
  const rows: Table["rows"] = [];
  const ratios: number[] = [];
  for (const model of models) {
    const times = resolve(model);
    if (!times) continue;
    const [cold, warm, pivots] = times;
    ratios.push(cold / warm);
    rows.push([model.name ?? "", cold, warm, pivots, cold / warm]);
  }
  return {
    title: `Solving again after one bound changes, median of ${CHANGES} changes`,
    columns: ["model", "from scratch ms", "again ms", "pivots", "times faster"],
    rows: [["median", "", "", "", median(ratios)], ...rows],
  };
}

export default async function run(): Promise<Table[]> {
  return [tiny(), resolves()];
}
