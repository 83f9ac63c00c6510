// Several objectives, as the original treats them: it finds the optimum of each, and then a point at which each has its
// mean value over those optima. Among such points it takes one with the largest sum of the variables.
import { InputError } from "../../input/errors";
import { isObject, rounded } from "../loose";
import { entriesOf } from "./json";
import type { FullSolution } from "./tableau";
import type { ModelDefinition, MultiObjectiveResult, SolveResult } from "./types";

/** Optima whose objectives all agree to this are one vertex. */
const ALIKE = 1e-3;
/** The attribute that sums the variables. No model has it. */
const SUM = "\0sum";

type Solve = (json: ModelDefinition) => { solution: FullSolution; result: SolveResult };

function rangesOf(vertices: readonly Record<string, number>[]): MultiObjectiveResult["ranges"] {
  const keys = new Set(
    vertices.flatMap((vertex) => Object.keys(vertex).filter((key) => typeof vertex[key] === "number")),
  );
  return Object.fromEntries(
    Array.from(keys, (key) => {
      for (const vertex of vertices) vertex[key] ??= 0;
      const values = vertices.map((vertex) => vertex[key]);
      return [key, { min: Math.min(...values), max: Math.max(...values) }];
    }),
  );
}

export function solveMultiObjective(json: ModelDefinition, solve: Solve): MultiObjectiveResult {
  const objectives = isObject(json?.optimize) ? Object.entries(json.optimize) : [];
  if (objectives.length === 0)
    throw new InputError('"optimize" must name objectives, as in { cost: "min", fun: "max" }');
  const names = objectives.map(([name]) => name);
  const given = entriesOf("variables", json.variables);
  // An objective that is a variable becomes an attribute of that variable, so that it can be constrained.
  const own = names.filter((name) => given.every(([, attributes]) => attributes?.[name] === undefined));
  const variables = new Map(
    given.map(([id, attributes]) => [
      id,
      { ...attributes, [SUM]: 1, ...(own.includes(id) && { [id]: 1 }) } as Record<string, number>,
    ]),
  );
  const base = { ...json, variables: Object.fromEntries(variables) };

  const optima = new Map<string, { totals: number[]; vertex: Record<string, number> }>();
  for (const [optimize, opType] of objectives) {
    const {
      solution,
      result: { feasible, result, bounded, ...values },
    } = solve({ ...base, optimize, opType });
    const { model, point, precision } = solution._tableau;
    const totalOf = (name: string): number =>
      point.reduce(
        (sum, value, j) => sum + value * Number(variables.get(model?.variables[j].id ?? "")?.[name] || 0),
        0,
      );
    const totals = names.map(totalOf);
    const key = totals.map((total) => rounded(total, ALIKE)).join();
    const attributes = names.flatMap((name, k) => (variables.has(name) ? [] : [[name, rounded(totals[k], precision)]]));
    if (!optima.has(key)) optima.set(key, { totals, vertex: { ...values, ...Object.fromEntries(attributes) } });
  }

  const found = [...optima.values()];
  const mean = (k: number): number => found.reduce((sum, { totals }) => sum + totals[k], 0) / found.length;
  const constraints = {
    ...json.constraints,
    ...Object.fromEntries(names.map((name, k) => [name, { equal: mean(k) }])),
  };
  const vertices = found.map(({ vertex }) => vertex);
  return {
    midpoint: solve({ ...base, constraints, optimize: SUM, opType: "max" }).result,
    vertices,
    ranges: rangesOf(vertices),
  };
}
