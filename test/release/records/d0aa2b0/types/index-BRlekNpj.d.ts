import { a as SolveOptions, n as CommonOptions, t as Backend } from "./options-Cv5zLJ1d.js";
import { a as ConstraintName, c as Sense, f as VariableName, l as SparseVector, n as Coefficients, o as Model, p as Limits, t as ArrayModel, u as Terms } from "./model-Bqz3g2In.js";
type FileContent = string | Uint8Array | ArrayBuffer;
declare const STATUSES: readonly [
    "optimal",
    "feasible",
    "infeasible",
    "unbounded",
    "time-limit",
    "iteration-limit",
    "aborted",
    "numerical-trouble"
];
type Status = (typeof STATUSES)[number];
type BasisStatus = "basic" | "min" | "max" | "zero";
interface SparseMatrix {
    readonly rows: number;
    readonly cols: number;
    readonly start: Int32Array;
    readonly index: Int32Array;
    readonly value: Float64Array;
}
interface Summary {
    readonly status: Status;
    readonly objective: number;
    readonly bound: number;
    readonly gap: number;
    readonly oracleCalls: number;
    readonly newtonSteps: number;
    readonly columnsGenerated: number;
    readonly pivots: number;
    readonly nodes: number;
    readonly seconds: number;
    readonly backend: Backend;
    // Changed since: an application that solves no linear program says so, where it used to name one of these two.
    readonly method: "interior" | "simplex" | "projection" | "heuristic";
}
interface Basis {
    readonly columns: readonly BasisStatus[];
    readonly rows: readonly BasisStatus[];
}
interface Ranges {
    readonly min: Float64Array;
    readonly max: Float64Array;
}
interface Ranging {
    readonly costs: Ranges;
    readonly limits: Ranges;
}
interface Result<V extends string = string, C extends string = string> extends Summary {
    readonly x: Float64Array;
    readonly y: Float64Array;
    readonly reducedCosts: Float64Array;
    readonly values: Readonly<Record<V, number>>;
    readonly duals: Readonly<Record<C, number>>;
    readonly certificate?: Float64Array;
    readonly basis?: Basis;
    readonly ranging?: Ranging;
    readonly relaxed?: true;
}
interface NewRow {
    readonly name?: string;
    readonly terms?: Terms;
    readonly coefficients?: Coefficients;
    readonly min?: number;
    readonly max?: number;
    readonly equal?: number;
}
interface NewColumn {
    readonly name?: string;
    readonly cost?: number;
    readonly terms?: Terms;
    readonly coefficients?: Coefficients;
    readonly min?: number;
    readonly max?: number;
    readonly integer?: boolean;
}
interface NewLimits {
    readonly min?: number;
    readonly max?: number;
    readonly equal?: number;
}
type ByName<T> = {
    readonly [name: string]: T;
};
interface Solver {
    addRows(rows: readonly NewRow[] | ByName<NewRow>): void;
    addColumns(columns: readonly NewColumn[] | ByName<NewColumn>): void;
    setBounds(variable: string | number, bounds: NewLimits): void;
    setBounds(bounds: ByName<NewLimits>): void;
    setLimits(row: string | number, limits: NewLimits): void;
    setLimits(limits: ByName<NewLimits>): void;
    setCosts(variable: string | number, cost: number): void;
    setCosts(costs: ByName<number> | ArrayLike<number> | SparseVector): void;
    solve(options?: Omit<SolveOptions, "backend">): Result;
    model(): ArrayModel;
}
declare function createSolver(model: Model, options?: SolveOptions): Solver;
declare function readBlocks(content: FileContent, model: Model): number[][];
interface FileModel extends ArrayModel {
    readonly sense: Sense;
    readonly cost: Float64Array;
    readonly offset: number;
    readonly matrix: SparseMatrix;
    readonly rowMin: Float64Array;
    readonly rowMax: Float64Array;
    readonly min: Float64Array;
    readonly max: Float64Array;
    readonly integer?: Uint8Array;
    readonly rowNames: readonly string[];
    readonly columnNames: readonly string[];
}
declare class InputError extends Error {
    readonly name: string;
}
declare class OracleError<Result extends Summary = Summary> extends InputError {
    readonly call: number;
    readonly result: Result;
    readonly name: string;
    constructor(call: number, what: string, result: Result, options?: {
        readonly cause: unknown;
    });
}
declare class MemoryError extends Error {
    readonly bytes: number;
    readonly name: string;
    constructor(bytes: number, advice?: string);
}
declare class FileError extends InputError {
    readonly reason: string;
    readonly line?: number | undefined;
    readonly name: string;
    constructor(reason: string, line?: number | undefined);
}
declare function readModel(content: FileContent): FileModel;
interface Verification {
    readonly ok: boolean;
    readonly problems: readonly string[];
    readonly unchecked: readonly string[];
}
interface VerifyOptions {
    readonly tolerance?: number;
}
type Claims = Pick<Result, "status" | "objective"> & Partial<Pick<Result, "bound" | "gap" | "values" | "duals" | "basis" | "relaxed">> & {
    readonly [Vector in "x" | "y" | "reducedCosts" | "certificate"]?: ArrayLike<number>;
};
declare function verify(model: Model, result: Claims, options?: VerifyOptions): Verification;
declare function writeSolution(result: Summary | Claims): string;
declare function readSolution(content: FileContent): Claims;
type ModelFormat = "mps" | "lp";
declare function writeModel(model: Model, format: ModelFormat): string;
interface Cut<Data = unknown> {
    readonly coefficients: Coefficients;
    readonly min?: number;
    readonly max?: number;
    readonly data?: Data;
}
interface WeightedCut<Data = unknown> extends Cut<Data> {
    readonly weight: number;
}
interface CenterProblem {
    readonly dimension: number;
    readonly min?: Limits;
    readonly max?: Limits;
    readonly capacity?: number;
}
interface Center<Data = unknown> {
    readonly x: Float64Array;
    readonly newtonSteps: number;
    add(cuts: readonly Cut<Data>[]): boolean;
    remove(test: (cut: Cut<Data>) => boolean): void;
    ellipsoid(): Float64Array;
}
declare function createCenter<Data = unknown>(problem: CenterProblem, options?: Pick<CommonOptions, "backend">): Center<Data>;
type Awaitable<T> = T | PromiseLike<T>;
interface OracleOptions extends CommonOptions {
    readonly maxCalls?: number;
}
interface Dialogue<Reply, Result> {
    ask(): Float64Array | undefined;
    tell(reply: Reply): void;
    result(): Result;
}
interface Column<Data = unknown> {
    readonly cost: number;
    readonly coefficients: Coefficients;
    readonly data?: Data;
}
type Prices<Data = unknown> = readonly Column<Data>[] | {
    readonly columns: readonly Column<Data>[];
    readonly bound?: number;
};
interface ColumnProblem<Data = unknown> {
    readonly rowMin?: Limits;
    readonly rowMax?: Limits;
    readonly columns?: readonly Column<Data>[];
    readonly integer?: boolean;
    readonly price: (duals: Float64Array, remaining?: Float64Array) => Awaitable<Prices<Data>>;
}
interface ColumnOptions extends OracleOptions, Pick<SolveOptions, "method" | "gap" | "relax"> {
}
interface ColumnResult<Data = unknown> extends Summary {
    readonly columns: (Column<Data> & {
        readonly value: number;
    })[];
    readonly y: Float64Array;
    readonly certificate?: Float64Array;
}
declare function generateColumns<Data = unknown>(problem: ColumnProblem<Data>, options?: ColumnOptions): Promise<ColumnResult<Data>>;
declare function createColumnGenerator<Data = unknown>(problem: Omit<ColumnProblem<Data>, "price">, options?: ColumnOptions): Dialogue<Prices<Data>, ColumnResult<Data>>;
interface Restart {
    readonly proximity: number;
    readonly barrier: number;
    readonly newtonSteps: number;
}
interface PointProblem<Data = unknown> {
    readonly dimension: number;
    readonly min?: Limits;
    readonly max?: Limits;
    readonly radius?: number;
    readonly cuts?: readonly Cut<Data>[];
    readonly separate: (x: Float64Array) => Awaitable<readonly Cut<Data>[]>;
}
interface PointOptions extends OracleOptions {
    readonly central?: boolean;
}
interface PointResult<Data = unknown> extends Summary {
    readonly x: Float64Array;
    readonly cuts: WeightedCut<Data>[];
    readonly radius: number;
    readonly trace?: Restart[];
}
declare function findPoint<Data = unknown>(problem: PointProblem<Data>, options?: PointOptions): Promise<PointResult<Data>>;
declare function createPointFinder<Data = unknown>(problem: Omit<PointProblem<Data>, "separate">, options?: PointOptions): Dialogue<readonly Cut<Data>[], PointResult<Data>>;
interface Evaluation<Data = unknown> {
    readonly value: number;
    readonly subgradient: Coefficients;
    readonly data?: Data;
}
type Evaluated<Data> = Evaluation<Data> | readonly Evaluation<Data>[] | {
    readonly cuts: readonly Cut<Data>[];
};
interface OfTerm {
    readonly term?: number;
}
interface MinimizeProblem<Data = unknown> {
    readonly dimension: number;
    readonly start?: ArrayLike<number>;
    readonly min?: Limits;
    readonly max?: Limits;
    readonly cuts?: readonly (Cut<Data> & OfTerm)[];
    readonly separate?: (x: Float64Array) => Awaitable<readonly Cut<Data>[]>;
    readonly evaluate: (x: Float64Array) => Awaitable<Evaluated<Data>>;
}
interface MinimizeResult<Data = unknown> extends Summary {
    readonly x: Float64Array;
    readonly region: {
        readonly min: Float64Array;
        readonly max: Float64Array;
    };
    readonly cuts: (WeightedCut<Data> & OfTerm)[];
    readonly certificate?: Float64Array;
}
declare function minimize<Data = unknown>(problem: MinimizeProblem<Data>, options?: OracleOptions): Promise<MinimizeResult<Data>>;
declare function createMinimizer<Data = unknown>(problem: Omit<MinimizeProblem<Data>, "separate" | "evaluate">, options?: OracleOptions): Dialogue<Evaluated<Data>, MinimizeResult<Data>>;
interface RowProblem<M extends Model = Model, Data = unknown> {
    readonly model: M;
    readonly cuts?: readonly Cut<Data>[];
    readonly separate: (x: Float64Array) => Awaitable<readonly Cut<Data>[]>;
    readonly heuristic?: (x: Float64Array) => Awaitable<ArrayLike<number> | undefined>;
}
interface RowOptions extends OracleOptions, Pick<SolveOptions, "method" | "relax" | "gap" | "start"> {
}
interface RowResult<V extends string = string, C extends string = string, Data = unknown> extends Result<V, C> {
    readonly cuts: WeightedCut<Data>[];
}
type ResultFor<M extends Model, Data> = RowResult<VariableName<M>, ConstraintName<M>, Data>;
declare function generateRows<const M extends Model, Data = unknown>(problem: RowProblem<M, Data>, options?: RowOptions): Promise<ResultFor<M, Data>>;
declare function createRowGenerator<const M extends Model, Data = unknown>(problem: Pick<RowProblem<M, Data>, "model" | "cuts">, options?: RowOptions): Dialogue<readonly Cut<Data>[], ResultFor<M, Data>>;
declare function solve<M extends Model>(model: M, options?: SolveOptions): Result<VariableName<M>, ConstraintName<M>>;
declare function solveAsync<M extends Model>(model: M, options?: SolveOptions): Promise<Result<VariableName<M>, ConstraintName<M>>>;
type Reference = number | string;
interface DecomposedProblem<M extends Model = Model> {
    readonly model: M;
    readonly blocks: "auto" | readonly ArrayLike<Reference>[];
}
interface DecomposedOptions extends CommonOptions, Pick<SolveOptions, "relax" | "gap"> {
}
interface DecomposedResult<V extends string = string, C extends string = string> extends Result<V, C> {
    readonly blocks: number;
    readonly couplingRows: number;
}
declare function solveDecomposed<const M extends Model>(problem: DecomposedProblem<M>, options?: DecomposedOptions): Promise<DecomposedResult<VariableName<M>, ConstraintName<M>>>;
export { Solver as $, OracleOptions as A, VerifyOptions as B, Column as C, createColumnGenerator as D, ColumnResult as E, writeModel as F, MemoryError as G, readModel as H, readSolution as I, readBlocks as J, OracleError as K, writeSolution as L, createCenter as M, Cut as N, generateColumns as O, WeightedCut as P, NewRow as Q, Claims as R, findPoint as S, ColumnProblem as T, FileError as U, verify as V, InputError as W, NewColumn as X, createSolver as Y, NewLimits as Z, minimize as _, Reference as a, BasisStatus as at, PointResult as b, RowOptions as c, createRowGenerator as d, Basis as et, generateRows as f, createMinimizer as g, MinimizeResult as h, solveDecomposed as i, Summary as it, Center as j, Dialogue as k, RowProblem as l, MinimizeProblem as m, DecomposedProblem as n, Ranging as nt, solveAsync as o, Status as ot, Evaluation as p, FileModel as q, DecomposedResult as r, Result as rt, solve as s, FileContent as st, DecomposedOptions as t, Ranges as tt, RowResult as u, PointOptions as v, ColumnOptions as w, createPointFinder as x, PointProblem as y, Verification as z };
