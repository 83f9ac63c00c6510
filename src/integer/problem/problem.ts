import type { MasterRow } from "../../cuts/cut";
import { objectiveScale } from "../../model/tolerance";
import { clamp } from "../../numeric/numbers";
import { randomStream } from "../../numeric/random";
import { objectiveOf, primalViolation } from "../../proof/measure";
import { pick } from "../../structures/arrays";
import { projection } from "../added-rows";
import { SEPARATORS } from "../cuts";
import { Goal, objectiveGrid } from "../goal";
import type { Reformulation } from "../reformulate/reformulation";
import { Relaxation } from "../relaxation";
import { Scheduler } from "../scheduler";
import type { SearchLoop, SearchState } from "../state";
import { Pseudocosts } from "./pseudocosts";
import { type Traits, traitsOf } from "./traits";

/** The most of the oracle's cuts to activate at once. */
const ORACLE_CUTS = 1000;
/** The most of the solver's own to activate at a node, and their entries. */
const NODE_CUTS = 20;
const NODE_ENTRIES = 2000;
/** A look at the pool is never free. */
const LOOK_WORK = 5e3;
/** A root is degenerate if less than this share of the variables on a bound have a reduced cost. */
const DEGENERATE = 0.5;
/** The same point, solved for again, can look better by nearly this share. That is no heuristic's success. */
const LEAST_IMPROVEMENT = 1e-9;
const ANALYSIS = "conflict analysis";

/** A reformulation under search: its relaxation, and the way between that and the state's program. */
export class SearchProblem {
  readonly relaxation: Relaxation;
  readonly pseudocosts: Pseudocosts;
  readonly scheduler: Scheduler;
  readonly noise = randomStream(0);
  readonly traits: Traits;
  goal: Goal;
  private project: ((row: MasterRow) => MasterRow) | undefined;
  /** The work of the separators at the root, which does not count towards their share in the tree. */
  private rootSeparation: number | undefined;
  private propagatedObjective = Infinity;
  private guide: { of: Float64Array; x: Float64Array } | undefined;

  constructor(
    public state: SearchState,
    readonly reformulation: Reformulation,
    /** Whether it is searched for this state alone, so that what it learns may rest on the state's costs and cutoff. */
    readonly learns = false,
  ) {
    const isImplied = (j: number): boolean => state.program.integer?.[reformulation.columns[j]] === 0;
    const kinds = reformulation.program.integer?.map((flag, j) => flag && (isImplied(j) ? 2 : 1));
    this.relaxation = new Relaxation(reformulation.program, state.workspace, state, kinds);
    this.traits = traitsOf(reformulation.program, this.relaxation.kinds);
    this.pseudocosts = new Pseudocosts(reformulation.program.matrix.cols);
    this.scheduler = new Scheduler(state.parameters, state.monitor.ledger, () => this.relaxation.work);
    this.goal = new Goal(state, objectiveGrid(state, reformulation.program));
  }

  /** The state's best point in this reformulation's columns, with NaN for those that it does not determine. */
  get incumbent(): Float64Array | undefined {
    const { x } = this.state;
    if (x && this.guide?.of !== x) {
      const { columns, factors } = this.reformulation;
      this.guide = { of: x, x: pick(x, columns).map((value, j) => value * (factors?.[j] ?? 1)) };
    }
    return x && this.guide?.x;
  }

  /** Whether the root's optimum is a wide face. The relaxation is then slow to solve again, and a poor guide. */
  get isDegenerate(): boolean {
    return this.relaxation.pricedShare < DEGENERATE;
  }

  /** Whether the best value has fallen below this one by more than rounding. */
  hasImprovedOn(objective: number): boolean {
    const { state } = this;
    return objective - state.objective > LEAST_IMPROVEMENT * objectiveScale(state.program, state.objective);
  }

  /** Goes on to a state whose program differs from the last in its costs, and in bounds that the caller then sets. */
  reuseFor(state: SearchState): void {
    this.state = this.relaxation.state = state;
    this.goal = new Goal(state);
    this.relaxation.setCosts(state.program.cost);
  }

  /** Propagates, with the objective held below the cutoff. False if the domain is empty. */
  propagate(): boolean {
    const { relaxation, state } = this;
    if (this.learns && state.objective < this.propagatedObjective) {
      this.propagatedObjective = state.objective;
      this.scheduler.run("objective propagation", () => {
        const { mark } = relaxation;
        relaxation.setCutoff(this.goal.cutoff);
        return !relaxation.propagate() || relaxation.mark > mark;
      });
    }
    return relaxation.propagate();
  }

  /** Call straight after the domain has been found empty. */
  analyseConflict(): void {
    const { relaxation, scheduler } = this;
    const { conflictShare, longestNogood } = this.state.parameters;
    if (!this.learns || !scheduler.affords(ANALYSIS, conflictShare * scheduler.work)) return;
    scheduler.run(ANALYSIS, () => relaxation.learn(longestNogood));
  }

  /** Offers the state a point of this reformulation: the relaxation's, unless given. */
  offer(x = this.relaxation.x): SearchLoop<void> {
    return this.state.offer(this.reformulation.restore(this.rounded(x)));
  }

  /** For a domain that fixes every integer variable: finds its best point. False if that cannot be decided. */
  *settleFixed(): SearchLoop<boolean> {
    const { x, bounds } = this.relaxation;
    const { state, reformulation } = this;
    const own = this.rounded(x.map((value, j) => clamp(value, bounds[2 * j], bounds[2 * j + 1])));
    const point = reformulation.restore(own);
    if (state.mixed) {
      const { status } = yield* state.complete(point);
      state.checkpoint();
      if (status !== "optimal" && status !== "infeasible") return false;
    } else yield* state.offer(point);
    // Presolve drops points for the sake of others that are as good. If one of those then fails, nothing is proven.
    const isKept = state.presolves && primalViolation(reformulation.program, own).error <= state.settings.tolerance;
    return !isKept || this.goal.closes(objectiveOf(reformulation.program, own));
  }

  /** Activates violated cuts of the oracle's, from the pool or else by asking, and says whether there were any. */
  *askOracle(wantsGuess: boolean): SearchLoop<boolean> {
    if (!wantsGuess && this.takeCuts() > 0) return true;
    yield* this.state.ask(this.reformulation.restore(this.relaxation.x.slice()), wantsGuess);
    return this.takeCuts() > 0;
  }

  /** Pools the cuts that the oracle has given, activates the violated ones, and returns their number. */
  takeCuts(): number {
    const { state, reformulation, relaxation } = this;
    if (!state.lazy) return 0;
    if (this.project === undefined) {
      // With an oracle, a reformulation differs from the state's program only by fixed columns.
      const fixed = reformulation.restore(new Float64Array(reformulation.columns.length));
      this.project = projection(reformulation.columns, fixed, fixed);
    }
    relaxation.addCuts(state.pending.map(this.project), false);
    state.pending = [];
    return relaxation.select(ORACLE_CUTS, 2 ** 30);
  }

  /** Pools the solver's own cuts for the relaxed point. */
  separate(isRoot: boolean): void {
    const { relaxation, scheduler } = this;
    const charge = (work: number): void => {
      scheduler.outsideWork += work;
    };
    for (const { name, isForRoot, separate } of SEPARATORS) {
      if (isRoot || !isForRoot) scheduler.run(name, () => separate(relaxation, charge) > 0);
    }
  }

  /** At a node, while its shares of the work last: finds cuts or recalls pooled ones, and says whether any entered. */
  separateInTree(): boolean {
    const { relaxation, scheduler } = this;
    const { separationShare, poolShare } = this.state.parameters;
    const { work } = relaxation;
    const spent = SEPARATORS.reduce((sum, { name }) => sum + scheduler.tally(name).work, 0);
    this.rootSeparation ??= spent;
    if (spent - this.rootSeparation < separationShare * work) this.separate(false);
    else if (!scheduler.affords("cut pool", poolShare * work - LOOK_WORK * scheduler.tally("cut pool").calls))
      return false;
    return scheduler.run("cut pool", () => relaxation.select(NODE_CUTS, NODE_ENTRIES) > 0);
  }

  /** Which child to visit first. */
  prefersUp(column: number, value: number): boolean {
    const guide = this.incumbent?.[column] ?? Number.NaN;
    return Number.isNaN(guide) ? value - Math.floor(value) > 0.3 : guide > value;
  }

  private rounded(x: Float64Array): Float64Array {
    const { integer } = this.reformulation.program;
    return x.map((value, j) => (integer?.[j] ? Math.round(value) : value));
  }
}
