// Crew scheduling as set partitioning: choose pairings so that each task is in exactly one, at the least cost.
//
// 1. Branch and price, with the source's cheapest pairings as new columns. A branch says that two tasks share a
//    pairing, or that they do not.
// 2. If the pairings are a list and that search is slow, drop those that reduced costs rule out, and solve the rest as
//    a written integer program.
//
// The branching is that of Ryan and Foster, "An integer programming approach to scheduling" (1981).
import { type Column, generateColumns, type Progress, type Status, solve } from "../../index";
import { REPRESENTATION } from "../../model/tolerance";
import { compensatedDot } from "../../numeric/compensated";
import { EXACT_GAP, type IntegerOptions } from "../common/input/options";
import type { SolveSeries } from "../common/solving/series";
import { sum } from "../common/structures/lists";
import { matrixOfOnes } from "../common/structures/matrices";
import type { Pairing } from "./problem";
import type { Decisions, PairingSource } from "./source";

export interface ChosenPairing extends Pairing {
  /** 1, or a fraction with `relax`. */
  readonly value: number;
}

/** After this many pivots in the tree, a list is solved as a written model instead, which has cuts and presolve. */
const MOST_PIVOTS = 25_000;
/** The row that fixes the number of crews counts each as this, so that it is never taken for a task and put in a pair. */
const CREW_ENTRY = 2;

export class SetPartitioning {
  chosen: ChosenPairing[] = [];
  /** 1 for each task, and then the row of the crews if their number is fixed. */
  private readonly limits: Float64Array;

  constructor(
    private readonly source: PairingSource,
    private readonly crews: number | undefined,
    private readonly series: SolveSeries,
  ) {
    this.limits = new Float64Array(source.tasks + (crews === undefined ? 0 : 1)).fill(1);
    if (crews !== undefined) this.limits[source.tasks] = CREW_ENTRY * crews;
  }

  /** Branch and price. */
  async search({ relax = false, gap = EXACT_GAP, method }: IntegerOptions): Promise<Status> {
    const { limits, source, series } = this;
    const price = (duals: Float64Array, _: unknown, decisions: Decisions) => this.price(duals, decisions);
    const problem = { rowMin: limits, rowMax: limits, integer: true, wholeCosts: source.whole, price };
    const isSlow = ({ nodes, pivots }: Progress) =>
      source.cheaperThan !== undefined && nodes > 0 && pivots > MOST_PIVOTS;
    const { status, objective, bound, columns, y } = await series.run(
      (options) => generateColumns({ ...problem, branching: "pairs" }, { ...options, relax, gap, method }),
      // Until the tree begins, the objective is the relaxation's.
      (progress) => (relax || progress.nodes > 0 ? { ...progress, stop: isSlow(progress) } : { bound: progress.bound }),
    );
    this.chosen = columns.flatMap(({ data, value }) => (data ? { ...data, value } : []));
    if (objective < Infinity) series.improve(relax ? objective : sum(this.chosen, ({ cost }) => cost));
    series.prove(bound);
    return status === "aborted" && !series.monitor.interruption() ? this.solveWritten(y, gap) : status;
  }

  private rowsOf({ tasks }: Pairing): readonly number[] {
    return this.crews === undefined ? tasks : [...tasks, this.source.tasks];
  }

  /** The part of every pairing's reduced cost that comes from the row of the crews. */
  private crewDual(duals: Float64Array): number {
    return CREW_ENTRY * (duals[this.source.tasks] ?? 0);
  }

  /** The best pairings, and the Lagrangian bound. */
  private price(duals: Float64Array, decisions: Decisions): { columns: Column<Pairing>[]; bound: number } {
    const { limits, source } = this;
    const crewDual = this.crewDual(duals);
    const found = source.price(duals, crewDual, decisions, this.series.checkpoint);
    const least = found.reduce((best, { reducedCost }) => Math.min(best, reducedCost - crewDual), 0);
    const rounding = REPRESENTATION * compensatedDot(duals.map(Math.abs), limits);
    const columns = found.map(({ pairing }) => {
      const index = this.rowsOf(pairing);
      const value = index.map((row) => (row < source.tasks ? 1 : CREW_ENTRY));
      return { cost: pairing.cost, coefficients: { index, value }, data: pairing };
    });
    return { columns, bound: compensatedDot(duals, limits) + (this.crews ?? source.tasks) * least - rounding };
  }

  /** A schedule costs at least the duals' bound plus the reduced cost of any pairing in it, which rules most out. */
  private async solveWritten(duals: Float64Array, gap: number): Promise<Status> {
    const { source, series, crews } = this;
    const room = series.objective - this.price(duals, { together: [], apart: [] }).bound;
    const inUse = new Set(this.chosen.map(({ tasks }) => tasks));
    const core =
      source.cheaperThan?.(duals, this.crewDual(duals) + room + EXACT_GAP * Math.abs(series.objective)) ?? [];
    const limits = this.limits.map((_, row) => (row < source.tasks ? 1 : (crews ?? 0)));
    const matrix = matrixOfOnes(
      limits.length,
      core.map((pairing) => this.rowsOf(pairing)),
    );
    const model = { cost: core.map(({ cost }) => cost), matrix, rowMin: limits, rowMax: limits, max: 1, integer: true };
    const start = inUse.size > 0 ? core.map(({ tasks }) => Number(inUse.has(tasks))) : undefined;
    const { method } = series;
    const result = await series.run(
      (options) => solve(model, { ...options, gap, start }),
      (progress) => progress,
    );
    // With integers, the method is that of the first relaxation.
    series.method = method;
    const chosen = core.filter((_, j) => result.x[j] > 0.5).map((pairing) => ({ ...pairing, value: 1 }));
    if (result.objective < Infinity && series.improve(sum(chosen, ({ cost }) => cost))) this.chosen = chosen;
    series.prove(result.bound);
    return result.status;
  }
}
