// The interface of the package "javascript-lp-solver".
import { InputError } from "../../input/errors";
import { isObject } from "../loose";
import { Constraint, Numeral, Term, Variable } from "./expressions";
import { Model } from "./model";
import { solveMultiObjective } from "./multi-objective";
import { type FullSolution as Solved, Tableau } from "./tableau";
import { reformat } from "./text";
import type { ExternalSolvers, ModelDefinition, MultiObjectiveResult, Solution, SolveResult } from "./types";

export type {
  Constraint,
  ConstraintBound,
  ConstraintRelation,
  ExternalSolverModule,
  ExternalSolvers,
  ModelDefinition as Model,
  ModelDefinition,
  Numeral,
  ObjectiveDirection,
  Solution,
  SolveOptions,
  SolveResult,
  Term,
  Variable,
  VariableCoefficients,
} from "./types";
// An alias, since the types for `require` cannot export a class beside the default.
export type FullSolution = Solved<Model>;
export type SolverAPI = typeof solver;

function solveOne(given: ModelDefinition | Model, precision?: number): { solution: FullSolution; result: SolveResult } {
  const model = given instanceof Model ? given : new Model(precision).loadJson(given);
  const solution = model.solve();
  solver.lastSolvedModel = model;
  const { feasible, evaluation, bounded, solutionSet } = solution;
  const isIntegral = feasible && model.getNumberOfIntegerVariables() > 0;
  const verdict = { feasible, result: evaluation, bounded, ...(isIntegral && { isIntegral }) };
  // The verdict comes first, and a variable named like one of its fields does not replace it.
  return { solution, result: { ...verdict, ...solutionSet, ...verdict } };
}

/**
 * Results are rounded to multiples of `precision`. The original declares its result `unknown`, so programs assert a type
 * of their own: `Asserted` takes that on.
 */
function Solve<Name extends string = never, Asserted = Solution<Name>>(
  model: ModelDefinition | Model,
  precision?: number,
  full?: false,
  validate?: boolean,
): Asserted;
function Solve<_Name extends string = never, Asserted = FullSolution>(
  model: ModelDefinition | Model,
  precision?: number,
  full?: boolean,
  validate?: boolean,
): Asserted;
function Solve(model: ModelDefinition | Model, precision?: number, full?: boolean): unknown {
  if (!model) throw new InputError("Solver requires a model to operate on");
  if (!(model instanceof Model)) {
    if (isObject(model.optimize) && Object.keys(model.optimize).length > 1) return MultiObjective(model);
    if (model.external) {
      const chosen = solver.External[model.external.solver];
      if (chosen) return chosen.solve(model);
      throw new InputError(
        'dikin/javascript-lp-solver starts no "external" program: leave the key out, and it solves the model itself',
      );
    }
  }
  const { solution, result } = solveOne(model, precision);
  return full ? solution : result;
}

function MultiObjective<Asserted = MultiObjectiveResult>(model: ModelDefinition): Asserted {
  return solveMultiObjective(model, solveOne) as Asserted;
}

const branchAndCut = (tableau: Tableau): void => void tableau.solve();

const solver = {
  Solve,
  MultiObjective,
  ReformatLP: reformat,
  Model,
  Tableau,
  Constraint,
  Variable,
  Numeral,
  Term,
  External: {} as ExternalSolvers,
  branchAndCut,
  branchAndCutService: { branchAndCut },
  lastSolvedModel: null as Model | null,
};

export default solver;
