// The call of the package "quadprog": minimise ½xᵀDx − dᵀx over Aᵀx ≥ b, with arrays that start at 1.
import { solve } from "../api/solve";
import { finiteNumber, isList, refuse } from "../input/values";
import type { SparseMatrix } from "../model/program";
import { MatrixBuilder } from "../model/sparse";
import { factorRows } from "../model/squares";

/** Entry 0 is not read. */
export type Vector = ArrayLike<number | undefined>;
export type Matrix = ArrayLike<Vector | undefined>;

/** When the sizes do not fit together, there is only the message. */
export interface QuadprogResult {
  solution: number[];
  Lagrangian: number[];
  /** The objective is `value[1]`. */
  value: number[];
  unconstrained_solution: number[];
  /** The solver's steps, and 0: no count is kept of the constraints that leave. */
  iterations: number[];
  /** The constraints that bind, in rising order, and then zeros. */
  iact: number[];
  /** Empty on success. */
  message: string;
}

function fromOne(values: ArrayLike<number>): number[] {
  const shifted = new Array<number>(values.length + 1);
  for (let k = 0; k < values.length; k++) shifted[k + 1] = values[k];
  return shifted;
}

function entry(name: string, matrix: Matrix, i: number, j: number): number {
  const value = matrix[i + 1]?.[j + 1];
  return Number.isFinite(value) ? (value as number) : finiteNumber(`${name}[${i + 1}][${j + 1}]`, value);
}

function fromZero(name: string, vector: Vector): Float64Array {
  return new Float64Array(vector.length - 1).map((_, k) => {
    const value = vector[k + 1];
    return Number.isFinite(value) ? (value as number) : finiteNumber(`${name}[${k + 1}]`, value);
  });
}

/** The lower triangle of D, by rows. Only the upper triangle of `Dmat` is read, as in the package. */
function lowerTriangle(Dmat: Matrix, n: number, isFactorized: boolean): Float64Array {
  const lower = new Float64Array(n * n);
  for (let i = 0; i < n; i++) for (let j = 0; j <= i; j++) lower[i * n + j] = entry("Dmat", Dmat, j, i);
  if (!isFactorized) return lower;
  // What was read is R⁻ᵀ, for D = RᵀR. Row k of R solves R⁻ᵀr = eₖ.
  const product = new Float64Array(n * n);
  const r = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    for (let i = k; i < n; i++) {
      let rest = i === k ? 1 : 0;
      for (let j = k; j < i; j++) rest -= lower[i * n + j] * r[j];
      r[i] = rest / lower[i * n + i];
      for (let j = k; j <= i; j++) product[i * n + j] += r[i] * r[j];
    }
  }
  return product;
}

/** D⁻¹d, or undefined if D is not positive definite. */
function unconstrainedMinimum(lower: Float64Array, d: Float64Array): Float64Array | undefined {
  const n = d.length;
  const factor = lower.slice();
  if (factorRows(factor, n) >= 0) return undefined;
  const x = d.slice();
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) x[i] -= factor[i * n + j] * x[j];
    x[i] /= factor[i * n + i];
  }
  for (let i = n - 1; i >= 0; i--) {
    x[i] /= factor[i * n + i];
    for (let j = 0; j < i; j++) x[j] -= factor[i * n + j] * x[i];
  }
  return x;
}

function matrixOf(rows: number, cols: number, at: (i: number, j: number) => number): SparseMatrix {
  const builder = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) builder.add(i, at(i, j));
    builder.endColumn();
  }
  return builder.build(rows);
}

/** The package's own words, of which the last that applies is given. */
function misfit(Dmat: Matrix, dvec: Vector, Amat: Matrix, bvec: Vector, meq: number): string | undefined {
  const constraints = Amat[1]?.length ?? 0;
  if (meq >= constraints || meq < 0) return "Value of meq is invalid!";
  if (bvec.length !== constraints) return "Amat and bvec are incompatible!";
  if (Amat.length !== Dmat.length) return "Amat and dvec are incompatible!";
  if (dvec.length !== Dmat.length) return "Dmat and dvec are incompatible!";
  return Dmat[1]?.length === Dmat.length ? undefined : "Dmat is not symmetric!";
}

/**
 * Column k of `Amat` is constraint k, and the first `meq` are equations. With `factorized[1]` set, `Dmat` holds R⁻¹ for
 * D = RᵀR. The arguments are left as they are.
 */
export function solveQP(
  Dmat: Matrix,
  dvec: Vector,
  Amat: Matrix,
  bvec?: Vector,
  meq = 0,
  factorized: Vector = [0, 0],
): QuadprogResult {
  for (const [name, given] of [
    ["Dmat", Dmat],
    ["dvec", dvec],
    ["Amat", Amat],
    ["Amat[1]", Amat?.[1]],
  ] as const) {
    if (!isList(given)) refuse(name, "an array that starts at 1", given);
  }
  const limits = bvec ?? new Float64Array(Math.max(1, Amat[1]?.length ?? 0));
  const message = misfit(Dmat, dvec, Amat, limits, meq);
  if (message) return { message } as QuadprogResult;
  const [d, b] = [fromZero("dvec", dvec), fromZero("bvec", limits)];
  const n = d.length;
  const lower = lowerTriangle(Dmat, n, Boolean(factorized[1]));
  const free = unconstrainedMinimum(lower, d);
  const report = (message: string, x = d.map(() => 0), y = b.map(() => 0), value = 0, steps = 0): QuadprogResult => {
    const binding = [...y.keys()].filter((k) => y[k] !== 0);
    return {
      solution: fromOne(x),
      Lagrangian: fromOne(y.map(Math.abs)),
      value: fromOne([value]),
      unconstrained_solution: fromOne(free ?? d),
      iterations: fromOne([steps, 0]),
      iact: fromOne(y.map((_, k) => (binding[k] ?? -1) + 1)),
      message,
    };
  };
  if (!free) return report("matrix D in quadratic function is not positive definite!");
  const { status, x, y, objective, pivots, newtonSteps, reason } = solve({
    cost: d.map((slope) => -slope),
    quadratic: matrixOf(n, n, (i, j) => (i > j ? 0 : lower[j * n + i] / (i === j ? 2 : 1))),
    matrix: matrixOf(b.length, n, (k, j) => entry("Amat", Amat, j, k)),
    rowMin: b,
    rowMax: b.map((limit, k) => (k < meq ? limit : Infinity)),
    min: -Infinity,
  });
  if (status === "optimal") return report("", x.slice(), y.slice(), objective, 1 + pivots + newtonSteps);
  if (status === "infeasible") return report("constraints are inconsistent, no solution!");
  return report(reason ?? "matrix D in quadratic function is not positive definite!");
}
