// A call of glpk.js, translated.
import { refuse } from "../../input/values";
import type { ArrayModel } from "../../model/model";
import type { SparseMatrix } from "../../model/program";
import { MatrixBuilder, transpose } from "../../model/sparse";
import { asNumber, isObject, looseCoefficient, looseLimit, nearMisses } from "../loose";
import { type Bounds, CONSTANTS, type LP, type Options } from "./types";

const { GLP_MIN, GLP_MAX, GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX } = CONSTANTS;

export interface Problem {
  readonly name: string;
  readonly model: ArrayModel & Readonly<{ matrix: SparseMatrix; integer: boolean[]; min: number[]; max: number[] }>;
  /** These may repeat, so they stay out of the model. */
  readonly columnNames: string[];
  readonly rowNames: string[];
  readonly options: Options;
}

const checkModelKeys = nearMisses(
  "glpk",
  "the model",
  ["name", "objective", "subjectTo", "bounds", "binaries", "generals", "options"],
  { integers: "generals", ints: "generals", binary: "binaries", constraints: "subjectTo", bnds: "bounds" },
);
const checkOptionKeys = nearMisses("glpk", "the options", ["mipgap", "tmlim", "msglev", "presol", "rows", "cb"], {
  presolve: "presol",
  timelimit: "tmlim",
  timeout: "tmlim",
  callback: "cb",
});

/** As the original walks a list: a Set will do, holes are skipped, and so is a list that is not there. */
function each<T>(place: string, list: readonly T[] | undefined, visit: (item: T, at: number) => void): void {
  if (!list) return;
  if (typeof list.forEach !== "function") refuse(place, "an array", list);
  list.forEach(visit);
}

function objectAt<T>(place: string, value: T): T {
  return isObject(value) ? value : refuse(place, "an object", value);
}

function limitsOf(place: string, bounds: Bounds): [min: number, max: number] {
  const { lb, ub } = objectAt(place, bounds);
  const type = asNumber(bounds.type);
  if (![GLP_FR, GLP_LO, GLP_UP, GLP_DB, GLP_FX].includes(type)) {
    refuse(`${place}.type`, "GLP_FR, GLP_LO, GLP_UP, GLP_DB or GLP_FX", bounds.type);
  }
  const min = type === GLP_FR || type === GLP_UP ? -Infinity : looseLimit(`${place}.lb`, lb, -Infinity);
  if (type === GLP_FX) return [min, min];
  return [min, type === GLP_FR || type === GLP_LO ? Infinity : looseLimit(`${place}.ub`, ub, Infinity)];
}

/** A row's limit that is left out never binds in GLPK. */
function rowLimitsOf(place: string, bounds: Bounds): [min: number, max: number] {
  const { type, lb = asNumber(type) === GLP_FX ? undefined : -Infinity, ub = Infinity } = objectAt(place, bounds);
  return limitsOf(place, { type, lb, ub });
}

function eachTerm(place: string, terms: LP["objective"]["vars"], visit: (name: string, coef: number) => void): void {
  each(place, terms, (term, k) => {
    const { name, coef = 0 } = isObject(term) ? term : objectAt(`${place}[${k}]`, term);
    visit(
      name,
      looseCoefficient(() => `The coef of ${name} in ${place}`, coef),
    );
  });
}

const nameOf = (name: unknown): string => String(name ?? "");

/** The model may be JSON text. A number in place of the options is a message level. */
export function readProblem(given: LP | string, settings?: number | Options): Problem {
  const lp: LP = objectAt("The model", typeof given === "string" ? JSON.parse(given) : given);
  checkModelKeys(lp);
  const options = Number.isInteger(settings) ? {} : { ...lp.options, ...(settings as Options) };
  checkOptionKeys(options);
  const direction = asNumber(objectAt("objective", lp.objective).direction);
  if (direction !== GLP_MIN && direction !== GLP_MAX) {
    refuse("objective.direction", "GLP_MIN or GLP_MAX", lp.objective.direction);
  }

  const columns = new Map<string, { index: number; cost: number; min: number; max: number; integer: boolean }>();
  const column = (name: string) => {
    const found = columns.get(name) ?? { index: columns.size, cost: 0, min: 0, max: Infinity, integer: false };
    columns.set(name, found);
    return found;
  };
  eachTerm("objective.vars", lp.objective.vars, (name, coef) => {
    column(name).cost = coef;
  });
  if (lp.subjectTo && !Array.isArray(lp.subjectTo)) refuse("subjectTo", "an array", lp.subjectTo);
  const byRow = new MatrixBuilder();
  const rows = Array.from(lp.subjectTo ?? [], (row, i) => {
    const sums = new Map<number, number>();
    eachTerm(`subjectTo[${i}].vars`, row?.vars, (name, coef) => {
      const { index } = column(name);
      sums.set(index, (sums.get(index) ?? 0) + coef);
    });
    for (const [index, sum] of sums) byRow.add(index, sum);
    byRow.endColumn();
    // GLPK makes a free row without a name of a hole.
    const [min, max] = row ? rowLimitsOf(`subjectTo[${i}].bnds`, row.bnds) : [-Infinity, Infinity];
    return { name: nameOf(row?.name), min, max };
  });
  each("bounds", lp.bounds, (bounds, k) => {
    const [min, max] = limitsOf(`bounds[${k}]`, bounds);
    Object.assign(column(bounds.name), { min, max });
  });
  each("generals", lp.generals, (name) => Object.assign(column(name), { integer: true }));
  each("binaries", lp.binaries, (name) => Object.assign(column(name), { min: 0, max: 1, integer: true }));

  const variables = [...columns.values()];
  return {
    name: nameOf(lp.name),
    model: {
      sense: direction === GLP_MAX ? "max" : "min",
      cost: variables.map(({ cost }) => cost),
      matrix: transpose(byRow.build(columns.size)),
      rowMin: rows.map(({ min }) => min),
      rowMax: rows.map(({ max }) => max),
      min: variables.map(({ min }) => min),
      max: variables.map(({ max }) => max),
      integer: variables.map(({ integer }) => integer),
    },
    columnNames: Array.from(columns.keys(), nameOf),
    rowNames: rows.map(({ name }) => name),
    options,
  };
}
