// The outer loop beside the classical loops on a warm simplex, and over a long run.
import { createMinimizer, generateColumns, minimize } from "../../src";
import { dot } from "../../src/model/sparse";
import { cuttingStock, maxOfQuadratics } from "../generators/oracles";
import { kelley, priceOnHighs } from "../peers/highs-oracles";
import type { Table } from "../table";

const TOLERANCE = 1e-6;
/** Kelley's method needs a box. This one holds the minimiser with room to spare. */
const KELLEY_REACH = 10;
const LONG_RUN = { dimension: 100, calls: 20_000, parts: 5 };

interface Solved {
  readonly objective: number;
  readonly oracleCalls: number;
}

/** The fastest of a few runs, with the time that it spent in the oracle. */
async function fastest<Reply>(
  runs: number,
  oracle: (x: Float64Array) => Reply,
  solve: (oracle: (x: Float64Array) => Reply) => Solved | Promise<Solved>,
) {
  const timings = [];
  for (let k = 0; k < runs; k++) {
    let inOracle = 0;
    const started = performance.now();
    const solved = await solve((x) => {
      const asked = performance.now();
      const reply = oracle(x);
      inOracle += performance.now() - asked;
      return reply;
    });
    timings.push({ ...solved, total: performance.now() - started, inOracle });
  }
  return timings.reduce((best, other) => (other.total < best.total ? other : best));
}

type Timing = Awaited<ReturnType<typeof fastest>>;

function sideBySide(name: string, ours: Timing, theirs: Timing): Table["rows"][number] {
  if (!(Math.abs(ours.objective - theirs.objective) <= 2 * TOLERANCE * Math.max(1, Math.abs(theirs.objective)))) {
    throw new Error(`${name}: dikin found ${ours.objective}, and highs ${theirs.objective}`);
  }
  const outsideOracle = (theirs.total - theirs.inOracle) / (ours.total - ours.inOracle);
  return [
    name,
    ours.oracleCalls,
    theirs.oracleCalls,
    ours.total,
    theirs.total,
    theirs.total / ours.total,
    outsideOracle,
  ];
}

async function comparisons(): Promise<Table> {
  const quadratics = maxOfQuadratics(30, 10);
  const rows = [
    sideBySide(
      "maximum of 10 quadratics, n = 30",
      await fastest(10, quadratics, (evaluate) => minimize({ dimension: 30, evaluate })),
      await fastest(2, quadratics, (evaluate) => kelley(30, KELLEY_REACH, evaluate, TOLERANCE)),
    ),
  ];
  // At the larger width, most of the time is the pricer's.
  for (const [width, runs] of [
    [1000, 5],
    [10_000, 2],
  ]) {
    const { demand, columns, price: knapsack } = cuttingStock(250, width);
    const ours = await fastest(runs, knapsack, (price) => generateColumns({ rowMin: demand, columns, price }));
    const theirs = await fastest(runs, knapsack, (price) => priceOnHighs(demand, columns, price, TOLERANCE));
    rows.push(sideBySide(`cutting stock, 250 sizes, width ${width}`, ours, theirs));
  }
  return {
    title: "Oracle problems, beside the same oracle on a warm-started highs model",
    columns: ["problem", "dikin calls", "highs calls", "dikin ms", "highs ms", "highs / dikin", "without the oracle"],
    rows,
  };
}

async function callCounts(): Promise<Table> {
  const rows = [];
  for (const [dimension, count] of [
    [30, 10],
    [50, 20],
    [100, 40],
  ]) {
    const result = await minimize({ dimension, evaluate: maxOfQuadratics(dimension, count) });
    if (result.status !== "optimal") throw new Error(`${dimension} variables: the status is ${result.status}`);
    rows.push([dimension, count, result.oracleCalls, result.oracleCalls / dimension, result.newtonSteps]);
  }
  return {
    title: "The maximum of random convex quadratics",
    columns: ["n", "quadratics", "calls", "calls / n", "Newton steps"],
    rows,
  };
}

/** The minimum of this quadratic is zero, which floating point can approach for hundreds of digits. */
function longRun(): Table {
  const { dimension, calls, parts } = LONG_RUN;
  const weights = Float64Array.from({ length: dimension }, (_, i) => 1 + i);
  const run = createMinimizer({ dimension, start: weights.map(Math.cos) }, { tolerance: 1e-250 });
  const rows = [];
  for (let part = 1; part <= parts; part++) {
    const started = performance.now();
    let least = Infinity;
    for (let call = 0; call < calls / parts; call++) {
      const x = run.ask();
      if (x === undefined) throw new Error(`The long run ended early: ${run.result().status}`);
      const image = x.map((value, i) => weights[i] * value);
      const value = dot(image, x);
      least = Math.min(least, value);
      run.tell({ value, subgradient: image.map((entry) => 2 * entry) });
    }
    const each = ((performance.now() - started) * parts) / calls;
    const { heapUsed, external } = process.memoryUsage();
    rows.push([(part * calls) / parts, least.toExponential(0), each, (heapUsed + external) / 2 ** 20]);
  }
  run.result();
  return {
    title: `${calls.toLocaleString("en-US")} calls in ${dimension} variables`,
    columns: ["calls", "objective", "ms for each call", "MiB in use"],
    rows,
  };
}

export default async function run(): Promise<Table[]> {
  return [await comparisons(), await callCounts(), longRun()];
}
