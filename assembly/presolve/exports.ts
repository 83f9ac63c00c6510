import { Lp, Solution } from "../model/lp";
import { I32, U8 } from "../platform";
import { Draft } from "./draft";
import { postsolve } from "./postsolve";
import { reduceOnce } from "./presolve";
import { Reduction } from "./reduction";

export function presolveStart(lp: Lp, integer: U8, rules: i32): Draft {
  return new Draft(lp, integer, rules);
}

export function presolveRound(draft: Draft): bool {
  return reduceOnce(draft);
}

export function presolveFinish(lp: Lp, draft: Draft): Reduction {
  return new Reduction(lp, draft);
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
