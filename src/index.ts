export * from "./api/create-solver";
export * from "./api/files";
export { type Conflict, type ConflictLimit, type ConflictOptions, findConflict } from "./api/find-conflict";
export * from "./api/oracles";
export * from "./api/solve";
export * from "./api/solve-async";
export * from "./api/solve-decomposed";
export { InputError, MemoryError } from "./input/errors";
export type { Backend, CommonOptions, Method, Progress, Solution, SolveOptions } from "./input/options";
export type { Limits } from "./input/values";
export type { BasisStatus, Status } from "./model/answer";
export type {
  ArrayModel,
  Coefficients,
  ColumnMatrix,
  Constraint,
  IndexedObjective,
  IndexedSet,
  Indicator,
  Model,
  NamedModel,
  Objective,
  OrderedSet,
  Sense,
  SparseVector,
  Variable,
} from "./model/model";
export type { PhaseStatistics, Statistics } from "./monitor/statistics";
export type { Basis, Ranges, Ranging, Result, Summary } from "./result/result";
export { type Claims, type Verification, type VerifyOptions, verify } from "./verify/verify";
