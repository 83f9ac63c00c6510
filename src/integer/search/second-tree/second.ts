// The second tree itself. It searches the nodes that it is given, in a relaxation of its own, and runs no heuristics.
//
// It knows only the reformulated program and not the user's. So its points are proposals, which the first tree checks,
// and a node that its relaxation cannot settle goes back to the first tree.
import type { MasterRow } from "../../../cuts/cut";
import type { Workspace } from "../../../kernel/workspace";
import type { Program } from "../../../model/program";
import type { Monitor } from "../../../monitor/monitor";
import { indices } from "../../../structures/arrays";
import { Goal, type ObjectiveGrid } from "../../goal";
import type { Parameters } from "../../parameters";
import { SearchProblem } from "../../problem/problem";
import type { PseudocostData } from "../../problem/pseudocosts";
import { unchanged } from "../../reformulate/reformulation";
import { SearchState, withoutOracle } from "../../state";
import type { PlainNode } from "../nodes";
import { Root } from "../root";
import { Tree } from "../tree";
import { intervalAt, type Link, Mail } from "./mail";
import { type News, Sharing } from "./sharing";

/** All that the second tree starts from, as plain data. */
export interface Opening {
  /** With the bounds that hold in the whole tree. */
  readonly program: Program;
  /** See `Relaxation.kinds`. */
  readonly kinds: Uint8Array;
  readonly cuts: readonly MasterRow[];
  /** The first tree's rows that break symmetry. Both must keep the same points of each orbit. */
  readonly orderRows: readonly MasterRow[];
  readonly basis: Uint8Array;
  readonly pseudocosts: PseudocostData;
  readonly grid: ObjectiveGrid;
  readonly settings: { readonly tolerance: number; readonly gap: number; readonly parameters: Parameters };
  readonly isDeterministic: boolean;
  /** The first tree's time: see mail.ts. */
  readonly time: number;
}

export class SecondTree {
  private readonly problem: SearchProblem;
  private readonly tree: Tree;
  private readonly mail: Mail<News>;
  private readonly sharing: Sharing;
  private readonly unsettled: PlainNode[] = [];
  /** The time that has passed without work. */
  private idleTime: number;
  private isPrepared = false;
  /** Whether its root has proved that no better point is left anywhere. */
  private isExhausted = false;

  constructor(
    private readonly opening: Opening,
    workspace: Workspace,
    monitor: Monitor,
    link: Link<News>,
  ) {
    const { program, kinds, settings } = opening;
    const declared = { ...program, integer: kinds.map((kind) => kind % 2) };
    const state = new SearchState(declared, workspace, monitor, settings, false);
    this.problem = new SearchProblem(state, unchanged(program), true);
    this.problem.goal = new Goal(state, opening.grid);
    this.problem.pseudocosts.load(opening.pseudocosts);
    this.tree = new Tree(this.problem, { onUnsettled: (node) => this.unsettled.push(node) });
    this.mail = new Mail(link, opening.isDeterministic);
    this.sharing = new Sharing(this.problem, this.tree);
    this.idleTime = opening.time;
    state.onCheckpoint = () => this.mail.tick(this.time);
  }

  private get time(): number {
    return this.idleTime + this.problem.scheduler.work;
  }

  /** Reads its letters, works for one interval, and writes. False once the first tree has gone. */
  step(): boolean {
    const { tree, mail } = this;
    this.read();
    while (!mail.isDue(this.time)) {
      if (this.isExhausted) tree.clear();
      if (tree.open === 0) this.idleTime += intervalAt(this.time);
      else if (!this.isPrepared) this.isExhausted = !this.prepare();
      else if (tree.isPlunging) withoutOracle(tree.visit());
      else if (tree.tidy()) tree.startPlunge();
      else this.isExhausted = true;
    }
    this.write();
    return !mail.isBroken;
  }

  release(): void {
    this.problem.relaxation.release();
  }

  private write(): void {
    const { state, goal, scheduler } = this.problem;
    const account = { floor: goal.floor, nodes: this.tree.nodes, pivots: state.monitor.pivots, work: scheduler.work };
    this.mail.write(this.time, { ...this.sharing.write(this.unsettled.splice(0)), account });
  }

  private read(): void {
    const { state } = this.problem;
    for (const theirs of this.mail.read(this.time, this.tree.open === 0)) {
      this.sharing.read(theirs);
      if (theirs.objective >= state.objective) continue;
      state.objective = theirs.objective;
      // It only guides the branching here, so it need not be a point of this program.
      state.x = theirs.x;
    }
  }

  /** Solves the root again, for its reduced costs and what probing implies. False if that leaves nothing to search. */
  private prepare(): boolean {
    const { problem, opening } = this;
    const { relaxation } = problem;
    const root = new Root(problem);
    this.isPrepared = true;
    relaxation.addCuts(opening.cuts, true);
    relaxation.basis = opening.basis;
    if (!root.probe(indices(opening.kinds.length)) || withoutOracle(root.solve()) === "empty") return false;
    root.propagateInTree(opening.orderRows);
    return true;
  }
}
