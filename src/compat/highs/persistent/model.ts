// The two faces of a persistent model. `Model` throws where a call fails; its `raw` answers with the status −1.
import { solve } from "../../../api/solve";
import { InputError } from "../../../input/errors";
import { isObject } from "../../loose";
import {
  CONSTANTS,
  HighsDisposedError,
  HighsError,
  HighsReentrancyError,
  HighsUnsupportedOptionError,
  HighsValidationError,
} from "../constants";
import { Options } from "../options";
import type { Listeners } from "../run";
import type {
  BasisInput,
  CallbackEvent,
  CallbackType,
  CallMetadata,
  FeasibilityRelaxationInput,
  HighsCallback,
  HighsCallbackMap,
  InfoType,
  ModelData,
  OptionDescriptor,
  OptionValue,
  PostsolveInput,
  RawResult,
  RawStatus,
  RunResult,
  SolutionInput,
  SparseSolutionInput,
} from "../types";
import { changesOf } from "./changes";
import { elastic } from "./infeasibility";
import { infoOf, plainQueriesOf, queriesOf } from "./queries";
import { Session } from "./session";
import { checkNumbers, checkObject, checkText, invalid } from "./validate";

const { modelStatus } = CONSTANTS;
const STOPPED_EARLY: readonly number[] = [
  modelStatus.timeLimit,
  modelStatus.iterationLimit,
  modelStatus.solutionLimit,
  modelStatus.objectiveTarget,
  modelStatus.interrupted,
  modelStatus.solveError,
];

/** As in the original, a persistent model has no options for threads or files. */
const isWithheld = (name: string): boolean => /thread|parallel|concurr|_file$/.test(name);
const listedOptions = (): string[] => Options.names().filter((name) => !isWithheld(name));

function optionNamed(name: string): string {
  if (isWithheld(checkText("The option's name", name))) throw new HighsUnsupportedOptionError(name);
  return name;
}

function checkCallbackType(type: CallbackType): CallbackType {
  return Object.values(CONSTANTS.callbackType).includes(type)
    ? type
    : invalid("A callback's type", "one of callbackType", type);
}

/** The calls that solve, and those that seed a solve. Each may return the status of a warning. */
function solvesOf(session: Session) {
  function run(): 0 | 1 {
    session.run();
    return STOPPED_EARLY.includes(session.status) ? 1 : 0;
  }
  function setSolution(solution: SolutionInput): void {
    const { colValue, rowDual } = checkObject("solution", solution);
    if (rowDual) checkNumbers("rowDual", rowDual, session.problem.rows.length);
    if (colValue) session.setStart(colValue);
  }
  /** dikin keeps no presolved model and no interior point, so it finds the vertex by solving. */
  function finish(input: SolutionInput): 0 | 1 {
    session.setStart(
      checkNumbers("colValue", checkObject("input", input).colValue ?? [], session.problem.columns.length),
    );
    return run();
  }
  return {
    run,
    setSolution,
    postsolve: (input: PostsolveInput) => finish(input),
    crossover: finish,
    feasibilityRelaxation(input: FeasibilityRelaxationInput): void {
      const result = solve(elastic(session.problem, input).toArrayModel(), {
        timeLimit: session.options.get<number>("time_limit"),
      });
      if (!Number.isFinite(result.objective)) throw new InputError(`the relaxation is ${result.status}`);
      // The status stays that of the model itself.
      const status = session.status || (result.objective > 0 ? modelStatus.infeasible : modelStatus.unknown);
      session.found = { ...session.stateOf(modelStatus.optimal, result), status, result: undefined };
    },
  };
}

function rawCallsOf(session: Session, changes: ReturnType<typeof changesOf>) {
  const { options } = session;
  return {
    commands: {
      passLp: (model: ModelData) =>
        changes.passModel({ ...checkObject("model", model), integrality: undefined, hessian: undefined }),
      passMip(model: ModelData) {
        if (!checkObject("model", model).integrality) throw new HighsValidationError("passMip requires integrality");
        changes.passModel({ ...model, hessian: undefined });
      },
      changeCoeff: changes.changeCoefficient,
      setSparseSolution: (solution: SparseSolutionInput) => session.setStart(checkObject("solution", solution)),
      setOptionValue(name: string, value: OptionValue) {
        if (!["boolean", "number", "string"].includes(typeof value) || Number.isNaN(value))
          invalid(name, "a boolean, a number or a string", value);
        options.set(optionNamed(name), value);
      },
      readOptions(text: string) {
        for (const [, name] of checkText("The options", text).matchAll(/^\s*(\w+)/gm)) optionNamed(name);
        options.read(text);
      },
      resetOptions: () => options.reset(),
      setCallback(callback: HighsCallback | undefined) {
        session.callback =
          callback == null || typeof callback === "function"
            ? (callback ?? undefined)
            : invalid("callback", "a function", callback);
      },
      startCallback(type: CallbackType) {
        if (!session.callback) throw new InputError("no callback has been set");
        session.callbackTypes.add(checkCallbackType(type));
      },
      stopCallback: (type: CallbackType) => void session.callbackTypes.delete(checkCallbackType(type)),
    },
    queries: {
      getOptionValue: (name: string): OptionValue => options.get(optionNamed(name)),
      getOptionType: (name: string) => options.type(optionNamed(name)),
      getOptionValues: (name: string) => options.describe(optionNamed(name)),
      getOptionName(index: number): string {
        const name = listedOptions()[index];
        if (name === undefined) throw new InputError(`there is no option ${index}`);
        return name;
      },
      exportOptions: (deviationsOnly?: boolean) =>
        options.write(
          listedOptions().filter((name) => !deviationsOnly || options.get(name) !== options.describe(name).default),
        ),
      getInfoValue: (name: string) => infoOf(session, checkText("name", name))[1],
      getInfoType: (name: string) => infoOf(session, checkText("name", name))[0],
    },
    plain: { getNumOptions: () => listedOptions().length, getInfinity: () => Infinity, getSizeofHighsInt: () => 4 },
  };
}

type Calls = Record<string, (...args: never[]) => unknown>;
type Returning<Table extends Calls, Value> = { [Name in keyof Table]: (...args: Parameters<Table[Name]>) => Value };
type WithStatus<Table extends Calls> = {
  [Name in keyof Table]: (...args: Parameters<Table[Name]>) => RawResult<ReturnType<Table[Name]>>;
};
type Commands = ReturnType<typeof changesOf> & ReturnType<typeof solvesOf>;
type Queries = ReturnType<typeof queriesOf>;
type RawCalls = ReturnType<typeof rawCallsOf>;

export type SymbolDisposable<T> = T & {
  readonly [Key in typeof Symbol extends { readonly dispose: infer Dispose extends symbol }
    ? Dispose
    : never]: () => void;
};

interface Lifetime extends ReturnType<typeof plainQueriesOf> {
  readonly disposed: boolean;
  /** Nothing leaks without it, but the model refuses every call afterwards, as the original does. */
  dispose(): void;
}

export interface RawModelApi
  extends Lifetime,
    Returning<Commands & RawCalls["commands"], RawStatus>,
    WithStatus<Queries & RawCalls["queries"]>,
    Readonly<RawCalls["plain"]> {}

export interface OptionStore {
  set(name: string, value: OptionValue): CallMetadata;
  set(values: Readonly<Record<string, OptionValue>>): CallMetadata;
  get(name: string): OptionValue;
  describe(name: string): OptionDescriptor;
  names(): readonly string[];
  reset(): CallMetadata;
  read(text: string): CallMetadata;
  export(deviationsOnly?: boolean): string;
}

export interface InfoStore {
  get(name: string): number | bigint;
  type(name: string): InfoType;
}

interface Export {
  (format: "lp"): string;
  (format: "mps"): Uint8Array;
}

export interface Model
  extends Lifetime,
    Returning<Omit<Commands, "run" | "setBasis" | "setSolution">, CallMetadata>,
    Omit<Queries, "exportModel" | "exportPresolvedModel"> {
  readonly raw: SymbolDisposable<RawModelApi>;
  readonly options: OptionStore;
  readonly info: InfoStore;
  readonly lastCall: CallMetadata;
  run(callbacks?: HighsCallbackMap): RunResult;
  setBasis(basis?: BasisInput): CallMetadata;
  setSolution(solution: SolutionInput | SparseSolutionInput): CallMetadata;
  exportModel: Export;
  exportPresolvedModel: Export;
}

function mapCalls(table: Calls, wrap: (call: () => unknown, name: string) => unknown): Calls {
  return Object.fromEntries(
    Object.entries(table).map(([name, call]) => [name, (...args: never[]) => wrap(() => call(...args), name)]),
  );
}

export function createModel(print: Listeners["print"]): SymbolDisposable<Model> {
  const session = new Session(print);
  const changes = changesOf(session);
  const commands = { ...changes, ...solvesOf(session) };
  const queries = queriesOf(session);
  const rawCalls = rawCallsOf(session, changes);
  let disposed = false;
  let lastCall: CallMetadata = { status: 0, warnings: [] };

  const guarded = <T>(call: () => T): T => {
    if (disposed) throw new HighsDisposedError();
    if (session.isRunning) throw new HighsReentrancyError();
    return call();
  };
  const dispose = (): void => {
    if (!disposed) guarded(changes.clear);
    disposed = true;
  };
  const lifetime = {
    ...mapCalls(plainQueriesOf(session), guarded),
    dispose,
    ...(Symbol.dispose && { [Symbol.dispose]: dispose }),
  };
  const withDisposed = <T extends object>(face: T): T =>
    Object.defineProperty(face, "disposed", { get: () => disposed });

  const rawly = (answer: (value: unknown) => object) => (call: () => unknown) => {
    try {
      return answer(guarded(call));
    } catch (error) {
      if (error instanceof InputError || error instanceof HighsUnsupportedOptionError) return { status: -1 };
      throw error;
    }
  };
  const raw = withDisposed({
    ...lifetime,
    ...mapCalls(
      { ...commands, ...rawCalls.commands },
      rawly((status) => ({ status: status ?? 0 })),
    ),
    ...mapCalls(
      { ...queries, ...rawCalls.queries },
      rawly((value) => ({ status: 0, value })),
    ),
    ...mapCalls(rawCalls.plain, guarded),
  });

  const query = <T>(call: () => T, operation: string): T => {
    try {
      const value = guarded(call);
      lastCall = { status: 0, warnings: [] };
      return value;
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      throw Object.assign(new HighsError(`${operation} failed with HiGHS status -1: ${cause.message}`, operation), {
        cause,
      });
    }
  };
  const command = (call: () => unknown, operation: string): CallMetadata => {
    if (query(call, operation) === 1)
      lastCall = { status: 1, warnings: [`${operation} completed with a HiGHS warning`] };
    return lastCall;
  };
  const { setOptionValue, readOptions, resetOptions, setSparseSolution } = rawCalls.commands;
  const asked = mapCalls(rawCalls.queries, query) as RawCalls["queries"];

  function run(callbacks: HighsCallbackMap = {}): RunResult {
    const types = Object.keys(callbacks ?? {}).map((key) => checkCallbackType(Number(key) as CallbackType));
    const withCallbacks = (): unknown => {
      if (session.callback)
        throw new HighsValidationError("run's callbacks cannot replace one that was set through model.raw");
      session.callback = (event: CallbackEvent) => callbacks[event.type]?.(event as never);
      for (const type of types) session.callbackTypes.add(type);
      try {
        return commands.run();
      } finally {
        session.callback = undefined;
        session.callbackTypes.clear();
      }
    };
    return { ...command(types.length > 0 ? withCallbacks : commands.run, "run"), modelStatus: session.status };
  }

  const options: OptionStore = {
    set: (name: string | Readonly<Record<string, OptionValue>>, value?: OptionValue) =>
      command(() => {
        const entries = isObject(name) ? Object.entries(name) : [[name, value] as [string, OptionValue]];
        for (const [key] of entries) optionNamed(key);
        for (const [key, given] of entries) setOptionValue(key, given);
      }, "setOptionValue"),
    get: asked.getOptionValue,
    describe: asked.getOptionValues,
    names: () => guarded(listedOptions),
    reset: () => command(resetOptions, "resetOptions"),
    read: (text) => command(() => readOptions(text), "readOptions"),
    export: asked.exportOptions,
  };
  const model = withDisposed({
    ...lifetime,
    ...mapCalls(commands, command),
    ...mapCalls(queries, query),
    raw,
    options,
    info: { get: asked.getInfoValue, type: asked.getInfoType },
    run,
    setBasis: (basis?: BasisInput) =>
      command(() => (basis ? changes.setBasis(basis) : changes.setLogicalBasis()), "setBasis"),
    setSolution: (solution: SolutionInput | SparseSolutionInput) =>
      command(
        () =>
          "indices" in checkObject("solution", solution)
            ? setSparseSolution(solution as SparseSolutionInput)
            : commands.setSolution(solution as SolutionInput),
        "setSolution",
      ),
  });
  return Object.defineProperty(model, "lastCall", { get: () => lastCall }) as unknown as SymbolDisposable<Model>;
}
