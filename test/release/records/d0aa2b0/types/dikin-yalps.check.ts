import * as now from "dikin/yalps";
import type * as then from "./yalps.js";
export type { Coefficients, Constraint, Model, OptimizationDirection, Options, Solution, SolutionStatus, defaultOptions, equalTo, greaterEq, inRange, lessEq, solve } from "dikin/yalps";
(now.defaultOptions) satisfies typeof then.defaultOptions;
(now.equalTo) satisfies typeof then.equalTo;
(now.greaterEq) satisfies typeof then.greaterEq;
(now.inRange) satisfies typeof then.inRange;
(now.lessEq) satisfies typeof then.lessEq;
(now.solve) satisfies typeof then.solve;
