// Carries a known optimum through an integer search, and names the first step that excludes it.

import { checkModel } from "../../src/check/model";
import type { MasterRow } from "../../src/cuts/cut";
import { withMoreRows } from "../../src/integer/added-rows";
import type { SearchProblem } from "../../src/integer/problem/problem";
import type { Reformulation } from "../../src/integer/reformulate/reformulation";
import { solveInteger } from "../../src/integer/solve";
import { SearchState } from "../../src/integer/state";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { objectiveNoise } from "./audit";
import { toModel } from "./draft";
import { type Dense, judge } from "./judge";

/** The witness is rounded to doubles, so it may miss a row by this share of the terms. */
const ROW_NOISE = 1e-14;

/** The relaxation's methods that can remove points, by the step that they are. */
const DEDUCTIONS = {
  propagate: "propagation",
  probe: "probing",
  tightenByCosts: "reduced-cost fixing",
  tightenByRootCosts: "reduced-cost fixing at the root",
} as const;

class Excluded extends Error {}

function meets(terms: [number, number][], x: number[], min: number, max: number) {
  const activity = terms.reduce((sum, [j, a]) => sum + a * x[j], 0);
  const noise = 1e-9 + ROW_NOISE * terms.reduce((sum, [j, a]) => sum + Math.abs(a * x[j]), 0);
  return activity >= min - noise && activity <= max + noise;
}

const isBetween = (value: number, min: number, max: number) => meets([[0, 1]], [value], min, max);

function denseOf({ matrix, cost, min, max, rowMin, rowMax, integer }: Program): Dense {
  const rows = Array.from(rowMin, () => Array.from(cost, () => 0));
  for (let j = 0; j < matrix.cols; j++) {
    for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) rows[matrix.index[p]][j] = matrix.value[p];
  }
  const flags = Array.from(cost, (_, j) => integer?.[j] === 1);
  return {
    rows,
    cost: [...cost],
    min: [...min],
    max: [...max],
    rowMin: [...rowMin],
    rowMax: [...rowMax],
    integer: flags,
  };
}

class Witness {
  /** Whether the search has a point as good, after which it may drop the witness. */
  isMatched = false;

  constructor(
    private readonly x: number[],
    readonly objective: number,
    readonly noise: number,
  ) {}

  follow(reformulation: Reformulation, problem?: SearchProblem) {
    const x = this.isMatched ? undefined : this.within(reformulation);
    if (x && problem) this.watch(problem, x);
  }

  /** The witness in a reformulation's columns. A reformulation may have traded it for another optimum, which the judge then finds. */
  private within({ program, columns, factors }: Reformulation) {
    const reformulation = denseOf(program);
    // The witness is a vertex, so it is whole in the units that the search chooses, but for the product's rounding.
    const x = Array.from(columns, (j, k) => (factors?.[k] > 1 ? Math.round(this.x[j] * factors[k]) : this.x[j]));
    const fits =
      x.every((value, j) => isBetween(value, reformulation.min[j], reformulation.max[j])) &&
      reformulation.rows.every((row, i) =>
        meets([...row.entries()], x, reformulation.rowMin[i], reformulation.rowMax[i]),
      ) &&
      x.reduce((sum, value, j) => sum + value * reformulation.cost[j], program.offset) <= this.objective + this.noise;
    if (fits) return x;
    const widened = (limits: number[], sign: number) => limits.map((v) => v + sign * (1e-9 + ROW_NOISE * Math.abs(v)));
    const truth = judge({
      ...reformulation,
      rowMin: widened(reformulation.rowMin, -1),
      rowMax: widened(reformulation.rowMax, 1),
    });
    const isWorse =
      truth.status === "optimal" && truth.objective.toNumber() + program.offset > this.objective + this.noise;
    if (isWorse || truth.status === "infeasible") throw new Excluded(columns.includes(-1) ? "the lattice" : "presolve");
    return undefined;
  }

  private watch({ relaxation, state }: SearchProblem, x: number[]) {
    const isWithin = (j: number, min: number, max: number) =>
      relaxation.program.integer?.[j] ? x[j] >= min && x[j] <= max : isBetween(x[j], min, max);
    // A bound that would cross the other one is not stored, and only empties the domain.
    let isEmptied = false;
    const isInside = () =>
      !isEmptied && x.every((_, j) => isWithin(j, relaxation.bounds[2 * j], relaxation.bounds[2 * j + 1]));
    const before = (method: string, note: (...given) => void) => {
      const own = relaxation[method].bind(relaxation);
      relaxation[method] = (...given) => {
        note(...given);
        return own(...given);
      };
    };
    before("tighten", (bound, value) => {
      isEmptied ||= bound % 2 === 0 ? value > relaxation.bounds[bound + 1] : value < relaxation.bounds[bound - 1];
    });
    before("undo", () => {
      isEmptied = false;
    });
    // Symmetry may trade the witness for one of its images, which the judge then finds.
    before("propagateRows", (rows: MasterRow[], breakSymmetry) => {
      if (this.isMatched || !breakSymmetry) return;
      const truth = judge(denseOf(withMoreRows(relaxation.program, rows)));
      if (truth.status === "infeasible") throw new Excluded("symmetry");
      if (truth.status !== "optimal") this.isMatched = true;
      else if (isBeyond(truth.objective.toNumber() + relaxation.program.offset)) throw new Excluded("symmetry");
      else x = truth.x.map((value) => value.toNumber());
    });
    let hasOtherCosts = false;
    const around = (method: string, step: string, excludes: (result, ...given) => boolean) => {
      const own = relaxation[method].bind(relaxation);
      relaxation[method] = (...given) => {
        // Heuristics guess at a cutoff, and the pump at costs.
        const isGuess = /^(solve|tightenBy)/.test(method) && (hasOtherCosts || given[0] < this.objective + this.noise);
        const mattered = !isMatched() && !isGuess && isInside();
        const result = own(...given);
        if (mattered && excludes(result, ...given)) throw new Excluded(step);
        return result;
      };
    };
    const isBeyond = (bound: number) => bound > this.objective + this.noise;
    // A search without the far limits may match the witness with a point that lies beyond them, and is not shown.
    const isMatched = () => this.isMatched || !isBeyond(state.objective);
    for (const [method, step] of Object.entries(DEDUCTIONS)) {
      around(method, step, (result) => result === false || !isInside());
    }
    around(
      "solve",
      "a node's bound",
      (outcome) => outcome === "empty" || (outcome === "optimal" && isBeyond(relaxation.bound)),
    );
    around("tryBranch", "strong branching", (result, bound, value) => {
      return isBeyond(result) && (bound % 2 === 0 ? x[bound >> 1] >= value : x[bound >> 1] <= value);
    });
    state.raiseBound = (bound) => {
      if (!isMatched() && isBeyond(bound)) throw new Excluded("the tree's bound");
      SearchState.prototype.raiseBound.call(state, bound);
    };
    before("setCosts", (cost) => {
      hasOtherCosts = cost !== relaxation.program.cost;
    });
    around("select", "a cut", () =>
      relaxation.activeCuts().some(({ index, value, min, max }) => {
        return !meets(
          Array.from(index, (j, k) => [j, value[k]]),
          x,
          min,
          max,
        );
      }),
    );
  }
}

/** The first step of the search that excludes this optimum before finding as good a point, or undefined. */
export function excludingStep(model: Dense, x: number[], objective: number, timeLimit = 10) {
  const { program } = checkModel(toModel(model));
  const witness = new Witness(x, objective, objectiveNoise(model, { x, objective }));
  const onSolution = (found: Float64Array) => {
    witness.isMatched ||= found.reduce((sum, value, j) => sum + value * model.cost[j], 0) <= objective + witness.noise;
  };
  const settings = { tolerance: 1e-8, gap: 0, onSolution, onReformulation: witness.follow.bind(witness) };
  try {
    withWorkspace(undefined, (workspace) => solveInteger(program, workspace, new Monitor({ timeLimit }), settings));
    return undefined;
  } catch (error) {
    if (error instanceof Excluded) return error.message;
    throw error;
  }
}
