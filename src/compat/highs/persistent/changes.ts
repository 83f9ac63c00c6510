// The calls that change a persistent model. Each checks all its arguments before it changes anything.
import { InputError } from "../../../input/errors";
import { finiteNumber } from "../../../input/values";
import type { SparseMatrix } from "../../../model/program";
import { CONSTANTS } from "../constants";
import type {
  BasisInput,
  BasisStatus,
  ColumnsInput,
  EncodedModel,
  HessianInput,
  IndexSelection,
  LinearObjectiveInput,
  ModelData,
  NumberInput,
  ObjectiveSense,
  RowsInput,
  SparseEntriesInput,
  VariableType,
} from "../types";
import { readProblem } from "./files";
import { checkDistinctAndFinite, type Line, limitsOf, Problem, VARIABLE_TYPES } from "./problem";
import type { Session } from "./session";
import {
  checkEntries,
  checkIndex,
  checkIndices,
  checkList,
  checkMatrix,
  checkNumber,
  checkNumbers,
  checkObject,
  checkSelection,
  checkText,
  invalid,
} from "./validate";

const { basic, lower: atLower } = CONSTANTS.basisStatus;

export function lineAt<T extends Line>(lines: readonly T[], index: number): T {
  const line = lines[checkIndex("The index", index)];
  if (!line) throw new InputError(`the index ${index} is outside the model`);
  return line;
}

function vectorOf(vectors: SparseMatrix | undefined, k: number) {
  const [from, to] = [vectors?.start[k], vectors?.start[k + 1]];
  return { index: vectors?.index.subarray(from, to) ?? [], value: vectors?.value.subarray(from, to) ?? [] };
}

function checkFactor(factor: number): number {
  if (finiteNumber("The factor", checkNumber("factor", factor)) === 0) throw new InputError("the factor is zero");
  return factor;
}

export function changesOf(session: Session) {
  const columns = () => session.problem.columns;
  const rows = () => session.problem.rows;

  function addColumns(cost: NumberInput, lower: NumberInput, upper: NumberInput, vectors?: SparseMatrix): void {
    const { length } = checkList("cost", cost);
    const added = session.problem.addColumns(
      checkNumbers("cost", cost),
      checkNumbers("lower", lower, length),
      checkNumbers("upper", upper, length),
      vectors && checkDistinctAndFinite(vectors),
    );
    session.changed((solver) =>
      solver.addColumns(
        added.map(({ cost, lower, upper }, k) => ({
          cost,
          min: lower,
          max: upper,
          coefficients: vectorOf(vectors, k),
        })),
      ),
    );
  }

  function addRows(lower: NumberInput, upper: NumberInput, vectors: SparseMatrix): void {
    const added = session.problem.addRows(
      checkNumbers("lower", lower),
      checkNumbers("upper", upper, lower.length),
      checkDistinctAndFinite(vectors),
    );
    session.changed((solver) =>
      solver.addRows(
        added.map(({ lower, upper }, k) => ({ min: lower, max: upper, coefficients: vectorOf(vectors, k) })),
      ),
    );
  }

  function setLimits(side: "columns" | "rows", indices: number[], lower: number[], upper: number[]): void {
    const changes = indices.map(
      (index, k) => [lineAt(session.problem[side], index), limitsOf(lower[k], upper[k])] as const,
    );
    for (const [line, limits] of changes) Object.assign(line, limits);
    session.changed((solver) => {
      for (const [k, [{ lower, upper }]] of changes.entries())
        solver[side === "rows" ? "setLimits" : "setBounds"](indices[k], { min: lower, max: upper });
    });
  }

  function setSelectedLimits(
    side: "columns" | "rows",
    selection: IndexSelection,
    lower: NumberInput,
    upper: NumberInput,
  ): void {
    const { indices, pick } = checkSelection(selection, session.problem[side].length);
    setLimits(side, indices, pick("lower", lower), pick("upper", upper));
  }

  function setCosts(index: number[], value: number[]): void {
    for (const [k, j] of index.entries()) lineAt(columns(), j).cost = value[k];
    session.changed((solver) => solver.setCosts({ index, value }));
  }

  function setTypes(indices: number[], types: number[]): void {
    for (const type of types) checkIndex("integrality", type, VARIABLE_TYPES);
    for (const [k, j] of indices.entries()) lineAt(columns(), j).type = types[k] as VariableType;
    session.changed();
  }

  function setObjectives(objectives: readonly LinearObjectiveInput[], keeps: boolean): void {
    const checked = Array.from(checkList("objectives", objectives), (objective) => {
      const { coefficients, ...ranking } = checkObject("An objective", objective);
      for (const key of ["weight", "offset", "absoluteTolerance", "relativeTolerance", "priority"] as const)
        checkNumber(key, ranking[key]);
      return { ranking, coefficients: checkNumbers("coefficients", coefficients, columns().length) };
    });
    if (!keeps) session.rankings = [];
    for (const { ranking, coefficients } of checked) {
      const k = session.rankings.push(ranking) - 1;
      for (const [j, column] of columns().entries())
        column.costs = Object.assign(column.costs ?? [], { [k]: coefficients[j] });
    }
    session.changed();
  }

  function setStatuses(statuses: (side: "colStatus" | "rowStatus", length: number) => ArrayLike<number>): void {
    const sides = [
      [columns(), statuses("colStatus", columns().length)],
      [rows(), statuses("rowStatus", rows().length)],
    ] as const;
    for (const [lines, codes] of sides) for (const [k, line] of lines.entries()) line.status = codes[k] as BasisStatus;
    session.hasBasis = true;
    session.changed();
  }

  const nothing = (): void => {};
  return {
    clear() {
      session.reset(new Problem());
      session.options.reset();
    },
    clearModel: () => session.reset(new Problem()),
    clearSolver: () => session.reset(),
    releaseMemory: () => session.reset(new Problem()),
    readModel: (source: EncodedModel) => session.reset(readProblem(source)),
    passModel: (model: ModelData) => session.reset(Problem.fromData(model)),
    passHessian(hessian: HessianInput) {
      session.problem.setHessian(hessian);
      session.changed();
    },
    passLinearObjectives: (objectives: readonly LinearObjectiveInput[]) => setObjectives(objectives, false),
    addLinearObjective: (objective: LinearObjectiveInput) => setObjectives([objective], true),
    clearLinearObjectives: () => setObjectives([], false),
    zeroAllClocks() {
      session.seconds = 0;
    },
    setLogicalBasis: () =>
      setStatuses((side, length) => new Int32Array(length).fill(side === "rowStatus" ? basic : atLower)),
    setBasis: (basis: BasisInput) =>
      setStatuses((side, length) =>
        checkIndices(side, checkObject("basis", basis)[side], length, Object.keys(CONSTANTS.basisStatus).length),
      ),
    addVar: (lower: number, upper: number) => addColumns([0], [lower], [upper]),
    addVars: (lower: NumberInput, upper: NumberInput) =>
      addColumns(new Float64Array(checkList("lower", lower).length), lower, upper),
    addCol: (cost: number, lower: number, upper: number, entries: SparseEntriesInput) =>
      addColumns([cost], [lower], [upper], checkEntries(entries, rows().length)),
    addCols(data: ColumnsInput) {
      const { cost, lower, upper, matrix } = checkObject("The columns", data);
      addColumns(cost, lower, upper, checkMatrix(matrix, rows().length, checkList("cost", cost).length, "csc"));
    },
    addRow: (lower: number, upper: number, entries: SparseEntriesInput) =>
      addRows([lower], [upper], checkEntries(entries, columns().length)),
    addRows(data: RowsInput) {
      const { lower, upper, matrix } = checkObject("The rows", data);
      addRows(lower, upper, checkMatrix(matrix, checkList("lower", lower).length, columns().length, "csr"));
    },
    ensureColwise: nothing,
    ensureRowwise: nothing,
    /** dikin presolves inside each run, so the presolved model is the model itself. */
    presolve: nothing,
    changeObjectiveSense(sense: ObjectiveSense) {
      session.problem.sense = sense === 1 || sense === -1 ? sense : invalid("sense", "1 or -1", sense);
      session.changed((solver) => solver.setSense(sense === 1 ? "min" : "max"));
    },
    changeObjectiveOffset(offset: number) {
      session.problem.offset = checkNumber("offset", offset);
      session.changed((solver) => solver.setOffset(offset));
    },
    changeColIntegrality: (index: number, type: VariableType) => setTypes([index], [type]),
    changeColsIntegrality(selection: IndexSelection, types: readonly VariableType[] | Int32Array) {
      const { indices, pick } = checkSelection(selection, columns().length);
      setTypes(indices, pick("types", types as readonly number[]));
    },
    clearIntegrality: () =>
      setTypes(
        [...columns().keys()],
        columns().map(() => 0),
      ),
    changeColCost: (index: number, cost: number) => setCosts([index], [checkNumber("cost", cost)]),
    changeColsCost(selection: IndexSelection, costs: NumberInput) {
      const { indices, pick } = checkSelection(selection, columns().length);
      setCosts(indices, pick("costs", costs));
    },
    changeColBounds: (index: number, lower: number, upper: number) => setLimits("columns", [index], [lower], [upper]),
    changeColsBounds: (selection: IndexSelection, lower: NumberInput, upper: NumberInput) =>
      setSelectedLimits("columns", selection, lower, upper),
    changeRowBounds: (index: number, lower: number, upper: number) => setLimits("rows", [index], [lower], [upper]),
    changeRowsBounds: (selection: IndexSelection, lower: NumberInput, upper: NumberInput) =>
      setSelectedLimits("rows", selection, lower, upper),
    changeCoefficient(row: number, col: number, value: number) {
      lineAt(rows(), row);
      session.problem.setCoefficient(
        row,
        lineAt(columns(), col),
        finiteNumber("The value", checkNumber("value", value)),
      );
      session.changed((solver) => solver.setCoefficient(row, col, value));
    },
    deleteCols(selection: IndexSelection) {
      const { indices } = checkSelection(selection, columns().length);
      session.problem.deleteColumns(indices);
      session.start = undefined;
      session.changed((solver) => solver.removeColumns(indices));
    },
    deleteRows(selection: IndexSelection) {
      const { indices } = checkSelection(selection, rows().length);
      session.problem.deleteRows(indices);
      session.changed((solver) => solver.removeRows(indices));
    },
    scaleCol(index: number, factor: number) {
      session.problem.scaleColumn(lineAt(columns(), index), checkFactor(factor));
      session.changed();
    },
    scaleRow(index: number, factor: number) {
      lineAt(rows(), index);
      session.problem.scaleRow(index, checkFactor(factor));
      session.changed();
    },
    passColName(index: number, name: string) {
      lineAt(columns(), index).name = checkText("name", name);
    },
    passRowName(index: number, name: string) {
      lineAt(rows(), index).name = checkText("name", name);
    },
    passModelName(name: string) {
      session.problem.name = checkText("name", name);
    },
  };
}
