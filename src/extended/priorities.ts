// Lexicographic optimisation: minimise each level in turn, with a row that holds each earlier one at its best value.
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { objectiveScale } from "../model/tolerance";
import { objectiveOf } from "../proof/measure";
import { indices } from "../structures/arrays";
import { Enlargement } from "../transform/enlarge";
import { atPriorityLevel, concession, type PriorityLevel } from "../transform/priority-levels";
import type { SolveProgram } from "./hints";

/**
 * A best value is rounded, so a row at exactly that value may leave no point. It is then relaxed by these shares in
 * turn.
 */
const ROW_RELAXATIONS = [0, 1e-11, 1e-8];

export function valueAt(program: Program, level: PriorityLevel, x: Float64Array): number {
  return objectiveOf(atPriorityLevel(program, level), x);
}

function holding(
  program: Program,
  levels: readonly PriorityLevel[],
  values: readonly number[],
  relaxation: number,
): Program {
  const larger = new Enlargement(program);
  for (const [k, value] of values.entries()) {
    const { cost, offset } = levels[k];
    const limit = value - offset + concession(levels[k], value) + relaxation * objectiveScale(program, value);
    larger.row(-Infinity, limit, indices(cost.length), cost);
  }
  return larger.build();
}

/**
 * The programs that it takes have the first level for their objective, and the answer's objective and bound are that
 * level's. So is `y`, which is left out where a later level may have changed the integers that it was found for.
 */
export function inOrderOfPriority(
  solve: SolveProgram,
  levels: readonly PriorityLevel[],
  isDiscrete: boolean,
): SolveProgram {
  return (program, hints) => {
    const first = solve(program, hints);
    if (first.status !== "optimal" || !first.x) return { ...first, basis: undefined };
    let { x } = first;
    let status: Answer["status"] = "optimal";
    const values = [first.objective];
    for (const level of levels.slice(1)) {
      const before = valueAt(program, level, x);
      const onSolution = (point: Float64Array) => valueAt(program, level, point) < before && hints.onSolution?.(point);
      let answer = first;
      for (const relaxation of ROW_RELAXATIONS) {
        answer = solve(atPriorityLevel(holding(program, levels, values, relaxation), level), {
          gap: hints.gap,
          start: x,
          onSolution,
        });
        if (answer.status !== "infeasible" && answer.status !== "numerical-trouble") break;
      }
      if (answer.status === "unbounded") return answer;
      if (answer.x && answer.objective <= before) x = answer.x;
      values.push(Math.min(answer.objective, before));
      status = answer.status === "infeasible" ? "numerical-trouble" : answer.status;
      if (status !== "optimal") break;
    }
    const objective = objectiveOf(program, x);
    const y = isDiscrete ? undefined : first.y;
    return { status, objective, bound: Math.min(first.bound, objective), x, y, method: first.method };
  };
}
