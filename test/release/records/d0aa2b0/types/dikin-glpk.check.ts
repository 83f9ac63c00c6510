import * as now from "dikin/glpk";
import type * as then from "./glpk.js";
export type { GLPK, LP, Options, Result, default } from "dikin/glpk";
(now.default) satisfies typeof then.default;
