// The interface of the package "glpk.js".
import { solve as solveModel } from "../api/solve";
import { writeModel } from "../io/write-model";
import { checkKeys, finiteNumber, limit, refuse } from "../model/input";
import type { ArrayModel } from "../model/model";
import type { SparseMatrix } from "../model/program";
import { byName, type Result as ModelResult } from "../model/result";
import { MatrixBuilder, multiply, transpose } from "../model/sparse";

interface Term {
  name: string;
  coef: number;
}

interface Bounds {
  type: number;
  lb?: number;
  ub?: number;
}

export interface LP {
  name: string;
  objective: { direction: number; name: string; vars: Term[] };
  subjectTo: { name: string; vars: Term[]; bnds: Bounds }[];
  bounds?: (Bounds & { name: string })[];
  binaries?: string[];
  generals?: string[];
  options?: Options;
}

export interface Options {
  /** The relative gap at which an integer search may stop: 0 unless given. */
  mipgap?: number;
  /** Seconds. */
  tmlim?: number;
  /** Has no effect: nothing is printed. */
  msglev?: number;
  /** As in GLPK, a linear program's status tells infeasible from unbounded only when this is false. */
  presol?: boolean;
  /** Report each constraint's value. */
  rows?: boolean;
  /** Called once, with the final values of a linear program. */
  cb?: { call(result: Result["result"]): void; each: number };
}

export interface Result {
  name: string;
  time: number;
  result: {
    status: number;
    z: number;
    vars: Record<string, number>;
    /** Absent for an integer model. */
    dual?: Record<string, number>;
    rows?: Record<string, number>;
  };
}

const CONSTANTS = {
  GLP_MIN: 1,
  GLP_MAX: 2,
  GLP_FR: 1,
  GLP_LO: 2,
  GLP_UP: 3,
  GLP_DB: 4,
  GLP_FX: 5,
  GLP_MSG_OFF: 0,
  GLP_MSG_ERR: 1,
  GLP_MSG_ON: 2,
  GLP_MSG_ALL: 3,
  GLP_MSG_DBG: 4,
  GLP_UNDEF: 1,
  GLP_FEAS: 2,
  GLP_INFEAS: 3,
  GLP_NOFEAS: 4,
  GLP_OPT: 5,
  GLP_UNBND: 6,
};
const { GLP_MIN, GLP_MAX, GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX } = CONSTANTS;
const { GLP_UNDEF, GLP_FEAS, GLP_NOFEAS, GLP_OPT, GLP_UNBND } = CONSTANTS;

/** The original's calls return promises in the browser and values in Node. This is both. */
type Immediate<T> = T & Promise<T>;

export interface GLPK extends Readonly<typeof CONSTANTS> {
  /** The version of GLPK whose interface this is. */
  readonly version: string;
  /** A number in place of the options is a message level. */
  solve(lp: LP, options?: number | Options): Immediate<Result>;
  /** The model in the CPLEX LP format. */
  write(lp: LP): string;
  /** Does nothing: there is no worker to end. */
  terminate(cleanup?: boolean): void;
}

function immediate<T extends object>(value: T): Immediate<T> {
  const promise = Promise.resolve({ ...value });
  for (const method of ["then", "catch", "finally"] as const) {
    Object.defineProperty(value, method, { value: promise[method].bind(promise) });
  }
  return value as Immediate<T>;
}

function listAt<T>(place: string, list: T[] = []): T[] {
  return Array.isArray(list) ? list : refuse(place, "an array", list);
}

function limitsOf(place: string, bounds: Bounds): [min: number, max: number] {
  checkKeys(place, bounds, ["name", "type", "lb", "ub"]);
  const { type, lb, ub } = bounds;
  if (![GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX].includes(type)) {
    refuse(`${place}.type`, "GLP_FR, GLP_LO, GLP_UP, GLP_DB or GLP_FX", type);
  }
  const min = type === GLP_FR || type === GLP_UP ? -Infinity : limit(`${place}.lb`, lb, -Infinity);
  if (type === GLP_FX) return [min, min];
  return [min, type === GLP_FR || type === GLP_LO ? Infinity : limit(`${place}.ub`, ub, Infinity)];
}

function toArrayModel(lp: LP): ArrayModel & { matrix: SparseMatrix; integer: boolean[]; columnNames: string[] } {
  checkKeys("The model", lp, ["name", "objective", "subjectTo", "bounds", "binaries", "generals", "options"]);
  checkKeys("objective", lp.objective, ["direction", "name", "vars"]);
  const { direction } = lp.objective;
  if (direction !== GLP_MIN && direction !== GLP_MAX) refuse("objective.direction", "GLP_MIN or GLP_MAX", direction);

  const columns = new Map<string, { index: number; cost: number; min: number; max: number; integer: boolean }>();
  const column = (name: string) => {
    const found = columns.get(name) ?? { index: columns.size, cost: 0, min: 0, max: Infinity, integer: false };
    columns.set(name, found);
    return found;
  };
  for (const { name, coef } of listAt("objective.vars", lp.objective.vars)) {
    column(name).cost = finiteNumber(`The objective's coef of ${name}`, coef);
  }
  const byRow = new MatrixBuilder();
  const rows = listAt("subjectTo", lp.subjectTo).map((row, i) => {
    checkKeys(`subjectTo[${i}]`, row, ["name", "vars", "bnds"]);
    const sums = new Map<number, number>();
    for (const { name, coef } of listAt(`subjectTo[${i}].vars`, row.vars)) {
      const { index } = column(name);
      if (!Number.isFinite(coef)) finiteNumber(`The coef of ${name} in subjectTo[${i}]`, coef);
      sums.set(index, (sums.get(index) ?? 0) + coef);
    }
    for (const [index, sum] of sums) byRow.add(index, sum);
    byRow.endColumn();
    return limitsOf(`subjectTo[${i}].bnds`, row.bnds);
  });
  for (const [k, bounds] of listAt("bounds", lp.bounds).entries()) {
    const [min, max] = limitsOf(`bounds[${k}]`, bounds);
    Object.assign(column(bounds.name), { min, max });
  }
  for (const name of listAt("generals", lp.generals)) column(name).integer = true;
  for (const name of listAt("binaries", lp.binaries)) Object.assign(column(name), { min: 0, max: 1, integer: true });

  const variables = [...columns.values()];
  return {
    name: lp.name,
    sense: direction === GLP_MAX ? "max" : "min",
    cost: variables.map(({ cost }) => cost),
    matrix: transpose(byRow.build(columns.size)),
    rowMin: rows.map(([min]) => min),
    rowMax: rows.map(([, max]) => max),
    min: variables.map(({ min }) => min),
    max: variables.map(({ max }) => max),
    integer: variables.map(({ integer }) => integer),
    columnNames: [...columns.keys()].map(String),
  };
}

function rowNamesOf(lp: LP): string[] {
  return listAt("subjectTo", lp.subjectTo).map(({ name = "" }) => String(name));
}

function statusOf({ status, objective }: ModelResult, hasIntegers: boolean, presolved: boolean): number {
  if (status === "optimal") return GLP_OPT;
  if (status === "infeasible") return presolved && !hasIntegers ? GLP_UNDEF : GLP_NOFEAS;
  if (status === "unbounded") return presolved || hasIntegers ? GLP_UNDEF : GLP_UNBND;
  return Number.isFinite(objective) ? GLP_FEAS : GLP_UNDEF;
}

function solve(lp: LP, given?: number | Options): Immediate<Result> {
  const model = toArrayModel(lp);
  const options = typeof given === "number" ? {} : { ...lp.options, ...given };
  checkKeys("options", options, ["mipgap", "tmlim", "msglev", "presol", "rows", "cb"]);
  const { mipgap = 0, tmlim, presol = true, rows, cb } = options;
  const solved = solveModel(model, { gap: mipgap, timeLimit: tmlim });

  const hasIntegers = model.integer.includes(true);
  // GLPK leaves its presolver out when there is a callback, or no coefficient at all.
  const presolved = presol && !cb && model.matrix.value.length > 0;
  const found = Number.isFinite(solved.objective);
  const x = found ? solved.x : new Float64Array(model.matrix.cols);
  const y = found && solved.y.length > 0 ? solved.y : new Float64Array(model.matrix.rows);
  const result = {
    vars: byName(model.columnNames, x),
    ...(hasIntegers ? {} : { dual: byName(rowNamesOf(lp), y) }),
    z: found ? solved.objective : 0,
    status: statusOf(solved, hasIntegers, presolved),
    ...(rows ? { rows: byName(rowNamesOf(lp), multiply(model.matrix, x)) } : {}),
  };
  if (!hasIntegers) cb?.call(result);
  return immediate({ name: lp.name ?? "", time: solved.seconds, result });
}

function write(lp: LP): string {
  const model = toArrayModel(lp);
  const rowNames = rowNamesOf(lp);
  return writeModel(new Set(rowNames).size === rowNames.length ? { ...model, rowNames } : model, "lp");
}

export default function loadGlpk(): Immediate<GLPK> {
  return immediate({ ...CONSTANTS, version: "5.0", write, solve, terminate() {} });
}
