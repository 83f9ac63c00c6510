// A long search divides its open nodes between two trees, so that a second thread can take one of them.
//
// 1. Once the search has done enough work, the second tree gets a copy of the program, the cuts and the pseudocosts.
// 2. Between nodes the trees exchange letters, with their best points, their samples for the pseudocosts, and nodes for
//    whichever is short of them. mail.ts makes that independent of the clock.
// 3. The search is over when neither has a node, and none is on its way. Its bound is the least of all those nodes'.
//
// This file is the first tree's side. The first tree alone runs heuristics, restarts, and speaks to the user.
import type { MasterRow } from "../../../cuts/cut";
import type { SearchProblem } from "../../problem/problem";
import { withoutOracle } from "../../state";
import type { Tree } from "../tree";
import { type ClosableLink, linkToSecondTree, runsFreely } from "./links";
import { intervalAt, Mail } from "./mail";
import { type Account, type News, Sharing } from "./sharing";

export const SECOND_TREE = "second tree";

export class SecondTreeHandle {
  account: Account = { floor: Infinity, nodes: 0, pivots: 0, work: 0 };
  /** Whether its word can no longer be taken. What it was given must then be searched again. */
  hasFailed = false;
  private readonly link: ClosableLink;
  private readonly mail: Mail<News>;
  private readonly sharing: Sharing;
  /** The time that has passed without work. */
  private idleTime = 0;

  /** The domain must be the root's. */
  constructor(
    private readonly problem: SearchProblem,
    private readonly tree: Tree,
    orderRows: readonly MasterRow[],
  ) {
    const { relaxation, state, goal, pseudocosts } = problem;
    const { tolerance } = state.settings;
    const opening = {
      program: relaxation.restricted(),
      kinds: relaxation.kinds,
      cuts: relaxation.activeCuts(),
      orderRows,
      basis: relaxation.basis,
      pseudocosts: pseudocosts.save(),
      grid: goal.grid,
      settings: { tolerance, gap: state.gap, parameters: state.parameters },
      isDeterministic: !runsFreely(state),
      time: this.time,
    };
    this.link = linkToSecondTree(opening, state);
    this.mail = new Mail(this.link, opening.isDeterministic);
    this.sharing = new Sharing(problem, tree);
    state.onCheckpoint = () => this.mail.tick(this.time);
  }

  /** Whether it may still have nodes. */
  get isOpen(): boolean {
    return this.sharing.isOtherOpen;
  }

  /** None of its nodes has a lower bound. */
  get bound(): number {
    return this.sharing.otherBound;
  }

  private get time(): number {
    return this.idleTime + this.problem.state.work;
  }

  /** Between nodes: exchanges letters, if that is due. A first tree without nodes lets the time pass until it is. */
  exchange(): void {
    const { problem, tree, mail, sharing } = this;
    const isIdle = tree.open === 0;
    if (isIdle && this.isOpen && !mail.isDue(this.time)) this.idleTime += intervalAt(this.time);
    if (this.hasFailed || !mail.isDue(this.time)) return;
    problem.scheduler.run(SECOND_TREE, () => {
      const { nodes } = this.account;
      mail.write(this.time, sharing.write());
      const all = mail.read(this.time, isIdle);
      this.hasFailed = mail.isBroken || !all.every((news) => this.read(news));
      return this.account.nodes > nodes;
    });
  }

  close(): void {
    this.problem.state.onCheckpoint = undefined;
    this.link.close();
  }

  /** False if the second tree has dropped nodes that cannot be dropped here, as when its point fails the user's model. */
  private read(news: News): boolean {
    const { problem } = this;
    const { monitor } = problem.state;
    const { account = this.account, objective, x } = news;
    monitor.nodes += account.nodes - this.account.nodes;
    monitor.pivots += account.pivots - this.account.pivots;
    this.account = account;
    if (x && objective < problem.state.objective) withoutOracle(problem.offer(x));
    if (!problem.goal.closes(Math.min(objective, account.floor))) return false;
    this.sharing.read(news);
    return true;
  }
}
