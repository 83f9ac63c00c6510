import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";
import { hasCrossedLimits } from "../../proof/certificates";
import { indices } from "../../structures/arrays";
import { Heuristics } from "../heuristics";
import type { Host } from "../heuristics/heuristic";
import { failsDivisibility } from "../lattice/diophantine";
import { inReducedBasis } from "../lattice/lattice";
import { presolved } from "../presolve";
import { bigRows, withSmallerCoefficients } from "../presolve/big-m";
import { SearchProblem } from "../problem/problem";
import { applyWarmStart, type WarmStart, warmStartOf } from "../problem/warm-start";
import { compose, unchanged, withoutFixed } from "../reformulate/reformulation";
import type { SearchLoop, SearchState } from "../state";
import type { Symmetry } from "../symmetry/breaking";
import { findSymmetry, fixOrbits, fixParts, withTwinsEquated } from "./reductions";
import { Root } from "./root";
import { SECOND_TREE, SecondTreeHandle } from "./second-tree/first";
import { prepareWorker } from "./second-tree/links";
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
/** The second tree's worker is started ahead, if the root has taken this share of the work that earns one. */
const WORKER_LEAD = 0.25;
/** Reductions that need a restart of their own are given up after this many. */
const MOST_RESTARTS = 8;
/** The work for all the independent parts of the first reformulation. It halves at each restart. */
const PART_WORK = 1e9;
/** Looking for symmetry may take this much work more than setting up. */
const SYMMETRY_WORK = 1e7;

/** Branch and cut on one reformulation, until it ends or is worth presolving again. */
class Search implements Host {
  nodes = 0;
  /** The program to restart with, if it has other rows. */
  tightened: Program | undefined;
  private readonly bigRows: number[];
  /** The best objective when that was last tried. */
  private tightenedAt = Number.NaN;
  private readonly root: Root;
  private readonly heuristics: Heuristics;
  private latticeNodes = 0;
  private symmetry: Symmetry | undefined;
  private second: SecondTreeHandle | undefined;

  constructor(
    readonly problem: SearchProblem,
    private readonly effort: Effort,
    /** How many searches of the same points came before. */
    private readonly restarts: number,
  ) {
    this.root = new Root(problem, (bound) => this.raiseBound(bound));
    this.bigRows = bigRows(problem.relaxation);
    this.heuristics = new Heuristics(this);
  }

  get work(): number {
    return this.ownWork + (this.second?.account.work ?? 0);
  }

  /** Without the second tree's. */
  get ownWork(): number {
    return this.problem.scheduler.work + this.setupWork;
  }

  private get setupWork(): number {
    const { start, cols } = this.problem.reformulation.program.matrix;
    return SETUP_WORK * (start[cols] + 1000);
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
    const reduces = problem.state.presolves && this.restarts < MOST_RESTARTS;
    if (reduces && this.depth === 0 && this.reduce()) return problem.propagate() ? "restart" : this.finish();
    if (!root.probe(indices(problem.reformulation.columns.length))) return this.finish();
    if (reduces && !relaxation.isWarm) this.tightened = withTwinsEquated(problem);
    if (this.hasShrunk()) return "restart";
    for (const loop of this.heuristics.due("start")) yield* loop;
    if (!problem.propagate()) return this.finish();
    if (this.effort.depth === 0 && !relaxation.isWarm) root.warmUp();
    let outcome = yield* root.solve();
    if (outcome === "unbounded") return outcome;
    for (const step of this.rootSteps()) {
      if (outcome !== "optimal" || relaxation.fractionalCount === 0 || this.hasShrunk()) break;
      yield* step;
      outcome = yield* root.solve();
    }
    if (outcome === "empty") return this.finish();
    if (this.hasShrunk()) return "restart";
    if (this.hasEarnedSecondTree(WORKER_LEAD)) prepareWorker(problem.state);
    try {
      return yield* this.branch();
    } finally {
      this.second?.close();
    }
  }

  /** Says whether independent parts or symmetry have fixed variables. */
  private reduce(): boolean {
    const { problem } = this;
    const settle = (part: SearchState): boolean => {
      const effort = {
        depth: 0,
        nodes: Infinity,
        work: Math.min(PART_WORK / 2 ** this.restarts, this.effort.work) - this.work,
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
    yield this.root.cut(this.depth === 0 ? rootRounds : innerRounds, heuristics, () => this.hasShrunk());
    yield* heuristics.due("done");
  }

  private hasShrunk(share = this.problem.state.parameters.restartShare): boolean {
    const { relaxation, scheduler } = this.problem;
    return (
      scheduler.run("restarts", () => !relaxation.breaksSymmetry && relaxation.fixedShare() >= share) ||
      this.canTighten()
    );
  }

  private canTighten(): boolean {
    const { relaxation, state } = this.problem;
    if (this.tightenedAt !== state.objective && this.tightened === undefined && this.bigRows.length > 0) {
      this.problem.scheduler.run("big M", () => {
        this.tightened = this.problem.propagate() ? withSmallerCoefficients(relaxation, this.bigRows) : undefined;
        return this.tightened !== undefined;
      });
    }
    this.tightenedAt = state.objective;
    return this.tightened !== undefined;
  }

  private *branch(): SearchLoop<Ending | "restart"> {
    const { problem, effort } = this;
    const { goal, state, scheduler } = problem;
    const orderRows = this.symmetry?.orderRows() ?? [];
    this.root.propagateInTree(orderRows);
    const tree: Tree = new Tree(problem, {
      beforeSplit: () => (tree.nodes > 1 ? this.heuristics.due("node").next().value : undefined),
    });
    tree.addRoot(this.root.bound);
    const isOpen = (): boolean => tree.open > 0 || this.second?.isOpen === true;
    const mayRewrite = effort.depth === 0 && !state.lazy && !problem.reformulation.columns.includes(-1);
    for (let best = state.objective, rewriteAt = mayRewrite ? LATTICE_NODES : Infinity; isOpen(); ) {
      if (this.nodes >= effort.nodes || this.work >= effort.work) return "limit";
      tree.startPlunge(effort.nodes - this.nodes);
      do {
        if (tree.isPlunging) yield* tree.visit();
        if (!this.share(tree, orderRows)) return "restart";
      } while (tree.isPlunging);
      const nodes = tree.nodes + (this.second?.account.nodes ?? 0);
      this.nodes = nodes + this.latticeNodes;
      this.raiseBound(Math.min(goal.floor, goal.roundUp(Math.min(tree.leastBound, this.second?.bound ?? Infinity))));
      if (!isOpen()) break;
      if (nodes >= rewriteAt) {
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
      if (state.objective === best || !isOpen()) continue;
      best = state.objective;
      tree.rewind();
      if (this.hasShrunk(nodes < EARLY_NODES ? undefined : state.parameters.lateRestartShare)) return "restart";
    }
    return this.finish();
  }

  /** Between nodes: starts the second tree when that is due, and keeps in touch with it. False if it has failed. */
  private share(tree: Tree, orderRows: readonly MasterRow[]): boolean {
    const { state, scheduler } = this.problem;
    if (!this.second && tree.open > 1 && this.hasEarnedSecondTree(1) && scheduler.isOn(SECOND_TREE)) {
      tree.rewind();
      this.second = new SecondTreeHandle(this.problem, tree, orderRows);
    }
    this.second?.exchange();
    if (!this.second?.hasFailed) return true;
    state.allowsSecondTree = false;
    tree.rewind();
    return false;
  }

  /** Whether this is the outermost search, and has done this share of the work that earns a second tree. */
  private hasEarnedSecondTree(share: number): boolean {
    const { allowsSecondTree, meters, work, parameters } = this.problem.state;
    return allowsSecondTree && this.depth === 0 && meters.length === 1 && work >= share * parameters.secondTreeWork;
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
    for (let start = first, restarts = 0; ; restarts++) {
      const { program } = start.reformulation;
      const reduce = () =>
        state.presolves ? presolved(program, state, effort.depth > 0 ? 1 : undefined) : withoutFixed(program);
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
        restarts,
      );
      const { unsettledBound } = state;
      const ending = yield* search.run();
      // What a restart or a mere search for points has given up is searched again.
      if (ending === "restart" || effort.depth > 0) state.unsettledBound = unsettledBound;
      nodes += search.nodes;
      work += search.work;
      if (ending !== "restart") return { ending, nodes, work };
      start = warmStartOf(problem, search.tightened);
      search = undefined;
      held.pop()?.release();
      state.workspace.collect();
    }
  } finally {
    state.meters.pop();
    for (const object of held) object.release();
  }
}
