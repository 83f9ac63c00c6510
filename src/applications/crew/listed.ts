import { pairChecker } from "../../integer/columns/restriction";
import type { SparseMatrix } from "../../model/program";
import { multiplyTransposed } from "../../model/sparse";
import { matrixOfOnes } from "../common/structures/matrices";
import type { ListedCrewProblem, Pairing } from "./problem";
import type { Decisions, PairingSource, Priced } from "./source";

/** Pairings from a list. */
export class PairingList implements PairingSource {
  readonly tasks: number;
  readonly whole: boolean;
  private readonly pairings: readonly Pairing[];
  private readonly costs: Float64Array;
  private readonly matrix: SparseMatrix;

  constructor({ tasks, pairings }: ListedCrewProblem) {
    this.tasks = tasks;
    this.pairings = pairings;
    this.costs = Float64Array.from(pairings, ({ cost }) => cost);
    this.whole = pairings.every(({ cost }) => Number.isInteger(cost));
    this.matrix = matrixOfOnes(
      tasks,
      pairings.map((pairing) => pairing.tasks),
    );
  }

  cheaperThan(duals: Float64Array, limit: number): Pairing[] {
    const earned = multiplyTransposed(this.matrix, duals);
    return this.pairings.filter(({ cost }, j) => cost - earned[j] <= limit);
  }

  /** The best pairing for each task. */
  price(duals: Float64Array, limit: number, decisions: Decisions): Priced[] {
    const { pairings, costs } = this;
    const { start, index, value } = this.matrix;
    const earned = multiplyTransposed(this.matrix, duals);
    const brokenPair = pairChecker(this.tasks, decisions);
    const best = new Int32Array(this.tasks).fill(-1);
    const least = new Float64Array(this.tasks).fill(limit);
    for (let j = 0; j < costs.length; j++) {
      const cost = costs[j] - earned[j];
      if (cost >= limit || !pairings[j].tasks.some((task) => cost < least[task])) continue;
      if (brokenPair({ index: index.subarray(start[j], start[j + 1]), value })) continue;
      for (const task of pairings[j].tasks) if (cost < least[task]) [best[task], least[task]] = [j, cost];
    }
    return [...new Set(best)]
      .filter((j) => j >= 0)
      .map((j) => ({ pairing: pairings[j], reducedCost: costs[j] - earned[j] }));
  }
}
