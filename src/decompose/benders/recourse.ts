// The second stage as an oracle. At a first-stage decision x it gives the expected cost of the recourse, as cuts on (x,
// θ), where each θ stands for a part of that cost.

import type { MasterRow } from "../../cuts/cut";
import type { Entries } from "../../cuts/entries";
import { WRITTEN_TOLERANCE } from "../../input/options";
import type { Status } from "../../model/answer";
import type { Program } from "../../model/program";
import { objectiveScale } from "../../model/tolerance";
import type { Monitor } from "../../monitor/monitor";
import type { TermValue } from "../../oracles/convex/minorant";
import type { Subproblems } from "../../parallel/subproblems";
import { objectiveOf, primalViolation } from "../../proof/measure";
import { rowsOf, withRows } from "../../vertex/restricted";
import { extensiveForm, type Scenarios, type TwoStage } from "./stages";
import type { ScenarioProtocol, ScenarioQuery, ScenarioReply } from "./subproblem";

/** Scenarios are solved in at most this many bundles, and a bundle shares a cut. More would only slow the master. */
const MOST_BUNDLES = 32;

function countBundles({ probability }: Scenarios): number {
  return Math.min(MOST_BUNDLES, probability.length);
}

/** The first stage and one scenario, which show the size of the program's numbers. */
function bothStages(problem: TwoStage): Program {
  return extensiveForm({ ...problem, scenarios: { ...problem.scenarios, probability: Float64Array.of(1) } });
}

export function bundlesOf({ second, scenarios }: TwoStage): Scenarios[] {
  const { probability, values } = scenarios;
  const count = countBundles(scenarios);
  const slots = second.slots.length;
  return Array.from({ length: count }, (_, k) => {
    const [from, to] = [k, k + 1].map((edge) => Math.floor((edge * probability.length) / count));
    return { probability: probability.slice(from, to), values: values.slice(from * slots, to * slots) };
  });
}

/** The entries of `slope` that are not zero, then −1 at `theta` if it is given. */
function entriesOf(slope: Float64Array, theta?: number): Entries {
  let count = theta === undefined ? 0 : 1;
  for (let j = 0; j < slope.length; j++) if (slope[j] !== 0) count++;
  const index = new Int32Array(count).fill(theta ?? 0);
  const value = new Float64Array(count).fill(-1);
  for (let j = 0, k = 0; j < slope.length; j++) {
    if (slope[j] === 0) continue;
    index[k] = j;
    value[k++] = slope[j];
  }
  return { index, value };
}

/** intercept + slope·x ≤ θ, or ≤ 0 without a θ. */
export function cutOf({ intercept, slope }: Omit<Term, "value">, theta?: number): MasterRow {
  const entries = entriesOf(slope, theta);
  return { index: entries.index, value: entries.value, min: -Infinity, max: -intercept };
}

/** The part of the expected cost that one θ stands for. */
export interface Term {
  readonly value: number;
  /** intercept + slope·x′ is nowhere above it. */
  readonly intercept: number;
  readonly slope: Float64Array;
}

export interface RecourseEvaluation {
  /** The optimality cuts of the terms that are finite at x, and the feasibility cuts. */
  readonly cuts: MasterRow[];
  readonly feasibilityCuts: MasterRow[];
  /** Present if every scenario has a recourse. */
  readonly terms?: Term[];
}

/** A first-stage decision with its expected total cost, and the recourse cost in each scenario. */
interface Decision {
  readonly x: Float64Array;
  readonly objective: number;
  readonly costs: Float64Array;
}

export class Recourse {
  /** The number of θs. */
  readonly terms: number;
  /** The best decision met so far. */
  best: Decision | undefined;
  /** Why the scenarios cannot go on: one is unbounded or in trouble, or the solve was interrupted. */
  failure: Status | undefined;
  /** An objective below this counts as zero. */
  private unit: number | undefined;

  constructor(
    readonly problem: TwoStage,
    private readonly subproblems: Subproblems<ScenarioProtocol>,
    private readonly single: boolean,
    private readonly monitor: Monitor,
    private readonly stride = 1,
  ) {
    this.terms = single ? 1 : countBundles(problem.scenarios);
  }

  /** How far the best decision's cost lies above this value, as a share of its size. Infinity without a decision. */
  gapTo(value: number): number {
    if (!this.best) return Infinity;
    const { objective } = this.best;
    this.unit ??= objectiveScale(bothStages(this.problem), 0);
    return (objective - value) / Math.max(Math.abs(objective), this.unit);
  }

  /** The same recourse from one scenario in `stride`. Its cuts and its costs are only estimates. */
  thinned(stride: number): Recourse {
    return new Recourse(this.problem, this.subproblems, this.single, this.monitor, stride);
  }

  /** The first stage with a θ for each term after its variables, and with these cuts after its rows. */
  master(cuts: readonly MasterRow[] = []): Program {
    const { first } = this.problem;
    const extended = (values: ArrayLike<number>, theta: number): Float64Array =>
      Float64Array.from({ length: values.length + this.terms }, (_, j) => values[j] ?? theta);
    const columns = {
      cost: extended(first.cost, 1),
      min: extended(first.min, -Infinity),
      max: extended(first.max, Infinity),
    };
    const integer = first.integer && new Uint8Array(extended(first.integer, 0));
    return { ...withRows({ ...columns, offset: first.offset }, [...rowsOf(first), ...cuts]), integer };
  }

  /** Solves every scenario at x. Nothing if that fails. */
  async evaluate(x: Float64Array, mode: ScenarioQuery["mode"] = "relaxed"): Promise<RecourseEvaluation | undefined> {
    const tasks = Array.from({ length: countBundles(this.problem.scenarios) }, (_, member) => ({ member, task: null }));
    const { stride } = this;
    const replies = await this.subproblems.solve({ query: { x, mode, stride }, tasks, sample: stride }, this.monitor);
    for (const { status, pivots } of replies) {
      this.monitor.pivots += pivots;
      if (status !== "optimal" && status !== "infeasible") this.failure ??= status;
    }
    if (this.failure) return undefined;
    const feasibilityCuts = replies.filter(({ status }) => status === "infeasible").map((reply) => cutOf(reply));
    const groups = this.terms === 1 ? [replies] : replies.map((reply) => [reply]);
    const sums = groups.map((group) => (group.every(({ status }) => status === "optimal") ? sumOf(group) : undefined));
    const cuts = sums.flatMap((term, k) => (term ? cutOf(term, x.length + k) : [])).concat(feasibilityCuts);
    if (feasibilityCuts.length > 0) return { cuts, feasibilityCuts };
    if (mode === "integer" || !this.problem.second.recourse.integer) this.offer(x, replies);
    return { cuts, feasibilityCuts, terms: sums.filter((term) => term !== undefined) };
  }

  private offer(x: Float64Array, replies: readonly ScenarioReply[]): void {
    const objective = replies.reduce((sum, { value }) => sum + value, objectiveOf(this.problem.first, x));
    if (this.best && objective >= this.best.objective) return;
    if (primalViolation(this.problem.first, x).error > WRITTEN_TOLERANCE) return;
    const costs = new Float64Array(this.problem.scenarios.probability.length);
    let next = 0;
    for (const reply of replies) {
      costs.set(reply.costs, next);
      next += reply.costs.length;
    }
    this.best = { x, objective, costs };
  }
}

function sumOf(terms: readonly Term[]): Term {
  return terms.reduce((sum, { value, intercept, slope }) => ({
    value: sum.value + value,
    intercept: sum.intercept + intercept,
    slope: sum.slope.map((entry, j) => entry + slope[j]),
  }));
}

export function asTermValue({ value, slope }: Term): TermValue {
  return { value, subgradient: entriesOf(slope) };
}
