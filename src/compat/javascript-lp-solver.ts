// The interface of the package "javascript-lp-solver".
import { solve } from "../api/solve";
import { rounded } from "./attributes";
import { type Model, toArrayModel, unsupported } from "./lp-solver-model";
import { reformat } from "./lp-solver-text";

export type {
  ConstraintBound,
  ConstraintRelation,
  Model,
  Model as ModelDefinition,
  ObjectiveDirection,
  SolveOptions,
  VariableCoefficients,
} from "./lp-solver-model";

/** The verdict, and each variable that is not zero. */
export interface SolveResult {
  feasible: boolean;
  result: number;
  bounded?: boolean;
  isIntegral?: boolean;
  [variable: string]: number | boolean | undefined;
}

export type Solution<Variable extends string = string> = SolveResult & Record<Variable, number | undefined>;

export interface FullSolution {
  feasible: boolean;
  evaluation: number;
  bounded: boolean;
  solutionSet: Record<string, number>;
}

export type SolverAPI = typeof solver;

/** Results are rounded to multiples of `precision`. The model is always validated. */
function Solve<Variable extends string = never>(
  model: Model,
  precision?: number,
  full?: false,
  validate?: boolean,
): Solution<Variable>;
function Solve(model: Model, precision: number | undefined, full: boolean, validate?: boolean): FullSolution;
function Solve(model: Model, precision?: number, full?: boolean): SolveResult | FullSolution {
  const translated = toArrayModel(model);
  const { tolerance, timeout } = { ...model, ...model.options };
  const hasIntegers = (translated.integer as boolean[]).includes(true);
  const options = hasIntegers ? { gap: tolerance ?? 0, timeLimit: timeout ? timeout / 1000 : undefined } : {};
  const { status, objective, values } = solve(translated, options);
  const bounded = status !== "unbounded";
  const feasible = !bounded || Number.isFinite(objective);
  // This result has no word for a failure, and either value of `feasible` would be a claim.
  if (status === "numerical-trouble" || status === "iteration-limit") throw new Error(`The solve ended in ${status}`);

  const round = (value: number): number => rounded(value, precision || 1e-8);
  const result = feasible ? round(objective) : 0;
  const point = feasible && bounded ? Object.entries(values).map(([name, value]) => [name, round(value)] as const) : [];
  const solutionSet = Object.fromEntries(point.filter(([, value]) => value !== 0));
  if (full) return { feasible, evaluation: result, bounded, solutionSet };
  const verdict = { feasible, result, bounded, ...(hasIntegers && feasible ? { isIntegral: true } : {}) };
  // The verdict comes first, and a variable named like one of its fields does not replace it.
  return { ...verdict, ...solutionSet, ...verdict };
}

const solver = {
  Solve,
  ReformatLP: reformat,
  MultiObjective: (_model: Model): never => unsupported("MultiObjective"),
  Model: class {
    constructor() {
      unsupported("the class Model: pass a JSON model to Solve");
    }
  },
};

export default solver;
