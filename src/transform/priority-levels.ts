// Several objectives, as a list of levels: the weighted sum of each priority, in the order in which they are minimised.

import { type CheckedModel, inSense, type Program } from "../model/program";
import { padded } from "../structures/arrays";
import { paddedSquare } from "./enlarge";

export interface PriorityLevel extends Pick<Program, "cost" | "offset" | "hessian"> {
  readonly absoluteTolerance: number;
  readonly relativeTolerance: number;
}

/** The model's own objective counts as one of priority 0, unless it is empty and there are others. */
export function priorityLevelsOf({ program, sense, extensions }: CheckedModel): PriorityLevel[] {
  const objectives = extensions?.objectives ?? [];
  const hasOwn = objectives.length === 0 || program.hessian || program.offset !== 0 || program.cost.some(Boolean);
  const priorities = new Set([...objectives.map(({ priority }) => priority), ...(hasOwn ? [0] : [])]);
  return [...priorities]
    .sort((a, b) => b - a)
    .map((priority) => {
      const own = priority === 0 ? program : undefined;
      const cost = own?.cost.slice() ?? new Float64Array(program.cost.length);
      const level = { cost, offset: own?.offset ?? 0, absoluteTolerance: 0, relativeTolerance: 0 };
      for (const objective of objectives.filter((each) => each.priority === priority)) {
        const weight = inSense(objective.sense ?? sense, objective.weight);
        for (let j = 0; j < cost.length; j++) cost[j] += weight * objective.cost[j];
        level.offset += weight * objective.offset;
        level.absoluteTolerance = Math.max(level.absoluteTolerance, objective.absoluteTolerance);
        level.relativeTolerance = Math.max(level.relativeTolerance, objective.relativeTolerance);
      }
      return { ...level, hessian: own?.hessian };
    });
}

/** How much of a level's best value may be given up for the levels after it. */
export function concession({ absoluteTolerance, relativeTolerance }: PriorityLevel, best: number): number {
  return Math.max(absoluteTolerance, relativeTolerance * Math.abs(best));
}

/** The program with a level for its objective. Columns that the level does not know cost nothing. */
export function atPriorityLevel(
  { hessian: _, ...program }: Program,
  { cost, offset, hessian }: PriorityLevel,
): Program {
  const { cols } = program.matrix;
  return { ...program, cost: padded(cost, cols), offset, ...(hessian && { hessian: paddedSquare(hessian, cols) }) };
}
