// The relaxation of an integer model within bounds, as branching and diving both need it.

import { Halt, type Run } from "../../coroutine/run";
import type { Region } from "../../cuts/region";
import type { Method } from "../../input/options";
import { Goal } from "../../integer/goal";
import type { IntegerSettings } from "../../integer/settings";
import { solveInteger } from "../../integer/solve";
import type { SearchState } from "../../integer/state";
import { withoutOracle } from "../../integer/state";
import { isWhole } from "../../integer/tolerances";
import type { Answer } from "../../model/answer";
import { hasCrossedLimits } from "../../proof/certificates";
import { assign, type Share } from "./assign";
import { type Grouping, groupBlocks, type Pricer } from "./pricing";
import { Propagator } from "./propagate";
import { BlockRelaxation } from "./relaxation";

/** The masters' gap. It is tight because bounds are rounded up, and compared with points. */
const NODE_TOLERANCE = 1e-8;
/** A region that misses the coupling rows by less may seem empty only through the blocks' tolerances. */
const LEAST_SHORTFALL = 1e-6;

/** A relaxation's optimum, in a region that may still hold a better point. */
export interface Optimum {
  readonly x: Float64Array;
  readonly shares: readonly Share[];
  /** The integer variables that are not whole. */
  readonly fractional: readonly number[];
  readonly grouping: Grouping;
  readonly prices: Float64Array;
}

export interface Relaxed {
  readonly bound: number;
  /** Absent if the bound settles the region, or if the relaxation has failed. */
  readonly optimum?: Optimum;
}

export class NodeSolver {
  readonly goal: Goal;
  /** The method that reached the answer of the first relaxation. */
  method: Answer["method"] | undefined;
  private readonly propagator: Propagator;

  /** `state` is that of a search of the decomposition's own program. */
  constructor(
    readonly pricer: Pricer,
    readonly state: SearchState,
  ) {
    this.goal = new Goal(state);
    this.propagator = new Propagator(state, pricer.decomposition.couplingRows);
  }

  /** Branch and cut within the bounds, without decomposing. The state gets what it finds. */
  search(bounds: Region, limits: Pick<IntegerSettings, "nodeLimit" | "workLimit"> = {}): Answer {
    const { state, goal } = this;
    const { program, workspace, monitor, settings, gap } = state;
    const nested = monitor.nested();
    const answer = solveInteger({ ...program, ...bounds }, workspace, nested, {
      ...settings,
      ...limits,
      gap,
      cutoff: goal.cutoff,
    });
    monitor.pivots += nested.pivots;
    if (answer.x) withoutOracle(state.offer(answer.x));
    return answer;
  }

  /** Tightens the bounds in place, solves within them, and offers the state an optimum that is whole. */
  async relax(
    bounds: Region,
    prices: Float64Array | undefined,
    method: Method,
    onBound?: (bound: number) => void,
  ): Promise<Relaxed> {
    const { pricer, state, goal } = this;
    const { decomposition } = pricer;
    const { program, monitor, workspace } = state;
    state.checkpoint();
    const crossed = hasCrossedLimits({ ...program, ...bounds });
    if (crossed || !this.propagator.tighten(bounds)) return { bound: Infinity };

    const run: Run = { workspace, monitor: monitor.nested(), tolerance: NODE_TOLERANCE };
    const grouping = groupBlocks(decomposition, bounds);
    const relaxation = new BlockRelaxation(pricer, grouping, run, prices);
    const suffices = (bound: number): boolean => {
      monitor.takeCounts(run.monitor, "oracleCalls", "columnsGenerated");
      onBound?.(bound);
      return bound >= goal.cutoff;
    };
    const answer = await relaxation.solve({ method, suffices });
    this.method ??= answer.method;
    monitor.takeCounts(run.monitor, "oracleCalls", "columnsGenerated");
    state.checkpoint();
    if (answer.status === "unbounded") throw new Halt("unbounded");
    // Only what the blocks have proved may prune. The master takes their points as exact, rounding errors included.
    if (answer.status === "infeasible" && relaxation.shortfall > LEAST_SHORTFALL) return { bound: Infinity };
    const { bound } = relaxation;
    if (answer.status !== "optimal" || !answer.x) return { bound };

    const { x, shares } = assign(decomposition, relaxation.master, { columns: answer.columns, weights: answer.x });
    const fractional: number[] = [];
    x.forEach((value, j) => {
      if (program.integer?.[j] && !isWhole(value)) fractional.push(j);
    });
    if (fractional.length === 0) withoutOracle(state.offer(x));
    return { bound, optimum: { x, shares, fractional, grouping, prices: relaxation.prices } };
  }
}
