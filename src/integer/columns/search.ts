// Branch and price with the user's pricer. At each node:
//
// 1. Generate columns that respect the node's pairs of rows, until the pricer has none left or the bound closes the
//    node.
// 2. At some nodes, dive, and run branch and cut over the known columns.
// 3. Branch (branching.ts).
//
// Whole costs let a bound be rounded up, and without that a colouring is seldom proved. But the search sees only some
// of the columns. Unless the user has said that all costs are whole, a node that only rounding closes is therefore put
// aside. At the end those nodes are searched without rounding. If that takes too long they stay open, and so does the
// gap.
//
// Barnhart, Johnson, Nemhauser, Savelsbergh and Vance, "Branch-and-price: column generation for solving huge integer
// programs" (1998).
import type { Run } from "../../coroutine/run";
import type { Node } from "../search/nodes";
import { type Best, BOUND_ERROR, isIntegral, roundUp } from "./best";
import { Brancher } from "./branching";
import { dive } from "./dive";
import type { NodeLoop, NodeMaster, Snapshot, Vertex } from "./master";
import type { Restriction } from "./restriction";
import type { LimitedColumn } from "./store";
import { PriceTree } from "./tree";

/**
 * While no fractional cost turns up, the nodes put aside get as many calls and nodes as went before, and so many more.
 */
const AUDIT_EFFORT = 20_000;
/** Branch and cut over the known columns gets this much counted work at the root. */
const SEARCH_WORK = 1e8;
/** Later it earns as much again for each this many pivots of the tree. */
const SEARCH_PIVOTS = 20_000;
/** It takes this many columns for each row: those that were cheapest at the root. */
const SEARCHED_PER_ROW = 30;
/** Dives may take this share of the calls. */
const DIVE_SHARE = 0.2;

export interface SearchSettings {
  /** The relative gap that counts as optimal. */
  readonly gap: number | undefined;
  /** What the user says of the costs of all columns. */
  readonly wholeCosts: boolean | undefined;
}

interface State {
  readonly restriction: Restriction;
  readonly start?: Snapshot | undefined;
}

export class PairSearch<Column extends LimitedColumn> {
  private readonly tree: PriceTree<State>;
  private readonly brancher: Brancher<Column>;
  /** The least bound among the nodes that were closed by the gap alone, or given up. */
  private floor = Infinity;
  private aside: [Node, State][] = [];
  private asideBound = Infinity;
  private auditing = false;
  /** Whether whole costs are promised. */
  private readonly trustsCosts: boolean;
  /** The bound at the root, which holds even if a branching turns out to have left points out. */
  private rootBound: number;
  private rootDuals: Float64Array | undefined;
  private diveCalls = 0;
  private searchedAt = 0;

  constructor(
    private readonly master: NodeMaster<Column>,
    private readonly best: Best<Column>,
    root: Restriction,
    private readonly run: Run,
    private readonly settings: SearchSettings,
  ) {
    this.rootBound = best.bound;
    this.trustsCosts = settings.wholeCosts === true;
    this.tree = new PriceTree({ restriction: root }, best.bound);
    this.brancher = new Brancher(master);
  }

  get gap(): number {
    return Math.max(BOUND_ERROR, this.settings.gap ?? (this.trustsCosts ? 0 : this.run.tolerance));
  }

  get bound(): number {
    const least = this.brancher.isSound ? Math.min(this.tree.bound, this.floor, this.asideBound) : this.rootBound;
    return this.trustsCosts ? roundUp(least) : least;
  }

  private get mayRound(): boolean {
    return this.settings.wholeCosts !== false && this.master.store.wholeCosts;
  }

  private get rounds(): boolean {
    return this.mayRound && !this.auditing;
  }

  *search(): NodeLoop<void, Column> {
    const { monitor } = this.run;
    const effort = () => monitor.oracleCalls + monitor.nodes;
    yield* this.explore(() => false);
    this.auditing = true;
    for (const [node, state] of this.aside.splice(0)) this.tree.branch(node, [{ state, lean: 0 }]);
    this.asideBound = Infinity;
    const end = 2 * effort() + AUDIT_EFFORT;
    yield* this.explore(() => this.mayRound && effort() > end);
  }

  private *explore(stop: () => boolean): NodeLoop<void, Column> {
    for (const [node, state] of this.tree.nodes()) {
      if (stop()) return;
      if (!this.dismisses(node, state)) yield* this.process(node, state);
      this.best.bound = this.bound;
      this.best.report();
    }
  }

  private closes(bound: number): boolean {
    return this.best.isWithin(this.rounds ? roundUp(bound) : bound, this.gap);
  }

  /** Whether the node's bound is enough. If so, it is accounted for. */
  private dismisses(node: Node, state: State): boolean {
    if (!this.closes(node.bound)) return false;
    if (this.trustsCosts || this.best.isWithin(node.bound, this.gap)) this.floor = Math.min(this.floor, node.bound);
    else {
      this.aside.push([node, state]);
      this.asideBound = Math.min(this.asideBound, node.bound);
    }
    return true;
  }

  private *process(node: Node, state: State): NodeLoop<void, Column> {
    const { master, best, tree } = this;
    const { monitor } = this.run;
    const { restriction } = state;
    monitor.nodes++;
    master.moveTo(restriction, state.start);
    // More columns only lower the objective. Once it is down to the bound, they cannot raise that.
    const level = this.rounds ? roundUp(node.bound) : node.bound;
    const { bound, vertex } = yield* master.optimise({
      closes: (proven) => this.closes(proven),
      suffices: (found) => {
        if (!found || !node.parent) return false;
        if (isIntegral(found.weights)) best.offer(found.weights);
        return (
          this.closes(node.bound) ||
          (found.objective <= level + BOUND_ERROR * Math.abs(level) && !isIntegral(found.weights))
        );
      },
    });
    node.bound = Math.max(node.bound, bound);
    if (!node.parent) [this.rootBound, this.rootDuals] = [node.bound, vertex?.y];
    if (vertex && isIntegral(vertex.weights)) best.offer(vertex.weights);
    if (this.dismisses(node, state)) return;
    const start = vertex && master.snapshot(vertex.y);
    if (vertex && start && !this.auditing && tree.takesHeuristics(monitor.nodes)) {
      best.bound = this.bound;
      yield* this.lookForPoints(node, restriction, vertex, start);
      if (this.dismisses(node, { restriction, start })) return;
    }
    const children =
      vertex && start
        ? this.brancher.split(
            restriction,
            vertex,
            start,
            Math.max(best.cutoff, this.auditing ? best.objective : -Infinity),
          )
        : [];
    if (children.length === 0) this.floor = Math.min(this.floor, node.bound);
    tree.branch(
      node,
      children.map(({ state: part, lean }) => ({ state: { restriction: part, start }, lean })),
    );
  }

  private *lookForPoints(
    node: Node,
    restriction: Restriction,
    vertex: Vertex,
    start: Snapshot,
  ): NodeLoop<void, Column> {
    const { master, best, rootDuals } = this;
    const { monitor } = this.run;
    const stop = () => this.closes(node.bound);
    if (this.diveCalls <= DIVE_SHARE * monitor.oracleCalls) {
      const before = monitor.oracleCalls;
      yield* dive(master, best, { restriction, vertex, start }, { discrepancies: 0, tight: false, stop });
      this.diveCalls += monitor.oracleCalls - before;
    }
    if (stop() || !rootDuals || (node.parent && monitor.pivots < this.searchedAt + SEARCH_PIVOTS)) return;
    const costs = Float64Array.from(master.store.columns, (_, j) => master.reducedCost(j, rootDuals));
    const useful = [...costs.keys()].filter((j) => this.rootBound + costs[j] < best.cutoff);
    const cheapest = useful.sort((a, b) => costs[a] - costs[b]).slice(0, SEARCHED_PER_ROW * rootDuals.length);
    const work = SEARCH_WORK * (node.parent ? (monitor.pivots - this.searchedAt) / SEARCH_PIVOTS : 1);
    yield* best.searchAmong(cheapest, work, this.settings.gap);
    this.searchedAt = monitor.pivots;
  }
}
