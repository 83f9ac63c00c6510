// The Lagrangian dual as a sum to minimise: one term for the relaxed rows, and one for each family of blocks.
import { Halt } from "../../coroutine/run";
import type { Proposal } from "../../decompose/blocks/subproblem";
import { type Grouping, groupBlocks, lagrangianValue, type Pricer } from "../../decompose/dantzig-wolfe/pricing";
import type { Cut, Evaluation } from "../../index";
import { dot, multiply, multiplyTransposed } from "../../model/sparse";
import type { Monitor } from "../../monitor/monitor";

function finiteOr(preferred: number, other: number): number {
  return Number.isFinite(preferred) ? preferred : Number.isFinite(other) ? other : 0;
}

function useOf({ rows, use }: Proposal, count = 1) {
  return { index: rows, value: use.map((entry) => count * entry) };
}

export class LagrangianDual {
  /** The signs that the multipliers may take. */
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** The best bound that any multipliers have proved, and those. The terms only guide the search. */
  bound = -Infinity;
  y: Float64Array = new Float64Array(0);
  private readonly grouping: Grouping;
  /** Whether a variable that is in no row at all improves the objective without end. */
  private readonly runsAway: boolean;

  constructor(
    private readonly pricer: Pricer,
    private readonly monitor: Monitor,
  ) {
    this.grouping = groupBlocks(pricer.decomposition);
    const { matrix, cost, min, max, rowMin, rowMax } = this.grouping.border;
    const isOpen = (j: number): boolean => cost[j] * (cost[j] > 0 ? min[j] : max[j]) === -Infinity;
    this.runsAway = cost.some((_, j) => matrix.start[j] === matrix.start[j + 1] && isOpen(j));
    this.min = rowMax.map((limit) => (limit < Infinity ? -Infinity : 0));
    this.max = rowMin.map((limit) => (limit > -Infinity ? Infinity : 0));
  }

  /** A variable that is in no block must not have a reduced cost that sends it towards an absent bound. */
  cuts(): Cut[] {
    const { matrix, cost, min, max } = this.grouping.border;
    return Array.from(cost, (limit, j) => {
      const [index, value] = [matrix.index, matrix.value].map((all) =>
        all.subarray(matrix.start[j], matrix.start[j + 1]),
      );
      return {
        coefficients: { index, value },
        min: min[j] > -Infinity ? -Infinity : limit,
        max: max[j] < Infinity ? Infinity : limit,
      };
    }).filter((cut) => cut.coefficients.index.length > 0 && (cut.min > -Infinity || cut.max < Infinity));
  }

  /** The terms of minus the bound at y, or the cuts of the rays that leave no bound there. */
  async evaluate(y: Float64Array): Promise<Evaluation[] | { cuts: Cut[] }> {
    const { families } = this.grouping;
    if (this.runsAway) throw new Halt("unbounded");
    const replies = await this.pricer.price(families, { prices: y }, this.monitor);
    const failed = replies.find(({ status }) => status !== "optimal" && status !== "unbounded");
    if (failed) throw new Halt(failed.status);
    const rays = replies.flatMap(({ proposals }) => proposals.filter(({ ray }) => ray));
    if (rays.some(({ rows }) => rows.length === 0)) throw new Halt("unbounded");
    if (rays.length > 0) return { cuts: rays.map((ray) => ({ coefficients: useOf(ray), max: ray.cost })) };
    const proven = lagrangianValue(this.grouping, y, replies);
    if (proven > this.bound) [this.bound, this.y] = [proven, y.slice()];
    const terms = replies.map(({ bound, proposals: [best] }, k) => {
      const count = families[k].blocks.length;
      return { value: -count * bound, subgradient: useOf(best, count) };
    });
    return [this.borderTerm(y), ...terms];
  }

  private borderTerm(y: Float64Array): Evaluation {
    const { matrix, cost, offset, min, max, rowMin, rowMax } = this.grouping.border;
    const x = multiplyTransposed(matrix, y).map((price, j) =>
      cost[j] > price ? finiteOr(min[j], max[j]) : finiteOr(max[j], min[j]),
    );
    const excess = multiply(matrix, x).map(
      (activity, i) => activity - (y[i] > 0 ? finiteOr(rowMin[i], rowMax[i]) : finiteOr(rowMax[i], rowMin[i])),
    );
    return { value: dot(y, excess) - dot(cost, x) - offset, subgradient: excess };
  }
}
