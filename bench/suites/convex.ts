// Oracle calls beside the proximal bundle method and L-BFGS, dikin's own time for a call, and the time to a proof.
import { generateRows, minimize, type Summary } from "../../src";
import { indices } from "../../src/structures/arrays";
import * as convex from "../generators/convex";
import { separateBall } from "../generators/oracles";
import { bundleCalls } from "../peers/bundle";
import { lbfgsCalls } from "../peers/lbfgs";
import type { Table } from "../table";

/** No setting of dikin's was tuned on this seed. */
const SEED = 7;
const OPTIONS = { threads: 1, timeLimit: 60 };
const MOST_CALLS = 2000;
/** The bundle's first step has the length 1, and then these. L-BFGS runs with each memory, and its fewest calls count. */
const OTHER_FIRST_STEPS = [0.1, 10];
const BUNDLE_SIZE = 300;
const MEMORIES = [5, 10, 30];

type Family = (dimension: number, seed: number) => convex.ConvexFunction;

const NONSMOOTH: [string, Family, number[]][] = [
  ["hinge loss", convex.hingeLoss, [50, 200, 500, 1000]],
  ["L1 logistic loss", convex.lassoLogistic, [50, 200, 1000, 5000]],
  ["1-tree dual", convex.oneTreeDual, [100, 200, 500]],
  ["covering dual", convex.coveringDual, [100, 200, 1000]],
  ["largest eigenvalue", convex.largestEigenvalue, [50, 100]],
  ["CVaR", convex.valueAtRisk, [50, 200, 1000]],
];

const accuracyFor = (dimension: number): number => (dimension <= 200 ? 1e-6 : 1e-4);

/** One run, with each value seen and the time spent outside the oracle. */
async function observed({ dimension, evaluate, min, max, start, total }: convex.ConvexFunction, maxCalls: number) {
  const values: number[] = [];
  let inOracle = 0;
  const cuts = total === undefined ? [] : [{ coefficients: new Array(dimension).fill(1), min: total, max: total }];
  const counted = (x: Float64Array) => {
    const asked = performance.now();
    const reply = evaluate(x);
    values.push(reply.value);
    inOracle += performance.now() - asked;
    return reply;
  };
  const limits = { ...(min !== undefined && { min }), ...(max !== undefined && { max }), ...(start && { start }) };
  const result = await minimize({ dimension, ...limits, cuts, evaluate: counted }, { ...OPTIONS, maxCalls });
  return { result, values, ownTime: 1000 * result.seconds - inOracle };
}

/** The target is measured from dikin's bound, or from its last value where a run of 600 calls has proved nothing. */
async function reach(problem: convex.ConvexFunction) {
  const { dimension } = problem;
  const { result, values } = await observed(problem, dimension > 200 ? 600 : MOST_CALLS);
  const isProven = result.status === "optimal";
  const least = isProven ? (result.objective + result.bound) / 2 : result.objective;
  const target = least + accuracyFor(dimension) * Math.max(1, Math.abs(least));
  return {
    target,
    calls: 1 + values.findIndex((value) => value <= target),
    proof: isProven ? result.oracleCalls : "none",
  };
}

async function nonsmooth(): Promise<Table> {
  const rows: Table["rows"] = [];
  const logs = [0, 0];
  for (const [name, family, sizes] of NONSMOOTH) {
    for (const dimension of sizes) {
      const problem = family(dimension, SEED);
      const { target, calls, proof } = await reach(problem);
      const bundle = (firstStep: number, most: number) =>
        Math.min(most, bundleCalls(problem, target, most, { firstStep, size: BUNDLE_SIZE }));
      const usual = bundle(1, MOST_CALLS);
      const fewest = OTHER_FIRST_STEPS.reduce((most, firstStep) => bundle(firstStep, most), usual);
      logs[0] += Math.log(calls / usual);
      logs[1] += Math.log(calls / fewest);
      const within = accuracyFor(dimension).toExponential(0);
      rows.push([name, dimension, within, calls, usual, fewest, calls / usual, calls / fewest, proof]);
    }
  }
  rows.push(["geometric mean", "", "", "", "", "", ...logs.map((sum) => Math.exp(sum / rows.length)), ""]);
  const columns = [
    "problem",
    "n",
    "within",
    "dikin",
    "bundle",
    "its fewest",
    "ratio",
    "to its fewest",
    "dikin's proof",
  ];
  return { title: "Calls until a value near the minimum is seen", columns, rows };
}

async function smooth(): Promise<Table> {
  const rows: Table["rows"] = [];
  for (const dimension of [50, 200, 5000]) {
    const problem = convex.ridgeLogistic(dimension, SEED);
    const { target, calls, proof } = await reach(problem);
    const theirs = Math.min(...MEMORIES.map((memory) => lbfgsCalls(problem, target, MOST_CALLS, memory)));
    rows.push([dimension, accuracyFor(dimension).toExponential(0), calls, theirs, proof]);
  }
  return {
    title: "Ridge logistic loss",
    columns: ["n", "within", "dikin calls", "L-BFGS calls", "calls to prove 1e-6"],
    rows,
  };
}

async function ownTime(): Promise<Table> {
  const rows: Table["rows"] = [];
  for (const [name, family] of [
    ["hinge loss", convex.hingeLoss],
    ["ridge logistic loss", convex.ridgeLogistic],
  ] as const) {
    const row: (string | number)[] = [name];
    for (const dimension of [1000, 10_000]) {
      const problem = family(dimension, SEED);
      const runs = [await observed(problem, 300), await observed(problem, 300)];
      row.push(Math.min(...runs.map(({ ownTime, values }) => ownTime / values.length)));
    }
    rows.push(row);
  }
  return {
    title: "dikin's own ms for each of the first 300 calls",
    columns: ["problem", "n = 1,000", "n = 10,000"],
    rows,
  };
}

/** A model of so many variables, which add up to 1 if `isBalanced`. */
function modelOf(cost: Float64Array, min: number, max: number, isBalanced = false) {
  const { length } = cost;
  const entries = isBalanced ? length : 0;
  const start = isBalanced ? indices(length + 1) : new Int32Array(length + 1);
  const matrix = {
    rows: Number(isBalanced),
    cols: length,
    start,
    index: new Int32Array(entries),
    value: new Float64Array(entries).fill(1),
  };
  return { cost, min, max, matrix, rowMin: 1, rowMax: 1 };
}

function ball(dimension: number, isBalanced: boolean): Promise<Summary> {
  const cost = Float64Array.from({ length: dimension }, (_, j) => Math.sin(j * j + SEED));
  const separate = separateBall(new Float64Array(dimension), 1);
  return generateRows({ model: modelOf(cost, -Infinity, Infinity, isBalanced), separate }, OPTIONS);
}

function robust(dimension: number): Promise<Summary> {
  const { cost, separate } = convex.robustProgram(dimension, 20, SEED);
  return generateRows({ model: modelOf(cost, 0, 1), separate }, OPTIONS);
}

function writtenRidge(dimension: number): Promise<Summary> {
  const value = new Float64Array(dimension).fill(convex.usualRidge(dimension) / 2);
  const quadratic = {
    rows: dimension,
    cols: dimension,
    start: indices(dimension + 1),
    index: indices(dimension),
    value,
  };
  const model = { ...modelOf(new Float64Array(dimension), -Infinity, Infinity), quadratic };
  return minimize({ model, evaluate: convex.hingeLoss(dimension, SEED, 0).evaluate }, OPTIONS);
}

async function proofs(): Promise<Table> {
  const whole = async (problem: convex.ConvexFunction) => (await observed(problem, 10 * MOST_CALLS)).result;
  const runs: [string, () => Promise<Summary>][] = [
    ["1-tree dual, 500 cities", () => whole(convex.oneTreeDual(500, SEED))],
    ["covering dual, 1,000 rows", () => whole(convex.coveringDual(1000, SEED))],
    ["hinge loss, n = 1,000, with its ridge in the model", () => writtenRidge(1000)],
    ["robust program, n = 400", () => robust(400)],
    ["robust program, n = 5,000", () => robust(5000)],
    ["ball, n = 300", () => ball(300, false)],
    ["ball, n = 100, with an equality", () => ball(100, true)],
  ];
  const rows: Table["rows"] = [];
  for (const [name, run] of runs) {
    const { status, oracleCalls, seconds } = await run();
    rows.push([name, status, oracleCalls, seconds]);
  }
  return {
    title: "To a proof of 1e-6, with the oracle's time",
    columns: ["problem", "status", "calls", "seconds"],
    rows,
  };
}

export default async function run(): Promise<Table[]> {
  return [await ownTime(), await proofs(), await smooth(), await nonsmooth()];
}
