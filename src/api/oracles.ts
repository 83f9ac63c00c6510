export { OracleError } from "../result/oracle-error";
export { type Center, createCenter } from "./oracle/center";
export {
  type Column,
  type ColumnOptions,
  type ColumnProblem,
  type ColumnResult,
  createColumnGenerator,
  generateColumns,
} from "./oracle/columns";
export type { Cut, WeightedCut } from "./oracle/cuts";
export type { Dialogue, OracleOptions } from "./oracle/dialogue";
export type { Evaluation } from "./oracle/evaluations";
export {
  createPointFinder,
  findPoint,
  type PointOptions,
  type PointProblem,
  type PointResult,
} from "./oracle/find-point";
export {
  createMinimizer,
  type MinimizeModelProblem,
  type MinimizeModelResult,
  type MinimizeOptions,
  type MinimizeProblem,
  type MinimizeResult,
  minimize,
} from "./oracle/minimize";
export { createRowGenerator, generateRows, type RowOptions, type RowProblem, type RowResult } from "./oracle/rows";
