// Adaptive large neighbourhood search (Ropke and Pisinger, 2006; Hendel, 2022). It frees a region of the best point,
// fixes the rest, and searches that. Three ways to choose a region take turns by their success for their work, and the
// region of each grows while its searches finish and shrinks while they do not.

import type { SparseMatrix } from "../../model/program";
import { transpose } from "../../model/sparse";
import { clamp } from "../../numeric/numbers";
import type { SearchProblem } from "../problem/problem";
import { warmStartOf } from "../problem/warm-start";
import type { Heuristic } from "./heuristic";

const FIRST_SIZE = 0.25;
/** A region changes size by this factor. */
const RESIZING = 1.25;
const NODES = 200;
/** A search gets at least this much work, or this share of all so far. */
const LEAST_WORK = 2e7;
const WORK_SHARE = 0.1;

/** Replaces about this share of the best point's values by NaN. */
type Region = (target: Float64Array, size: number) => void;

function regionsOf(problem: SearchProblem, byRow: SparseMatrix): Region[] {
  const { relaxation, noise } = problem;
  const { matrix, min } = problem.reformulation.program;
  const { kinds } = relaxation;
  const declared = kinds.filter((kind) => kind === 1).length;
  const anyOf = ({ start, index }: SparseMatrix, k: number): number =>
    index[start[k] + Math.floor(noise() * (start[k + 1] - start[k]))];
  /** Frees whole rows, each of which shares a variable with an earlier one, or else is any row. */
  const byRows =
    (isConnected: boolean): Region =>
    (target, size) => {
      const freed: number[] = [];
      for (let count = 0, tries = 0; count < size * declared && tries < 10 * matrix.rows; tries++) {
        const from = isConnected && tries % 100 > 0 ? freed[Math.floor(noise() * freed.length)] : undefined;
        const i = from === undefined ? Math.floor(noise() * matrix.rows) : anyOf(matrix, from);
        if (byRow.start[i + 1] - byRow.start[i] > size * matrix.cols) continue;
        for (const j of byRow.index.subarray(byRow.start[i], byRow.start[i + 1])) {
          if (Number.isNaN(target[j]) && kinds[j] === 1) continue;
          target[j] = Number.NaN;
          freed.push(j);
          if (kinds[j] === 1) count++;
        }
      }
    };
  /** Keeps some of what the point has chosen, and leaves open all that propagation does not then exclude. */
  const byChoices: Region = (target, size) => {
    const { x } = relaxation;
    for (let j = 0; j < target.length; j++) {
      const isUnused = target[j] === min[j];
      const chance = isUnused ? 2 * size + x[j] - min[j] : size * (0.5 + Math.abs(x[j] - target[j]));
      if (noise() < chance) target[j] = Number.NaN;
    }
  };
  return [byRows(true), byChoices, byRows(false)];
}

export const regions: Heuristic = {
  name: "regions",
  allowance(moment, { problem: { state }, depth, work }, { calls, successes, work: spent }) {
    const share = Math.min(0.4, state.parameters.regionShare * (0.5 + (10 * successes + 1) / (calls + 2)));
    return moment === "plunge" && depth === 0 && state.x && spent + LEAST_WORK < share * work
      ? Math.max(LEAST_WORK, WORK_SHARE * work)
      : 0;
  },
  prepare(host) {
    const { problem } = host;
    const { relaxation, state, scheduler } = problem;
    const arms = regionsOf(problem, transpose(problem.reformulation.program.matrix)).map((free) => ({
      free,
      size: FIRST_SIZE,
      successes: 0,
      work: 0,
    }));
    return function* (work) {
      const arm = arms.reduce((a, b) => ((1 + b.successes) * a.work > (1 + a.successes) * b.work ? b : a));
      const [before, objective] = [host.work, state.objective];
      const target = (problem.incumbent as Float64Array).map((value, j) =>
        relaxation.kinds[j] === 1 ? value : Number.NaN,
      );
      arm.free(target, arm.size);
      const { mark } = relaxation;
      relaxation.allowSymmetry(true);
      const start = relaxation.round(target, (target.length * arm.size) / 4) ? warmStartOf(problem) : undefined;
      relaxation.allowSymmetry(false);
      relaxation.undo(mark);
      scheduler.outsideWork += 0.001 * host.work;
      const finished = start === undefined || (yield* host.searchPart(start, NODES, work));
      if (problem.hasImprovedOn(objective)) arm.successes++;
      else arm.size = clamp(arm.size * (finished ? RESIZING : 1 / RESIZING), 0.01, 0.8);
      arm.work += host.work - before;
    };
  },
};
