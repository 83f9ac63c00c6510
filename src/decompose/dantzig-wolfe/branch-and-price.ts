// Branch and price: integer blocks give the bounds, and branching is on the original variables.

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

/** Choices that a dive may take back. */
const DETOURS = 5;

/** Pivots before the first search of the whole model, and its work for each pivot so far: a fraction of their cost. */
const FIRST_GLANCE = 4000;
const GLANCE_WORK = 1000;
/** A search that finds a better point multiplies that work, up to about a third of what the pivots cost. */
const GLANCE_REWARD = 3;
const MOST_GLANCE_WORK = 20_000;
/** Less work than this finds nothing, and is not tried once there is a point. */
const LEAST_GLANCE = 3e7;
/** A call of the oracle counts as this many pivots, beside its own. */
const PIVOTS_PER_CALL = 30;

class Search {
  /** A node starts from its parent's best prices. */
  private readonly tree = new PriceTree<Float64Array | undefined>(undefined);
  private readonly pseudocosts: Pseudocosts;
  private nextGlance = FIRST_GLANCE;
  private glanceWork = GLANCE_WORK;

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
      this.glance();
    });
    if (node.distance > 0) this.pseudocosts.observe(node.changes[0], node.distance, bound - inherited);
    node.bound = Math.max(inherited, bound);
    if (goal.closes(node.bound)) return;
    if (optimum?.fractional.length && this.tree.takesHeuristics(state.monitor.nodes)) {
      this.raiseBound();
      searchRoundings(solver, optimum);
      if (node.bound < goal.cutoff) await dive(solver, bounds, optimum, DETOURS);
      if (goal.closes(node.bound)) return;
    }
    const column = optimum && this.choose(bounds, optimum);
    if (optimum && column !== undefined) this.branch(node, column, optimum);
    else if (optimum && this.isWithinMasterError(node.bound)) goal.giveUp(node.bound);
    else this.searchWhole(node, bounds);
  }

  /** Whether only the master's tolerance keeps this bound from the best point. A whole step is always more than that. */
  private isWithinMasterError(bound: number): boolean {
    const { x, step, program, objective } = this.solver.state;
    return x !== undefined && step === 0 && objective - bound <= ORACLE_TOLERANCE * objectiveScale(program, objective);
  }

  /** Whether the state has a point as good as this. It may refuse the one that a search found, which then settles nothing. */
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
  private glance(): void {
    const { state, goal } = this.solver;
    const effort = (): number => state.monitor.pivots + PIVOTS_PER_CALL * state.monitor.oracleCalls;
    const workLimit = Math.max(LEAST_GLANCE, this.glanceWork * effort());
    if (effort() < this.nextGlance || (state.x && workLimit === LEAST_GLANCE)) return;
    const { status, objective, bound } = this.solver.search(state.program, { workLimit });
    if (objective < Infinity) this.glanceWork = Math.min(GLANCE_REWARD * this.glanceWork, MOST_GLANCE_WORK);
    this.nextGlance = Math.max(2 * effort(), LEAST_GLANCE / GLANCE_WORK);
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
      const score = part * (1 - part) * 1e-6 + (part > 0 ? pseudocosts.expectedScore(j, part) : 0);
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

/** Searches until the solver's state has its answer. Gives the reason if it was stopped before. */
export async function branchAndPrice(solver: NodeSolver): Promise<Status | undefined> {
  try {
    await new Search(solver).search();
    return undefined;
  } catch (error) {
    if (error instanceof Halt) return error.status === "optimal" ? undefined : error.status;
    throw error;
  }
}
