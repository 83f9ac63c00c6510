// Forming, factoring and solving the normal equations: WebAssembly beside JavaScript, and one thread beside all.
import { Bench } from "tinybench";
import { readModel } from "../../src";
import { checkModel } from "../../src/check/model";
import type { Backend } from "../../src/input/options";
import { coreCount } from "../../src/kernel/threads";
import { putMatrix } from "../../src/kernel/transfer";
import { type Workspace, withWorkspace } from "../../src/kernel/workspace";
import type { SparseMatrix } from "../../src/model/program";
import { gridMatrix, randomMatrix } from "../../test/kernel/matrices";
import { hasData, readData } from "../../test/support/data";
import type { Table } from "../table";

const RIDGE = 1e-3;
const RESIDUAL = 1e-8;
/** As much analysis as a written model gets. */
const STEPS = 20;
/** Every case is timed in this many passes, so that a spell in which the machine is slow cannot decide a ratio. */
const PASSES = 5;

/** Something to time, whose answer has been checked. Zeros that the storage adds do not count as operations. */
interface Task {
  readonly flops: number;
  run(): void;
}

type Case = (workspace: Workspace) => Task;

/** The micro-kernel on 32 rows of 128 columns, which stay in the first cache. */
const multiply: Case = (workspace) => {
  const [size, depth] = [32, 128];
  const a = workspace.putF64(new Float64Array(size * depth).fill(0.5));
  const list = workspace.putI32(Array.from({ length: size }, (_, t) => t));
  const c = workspace.kernel.newF64(size * size);
  const run = () => workspace.kernel.denseSubtractSquare(a, depth, list, c);
  run();
  if (workspace.f64(c).some((entry) => entry !== -depth / 4)) throw new Error("The micro-kernel is wrong");
  return { flops: 2 * size * size * depth, run };
};

/** The largest entry of (A·Aᵀ + ridge·I)·y − b. */
function residual({ cols, start, index, value }: SparseMatrix, y: Float64Array, b: Float64Array): number {
  const error = y.map((entry, i) => RIDGE * entry - b[i]);
  for (let j = 0; j < cols; j++) {
    let x = 0;
    for (let p = start[j]; p < start[j + 1]; p++) x += value[p] * y[index[p]];
    for (let p = start[j]; p < start[j + 1]; p++) error[index[p]] += value[p] * x;
  }
  return error.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0);
}

function analyse(workspace: Workspace, matrix: SparseMatrix, dense: boolean) {
  const { kernel } = workspace;
  const ref = putMatrix(workspace, matrix);
  if (dense) {
    const counts = Int32Array.from({ length: matrix.rows }, (_, j) => j + 1);
    return { counts, system: kernel.normalBuild(kernel.normalDensePlan(ref)) };
  }
  const plan = kernel.normalSparsePlan(ref, matrix.rows, STEPS, 1);
  const counts = workspace.i32(kernel.normalColumnCounts(plan)).slice();
  return { counts, system: kernel.normalBuild(plan) };
}

function normalCase(step: "factor" | "solve", matrix: SparseMatrix, dense: boolean): Case {
  return (workspace) => {
    const { kernel } = workspace;
    const { counts, system } = analyse(workspace, matrix, dense);
    const b = Float64Array.from({ length: matrix.rows }, (_, i) => Math.sin(i));
    const d = workspace.putF64(new Float64Array(matrix.cols).fill(1));
    const y = kernel.newF64(matrix.rows);
    const factor = () => kernel.normalFactor(system, d, RIDGE);
    const solve = () => {
      workspace.f64(y).set(b);
      kernel.normalSolve(system, y, 1);
    };
    factor();
    solve();
    if (!(residual(matrix, workspace.f64(y).slice(), b) < RESIDUAL)) throw new Error("A solve is wrong");
    if (step === "solve") return { flops: counts.reduce((sum, count) => sum + 4 * count, 0), run: solve };
    const lengths = matrix.start.subarray(1).map((end, j) => end - matrix.start[j]);
    return { flops: [...counts, ...lengths].reduce((sum, count) => sum + count * count, 0), run: factor };
  };
}

function sparseMatrices(): [string, SparseMatrix][] {
  if (!hasData) return [["a 24 × 24 × 24 grid", gridMatrix(24, 3)]];
  const read = (name: string) => checkModel(readModel(readData(`lp/netlib/${name}.mps.gz`))).program.matrix;
  return ["25fv47", "dfl001", "qap12"].map((name) => [name, read(name)]);
}

/** A median time in milliseconds, and the GFLOP/s that it makes. */
interface Timing {
  readonly time: number;
  readonly rate: number;
}

function measure(prepare: Case, backend: Backend, threads: number): Timing {
  const job = (workspace: Workspace) => {
    const { flops, run } = prepare(workspace);
    const bench = new Bench({ time: 200, iterations: 1, warmupTime: 100, warmupIterations: 1 });
    const [{ result }] = bench.add(backend, run).runSync();
    const time = "latency" in result ? result.latency.p50 : Number.NaN;
    return { time, rate: flops / time / 1e6 };
  };
  return withWorkspace(backend, job, threads);
}

/** For each case, its best pass under each of the settings. */
function bestTimings(cases: [string, Case][], ...settings: [Backend, threads: number][]): Timing[][] {
  const passes = Array.from({ length: PASSES }, () =>
    cases.map(([, prepare]) => settings.map((setting) => measure(prepare, ...setting))),
  );
  return passes.reduce((best, pass) =>
    best.map((timings, k) => timings.map((timing, s) => (pass[k][s].time < timing.time ? pass[k][s] : timing))),
  );
}

export default async function run(): Promise<Table[]> {
  const square = randomMatrix(1500, 4, 1500);
  const sparse = sparseMatrices();
  const factorings: [string, Case][] = [
    ["form and factor, dense 300 × 2,000", normalCase("factor", randomMatrix(300, 2000, 300), true)],
    ["factor, dense of order 1,500", normalCase("factor", square, true)],
    ...sparse.map(([name, matrix]): [string, Case] => [
      `form and factor, ${name}`,
      normalCase("factor", matrix, false),
    ]),
  ];
  const cases: [string, Case][] = [
    ["multiply in cache", multiply],
    ...factorings,
    ["solve, dense of order 1,500", normalCase("solve", square, true)],
    ...sparse.map(([name, matrix]): [string, Case] => [`solve, ${name}`, normalCase("solve", matrix, false)]),
  ];
  const measured = bestTimings(cases, ["wasm", 1], ["js", 1]);
  const peak = measured[0][0].rate;
  const backends = measured.map(([{ time, rate }, js], k) => [
    cases[k][0],
    time,
    rate,
    (100 * rate) / peak,
    js.rate,
    rate / js.rate,
  ]);
  const threads = bestTimings(factorings, ["wasm", 1], ["wasm", coreCount()]).map(([one, all], k) => [
    factorings[k][0],
    one.time,
    all.time,
    one.time / all.time,
  ]);
  return [
    {
      title: "The kernel on one thread",
      columns: ["task", "wasm ms", "wasm GFLOP/s", "% of multiply", "js GFLOP/s", "wasm / js"],
      rows: backends,
    },
    {
      title: `The kernel on ${coreCount()} threads`,
      columns: ["task", "one thread ms", "all threads ms", "times faster"],
      rows: threads,
    },
  ];
}
