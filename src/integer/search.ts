import { hasCrossedLimits } from "../model/certificates";
import type { Program } from "../model/program";
import { indices } from "../model/restrict";
import { BigRows } from "./big-m";
import { failsDivisibility } from "./diophantine";
import { Heuristics } from "./heuristics";
import type { Job, Task } from "./job";
import { inReducedBasis } from "./lattice";
import { aroundIncumbent, aroundRelaxation, cheapCore } from "./neighbourhoods";
import { Root } from "./root";
import { compose, presolved, withoutFixed } from "./stage";
import { StageProblem } from "./stage-problem";
import { Tree } from "./tree";
import { applyWarmStart, type WarmStart, warmStartOf } from "./warm-start";

/** How far a search may go. Only the outermost, at depth 0, proves anything about the job's program. */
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

/** Presolve runs again once this share of the integer variables is fixed at the root; more, once there is a tree. */
const RESTART_SHARE = 0.15;
const LATE_RESTART_SHARE = 0.4;
/** Rounds of cuts at the root, and at the root of a neighbourhood. */
const ROOT_ROUNDS = 50;
const INNER_ROUNDS = 5;
/** With this many columns for each row, most are never used, and a search of the core comes first. */
const WIDE = 20;
/** The shares of the work that dives and neighbourhoods may take. */
const DIVE_SHARE = 0.03;
const NEIGHBOURHOOD_WORK_SHARE = 0.1;
/** A plunge ends after this many nodes more than there are columns. */
const LONGEST_PLUNGE = 100;
/** Nodes before the first try in a reduced basis. */
const LATTICE_NODES = 200;
/** The work that it takes to set a search up, for each entry of its matrix. */
const SETUP_WORK = 500;

/** Branch and cut on one stage, until it ends or is worth presolving again. */
class Search {
  nodes = 0;
  /** The program to restart with, once its big coefficients can shrink. */
  tightened: Program | undefined;
  private readonly bigRows: BigRows;
  /** The best objective when that was last tried. */
  private tightenedAt = Number.NaN;
  private readonly root: Root;
  private readonly heuristics: Heuristics;
  private diveWork = 0;
  private neighbourhoodWork = 0;
  private latticeWork = 0;
  private latticeNodes = 0;
  private neighbourhoods = 0;
  private successes = 0;

  constructor(
    private readonly problem: StageProblem,
    private readonly effort: Effort,
  ) {
    this.root = new Root(problem, (bound) => this.raiseBound(bound));
    this.bigRows = new BigRows(problem.stage.program);
    this.heuristics = new Heuristics(problem);
  }

  get work(): number {
    const { start, cols } = this.problem.stage.program.matrix;
    return this.problem.relaxation.work + this.neighbourhoodWork + this.latticeWork + SETUP_WORK * (start[cols] + 1000);
  }

  *run(): Task<Ending | "restart"> {
    const { problem, root } = this;
    const { relaxation } = problem;
    if (!root.probe(indices(problem.stage.columns.length))) return this.finish();
    if (this.hasShrunk()) return "restart";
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

  /** What to do at a fractional root, in order. A point comes first, as it gives the cuts a gap to be judged by. */
  private *rootSteps(): Generator<Task<unknown>> {
    const { job, stage } = this.problem;
    const { rows, cols } = stage.program.matrix;
    const outermost = this.effort.depth === 0;
    if (outermost && cols > WIDE * rows) yield this.searchNeighbourhood((problem) => cheapCore(problem, 0));
    if (!job.x) yield this.dive(this.work);
    yield this.root.cut(outermost ? ROOT_ROUNDS : INNER_ROUNDS, this.heuristics, () => this.hasShrunk());
    yield this.dive(this.work);
    if (outermost) yield this.searchNeighbourhood(aroundRelaxation);
    if (!job.x && !job.lazy) yield this.heuristics.pump(this.work / 2);
  }

  private hasShrunk(): boolean {
    return this.problem.relaxation.fixedShare() >= RESTART_SHARE || this.canTighten();
  }

  private canTighten(): boolean {
    const { relaxation, goal, job } = this.problem;
    if (this.tightenedAt !== job.objective) this.tightened ??= this.bigRows.tightened(relaxation, goal.cutoff);
    this.tightenedAt = job.objective;
    return this.tightened !== undefined;
  }

  private *branch(): Task<Ending | "restart"> {
    const { problem, effort } = this;
    const { relaxation, goal, job } = problem;
    const tree: Tree = new Tree(problem, this.root.bound, () => (tree.nodes > 1 ? this.heuristicDue() : undefined));
    let rewriteAt = effort.depth > 0 || job.lazy || problem.stage.columns.includes(-1) ? Infinity : LATTICE_NODES;
    for (let best = job.objective; !tree.finished; ) {
      if (this.nodes >= effort.nodes || this.work >= effort.work) return "limit";
      yield* tree.plunge(Math.min(effort.nodes - this.nodes, LONGEST_PLUNGE + problem.stage.columns.length));
      this.nodes = tree.nodes + this.latticeNodes;
      this.raiseBound(tree.bound);
      if (tree.nodes >= rewriteAt && !tree.finished) {
        tree.rewind();
        if (rewriteAt === LATTICE_NODES && this.isIndivisible()) return this.finish();
        if (yield* this.searchLattice(rewriteAt)) return "finished";
        rewriteAt *= job.objective < best ? 2 : 8;
      }
      if (job.objective === best) continue;
      best = job.objective;
      tree.rewind();
      tree.dropClosed();
      if (!relaxation.tightenByRootCosts(goal.cutoff)) break;
      relaxation.commit();
      if (tree.finished) break;
      if (this.canTighten()) return "restart";
      if (relaxation.fixedShare() >= (tree.nodes < 200 ? RESTART_SHARE : LATE_RESTART_SHARE)) return "restart";
    }
    return this.finish();
  }

  private isIndivisible(): boolean {
    const { job, relaxation } = this.problem;
    return !job.x && (failsDivisibility(job.program) || failsDivisibility(relaxation.restricted()));
  }

  /** Tries to end the whole search in a reduced basis of the lattice, within this many nodes. */
  private *searchLattice(nodes: number): Task<boolean> {
    const { job, stage, relaxation, goal } = this.problem;
    const rewritten = inReducedBasis(job, relaxation.restricted(), goal.cutoff);
    if (rewritten === undefined) return false;
    const { doubt } = job;
    job.doubt = Infinity;
    // A rewriting that is not exact may supply points, but no proof.
    const depth = rewritten.isExact ? 0 : 1;
    const effort = {
      depth,
      nodes: Math.min(nodes, this.effort.nodes - this.nodes),
      work: this.effort.work - this.work,
    };
    const search = yield* searchFrom(job, { stage: compose(stage, rewritten), cuts: [] }, effort);
    this.latticeWork += search.work;
    this.latticeNodes += search.nodes;
    this.nodes += search.nodes;
    if (rewritten.isExact && search.ending === "finished" && job.doubt === Infinity) return true;
    job.doubt = doubt;
    return false;
  }

  private finish(): Ending {
    this.raiseBound(this.problem.goal.floor);
    return "finished";
  }

  private raiseBound(bound: number): void {
    this.problem.job.raiseBound(this.effort.depth === 0 ? bound : -Infinity);
  }

  private heuristicDue(): Task<void> | undefined {
    const { work } = this;
    if (this.diveWork < DIVE_SHARE * work) return this.dive(work / 4);
    const share = (NEIGHBOURHOOD_WORK_SHARE * (1 + 2 * this.successes)) / (1 + this.neighbourhoods / 2);
    if (this.effort.depth > 0 || this.neighbourhoodWork >= Math.min(share, 0.4) * work) return undefined;
    const turn = this.neighbourhoods;
    const core = (problem: StageProblem): boolean => cheapCore(problem, turn / 4);
    return this.searchNeighbourhood([core, aroundIncumbent, aroundIncumbent, aroundRelaxation][turn % 4]);
  }

  private *dive(work: number): Task<void> {
    const before = this.work;
    yield* this.heuristics.dive(work);
    this.diveWork += this.work - before;
  }

  private *searchNeighbourhood(narrow: (problem: StageProblem) => boolean): Task<void> {
    const { problem } = this;
    const { relaxation, job } = problem;
    const { mark } = relaxation;
    const start = narrow(problem) ? warmStartOf(problem) : undefined;
    relaxation.undo(mark);
    this.neighbourhoods++;
    // Even one that is not searched counts, or every node would try again.
    this.neighbourhoodWork += 0.01 * this.work;
    if (start === undefined) return;
    const before = job.objective;
    const effort = { depth: this.effort.depth + 1, nodes: 500, work: Math.max(2e7, this.work / 2) };
    this.neighbourhoodWork += (yield* searchFrom(job, start, effort)).work;
    if (job.objective < before) this.successes++;
  }
}

/** Presolves and searches, again and again while the root keeps fixing variables. */
export function* searchFrom(job: Job, first: WarmStart, effort: Effort): Task<Searched> {
  const held: { release(): void }[] = [];
  let nodes = 0;
  let work = 0;
  try {
    for (let start = first; ; ) {
      const { program } = start.stage;
      const reduce = () => (job.presolves ? presolved(program, job.workspace, job.monitor) : withoutFixed(program));
      const reduction = job.monitor.phase("presolve", reduce);
      held.push(reduction);
      job.checkpoint();
      const stage = compose(start.stage, reduction);
      const problem = hasCrossedLimits(stage.program) ? undefined : new StageProblem(job, stage);
      if (effort.depth === 0) job.settings.onStage?.(stage, problem);
      if (problem === undefined) {
        if (effort.depth === 0) job.raiseBound(Infinity);
        return { ending: "finished", nodes, work };
      }
      held.push(problem.relaxation);
      applyWarmStart(problem, reduction, start);
      const search = new Search(problem, {
        depth: effort.depth,
        nodes: effort.nodes - nodes,
        work: effort.work - work,
      });
      const { doubt } = job;
      const ending = yield* search.run();
      // What a restart or a mere search for points has given up is searched again.
      if (ending === "restart" || effort.depth > 0) job.doubt = doubt;
      nodes += search.nodes;
      work += search.work;
      if (ending !== "restart") return { ending, nodes, work };
      start = warmStartOf(problem, search.tightened);
      held.pop()?.release();
      job.workspace.collect();
    }
  } finally {
    for (const object of held) object.release();
  }
}
