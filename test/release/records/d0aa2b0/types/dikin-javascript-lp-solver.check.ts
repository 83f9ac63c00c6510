import * as now from "dikin/javascript-lp-solver";
import type * as then from "./javascript-lp-solver.js";
export type { ConstraintBound, ConstraintRelation, FullSolution, Model, ModelDefinition, ObjectiveDirection, Solution, SolveOptions, SolveResult, SolverAPI, VariableCoefficients, default } from "dikin/javascript-lp-solver";
(now.default) satisfies typeof then.default;
