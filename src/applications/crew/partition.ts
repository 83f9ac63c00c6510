import { type Column, generateColumns, type Progress, type Status, solve } from "../../index";
import { compensatedDot } from "../../model/compensated";
import { REPRESENTATION } from "../../model/tolerance";
import { sum } from "../common/lists";
import { matrixOfOnes } from "../common/matrices";
import { roundUp } from "../common/options";
import type { Stages } from "../common/stages";
import type { Pairing } from "./problem";
import type { PairingSource, Priced } from "./source";

export interface ChosenPairing extends Pairing {
  /** 1, or a fraction with `relax`. */
  readonly value: number;
}

/** The first integer model has this many pairings for each task, and each later one GROWTH times as many. */
const PAIRINGS_PER_TASK = 4;
const GROWTH = 3;
/** A model that may lack the best pairings is worth only so many nodes. */
const EXPLORING_NODES = 200;
/** A model larger than this would exhaust memory before it proved anything. */
const MOST_PAIRINGS = 1_000_000;

/** Covers each task exactly once with pairings from a source. */
export class Partition {
  chosen: ChosenPairing[] = [];
  /** 1 for each task, and then the number of crews if it is fixed. */
  private readonly limits: Float64Array;
  private duals: Float64Array = new Float64Array(0);

  constructor(
    private readonly source: PairingSource,
    private readonly crews: number | undefined,
    private readonly stages: Stages,
  ) {
    this.limits = new Float64Array(source.tasks + (crews === undefined ? 0 : 1)).fill(1);
    if (crews !== undefined) this.limits[source.tasks] = crews;
  }

  private rowsOf({ tasks }: Pairing): readonly number[] {
    return this.crews === undefined ? tasks : [...tasks, this.source.tasks];
  }

  private columnOf(pairing: Pairing): Column<Pairing> {
    const index = this.rowsOf(pairing);
    return { cost: pairing.cost, coefficients: { index, value: index.map(() => 1) }, data: pairing };
  }

  /** The dual of the number of crews, which every pairing earns. */
  private crewDual(duals: Float64Array): number {
    return duals[this.source.tasks] ?? 0;
  }

  /** No schedule costs less than this, if no reduced cost is below `least`. */
  private lagrangian(duals: Float64Array, least: number): number {
    const { limits } = this;
    const rounding = REPRESENTATION * compensatedDot(duals.map(Math.abs), limits);
    return compensatedDot(duals, limits) + (this.crews ?? this.source.tasks) * Math.min(0, least) - rounding;
  }

  private tightened(bound: number): number {
    return this.source.whole ? roundUp(bound) : bound;
  }

  /** Solves the linear relaxation by column generation. With `final`, that is the answer. */
  async relax(final: boolean): Promise<Status> {
    const { limits, source, stages } = this;
    let proven = -Infinity;
    const price = (duals: Float64Array) => {
      const found = source.price(duals, this.crewDual(duals));
      const least = found.reduce((best, { reducedCost }) => Math.min(best, reducedCost), Infinity);
      const columns = found.map(({ pairing }) => this.columnOf(pairing));
      const bound = this.lagrangian(duals, least - this.crewDual(duals));
      proven = Math.max(proven, bound);
      return { columns, bound };
    };
    const result = await stages.run(
      (options) => generateColumns({ rowMin: limits, rowMax: limits, price }, options),
      (progress) => (final ? progress : { bound: progress.bound }),
    );
    this.duals = result.y;
    // The solver's own bound overlooks columns that improve by less than its tolerance, so it may not be rounded up.
    if (!final)
      stages.prove(result.status === "infeasible" ? Infinity : this.tightened(Math.min(proven, result.bound)));
    else {
      stages.prove(result.bound);
      stages.improve(result.objective);
      this.chosen = result.columns.flatMap(({ data, value }) => (data ? { ...data, value } : []));
    }
    return result.status;
  }

  /**
   * After `relax`, finds the best whole schedule. One that uses a pairing costs at least the relaxation's bound plus
   * that pairing's reduced cost, so integer models on more and more of the cheapest pairings soon cover all that matter.
   */
  async close(gap: number): Promise<Status> {
    const { source, stages, duals } = this;
    const supply = source.ascending(duals);
    let next = supply.next().value;
    const reduced = (priced?: Priced) => (priced?.reducedCost ?? Infinity) - this.crewDual(duals);
    const base = this.lagrangian(duals, reduced(next));
    const withOthers = () => this.tightened(base + Math.max(0, reduced(next)));
    const core: Pairing[] = [];
    for (let size = PAIRINGS_PER_TASK * source.tasks; ; size *= GROWTH) {
      for (; next && core.length < size && withOthers() < stages.objective; next = supply.next().value) {
        core.push(next.pairing);
      }
      const last = withOthers() >= stages.objective || size * GROWTH > MOST_PAIRINGS;
      const status = await this.solveOn(core, withOthers(), gap, last ? Infinity : EXPLORING_NODES);
      if (last || stages.ended(gap)) return status;
    }
  }

  /** The integer model on some pairings. Any schedule that needs another costs at least `withOthers`. */
  private async solveOn(core: readonly Pairing[], withOthers: number, gap: number, nodes: number): Promise<Status> {
    const { limits, stages } = this;
    const matrix = matrixOfOnes(
      limits.length,
      core.map((pairing) => this.rowsOf(pairing)),
    );
    const cost = core.map((pairing) => pairing.cost);
    const model = { cost, matrix, rowMin: limits, rowMax: limits, max: 1, integer: true };
    const inUse = new Set(this.chosen.map(({ tasks }) => tasks));
    const start = inUse.size > 0 ? core.map(({ tasks }) => Number(inUse.has(tasks))) : undefined;
    const view = (progress: Progress) => ({
      objective: progress.objective,
      bound: Math.min(progress.bound, withOthers),
      stop: progress.nodes > nodes,
    });
    const result = await stages.run((options) => solve(model, { ...options, gap, start }), view);
    if (Number.isFinite(result.objective)) {
      const chosen = core.filter((_, j) => result.x[j] > 0.5).map((pairing) => ({ ...pairing, value: 1 }));
      if (stages.improve(sum(chosen, (pairing) => pairing.cost))) this.chosen = chosen;
    }
    stages.prove(this.tightened(Math.min(result.bound, withOthers)));
    return result.status;
  }
}
