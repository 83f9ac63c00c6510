// The model that a persistent instance holds, in a form that any change is easy to make in.

import { InputError } from "../../../input/errors";
import { limit } from "../../../input/values";
import type { FileModel } from "../../../io/draft/file-model";
import type { ArrayModel } from "../../../model/model";
import type { SparseMatrix } from "../../../model/program";
import { entriesOf, MatrixBuilder, transpose } from "../../../model/sparse";
import { CONSTANTS } from "../constants";
import type {
  BasisStatus,
  DetachedModelData,
  HessianInput,
  SparseMatrix as HighsMatrix,
  MatrixFormat,
  ModelData,
  ObjectiveSense,
  VariableType,
} from "../types";
import {
  checkIndex,
  checkIndices,
  checkList,
  checkMatrix,
  checkNumber,
  checkNumbers,
  checkObject,
  checkText,
  checkVectors,
  invalid,
} from "./validate";

const { continuous, semiContinuous, semiInteger } = CONSTANTS.variableType;
export const VARIABLE_TYPES = Object.keys(CONSTANTS.variableType).length;

/** A row, or what a column shares with one. */
export interface Line {
  lower: number;
  upper: number;
  name: string;
  /** In the last basis. A new row is basic, and a new column is not. */
  status: BasisStatus;
}

export interface Column extends Line {
  cost: number;
  type: VariableType;
  rows: number[];
  values: number[];
  /** Each [other, q] adds q·x·other to the objective. */
  products?: [Column, number][];
  /** Its cost in each of several objectives. */
  costs?: number[];
}

/** Limits of 1e20 or more in size are infinite, and one that is infinite on the wrong side is refused. */
export function limitsOf(lower: number, upper: number): Pick<Line, "lower" | "upper"> {
  return {
    lower: limit("A lower bound", checkNumber("lower", lower), -Infinity),
    upper: limit("An upper bound", checkNumber("upper", upper), Infinity),
  };
}

/** Refuses a matrix that has an index twice in a vector, or a value that is not finite. */
export function checkDistinctAndFinite(vectors: SparseMatrix): SparseMatrix {
  const { rows, cols, start, index, value } = vectors;
  const seenIn = cols > 1 ? new Int32Array(rows).fill(-1) : undefined;
  let repeats = !seenIn && new Set(index).size < index.length;
  for (let j = 0; seenIn && j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      repeats ||= seenIn[index[p]] === j;
      seenIn[index[p]] = j;
    }
  }
  if (repeats) throw new InputError("a row or column of the matrix has an index twice");
  if (!value.every(Number.isFinite)) throw new InputError("the matrix has an infinite entry");
  return vectors;
}

export function detached(vectors: SparseMatrix, format: MatrixFormat): HighsMatrix {
  const [numRows, numCols] = format === "csc" ? [vectors.rows, vectors.cols] : [vectors.cols, vectors.rows];
  return { format, numRows, numCols, starts: vectors.start, indices: vectors.index, values: vectors.value };
}

export function fieldOf<Key extends string>(lines: readonly Record<Key, number>[], key: Key): Float64Array {
  const field = new Float64Array(lines.length);
  for (let k = 0; k < lines.length; k++) field[k] = lines[k][key];
  return field;
}

export class Problem {
  name = "";
  sense: ObjectiveSense = 1;
  offset = 0;
  columns: Column[] = [];
  rows: Line[] = [];

  static fromData(data: ModelData): Problem {
    const problem = new Problem();
    const [cols, rows] = (["numCols", "numRows"] as const).map((key) =>
      checkIndex(key, checkObject("The model", data)[key]),
    );
    const {
      sense = 1,
      offset = 0,
      modelName = "",
      matrix,
      hessian,
      integrality,
      colNames,
      rowNames,
    } = Object.fromEntries(Object.entries(data).filter(([, value]) => value != null)) as ModelData;
    const [cost, lower, upper] = (["colCost", "colLower", "colUpper"] as const).map((key) =>
      checkNumbers(key, data[key], cols),
    );
    const [rowLower, rowUpper] = (["rowLower", "rowUpper"] as const).map((key) => checkNumbers(key, data[key], rows));
    const vectors = checkDistinctAndFinite(checkMatrix(matrix, rows, cols));
    problem.addRows(rowLower, rowUpper);
    problem.addColumns(cost, lower, upper, matrix.format === "csc" ? vectors : transpose(vectors));
    problem.sense = sense === 1 || sense === -1 ? sense : invalid("sense", "1 or -1", sense);
    problem.offset = checkNumber("offset", offset);
    problem.name = checkText("modelName", modelName);
    if (hessian) problem.setHessian(hessian);
    const types = integrality && checkIndices("integrality", integrality, cols, VARIABLE_TYPES);
    for (const [j, type] of types?.entries() ?? []) problem.columns[j].type = type as VariableType;
    for (const [place, names, lines] of [
      ["colNames", colNames, problem.columns],
      ["rowNames", rowNames, problem.rows],
    ] as const) {
      if (names) checkList(place, names, lines.length);
      for (const [k, name] of names?.entries() ?? []) lines[k].name = checkText(`${place}[${k}]`, name);
    }
    return problem;
  }

  static fromFile(model: FileModel, rowNames = model.rowNames): Problem {
    if (model.sos || model.indicators || model.objectives) {
      throw new InputError(
        "HiGHS takes no SOS, indicator constraints or several objectives from a file; dikin's own solve does",
      );
    }
    const problem = Object.assign(new Problem(), {
      name: model.name ?? "",
      sense: model.sense === "min" ? 1 : -1,
      offset: model.offset,
    });
    problem.addRows(model.rowMin, model.rowMax);
    problem.addColumns(model.cost, model.min, model.max, model.matrix);
    for (const [i, row] of problem.rows.entries()) row.name = rowNames[i];
    for (const [j, column] of problem.columns.entries()) {
      column.name = model.columnNames[j];
      column.type = ((model.integer?.[j] ?? 0) + (model.semicontinuous?.[j] ? semiContinuous : 0)) as VariableType;
    }
    if (model.quadratic) problem.setProducts(model.quadratic, () => 1);
    return problem;
  }

  get kind(): "LP" | "QP" | "MIP" {
    if (this.columns.some(({ type }) => type !== continuous)) return "MIP";
    return this.columns.some(({ products }) => products?.length) ? "QP" : "LP";
  }

  addColumns(
    cost: ArrayLike<number>,
    lower: ArrayLike<number>,
    upper: ArrayLike<number>,
    vectors?: SparseMatrix,
  ): Column[] {
    const added = Array.from(cost, (_, j): Column => {
      const column: Column = {
        ...limitsOf(lower[j], upper[j]),
        name: "",
        status: CONSTANTS.basisStatus.lower,
        cost: cost[j],
        type: continuous,
        rows: [],
        values: [],
      };
      for (let p = vectors?.start[j] ?? 0; vectors && p < vectors.start[j + 1]; p++)
        this.append(column, vectors.index[p], vectors.value[p]);
      return column;
    });
    for (const column of added) this.columns.push(column);
    return added;
  }

  addRows(lower: ArrayLike<number>, upper: ArrayLike<number>, vectors?: SparseMatrix): Line[] {
    const added = Array.from(
      lower,
      (_, i): Line => ({ ...limitsOf(lower[i], upper[i]), name: "", status: CONSTANTS.basisStatus.basic }),
    );
    for (const [i, row] of added.entries()) {
      for (let p = vectors?.start[i] ?? 0; vectors && p < vectors.start[i + 1]; p++)
        this.append(this.columns[vectors.index[p]], this.rows.length, vectors.value[p]);
      this.rows.push(row);
    }
    return added;
  }

  setCoefficient(row: number, column: Column, value: number): void {
    const at = column.rows.indexOf(row);
    if (at >= 0) for (const list of [column.rows, column.values]) list.splice(at, 1);
    this.append(column, row, value);
  }

  deleteColumns(indices: readonly number[]): void {
    const gone = new Set(indices.map((j) => this.columns[j]));
    this.columns = this.columns.filter((column) => !gone.has(column));
    for (const column of this.columns) column.products &&= column.products.filter(([other]) => !gone.has(other));
  }

  deleteRows(indices: readonly number[]): void {
    const gone = new Set(indices);
    let kept = 0;
    const places = this.rows.map((_, i) => (gone.has(i) ? -1 : kept++));
    this.rows = this.rows.filter((_, i) => places[i] >= 0);
    for (const column of this.columns) {
      column.values = column.values.filter((_, p) => places[column.rows[p]] >= 0);
      column.rows = column.rows.map((i) => places[i]).filter((i) => i >= 0);
    }
  }

  /** The variable is replaced by itself divided by the factor. */
  scaleColumn(column: Column, factor: number): void {
    column.values = column.values.map((value) => value * factor);
    column.cost *= factor;
    for (const owner of this.columns) {
      for (const product of owner.products ?? [])
        product[1] *= (owner === column ? factor : 1) * (product[0] === column ? factor : 1);
    }
    scaleLimits(column, 1 / factor);
  }

  scaleRow(row: number, factor: number): void {
    for (const { rows, values } of this.columns) if (rows.includes(row)) values[rows.indexOf(row)] *= factor;
    scaleLimits(this.rows[row], factor);
  }

  setHessian(hessian: HessianInput): void {
    const { format, dimension } = checkObject("hessian", hessian);
    const { length } = this.columns;
    if (format !== "triangular" && format !== "square") invalid("hessian.format", '"triangular" or "square"', format);
    if (dimension !== length) invalid("hessian.dimension", `${length}, the number of columns`, dimension);
    // In a triangle, an entry off the diagonal stands for two.
    this.setProducts(checkDistinctAndFinite(checkVectors("hessian", hessian, length, length)), (i, j) =>
      format === "triangular" && i !== j ? 1 : 0.5,
    );
  }

  matrix(columns: readonly Column[] = this.columns): SparseMatrix {
    const builder = new MatrixBuilder();
    for (const { rows, values } of columns) {
      for (let p = 0; p < rows.length; p++) builder.add(rows[p], values[p]);
      builder.endColumn();
    }
    return builder.build(this.rows.length);
  }

  /** The lower triangle of Q in ½xᵀQx. With `diagonal` 1, it is dikin's `quadratic` instead. */
  triangle(diagonal = 2): SparseMatrix | undefined {
    if (!this.columns.some(({ products }) => products?.length)) return undefined;
    const places = new Map(this.columns.map((column, j) => [column, j]));
    const sums = this.columns.map(() => new Map<number, number>());
    for (const [j, { products = [] }] of this.columns.entries()) {
      for (const [other, q] of products) {
        const i = places.get(other) ?? j;
        const [sum, row] = [sums[Math.min(i, j)], Math.max(i, j)];
        sum.set(row, (sum.get(row) ?? 0) + (i === j ? diagonal * q : q));
      }
    }
    const builder = new MatrixBuilder();
    for (const sum of sums) {
      for (const [row, q] of [...sum].sort(([a], [b]) => a - b)) builder.add(row, q);
      builder.endColumn();
    }
    return builder.build(sums.length);
  }

  toArrayModel(): ArrayModel & { matrix: SparseMatrix } {
    const { columns, rows } = this;
    const isSemi = columns.map(({ type }) => type === semiContinuous || type === semiInteger);
    return {
      sense: this.sense === 1 ? "min" : "max",
      offset: this.offset,
      cost: fieldOf(columns, "cost"),
      quadratic: this.triangle(1),
      matrix: this.matrix(),
      min: fieldOf(columns, "lower"),
      max: fieldOf(columns, "upper"),
      rowMin: fieldOf(rows, "lower"),
      rowMax: fieldOf(rows, "upper"),
      integer: columns.map(({ type }) => type !== continuous && type !== semiContinuous),
      ...(isSemi.includes(true) && { semicontinuous: isSemi }),
    };
  }

  toData(format: MatrixFormat = "csc", withHessian = false): DetachedModelData {
    if (format !== "csc" && format !== "csr") invalid("format", '"csc" or "csr"', format);
    const { columns, rows, sense, offset } = this;
    const q = withHessian && this.triangle();
    return {
      numCols: columns.length,
      numRows: rows.length,
      sense,
      offset,
      colCost: fieldOf(columns, "cost"),
      colLower: fieldOf(columns, "lower"),
      colUpper: fieldOf(columns, "upper"),
      rowLower: fieldOf(rows, "lower"),
      rowUpper: fieldOf(rows, "upper"),
      matrix: detached(format === "csc" ? this.matrix() : transpose(this.matrix()), format),
      integrality: Int32Array.from(columns, ({ type }) => type),
      ...(q && {
        hessian: { format: "triangular", dimension: q.cols, starts: q.start, indices: q.index, values: q.value },
      }),
    };
  }

  /** The same rows and columns, with their names but without quadratic terms. */
  linearCopy(): Problem {
    const columns = this.columns.map((column) => ({
      ...column,
      rows: [...column.rows],
      values: [...column.values],
      products: undefined,
    }));
    return Object.assign(new Problem(), this, { columns, rows: this.rows.map((row) => ({ ...row })) });
  }

  private append(column: Column, row: number, value: number): void {
    if (value === 0) return;
    column.rows.push(row);
    column.values.push(value);
  }

  private setProducts(terms: SparseMatrix, share: (i: number, j: number) => number): void {
    for (const column of this.columns) column.products = [];
    for (const [i, j, value] of entriesOf(terms))
      if (value !== 0) this.columns[j].products?.push([this.columns[i], share(i, j) * value]);
  }
}

function scaleLimits(line: Line, factor: number): void {
  const [lower, upper] = [line.lower * factor + 0, line.upper * factor + 0];
  Object.assign(line, factor > 0 ? { lower, upper } : { lower: upper, upper: lower });
}
