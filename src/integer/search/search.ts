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

/** A plunge ends after this many nodes more than there are columns. */
const LONGEST_PLUNGE = 100;
/** Nodes before the first try in a reduced basis. */
const LATTICE_NODES = 200;
/** A longer cut costs more to propagate than it gives. */
const LONGEST_PROPAGATED_CUT = 10;
/** Nodes between looks for stale nogoods. */
const WEEDING_NODES = 500;
/** The work that it takes to set a search up, for each entry of its matrix. */
const SETUP_WORK = 500;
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
    return this.hasShrunk() ? "restart" : yield* this.branch();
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
    const { relaxation, goal, state } = problem;
    problem.scheduler.run("cut propagation", () => {
      const cuts = relaxation.activeCuts().filter(({ index }) => index.length <= LONGEST_PROPAGATED_CUT);
      relaxation.propagateRows(cuts);
      return cuts.length > 0;
    });
    this.orderSymmetricPoints();
    const tree: Tree = new Tree(problem, this.root.bound, () =>
      tree.nodes > 1 ? this.heuristics.due("node").next().value : undefined,
    );
    let rewriteAt =
      effort.depth > 0 || state.lazy || problem.reformulation.columns.includes(-1) ? Infinity : LATTICE_NODES;
    for (let best = state.objective, weedAt = WEEDING_NODES; !tree.finished; ) {
      if (this.nodes >= effort.nodes || this.work >= effort.work) return "limit";
      yield* tree.plunge(Math.min(effort.nodes - this.nodes, LONGEST_PLUNGE + problem.reformulation.columns.length));
      this.nodes = tree.nodes + this.latticeNodes;
      this.raiseBound(tree.bound);
      if (tree.nodes >= rewriteAt && !tree.finished) {
        tree.rewind();
        if (rewriteAt === LATTICE_NODES && this.isIndivisible()) return this.finish();
        if (yield* problem.scheduler.runTask("lattice", this.searchLattice(rewriteAt))) return "finished";
        rewriteAt *= state.objective < best ? 2 : 8;
      }
      for (const loop of tree.finished ? [] : this.heuristics.due("plunge")) {
        tree.rewind();
        yield* loop;
        if (!problem.propagate()) return this.finish();
      }
      if (tree.nodes >= weedAt) {
        weedAt += WEEDING_NODES;
        tree.rewind();
        relaxation.weed();
      }
      if (state.objective === best) continue;
      best = state.objective;
      tree.rewind();
      tree.dropClosed();
      if (!problem.propagate() || !relaxation.tightenByRootCosts(goal.cutoff)) break;
      relaxation.commit();
      if (tree.finished) break;
      if (this.hasShrunk(tree.nodes < 200 ? undefined : state.parameters.lateRestartShare)) return "restart";
    }
    return this.finish();
  }

  private orderSymmetricPoints(): void {
    const { symmetry } = this;
    const { relaxation, scheduler } = this.problem;
    if (symmetry === undefined) return;
    scheduler.run("lexicographic order", () => {
      relaxation.propagateRows(symmetry.orderRows(), true);
      return relaxation.breaksSymmetry;
    });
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
    const { doubt } = state;
    state.doubt = Infinity;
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
    if (rewritten.isExact && search.ending === "finished" && state.doubt === Infinity) return true;
    state.doubt = doubt;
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
      const search = new Search(
        problem,
        {
          depth: effort.depth,
          nodes: effort.nodes - nodes,
          work: effort.work - work,
        },
        restarts,
      );
      const { doubt } = state;
      const ending = yield* search.run();
      // What a restart or a mere search for points has given up is searched again.
      if (ending === "restart" || effort.depth > 0) state.doubt = doubt;
      nodes += search.nodes;
      work += search.work;
      if (ending !== "restart") return { ending, nodes, work };
      start = warmStartOf(problem, search.tightened);
      held.pop()?.release();
      state.workspace.collect();
    }
  } finally {
    for (const object of held) object.release();
  }
}
