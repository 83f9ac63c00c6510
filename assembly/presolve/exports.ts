import { Lp, Solution } from "../model/lp";
import { I32, U8 } from "../platform";
import { postsolve } from "./postsolve";
import { reduceOnce } from "./presolve";
import { Reduction } from "./reduction";
import { WorkingModel } from "./working-model";

export function presolveStart(lp: Lp, integer: U8, rules: i32): WorkingModel {
  return new WorkingModel(lp, integer, rules);
}

export function presolveRound(model: WorkingModel): bool {
  return reduceOnce(model);
}

export function presolveFinish(lp: Lp, model: WorkingModel): Reduction {
  return new Reduction(lp, model);
}

export function presolveReduced(reduction: Reduction): Lp {
  return reduction.reduced;
}

export function presolveRows(reduction: Reduction): I32 {
  return reduction.rows;
}

export function presolveColumns(reduction: Reduction): I32 {
  return reduction.columns;
}

export function presolveRestore(reduction: Reduction, solution: Solution, isCertificate: bool): Solution {
  return postsolve(reduction, solution, isCertificate);
}
