import type { MasterRow } from "../cutting/cut";
import { hasCrossedLimits } from "../model/certificates";
import { Heuristics } from "./heuristics";
import type { Job, Task } from "./job";
import { inReducedBasis } from "./lattice";
import type { Pseudocosts } from "./pseudocosts";
import { Root } from "./root";
import { projection } from "./rows";
import { compose, indices, presolved, type Reduction, type Stage, withoutFixed } from "./stage";
import { Subproblem } from "./subproblem";
import { Tree } from "./tree";

/** How far a search may go. Only the outermost, at depth 0, proves anything about the job's program. */
export interface Effort {
  readonly depth: number;
  readonly nodes: number;
  readonly work: number;
}

export type Ending = "finished" | "limit" | "unbounded";

/** What a search hands to its restart, or to the search of a neighbourhood. */
interface Legacy {
  /** The searched stage, with the domain's bounds. */
  readonly stage: Stage;
  readonly cuts: readonly MasterRow[];
  readonly basis?: Uint8Array | undefined;
  readonly costs?: Pseudocosts;
}

/** Presolve runs again once this share of the integer variables is fixed at the root; more, once there is a tree. */
const RESTART_SHARE = 0.15;
const LATE_RESTART_SHARE = 0.4;
/** A neighbourhood is searched only if it fixes this share of the integer variables. */
const NEIGHBOURHOOD_SHARE = 0.5;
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
  private readonly root: Root;
  private readonly heuristics: Heuristics;
  private diveWork = 0;
  private neighbourhoodWork = 0;
  private neighbourhoods = 0;
  private successes = 0;

  constructor(
    private readonly problem: Subproblem,
    private readonly effort: Effort,
  ) {
    this.root = new Root(problem, (bound) => this.raiseBound(bound));
    this.heuristics = new Heuristics(problem);
  }

  get work(): number {
    const { start, cols } = this.problem.stage.program.matrix;
    return this.problem.relaxation.work + this.neighbourhoodWork + SETUP_WORK * (start[cols] + 1000);
  }

  *run(): Task<Ending | "restart"> {
    const { problem, root, heuristics, effort } = this;
    const { relaxation, job } = problem;
    const shrunk = (): boolean => relaxation.fixedShare() >= RESTART_SHARE;
    if (!root.probe(indices(problem.stage.columns.length))) return this.finish();
    if (shrunk()) return "restart";
    let outcome = yield* root.solve();
    if (outcome === "unbounded") return outcome;
    if (outcome === "optimal" && !job.x) {
      yield* this.dive(this.work);
      outcome = yield* root.solve();
    }
    if (outcome === "optimal") outcome = yield* root.cut(effort.depth === 0 ? 50 : 5, heuristics, shrunk);
    for (let step = 0; step < 3 && outcome === "optimal" && relaxation.fractionalCount > 0 && !shrunk(); step++) {
      if (step === 0) yield* this.dive(this.work);
      else if (step === 1 && effort.depth === 0) yield* this.searchNeighbourhood(false);
      else if (step === 2 && !job.x && !job.lazy) yield* heuristics.pump(this.work / 2);
      outcome = yield* root.solve();
    }
    if (outcome === "empty") return this.finish();
    return shrunk() ? "restart" : yield* this.branch();
  }

  legacy(): Legacy {
    const { relaxation, stage, costs } = this.problem;
    const program = relaxation.restricted();
    const basis = this.root.bound > -Infinity ? relaxation.basis : undefined;
    return { stage: { ...stage, program }, cuts: relaxation.activeCuts(), basis, costs };
  }

  private *branch(): Task<Ending | "restart"> {
    const { problem, effort } = this;
    const { relaxation, goal, job } = problem;
    const tree: Tree = new Tree(problem, this.root.bound, () => (tree.nodes > 1 ? this.heuristicDue() : undefined));
    let rewriteAt = effort.depth > 0 || job.lazy || problem.stage.columns.includes(-1) ? Infinity : LATTICE_NODES;
    for (let best = job.objective; !tree.finished; ) {
      if (this.nodes >= effort.nodes || this.work >= effort.work) return "limit";
      yield* tree.plunge(Math.min(effort.nodes - this.nodes, LONGEST_PLUNGE + problem.stage.columns.length));
      this.nodes = tree.nodes;
      this.raiseBound(tree.bound);
      if (tree.nodes >= rewriteAt && !tree.finished) {
        tree.rewind();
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
      if (relaxation.fixedShare() >= (tree.nodes < 200 ? RESTART_SHARE : LATE_RESTART_SHARE)) return "restart";
    }
    return this.finish();
  }

  /** Tries to end the whole search in a reduced basis of the lattice, within this many nodes. */
  private *searchLattice(nodes: number): Task<boolean> {
    const { job, stage, relaxation, goal } = this.problem;
    const rewritten = inReducedBasis(job, relaxation.restricted(), goal.cutoff);
    if (rewritten === undefined) return false;
    const { doubt } = job;
    job.doubt = Infinity;
    const effort = { depth: 0, nodes: Math.min(nodes, this.effort.nodes - this.nodes), work: Infinity };
    const { ending } = yield* searchFrom(job, { stage: compose(stage, rewritten), cuts: [] }, effort);
    if (ending === "finished" && job.doubt === Infinity) return true;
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
    return this.searchNeighbourhood(this.neighbourhoods % 3 !== 2);
  }

  private *dive(work: number): Task<void> {
    const before = this.work;
    yield* this.heuristics.dive(work);
    this.diveWork += this.work - before;
  }

  /**
   * Searches near the relaxed point: RENS fixes the integer variables that are whole in it, and RINS those on which it
   * agrees with the best point.
   */
  private *searchNeighbourhood(rins: boolean): Task<void> {
    const { problem } = this;
    const { relaxation, job } = problem;
    const { mark } = relaxation;
    const guide = rins ? problem.incumbent : undefined;
    const target = relaxation.x.map((value, j) =>
      Math.abs(value - (guide?.[j] ?? Math.round(value))) < 1e-6 ? value : Number.NaN,
    );
    const promising = relaxation.round(target, 10) && relaxation.fixedShare() >= NEIGHBOURHOOD_SHARE;
    const legacy = promising ? this.legacy() : undefined;
    relaxation.undo(mark);
    this.neighbourhoods++;
    this.neighbourhoodWork += 0.01 * this.work;
    if (legacy === undefined) return;
    const before = job.objective;
    const effort = { depth: this.effort.depth + 1, nodes: 500, work: Math.max(2e7, this.work / 2) };
    this.neighbourhoodWork += (yield* searchFrom(job, legacy, effort)).work;
    if (job.objective < before) this.successes++;
  }
}

/** Gives a reduced program the cuts, the basis and the pseudocosts of the one that it came from. */
function inherit(problem: Subproblem, reduction: Reduction, { stage, cuts, basis, costs }: Legacy): void {
  const { min, max, matrix } = stage.program;
  const { columns, rows } = reduction;
  const carried = cuts.map(projection(columns, min, max));
  const useful = indices(cuts.length).filter((c) => {
    const { index, min, max } = carried[c];
    return index.length > 0 && (min > -Infinity || max < Infinity);
  });
  problem.relaxation.addCuts(
    Array.from(useful, (c) => carried[c]),
    true,
  );
  if (costs) problem.costs.inherit(costs, columns);
  if (basis === undefined) return;
  const kept = [...columns, ...rows.map((i) => matrix.cols + i), ...useful.map((c) => matrix.cols + matrix.rows + c)];
  problem.relaxation.basis = Uint8Array.from(kept, (k) => basis[k]);
}

/** Presolves and searches, again and again while the root keeps fixing variables. */
export function* searchFrom(job: Job, first: Legacy, effort: Effort): Task<{ ending: Ending; work: number }> {
  const held: { release(): void }[] = [];
  let { nodes, work } = effort;
  let spent = 0;
  try {
    for (let legacy = first; ; ) {
      const { program } = legacy.stage;
      const reduction = job.lazy ? withoutFixed(program) : presolved(program, job.workspace, job.monitor);
      held.push(reduction);
      job.checkpoint();
      if (hasCrossedLimits(reduction.program)) {
        if (effort.depth === 0) job.raiseBound(Infinity);
        return { ending: "finished", work: spent };
      }
      const problem = new Subproblem(job, compose(legacy.stage, reduction));
      held.push(problem.relaxation);
      inherit(problem, reduction, legacy);
      const search = new Search(problem, { depth: effort.depth, nodes, work: work - spent });
      const ending = yield* search.run();
      nodes -= search.nodes;
      spent += search.work;
      if (ending !== "restart") return { ending, work: spent };
      legacy = search.legacy();
      held.pop()?.release();
      job.workspace.collect();
    }
  } finally {
    for (const object of held) object.release();
  }
}
