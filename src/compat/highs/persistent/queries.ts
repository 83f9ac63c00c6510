// The calls that read a persistent model and what its last run found.
import { InputError } from "../../../input/errors";
import { describe } from "../../../input/values";
import { multiplyTransposed, transpose } from "../../../model/sparse";
import { CONSTANTS, HighsError } from "../constants";
import type {
  Basis,
  ColumnData,
  IndexSelection,
  InfoType,
  MatrixFormat,
  ModelDimensions,
  NumberInput,
  NumericVector,
  PresolvedDimensions,
  RowData,
  Solution,
} from "../types";
import { lineAt } from "./changes";
import { writeProblem, writeSolution } from "./files";
import { findIis } from "./infeasibility";
import { detached, fieldOf, type Line } from "./problem";
import type { Found, Session } from "./session";
import { rangeAll } from "./tableau";
import { checkIndex, checkNumbers, checkSelection, checkText } from "./validate";

const { modelStatus, basisStatus, solutionStatus, variableType } = CONSTANTS;

function vector(values: Float64Array, sparse?: boolean): NumericVector {
  return sparse
    ? { values, nonzeroIndices: Int32Array.from(values.keys()).filter((k) => values[k] !== 0) }
    : { values };
}

function nameAt(lines: readonly Line[], index: number): string {
  const { name } = lineAt(lines, index);
  if (name === "" && lines.every((line) => line.name === "")) throw new InputError("the model has no such names");
  return name;
}

/** Finds lines by name. The table is made anew whenever it turns out to be stale. */
function finder(linesNow: () => readonly Line[]): (name: string) => number {
  let places = new Map<string, number>();
  return (name) => {
    const lines = linesNow();
    if (lines[places.get(checkText("name", name)) ?? -1]?.name !== name)
      places = new Map(lines.map((line, k) => [line.name, k]));
    const index = places.get(name);
    if (index === undefined || name === "") throw new InputError(`the model has nothing named ${describe(name)}`);
    return index;
  };
}

/** HiGHS's statistics. A verified answer has no infeasibility to report, and −1 or Infinity is "unknown". */
export function infoOf({ found, problem }: Session, name: string): [InfoType, number | bigint] {
  const { result, objective = 0, isFeasible = false, hasDuals = false, hasBasis = false } = found ?? {};
  const { pivots = 0, newtonSteps = 0, nodes = 0, bound = 0, gap = 0 } = result ?? {};
  const { kind } = problem;
  const known = (is: boolean): number => (is ? solutionStatus.feasible : solutionStatus.none);
  const values: Record<string, [InfoType, number | bigint]> = {
    simplex_iteration_count: ["integer", kind === "QP" ? 0 : pivots],
    ipm_iteration_count: ["integer", kind === "QP" ? 0 : newtonSteps],
    qp_iteration_count: ["integer", kind === "QP" ? pivots + newtonSteps : 0],
    crossover_iteration_count: ["integer", 0],
    pdlp_iteration_count: ["integer", 0],
    primal_solution_status: ["integer", known(isFeasible)],
    dual_solution_status: ["integer", known(hasDuals)],
    basis_validity: ["integer", Number(hasBasis)],
    objective_function_value: ["double", objective],
    mip_node_count: ["int64", BigInt(kind === "MIP" ? nodes : -1)],
    mip_dual_bound: ["double", kind === "MIP" ? bound : 0],
    mip_gap: ["double", kind === "MIP" ? gap : Infinity],
    primal_dual_objective_error: ["double", hasDuals ? gap : Infinity],
    primal_dual_integral: ["double", -Infinity],
  };
  if (Object.hasOwn(values, name)) return values[name];
  const [, measure, subject] =
    /^(num|max|sum)_(?:relative_)?(primal|dual|semi|integrality|complementarity)_(?:infeasib|residual_error|violation)/.exec(
      name,
    ) ?? [];
  if (!measure) throw new InputError(`HiGHS has no statistic ${describe(name)}`);
  const holds = subject === "dual" || subject === "complementarity" ? hasDuals : isFeasible;
  return measure === "num" ? ["integer", holds ? 0 : -1] : ["double", holds ? 0 : Infinity];
}

/** Those that cannot fail, and so have no status in the raw interface. */
export function plainQueriesOf(session: Session) {
  const getPresolvedDimensions = (): PresolvedDimensions => {
    const { columns, rows } = session.problem;
    return {
      numCols: columns.length,
      numRows: rows.length,
      numNonzeros: columns.reduce((sum, { rows }) => sum + rows.length, 0),
    };
  };
  return {
    getRunTime: () => session.seconds,
    getModelStatus: () => session.status,
    getObjectiveValue: () => session.found?.objective ?? 0,
    getPresolvedDimensions,
    getDimensions: (): ModelDimensions => ({
      ...getPresolvedDimensions(),
      hessianNonzeros: session.problem.triangle()?.value.length ?? 0,
    }),
  };
}

export function queriesOf(session: Session) {
  const columns = () => session.problem.columns;
  const rows = () => session.problem.rows;
  const found = (operation: string): Found => {
    if (!session.found || session.status === modelStatus.empty)
      throw new HighsError("The model has not been solved", operation);
    return session.found;
  };
  const certificate = (status: "infeasible" | "unbounded"): Float64Array | undefined => {
    const result = session.found?.result;
    return result?.status === status ? result.certificate?.slice() : undefined;
  };
  const ray = (values: Float64Array | undefined): NumericVector | undefined => values && { values };
  const exportModel = (format: "lp" | "mps") => writeProblem(session.problem, format);
  const getLp = (format?: MatrixFormat) => session.problem.toData(format);
  const getColName = (index: number) => nameAt(columns(), index);
  const getRowName = (index: number) => nameAt(rows(), index);
  const unit = (index: number): Float64Array => session.tableau.unit(checkIndex("The index", index));
  const rhsOf = (rhs: NumberInput): Float64Array => checkNumbers("rhs", rhs, rows().length);

  return {
    exportModel,
    exportPresolvedModel: exportModel,
    exportSolution: (pretty?: boolean) =>
      writeSolution(session.problem, session.found ?? session.stateOf(modelStatus.notSet), Boolean(pretty)),
    getSolution(): Solution {
      const { colValue, rowValue, colDual, rowDual } = found("getSolution").solution;
      return {
        colValue: colValue.slice(),
        rowValue: rowValue.slice(),
        colDual: colDual.slice(),
        rowDual: rowDual.slice(),
      };
    },
    getBasis(): Basis {
      const { hasBasis } = found("getBasis");
      const codes = (lines: Line[], otherwise: number) =>
        Int32Array.from(lines, ({ status }) => (hasBasis ? status : otherwise));
      return { colStatus: codes(columns(), basisStatus.nonbasic), rowStatus: codes(rows(), basisStatus.basic) };
    },
    getObjectiveSense: () => session.problem.sense,
    getObjectiveOffset: () => session.problem.offset,
    getPrimalRay: () => ray(certificate("unbounded")),
    getDualRay: () => ray(certificate("infeasible")),
    getDualUnboundednessDirection() {
      const multipliers = certificate("infeasible");
      return ray(multipliers && multiplyTransposed(session.problem.matrix(), multipliers));
    },
    getModel: (format?: MatrixFormat) => session.problem.toData(format, true),
    getLp,
    getPresolvedLp: getLp,
    getIis: () => findIis(session.problem).iis,
    getIisLp: (format?: MatrixFormat) => findIis(session.problem).part.toData(format),
    getFixedLp(format?: MatrixFormat) {
      if (session.problem.kind !== "MIP" || !session.found?.isFeasible)
        throw new InputError("there is no integer solution to fix");
      const fixed = session.problem.linearCopy();
      for (const [j, value] of session.found.solution.colValue.entries()) {
        const column = fixed.columns[j];
        if (column.type !== variableType.continuous && (column.type !== variableType.semiContinuous || value === 0))
          column.lower = column.upper = value;
        column.type = variableType.continuous;
      }
      return fixed.toData(format);
    },
    getCols(selection: IndexSelection): ColumnData {
      const chosen = checkSelection(selection, columns().length).indices.map((j) => columns()[j]);
      const [cost, lower, upper] = (["cost", "lower", "upper"] as const).map((key) => fieldOf(chosen, key));
      return { count: chosen.length, cost, lower, upper, matrix: detached(session.problem.matrix(chosen), "csc") };
    },
    getRows(selection: IndexSelection): RowData {
      const chosen = new Set(checkSelection(selection, rows().length).indices);
      const part = session.problem.linearCopy();
      part.deleteRows([...rows().keys()].filter((i) => !chosen.has(i)));
      return {
        count: chosen.size,
        lower: fieldOf(part.rows, "lower"),
        upper: fieldOf(part.rows, "upper"),
        matrix: detached(transpose(part.matrix()), "csr"),
      };
    },
    getColName,
    getRowName,
    getPresolvedColName: getColName,
    getPresolvedRowName: getRowName,
    getColByName: finder(columns),
    getRowByName: finder(rows),
    getColIntegrality: (index: number) => lineAt(columns(), index).type,
    /** A column by its index, and row i as −1 − i. */
    getBasicVariables: () =>
      Int32Array.from(session.tableau.basic, (k) => (k < columns().length ? k : columns().length - 1 - k)),
    getBasisInverseRow: (row: number, sparse?: boolean) => vector(session.tableau.solveTransposed(unit(row)), sparse),
    getBasisInverseCol: (col: number, sparse?: boolean) => vector(session.tableau.solve(unit(col)), sparse),
    getBasisSolve: (rhs: NumberInput, sparse?: boolean) => vector(session.tableau.solve(rhsOf(rhs)), sparse),
    getBasisTransposeSolve: (rhs: NumberInput, sparse?: boolean) =>
      vector(session.tableau.solveTransposed(rhsOf(rhs)), sparse),
    getReducedRow: (row: number, sparse?: boolean) =>
      vector(session.tableau.row(checkIndex("row", row)).slice(0, columns().length), sparse),
    getReducedColumn(col: number, sparse?: boolean) {
      lineAt(columns(), col);
      return vector(session.tableau.column(col), sparse);
    },
    getRanging() {
      const { found } = session;
      if (found?.status !== modelStatus.optimal || !found.hasBasis)
        throw new InputError("ranging needs an optimal basis");
      return rangeAll(session.problem, found.solution, found.objective);
    },
  };
}
