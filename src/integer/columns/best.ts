import { haltIf, type Run } from "../../coroutine/run";
import { costUnit } from "../../model/tolerance";
import { objectiveOf, primalViolation } from "../../proof/measure";
import { solveAside } from "../aside";
import { isWhole } from "../tolerances";
import type { NodeLoop, NodeMaster, Weights } from "./master";
import type { LimitedColumn } from "./store";

/** A pricer overlooks columns that improve by little, so a bound may be too high by this much. */
const COST_ERROR = 1e-4;
/** It may be too high by this share of itself as well. */
export const BOUND_ERROR = 2e-9;

/** The least whole value that a point can have above this bound. */
export function roundUp(bound: number): number {
  return Number.isFinite(bound)
    ? Math.max(bound, Math.ceil(bound - COST_ERROR - BOUND_ERROR * Math.abs(bound))) + 0
    : bound;
}

export function isIntegral(weights: Weights): boolean {
  for (const value of weights.values()) if (!isWhole(value)) return false;
  return true;
}

/** The best integer point so far, and the proven bound. */
export class Best<Column extends LimitedColumn> {
  weights: Weights | undefined;
  objective = Infinity;
  /** An objective below this counts as zero. */
  private unit = 1;

  constructor(
    private readonly master: NodeMaster<Column>,
    private readonly run: Run,
    public bound: number,
  ) {}

  /**
   * Only points below this are worth looking for. If all costs so far are whole it is lower by 1, which guides the
   * heuristics and proves nothing.
   */
  get cutoff(): number {
    const { objective } = this;
    if (objective === Infinity) return objective;
    const noise = BOUND_ERROR * this.scale;
    return objective - Math.max(noise, this.master.store.wholeCosts ? 1 - COST_ERROR - noise : 0);
  }

  private get scale(): number {
    return Math.max(this.unit, Math.abs(this.objective));
  }

  /** Whether a bound is within this relative gap of the point, or rules out any point. */
  isWithin(bound: number, gap: number): boolean {
    return bound === Infinity || (this.weights !== undefined && this.objective - bound <= gap * this.scale);
  }

  report(): void {
    haltIf(this.run.monitor.report(this.objective, Math.min(this.bound, this.objective)));
  }

  /** Rounds the weights, and keeps them if they are then feasible and better. */
  offer(weights: Weights): void {
    const used = [...weights].map(([j, value]) => [j, Math.round(value)] as const).filter(([, value]) => value > 0);
    const program = this.master.over(used.map(([j]) => j));
    const x = Float64Array.from(used, ([, value]) => value);
    const objective = objectiveOf(program, x);
    if (objective >= this.objective || primalViolation(program, x).error > this.run.tolerance) return;
    [this.weights, this.objective] = [new Map(used), objective];
    this.unit = costUnit({ cost: Float64Array.from(this.master.store.columns, ({ cost }) => cost) });
  }

  /** Branch and cut over some of the columns, within this much counted work. It can prove nothing about the others. */
  *searchAmong(numbers: readonly number[], workLimit: number, gap: number | undefined): NodeLoop<void, Column> {
    const { tolerance } = this.run;
    const program = { ...this.master.over(numbers), integer: new Uint8Array(numbers.length).fill(1) };
    const cutoff = this.weights && this.objective;
    const target = this.master.store.wholeCosts ? roundUp(this.bound) : undefined;
    const { x } = yield* solveAside(program, { tolerance, gap, cutoff, target, workLimit }, this.run);
    if (x) this.offer(new Map(numbers.map((j, k) => [j, x[k]])));
    this.report();
  }
}
