// The open nodes of a search: in one tree, and in a second as well once the search has grown long.
import type { MasterRow } from "../../cuts/cut";
import type { SearchProblem } from "../problem/problem";
import { SECOND_TREE, SecondTreeHandle } from "./second-tree/first";
import { prepareWorker, runsFreely } from "./second-tree/links";
import type { Tree } from "./tree";

/** The second tree's worker is started ahead, after this share of what earns that tree. */
const WORKER_LEAD = 0.5;

export class Forest {
  private second: SecondTreeHandle | undefined;
  private hasPreparedWorker = false;

  constructor(
    private readonly problem: SearchProblem,
    readonly first: Tree,
    /** The rows that break symmetry in the first tree. */
    private readonly orderRows: readonly MasterRow[],
    private readonly mayGrow: boolean,
  ) {}

  get isOpen(): boolean {
    return this.first.open > 0 || this.second?.isOpen === true;
  }

  /** No point that has yet to be seen is better than this. */
  get bound(): number {
    const { goal } = this.problem;
    return Math.min(goal.floor, goal.roundUp(Math.min(this.first.leastBound, this.second?.bound ?? Infinity)));
  }

  /** How many have been visited. */
  get nodes(): number {
    return this.first.nodes + (this.second?.account.nodes ?? 0);
  }

  get secondWork(): number {
    return this.second?.account.work ?? 0;
  }

  /**
   * Between nodes: starts the second tree when that is due, and keeps in touch with it. False if it has failed. The
   * nodes that it had are then lost, and the search must begin again.
   */
  share(): boolean {
    const { problem, first } = this;
    if (!this.hasPreparedWorker && this.hasEarnedSecond(WORKER_LEAD)) {
      this.hasPreparedWorker = true;
      prepareWorker(problem.state);
    }
    if (!this.second && first.open > 1 && this.hasEarnedSecond(1)) {
      first.rewind();
      this.second = new SecondTreeHandle(problem, first, this.orderRows);
    }
    this.second?.exchange();
    if (this.second?.hasFailed) problem.state.allowsSecondTree = false;
    return !this.second?.hasFailed;
  }

  close(): void {
    this.second?.close();
  }

  private hasEarnedSecond(share: number): boolean {
    const { state, scheduler } = this.problem;
    const isAllowed = this.mayGrow && state.allowsSecondTree && scheduler.isOn(SECOND_TREE);
    const { secondTreeWork, earlySecondTreeWork, secondTreeNodes } = state.parameters;
    if (!isAllowed) return false;
    const { work } = state;
    if (work >= share * secondTreeWork) return true;
    return work >= share * earlySecondTreeWork && (this.first.nodes >= share * secondTreeNodes || runsFreely(state));
  }
}
