// Rewrites a small integer program in a reduced basis of the integer lattice. A relaxation that is long and thin, but
// not along any variable, defeats branching on variables: equality knapsacks and unbounded integers do that.
//
// 1. Measure the relaxation's width along each form, which is a row, an integer variable or the objective.
// 2. Find a basis of the lattice that is short when each form is weighted by one over its width (lll.ts).
// 3. Substitute it for the integer variables. The relaxation is now thin along some of the new ones.
//
// Aardal, Hurkens and Lenstra, "Solving a system of linear Diophantine equations with lower and upper bounds on the
// variables" (2000).

import { matrixOf } from "../../cuts/entries";
import { putLp } from "../../kernel/transfer";
import type { Program } from "../../model/program";
import { dot } from "../../model/sparse";
import { REPRESENTATION } from "../../model/tolerance";
import { compensatedDot } from "../../numeric/compensated";
import { divisorAt, isWholeAt, wholeScale } from "../../numeric/decimals";
import { clamp, largest } from "../../numeric/numbers";
import { SimplexSolver } from "../../simplex/solver";
import { indices, pick } from "../../structures/arrays";
import type { Reformulation } from "../reformulate/reformulation";
import type { SearchState } from "../state";
import { ReducedLattice } from "./lll";

/** The basis is dense, so only programs with at most this many integer variables are rewritten. */
const MOST_INTEGERS = 50;
/** The most rows and columns together, since each form costs two linear programs. */
const MOST_SIZE = 200;
/** The width that stands for an equality, in a form whose largest coefficient is 1. */
const LEAST_WIDTH = 1e-9;
/** The width that stands for no limit. */
const MOST_WIDTH = 1e7;
/** A basis is used if it shortens the vectors by this factor in the geometric mean. */
const LEAST_SHORTENING = 2;
/** A coefficient below this share of its row's largest is what elimination has left of a zero. */
const CANCELLED = 1e-12;

/** The objective, the rows and the integer variables themselves, as dense forms in the integer variables. */
function formsOf({ matrix, cost }: Program, integers: Int32Array): Float64Array[] {
  const forms = Array.from({ length: matrix.rows + integers.length }, () => new Float64Array(integers.length));
  for (const [k, j] of integers.entries()) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) forms[matrix.index[p]][k] = matrix.value[p];
    forms[matrix.rows + k][k] = 1;
  }
  return [...forms, pick(cost, integers)];
}

/** Scales a row to small whole numbers if it can: an equation weighs so much that its rounding errors would mislead. */
function simplify(row: Float64Array): void {
  const scale = wholeScale(row);
  const divisor = (scale ? divisorAt(scale, row) : largest(row)) || 1;
  for (let j = 0; j < row.length; j++) row[j] = (scale ? Math.round(row[j] * scale) : row[j]) / divisor;
}

/** The rows and the objective once equations have eliminated what continuous variables they can. They only guide. */
function hiddenForms({ matrix, cost, rowMin, rowMax, integer }: Program, integers: Int32Array): Float64Array[] {
  const { rows, cols, start, index, value } = matrix;
  const dense = [...Array.from(rowMin, () => new Float64Array(cols)), cost.slice()];
  for (let j = 0; j < cols; j++) for (let p = start[j]; p < start[j + 1]; p++) dense[index[p]][j] = value[p];
  const changed = new Set<Float64Array>();
  for (const row of dense) simplify(row);
  for (let i = 0; i < rows; i++) {
    const equation = dense[i];
    const continuous = equation.map((a, j) => (integer?.[j] ? 0 : Math.abs(a)));
    const pivot = continuous.indexOf(largest(continuous));
    if (rowMin[i] !== rowMax[i] || continuous[pivot] <= CANCELLED * largest(equation)) continue;
    for (const row of dense) {
      const multiple = row === equation ? 0 : row[pivot];
      if (multiple === 0) continue;
      for (let j = 0; j < cols; j++) row[j] = equation[pivot] * row[j] - multiple * equation[j];
      simplify(row);
      changed.add(row);
    }
  }
  return Array.from(changed, (row) => pick(row, integers));
}

/** One over the range of each form on the relaxed points below the cutoff, and one such point. */
function measure(state: SearchState, program: Program, integers: Int32Array, forms: Float64Array[], cutoff: number) {
  const { workspace, monitor } = state;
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

export interface Rewriting extends Reformulation {
  /** Whether it has exactly the program's points. */
  readonly isExact: boolean;
}

/** A form's value at whole vectors, in exact integers as far as its decimals allow. */
class Form {
  readonly scale: number;
  isExact: boolean;
  private readonly whole: bigint[];

  constructor(private readonly terms: Float64Array) {
    const scale = wholeScale(terms);
    this.scale = scale || 1;
    this.isExact = scale > 0;
    this.whole = scale > 0 ? Array.from(terms, (a) => BigInt(Math.round(a * scale))) : [];
  }

  /** Times `scale`. */
  at(vector: Float64Array): number {
    if (this.whole.length === 0) return compensatedDot(this.terms, vector);
    const sum = Number(this.whole.reduce((total, a, k) => total + a * BigInt(vector[k]), 0n));
    this.isExact &&= Number.isSafeInteger(sum);
    return sum;
  }

  /** scale·limit − shift, moved outwards by its rounding error if the limit has finer digits than the form. */
  less(limit: number, shift: number, outwards: number): number {
    const { scale } = this;
    if (!Number.isFinite(limit)) return limit;
    const rest = Math.round(scale * limit) - shift;
    if (isWholeAt(scale, limit) && Number.isSafeInteger(rest)) return rest;
    return scale * limit - shift + outwards * REPRESENTATION * (Math.abs(scale * limit) + Math.abs(shift));
  }
}

/** Substitutes x = origin + Σ λₖ·basisₖ for the integer variables. The λ are free, and the old bounds become rows. */
function substitute(
  program: Program,
  integers: Int32Array,
  terms: Float64Array[],
  basis: Float64Array[],
  origin: Float64Array,
): Rewriting {
  const { matrix, cost, min, max } = program;
  const { start, index, value } = matrix;
  const forms = terms.map((form) => new Form(form));
  const objective = forms.pop() as Form;
  const columns = Array.from(cost, (_, j) => ({
    index: index.subarray(start[j], start[j + 1]),
    value: value.slice(start[j], start[j + 1]).map((a, k) => a * forms[index[start[j] + k]].scale),
  }));
  const [newCost, newMin, newMax] = [cost.slice(), min.slice(), max.slice()];
  for (const [k, j] of integers.entries()) {
    columns[j] = { index: indices(forms.length), value: Float64Array.from(forms, (form) => form.at(basis[k])) };
    [newCost[j], newMin[j], newMax[j]] = [objective.at(basis[k]) / objective.scale, -Infinity, Infinity];
  }
  const shift = forms.map((form) => form.at(origin));
  const limits = (ofRows: Float64Array, ofColumns: Float64Array, outwards: number): Float64Array =>
    Float64Array.from([...ofRows, ...pick(ofColumns, integers)], (limit, i) =>
      forms[i].less(limit, shift[i], outwards),
    );
  return {
    program: {
      matrix: matrixOf(forms.length, columns),
      cost: newCost,
      offset: program.offset + objective.at(origin) / objective.scale,
      rowMin: limits(program.rowMin, min, -1),
      rowMax: limits(program.rowMax, max, 1),
      min: newMin,
      max: newMax,
      integer: program.integer,
    },
    columns: indices(matrix.cols).map((j) => (program.integer?.[j] ? -1 : j)),
    isExact: forms.every((form) => form.isExact),
    restore(lambda) {
      const x = lambda.slice();
      const steps = pick(lambda, integers);
      for (const [l, j] of integers.entries()) {
        x[j] = compensatedDot(
          steps,
          basis.map((vector) => vector[l]),
          origin[l],
        );
      }
      return x;
    },
  };
}

/** The program in a reduced basis, if it is small enough and the basis is much better than its own variables. */
export function inReducedBasis(state: SearchState, program: Program, cutoff: number): Rewriting | undefined {
  const { rows, cols } = program.matrix;
  const integers = indices(cols).filter((j) => program.integer?.[j]);
  if (integers.length < 2 || integers.length > MOST_INTEGERS || rows + cols > MOST_SIZE) return undefined;
  const forms = formsOf(program, integers);
  const guides = [...forms, ...hiddenForms(program, integers)];
  const { point, weights } = measure(state, program, integers, guides, cutoff);
  const lattice = new ReducedLattice(guides, weights, () => state.checkpoint());
  const { basis } = lattice;
  const logLength = (image: (form: Float64Array) => number): number =>
    Math.log(Math.hypot(...guides.map((form, i) => weights[i] * image(form))));
  const gain = basis.reduce(
    (sum, vector, k) => sum + logLength((form) => form[k]) - logLength((form) => dot(form, vector)),
    0,
  );
  if (!(gain > integers.length * Math.log(LEAST_SHORTENING))) return undefined;
  const origin = lattice.nearest(pick(point, integers).map((value) => (Number.isFinite(value) ? value : 0)));
  return substitute(program, integers, forms, basis, origin);
}
