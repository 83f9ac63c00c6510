// Branch and price on a model with blocks. At each node:
//
// 1. Solve the Dantzig-Wolfe relaxation. Its blocks keep their integers, so its bound is stronger than the linear one.
// 2. At some nodes, round its optimum and dive from it (heuristics.ts).
// 3. Branch on an original variable, by pseudocosts. Its copies in identical blocks are branched on with it.
//
// Now and then the whole model is also searched briefly without the blocks, in case that is the easier way.
//
// Barnhart, Johnson, Nemhauser, Savelsbergh and Vance, "Branch-and-price: column generation for solving huge integer
// programs" (1998). Ostrowski, Linderoth, Rossi and Smriglio, "Orbital branching" (2011).

import { Halt } from "../../coroutine/run";
import { copyOf, type Region } from "../../cuts/region";
import { ORACLE_TOLERANCE } from "../../input/options";
import { PriceTree } from "../../integer/columns/tree";
import { Pseudocosts } from "../../integer/problem/pseudocosts";
import type { Node } from "../../integer/search/nodes";
import type { Status } from "../../model/answer";
import { objectiveScale } from "../../model/tolerance";
import { dive, searchRoundings } from "./heuristics";
import type { NodeSolver, Optimum } from "./node-solver";

/** The choices that a dive may take back, in all. */
const BACKTRACKS = 5;

/** The first trial search of the whole model comes after this many pivots. */
const FIRST_TRIAL = 4000;
/** A trial may do this much counted work for each pivot so far, which is a small part of what a pivot costs. */
const TRIAL_WORK = 1000;
/** A trial that finds a better point multiplies that by this. */
const TRIAL_REWARD = 3;
/** It stops growing here, at about a third of what the pivots cost. */
const MOST_TRIAL_WORK = 20_000;
/** Less work than this finds nothing, and is not tried once there is a point. */
const LEAST_TRIAL = 3e7;
/** A call of the oracle counts as this many pivots, beside its own. */
const PIVOTS_PER_CALL = 30;
/** The weight of a variable's fractionality in its score, which decides only where pseudocosts do not. */
const TIE_BREAK = 1e-6;

class Search {
  /** A node starts from its parent's best prices. */
  private readonly tree = new PriceTree<Float64Array | undefined>(undefined);
  private readonly pseudocosts: Pseudocosts;
  private nextTrial = FIRST_TRIAL;
  private trialWork = TRIAL_WORK;

  constructor(private readonly solver: NodeSolver) {
    this.pseudocosts = new Pseudocosts(solver.state.program.matrix.cols);
  }

  async search(): Promise<void> {
    for (const [node, prices] of this.tree.nodes()) {
      this.raiseBound();
      if (!this.solver.goal.closes(node.bound)) await this.process(node, prices);
    }
    this.raiseBound();
  }

  /** Reports the least bound over the tree. */
  private raiseBound(): void {
    const { state, goal } = this.solver;
    state.raiseBound(Math.min(goal.roundUp(this.tree.bound), goal.floor, state.unsettledBound));
  }

  private async process(node: Node, prices: Float64Array | undefined): Promise<void> {
    const { solver } = this;
    const { state, goal } = solver;
    const { parent } = node;
    const bounds = this.boundsAt(node);
    const inherited = node.bound;
    state.monitor.nodes++;
    // The centre of a cold master needs far fewer calls; a child starts a few columns from its optimum.
    const method = parent ? "simplex" : "auto";
    const { bound, optimum } = await solver.relax(bounds, prices, method, (least) => {
      node.bound = Math.max(least, inherited);
      this.raiseBound();
      this.tryWholeModel();
    });
    if (node.distance > 0) this.pseudocosts.observe(node.changes[0], node.distance, bound - inherited);
    node.bound = Math.max(inherited, bound);
    if (goal.closes(node.bound)) return;
    if (optimum?.fractional.length && this.tree.takesHeuristics(state.monitor.nodes)) {
      this.raiseBound();
      searchRoundings(solver, optimum);
      if (node.bound < goal.cutoff) await dive(solver, bounds, optimum, BACKTRACKS);
      if (goal.closes(node.bound)) return;
    }
    const column = optimum && this.choose(bounds, optimum);
    if (optimum && column !== undefined) this.branch(node, column, optimum);
    else if (optimum && this.isWithinMasterError(node.bound)) goal.giveUp(node.bound);
    else this.searchWhole(node, bounds);
  }

  /**
   * Whether only the master's tolerance keeps this bound from the best point. A whole step is always more than that.
   */
  private isWithinMasterError(bound: number): boolean {
    const { x, step, program, objective } = this.solver.state;
    return x !== undefined && step === 0 && objective - bound <= ORACLE_TOLERANCE * objectiveScale(program, objective);
  }

  /**
   * Whether the best point is as good as this. The point that a search found may have been refused, and then settles
   * nothing.
   */
  private holds(objective: number): boolean {
    const { state } = this.solver;
    return state.objective - objective <= ORACLE_TOLERANCE * objectiveScale(state.program, objective);
  }

  /** For a node whose master has failed. */
  private searchWhole(node: Node, bounds: Region): void {
    const { state, goal } = this.solver;
    const { status, objective, bound } = this.solver.search(bounds);
    state.checkpoint();
    if (status === "optimal" && this.holds(objective)) goal.giveUp(bound);
    else if (status !== "infeasible") state.unsettledBound = Math.min(state.unsettledBound, node.bound);
  }

  /**
   * A short search of the whole model, whenever the work has doubled since the last. It gives a point early even where
   * pricing is slow, and it ends the solve if the blocks turn out to be the harder way.
   */
  private tryWholeModel(): void {
    const { state, goal } = this.solver;
    const effort = (): number => state.monitor.pivots + PIVOTS_PER_CALL * state.monitor.oracleCalls;
    const workLimit = Math.max(LEAST_TRIAL, this.trialWork * effort());
    if (effort() < this.nextTrial || (state.x && workLimit === LEAST_TRIAL)) return;
    const { status, objective, bound } = this.solver.search(state.program, { workLimit });
    if (objective < Infinity) this.trialWork = Math.min(TRIAL_REWARD * this.trialWork, MOST_TRIAL_WORK);
    this.nextTrial = Math.max(2 * effort(), LEAST_TRIAL / TRIAL_WORK);
    if (status === "optimal" ? !this.holds(objective) : status !== "infeasible") return;
    state.raiseBound(status === "optimal" ? goal.roundUp(bound) : Infinity);
    state.unsettledBound = Infinity;
    throw new Halt("optimal");
  }

  private boundsAt(node: Node): Region {
    const bounds = copyOf(this.solver.state.program);
    for (let at: Node | undefined = node; at; at = at.parent) {
      for (let k = 0; k < at.changes.length; k += 2) {
        const [j, value] = [at.changes[k] >> 1, at.changes[k + 1]];
        if (at.changes[k] & 1) bounds.max[j] = Math.min(bounds.max[j], value);
        else bounds.min[j] = Math.max(bounds.min[j], value);
      }
    }
    return bounds;
  }

  /** The variable to branch on. If all look whole but rounding them fails, the one furthest from whole. */
  private choose({ min, max }: Region, { x, fractional }: Optimum): number | undefined {
    const { pseudocosts } = this;
    const { integer } = this.solver.state.program;
    let [best, most] = [-1, 0];
    for (const j of fractional.length > 0 ? fractional : x.keys()) {
      if (!integer?.[j] || x[j] <= min[j] || x[j] >= max[j]) continue;
      const part = x[j] - Math.floor(x[j]);
      const score = part * (1 - part) * TIE_BREAK + (part > 0 ? pseudocosts.expectedScore(j, part) : 0);
      if (score > most) [best, most] = [j, score];
    }
    return best < 0 ? undefined : best;
  }

  /** This variable and its counterparts in the blocks that are identical within the region. */
  private orbit(column: number, { grouping }: Optimum): number[] {
    const { blocks } = this.solver.pricer.decomposition;
    for (const family of grouping.families) {
      for (const block of family.blocks.length > 1 ? family.blocks : []) {
        const own = blocks[block].columns.indexOf(column);
        if (own >= 0) return family.blocks.map((twin) => blocks[twin].columns[own]);
      }
    }
    return [column];
  }

  /** Orbital branching: either some block of a family goes up, and then it may as well be this one, or none does. */
  private branch(node: Node, j: number, optimum: Optimum): void {
    const below = Math.floor(optimum.x[j]);
    const part = optimum.x[j] - below;
    const twins = this.orbit(j, optimum).filter((twin) => twin !== j);
    const down = [j, ...twins].flatMap((column) => [2 * column + 1, below]);
    this.tree.branch(node, [
      { state: optimum.prices, changes: [2 * j, below + 1], lean: part, distance: 1 - part },
      { state: optimum.prices, changes: down, lean: 0, distance: part },
    ]);
  }
}

/** Searches until the gap is closed. Gives the reason if it was stopped before. */
export async function branchAndPrice(solver: NodeSolver): Promise<Status | undefined> {
  try {
    await new Search(solver).search();
    return undefined;
  } catch (error) {
    if (error instanceof Halt) return error.status === "optimal" ? undefined : error.status;
    throw error;
  }
}
