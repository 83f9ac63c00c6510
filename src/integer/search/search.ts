// Branch and cut (Padberg and Rinaldi, 1991; Achterberg, 2007) for a minimisation with integer variables.
//
// 1. Presolve, and reduce by independent parts, symmetry and probing.
// 2. Solve the root's relaxation, look for a point, and add rounds of cuts: see root.ts.
// 3. Branch, one plunge at a time, with heuristics between the plunges: see tree.ts and forest.ts.
// 4. Go back to 1, with the cuts and the pseudocosts, whenever restarts.ts says so.
//
// A heuristic's neighbourhood and a reduced basis of the lattice are searched in the same way, by a search inside this one.
import { hasCrossedLimits } from "../../proof/certificates";
import { indices } from "../../structures/arrays";
import { Heuristics } from "../heuristics";
import type { Host } from "../heuristics/heuristic";
import { failsDivisibility } from "../lattice/diophantine";
import { inReducedBasis } from "../lattice/lattice";
import { presolved } from "../presolve";
import { SearchProblem } from "../problem/problem";
import { applyWarmStart, type WarmStart, warmStartOf } from "../problem/warm-start";
import { compose, unchanged, withoutFixed } from "../reformulate/reformulation";
import type { SearchLoop, SearchState } from "../state";
import type { Symmetry } from "../symmetry/breaking";
import { Forest } from "./forest";
import { findSymmetry, fixOrbits, fixParts, withTwinsEquated } from "./reductions";
import { Restarts } from "./restarts";
import { Root } from "./root";
import { Tree } from "./tree";

/** How far a search may go. Only the outermost, at depth 0, proves anything about the state's program. */
export interface Effort {
  readonly depth: number;
  readonly nodes: number;
  readonly work: number;
}

export type Ending = "finished" | "limit" | "unbounded";

/** How a search ended, and what it spent with all the searches inside it. */
interface Searched {
  readonly ending: Ending;
  readonly nodes: number;
  readonly work: number;
}

/** Nodes before the first try in a reduced basis. */
const LATTICE_NODES = 200;
/** The work that it takes to set a search up, for each entry of its matrix. */
const SETUP_WORK = 500;
/** A tree with fewer nodes is given up for a restart as readily as a root is. */
const EARLY_NODES = 200;
/** Reductions that need a restart of their own are given up after this many. */
const MOST_RESTARTS = 8;
/** The work for all the independent parts of the first reformulation. It halves at each restart. */
const PART_WORK = 1e9;
/** Looking for symmetry may take this much work more than setting up. */
const SYMMETRY_WORK = 1e7;

/** Branch and cut on one reformulation, until it ends or is worth presolving again. */
class Search implements Host {
  nodes = 0;
  readonly restarts: Restarts;
  private readonly root: Root;
  private readonly heuristics: Heuristics;
  private latticeNodes = 0;
  private symmetry: Symmetry | undefined;
  private forest: Forest | undefined;

  constructor(
    readonly problem: SearchProblem,
    private readonly effort: Effort,
    /** How many searches of the same points came before. */
    private readonly attempt: number,
  ) {
    this.root = new Root(problem, (bound) => this.raiseBound(bound));
    this.restarts = new Restarts(problem);
    this.heuristics = new Heuristics(this);
  }

  get work(): number {
    return this.ownWork + (this.forest?.secondWork ?? 0);
  }

  /** Without the second tree's. */
  get ownWork(): number {
    return this.problem.scheduler.work + this.setupWork;
  }

  private get setupWork(): number {
    const { start, cols } = this.problem.reformulation.program.matrix;
    return SETUP_WORK * (start[cols] + 1000);
  }

  private get isSpent(): boolean {
    return this.work >= this.effort.work;
  }

  /** Not the search of a neighbourhood, nor that of a reduced basis. */
  private get isOutermost(): boolean {
    return this.depth === 0 && this.problem.state.meters.length === 1;
  }

  get depth(): number {
    return this.effort.depth;
  }

  *searchPart(start: WarmStart, nodes: number, work: number): SearchLoop<boolean> {
    const searched = yield* searchFrom(this.problem.state, start, { depth: this.depth + 1, nodes, work });
    this.problem.scheduler.outsideWork += searched.work;
    return searched.ending === "finished";
  }

  *run(): SearchLoop<Ending | "restart"> {
    const { problem, root } = this;
    const { relaxation } = problem;
    if (!problem.propagate()) return this.finish();
    const reduces = problem.state.presolves && this.attempt < MOST_RESTARTS;
    if (reduces && this.depth === 0 && this.reduce()) return problem.propagate() ? "restart" : this.finish();
    if (!root.probe(indices(problem.reformulation.columns.length))) return this.finish();
    if (reduces && !relaxation.isWarm) this.restarts.tightened = withTwinsEquated(problem);
    if (this.restarts.hasShrunk()) return "restart";
    for (const loop of this.heuristics.due("start")) yield* loop;
    if (!problem.propagate()) return this.finish();
    if (this.effort.depth === 0 && !relaxation.isWarm) root.warmUp();
    let outcome = yield* root.solve();
    if (outcome === "unbounded") return outcome;
    for (const step of this.rootSteps()) {
      if (outcome !== "optimal" || relaxation.fractionalCount === 0 || this.restarts.hasShrunk()) break;
      if (this.isSpent) return "limit";
      yield* step;
      outcome = yield* root.solve();
    }
    if (outcome === "empty") return this.finish();
    if (this.restarts.hasShrunk()) return "restart";
    const forest = this.plant();
    this.forest = forest;
    try {
      return yield* this.branch(forest);
    } finally {
      forest.close();
    }
  }

  /** Says whether independent parts or symmetry have fixed variables. */
  private reduce(): boolean {
    const { problem } = this;
    const settle = (part: SearchState): boolean => {
      const effort = {
        depth: 0,
        nodes: Infinity,
        work: Math.min(PART_WORK / 2 ** this.attempt, this.effort.work) - this.work,
      };
      const loop = searchFrom(part, { reformulation: unchanged(part.program), cuts: [] }, effort);
      const { ending, work } = loop.next().value as Searched;
      problem.scheduler.outsideWork += work;
      return ending === "finished";
    };
    if (fixParts(problem, settle)) return true;
    this.symmetry = findSymmetry(problem, SYMMETRY_WORK + this.setupWork);
    return this.symmetry !== undefined && fixOrbits(problem, this.symmetry);
  }

  /** What to do at a fractional root, in order. A point comes first, as it gives the cuts a gap to be judged by. */
  private *rootSteps(): Generator<SearchLoop<unknown>> {
    const { heuristics } = this;
    const { rootRounds, innerRounds } = this.problem.state.parameters;
    yield* heuristics.due("relaxed");
    yield* heuristics.due("cuts");
    const persistence = this.isOutermost ? this.problem.state.cuttingPersistence : 0;
    yield this.root.cut(
      this.depth === 0 ? rootRounds : innerRounds,
      persistence,
      heuristics,
      () => this.isSpent || this.restarts.hasShrunk(),
    );
    yield* heuristics.due("done");
  }

  private plant(): Forest {
    const { problem, heuristics, root } = this;
    const orderRows = this.symmetry?.orderRows() ?? [];
    root.propagateInTree(orderRows);
    const beforeSplit = () => (tree.nodes > 1 ? heuristics.due("node").next().value : undefined);
    const tree: Tree = new Tree(problem, { beforeSplit });
    tree.addRoot(root.bound);
    return new Forest(problem, tree, orderRows, this.isOutermost);
  }

  private *branch(forest: Forest): SearchLoop<Ending | "restart"> {
    const { problem, effort, restarts } = this;
    const { state, scheduler } = problem;
    const tree = forest.first;
    const rootWork = this.work;
    const mayRewrite = effort.depth === 0 && !state.lazy && !problem.reformulation.columns.includes(-1);
    for (let best = state.objective, rewriteAt = mayRewrite ? LATTICE_NODES : Infinity; forest.isOpen; ) {
      if (this.nodes >= effort.nodes || this.isSpent) return "limit";
      const wantsRestart = yield* this.plunge(forest, rootWork);
      this.nodes = forest.nodes + this.latticeNodes;
      if (wantsRestart) {
        tree.rewind();
        return "restart";
      }
      if (!forest.isOpen) break;
      if (forest.nodes >= rewriteAt) {
        tree.rewind();
        if (rewriteAt === LATTICE_NODES && this.isIndivisible()) return this.finish();
        if (yield* scheduler.runTask("lattice", this.searchLattice(rewriteAt))) return "finished";
        rewriteAt *= state.objective < best ? 2 : 8;
      }
      for (const loop of this.heuristics.due("plunge")) {
        tree.rewind();
        yield* loop;
        if (!problem.propagate()) return this.finish();
      }
      if (!tree.tidy()) break;
      if (!problem.hasImprovedOn(best) || !forest.isOpen) continue;
      best = state.objective;
      tree.rewind();
      if (restarts.hasShrunk(forest.nodes < EARLY_NODES ? undefined : state.parameters.lateRestartShare))
        return "restart";
    }
    return this.finish();
  }

  /** One plunge of the first tree, or one wait for the second if the first has no node. True if a restart is due. */
  private *plunge(forest: Forest, rootWork: number): SearchLoop<boolean> {
    const tree = forest.first;
    tree.startPlunge(this.effort.nodes - this.nodes);
    do {
      if (tree.isPlunging) yield* tree.visit();
      if (!forest.share()) return true;
      this.raiseBound(forest.bound);
      if (this.isOutermost && forest.isOpen && this.restarts.hasStalled(this.root.bound, rootWork, this.work))
        return true;
    } while (tree.isPlunging);
    return false;
  }

  private isIndivisible(): boolean {
    const { state, relaxation } = this.problem;
    return !state.x && (failsDivisibility(state.program) || failsDivisibility(relaxation.restricted()));
  }

  /** Tries to end the whole search in a reduced basis of the lattice, within this many nodes. */
  private *searchLattice(nodes: number): SearchLoop<boolean> {
    const { state, reformulation, relaxation, goal } = this.problem;
    const rewritten = inReducedBasis(state, relaxation.restricted(), goal.cutoff);
    if (rewritten === undefined) return false;
    const { unsettledBound } = state;
    state.unsettledBound = Infinity;
    // A rewriting that is not exact may supply points, but no proof.
    const depth = rewritten.isExact ? 0 : 1;
    const effort = {
      depth,
      nodes: Math.min(nodes, this.effort.nodes - this.nodes),
      work: this.effort.work - this.work,
    };
    const search = yield* searchFrom(state, { reformulation: compose(reformulation, rewritten), cuts: [] }, effort);
    this.problem.scheduler.outsideWork += search.work;
    this.latticeNodes += search.nodes;
    this.nodes += search.nodes;
    if (rewritten.isExact && search.ending === "finished" && state.unsettledBound === Infinity) return true;
    state.unsettledBound = unsettledBound;
    return false;
  }

  private finish(): Ending {
    this.raiseBound(this.problem.goal.floor);
    return "finished";
  }

  private raiseBound(bound: number): void {
    this.problem.state.raiseBound(this.effort.depth === 0 ? bound : -Infinity);
  }
}

/** Presolves and searches, again and again while the root keeps fixing variables. */
export function* searchFrom(state: SearchState, first: WarmStart, effort: Effort): SearchLoop<Searched> {
  const held: { release(): void }[] = [];
  let nodes = 0;
  let work = 0;
  let search: Search | undefined;
  state.meters.push(() => work + (search?.ownWork ?? 0));
  try {
    for (let start = first, attempt = 0; ; attempt++) {
      const { program } = start.reformulation;
      const reduce = () => (state.presolves ? presolved(program, state, effort.depth > 0) : withoutFixed(program));
      const reduction = state.monitor.phase("presolve", reduce);
      held.push(reduction);
      state.checkpoint();
      const reformulation = compose(start.reformulation, reduction);
      const problem = hasCrossedLimits(reformulation.program)
        ? undefined
        : new SearchProblem(state, reformulation, true);
      if (effort.depth === 0) state.settings.onReformulation?.(reformulation, problem);
      if (problem === undefined) {
        if (effort.depth === 0) state.raiseBound(Infinity);
        return { ending: "finished", nodes, work };
      }
      held.push(problem.relaxation);
      applyWarmStart(problem, reduction, start);
      search = new Search(
        problem,
        {
          depth: effort.depth,
          nodes: effort.nodes - nodes,
          work: effort.work - work,
        },
        attempt,
      );
      const { unsettledBound } = state;
      const ending = yield* search.run();
      // What a restart or a mere search for points has given up is searched again.
      if (ending === "restart" || effort.depth > 0) state.unsettledBound = unsettledBound;
      nodes += search.nodes;
      work += search.work;
      if (ending !== "restart") return { ending, nodes, work };
      start = warmStartOf(problem, search.restarts.tightened);
      search = undefined;
      held.pop()?.release();
      state.workspace.collect();
    }
  } finally {
    state.meters.pop();
    for (const object of held) object.release();
  }
}
