// A relaxation that is long and thin, but not along any variable, defeats branching on variables: equality knapsacks
// and unbounded integers do that. Written in a reduced basis of the lattice, it is thin along the new variables.

import { matrixOf } from "../cutting/entries";
import { putLp } from "../kernel/transfer";
import { clamp, largest } from "../model/numbers";
import type { Program } from "../model/program";
import { indices, pick } from "../model/restrict";
import { dot, multiply } from "../model/sparse";
import { SimplexSolver } from "../simplex/solver";
import type { Job } from "./job";
import { reduceLattice } from "./lll";
import type { Stage } from "./stage";

/** The basis is dense, so only small programs are rewritten. */
const MOST_INTEGERS = 50;
const MOST_SIZE = 200;
/** Widths, for a largest coefficient of 1, that stand for an equality and for no limit. */
const LEAST_WIDTH = 1e-9;
const MOST_WIDTH = 1e7;
/** A basis is used if it shortens the vectors by this factor in the geometric mean. */
const LEAST_SHORTENING = 2;

/** The objective, the rows and the integer variables themselves, as dense forms in the integer variables. */
function formsOf({ matrix, cost }: Program, integers: Int32Array): Float64Array[] {
  const forms = Array.from({ length: matrix.rows + integers.length }, () => new Float64Array(integers.length));
  for (const [k, j] of integers.entries()) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) forms[matrix.index[p]][k] = matrix.value[p];
    forms[matrix.rows + k][k] = 1;
  }
  return [...forms, pick(cost, integers)];
}

/** One over the range of each form on the relaxed points below the cutoff, and one such point. */
function measure(job: Job, program: Program, integers: Int32Array, forms: Float64Array[], cutoff: number) {
  const { workspace, monitor } = job;
  const { cols } = program.matrix;
  const solver = new SimplexSolver(workspace, putLp(workspace, { ...program, offset: 0 }));
  solver.addRows(
    matrixOf(cols, [{ index: indices(cols), value: program.cost }]),
    [-Infinity],
    [cutoff - program.offset],
  );
  const inner = monitor.nested();
  solver.run(inner);
  const point = solver.x();
  const least = (form: Float64Array, sign: number): number => {
    const cost = new Float64Array(cols);
    for (const [k, j] of integers.entries()) cost[j] = sign * form[k];
    solver.setCosts(cost);
    return solver.run(inner) === "optimal" ? solver.objective() : -Infinity;
  };
  const weights = forms.map((form) => {
    const size = largest(form);
    const width = (-least(form, -1) - least(form, 1)) / size;
    return size === 0 ? 0 : 1 / (size * clamp(width, LEAST_WIDTH, MOST_WIDTH));
  });
  solver.release();
  return { point, weights };
}

/** Substitutes x = origin + Σ λₖ·basisₖ for the integer variables. The λ are free, and the old bounds become rows. */
function substitute(
  program: Program,
  integers: Int32Array,
  forms: Float64Array[],
  basis: Float64Array[],
  origin: Float64Array,
): Stage {
  const { matrix, cost, min, max } = program;
  const { start, index, value } = matrix;
  const image = (form: Float64Array, vector: Float64Array): number => {
    const sum = dot(form, vector);
    return Math.abs(sum) > 4 * Number.EPSILON * dot(form.map(Math.abs), vector.map(Math.abs)) ||
      form.every(Number.isInteger)
      ? sum
      : 0;
  };
  const rows = forms.length - 1;
  const columns = Array.from(cost, (_, j) => ({
    index: index.subarray(start[j], start[j + 1]),
    value: value.subarray(start[j], start[j + 1]),
  }));
  const [newCost, newMin, newMax] = [cost.slice(), min.slice(), max.slice()];
  for (const [k, j] of integers.entries()) {
    const images = Float64Array.from(forms, (form) => image(form, basis[k]));
    columns[j] = { index: indices(rows), value: images };
    [newCost[j], newMin[j], newMax[j]] = [images[rows], -Infinity, Infinity];
  }
  const shift = [...multiply(matrix, origin), ...pick(origin, integers)];
  const limits = (ofRows: Float64Array, ofColumns: Float64Array): Float64Array =>
    Float64Array.from([...ofRows, ...pick(ofColumns, integers)], (limit, i) => limit - shift[i]);
  return {
    program: {
      matrix: matrixOf(rows, columns),
      cost: newCost,
      offset: program.offset + dot(cost, origin),
      rowMin: limits(program.rowMin, min),
      rowMax: limits(program.rowMax, max),
      min: newMin,
      max: newMax,
      integer: program.integer,
    },
    columns: indices(matrix.cols).map((j) => (program.integer?.[j] ? -1 : j)),
    restore(lambda) {
      const x = lambda.map((own, j) => (program.integer?.[j] ? origin[j] : own));
      for (const [k, j] of integers.entries()) {
        for (const [l, other] of integers.entries()) x[other] += lambda[j] * basis[k][l];
      }
      return x;
    },
  };
}

/** The program in a reduced basis, if it is small enough and the basis is much better than its own variables. */
export function inReducedBasis(job: Job, program: Program, cutoff: number): Stage | undefined {
  const { rows, cols } = program.matrix;
  const integers = indices(cols).filter((j) => program.integer?.[j]);
  if (integers.length < 2 || integers.length > MOST_INTEGERS || rows + cols > MOST_SIZE) return undefined;
  const forms = formsOf(program, integers);
  const { point, weights } = measure(job, program, integers, forms, cutoff);
  const basis = reduceLattice(forms, weights, () => job.checkpoint());
  const logLength = (image: (form: Float64Array) => number): number =>
    Math.log(Math.hypot(...forms.map((form, i) => weights[i] * image(form))));
  const gain = basis.reduce(
    (sum, vector, k) => sum + logLength((form) => form[k]) - logLength((form) => dot(form, vector)),
    0,
  );
  if (!(gain > integers.length * Math.log(LEAST_SHORTENING))) return undefined;
  const origin = point.map((value, j) => (program.integer?.[j] ? Math.round(value) : 0));
  return substitute(program, integers, forms, basis, origin);
}
