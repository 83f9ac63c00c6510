// The interface of the package "highs".
import { isPromise } from "../../coroutine/run";
import { CONSTANTS, ERRORS, HighsValidationError, VERSION } from "./constants";
import { createModel, type Model, type RawModelApi, type SymbolDisposable } from "./persistent/model";
import { checkObject } from "./persistent/validate";
import { solveText } from "./solve";
import type {
  EncodedModel,
  HighsConstants,
  HighsErrorConstructors,
  HighsOptions,
  HighsSolution,
  HighsVersion,
  InitOptions,
  MipSolveOutput,
  ModelData,
  RawResult,
  SolveOutput,
} from "./types";

export type {
  HighsDisposedError,
  HighsError,
  HighsReentrancyError,
  HighsUnsupportedOptionError,
  HighsValidationError,
} from "./constants";
export type { InfoStore, Model, OptionStore, RawModelApi, SymbolDisposable } from "./persistent/model";
export type * from "./types";
export type { HighsLoaderOptions as LegacyLoaderOptions } from "./types";
export type { HighsOptions as LegacyHighsOptions, HighsSolution as LegacyHighsSolution };

export interface LegacyHighs {
  /** Solves a model in the CPLEX LP format. */
  solve(problem: string, options?: HighsOptions): HighsSolution;
}

export interface RawRuntimeApi {
  version(): HighsVersion;
  lpCall(model: ModelData): RawResult<SolveOutput>;
  mipCall(model: ModelData): RawResult<MipSolveOutput>;
  qpCall(model: ModelData): RawResult<SolveOutput>;
  createModel(): SymbolDisposable<RawModelApi>;
}

type Source = ModelData | EncodedModel;
type Operation<Result> = (model: SymbolDisposable<Model>) => Result;

export interface Highs extends LegacyHighs {
  readonly version: HighsVersion;
  readonly infinity: number;
  readonly intBytes: number;
  readonly intBits: number;
  /** Always 0: no memory is held for a model that nobody refers to. */
  readonly memoryBytes: number;
  readonly constants: HighsConstants;
  readonly errors: HighsErrorConstructors;
  readonly raw: RawRuntimeApi;
  createModel(source?: Source): SymbolDisposable<Model>;
  /** Disposes of the model when the operation returns, or when its promise settles. */
  withModel<Result>(operation: Operation<PromiseLike<Result>>): Promise<Result>;
  withModel<Result>(operation: Operation<Result>): Result;
  withModel<Result>(source: Source, operation: Operation<PromiseLike<Result>>): Promise<Result>;
  withModel<Result>(source: Source, operation: Operation<Result>): Result;
}

function solveOnce(
  raw: RawModelApi,
  pass: "passLp" | "passMip" | "passModel",
  data: ModelData,
): RawResult<SolveOutput> {
  const status = raw[pass](data).status === -1 ? -1 : raw.run().status;
  if (status === -1) return { status };
  const modelStatus = raw.getModelStatus();
  const isEmpty = modelStatus === CONSTANTS.modelStatus.empty;
  const [none, rows] = [new Float64Array(0), new Float64Array(data.numRows)];
  const solution = (!isEmpty && raw.getSolution().value) || {
    colValue: none,
    rowValue: rows,
    colDual: none,
    rowDual: rows,
  };
  const basis = (!isEmpty && raw.getBasis().value) || {
    colStatus: new Int32Array(0),
    rowStatus: new Int32Array(data.numRows),
  };
  return { status, value: { modelStatus, solution, basis } };
}

export default async function loadHighs(options?: InitOptions): Promise<Highs> {
  const print = typeof options?.print === "function" ? options.print : undefined;

  function create(source?: Source): SymbolDisposable<Model> {
    const model = createModel(print);
    if (source && "format" in source && "data" in source) model.readModel(source);
    else if (source) model.passModel(source);
    return model;
  }

  function withModel(first: Source | Operation<unknown>, second?: Operation<unknown>): unknown {
    const [source, operation] = typeof first === "function" ? [undefined, first] : [first, second];
    if (typeof operation !== "function") throw new HighsValidationError("withModel requires a callback");
    const model = create(source);
    let result: unknown;
    try {
      result = operation(model);
      return isPromise(result) ? Promise.resolve(result).finally(model.dispose) : result;
    } finally {
      if (!isPromise(result)) model.dispose();
    }
  }

  const raw: RawRuntimeApi = {
    version: () => VERSION,
    createModel: () => create().raw,
    lpCall: (data) => solveOnce(create().raw, "passLp", data),
    mipCall(data) {
      const { status, value } = solveOnce(create().raw, "passMip", data);
      if (status === -1) return { status };
      const { colValue, rowValue } = value.solution;
      return { status, value: { modelStatus: value.modelStatus, solution: { colValue, rowValue } } };
    },
    qpCall(data) {
      if (!checkObject("model", data).hessian) throw new HighsValidationError("qpCall requires a hessian");
      return solveOnce(create().raw, "passModel", { ...data, integrality: undefined });
    },
  };
  const highs: Highs = {
    solve: (problem, settings) => solveText(problem, settings, print),
    version: VERSION,
    infinity: Infinity,
    intBytes: 4,
    intBits: 32,
    memoryBytes: 0,
    constants: CONSTANTS,
    errors: ERRORS,
    createModel: create,
    withModel: withModel as Highs["withModel"],
    raw: Object.freeze(raw),
  };
  // The package lp-model knows HiGHS by this export of its WebAssembly module, which takes a pointer that we never give out.
  return Object.assign(highs, { _Highs_run: () => CONSTANTS.status.error });
}
