import type { SparseMatrix } from "../../model/program";
import { multiplyTransposed } from "../../model/sparse";
import { range } from "../common/lists";
import { matrixOfOnes } from "../common/matrices";
import type { ListedCrewProblem, Pairing } from "./problem";
import type { PairingSource, Priced } from "./source";

/** Pairings from a list. */
export class PairingList implements PairingSource {
  readonly tasks: number;
  readonly whole: boolean;
  private readonly pairings: readonly Pairing[];
  private readonly matrix: SparseMatrix;

  constructor({ tasks, pairings }: ListedCrewProblem) {
    this.tasks = tasks;
    this.pairings = pairings;
    this.whole = pairings.every(({ cost }) => Number.isInteger(cost));
    this.matrix = matrixOfOnes(
      tasks,
      pairings.map((pairing) => pairing.tasks),
    );
  }

  private reducedCosts(duals: Float64Array): Float64Array {
    return multiplyTransposed(this.matrix, duals).map((earned, j) => this.pairings[j].cost - earned);
  }

  /** The best pairing for each task. */
  price(duals: Float64Array, limit: number): Priced[] {
    const costs = this.reducedCosts(duals);
    const best = new Int32Array(this.tasks).fill(-1);
    costs.forEach((cost, j) => {
      if (cost >= limit) return;
      for (const task of this.pairings[j].tasks) if (best[task] < 0 || cost < costs[best[task]]) best[task] = j;
    });
    return [...new Set(best)].filter((j) => j >= 0).map((j) => ({ pairing: this.pairings[j], reducedCost: costs[j] }));
  }

  *ascending(duals: Float64Array): Generator<Priced, undefined> {
    const costs = this.reducedCosts(duals);
    for (const j of range(costs.length).sort((a, b) => costs[a] - costs[b])) {
      yield { pairing: this.pairings[j], reducedCost: costs[j] };
    }
  }
}
