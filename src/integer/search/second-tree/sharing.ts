// What two trees of one search tell each other, and how they share out its open nodes.
import type { SearchProblem } from "../../problem/problem";
import type { PlainNode } from "../nodes";
import type { Tree } from "../tree";

/** A tree is short of nodes with less than this share of the other's number, as it may run out before a gift arrives. */
const SHORT_SHARE = 0.3;
/** It then gets half of the difference, but no more than this, which bounds the size of a letter. */
const LARGEST_GIFT = 1000;
/** A tree is short of good nodes if its bound lies this share of the gap above the other's. It then gets so many. */
const BOUND_LAG = 0.1;
const GOOD_NODES = 8;

export interface News {
  /** Nodes that pass to the reader. */
  readonly nodes: readonly PlainNode[];
  /** How many nodes the writer has been given so far. */
  readonly received: number;
  /** The number of the writer's open nodes, and their least bound. */
  readonly open: number;
  readonly bound: number;
  /** The writer's new samples for the pseudocosts. */
  readonly samples: readonly number[];
  /** The writer's best value. The point, in the searched program's columns, comes only when it is new. */
  readonly objective: number;
  readonly x: Float64Array | undefined;
  /** From the second tree alone. */
  readonly account?: Account;
}

/** The second tree's totals so far. */
export interface Account {
  /** See `Goal.floor`. */
  readonly floor: number;
  readonly nodes: number;
  readonly pivots: number;
  readonly work: number;
}

/** One tree's side of the sharing. */
export class Sharing {
  private received = 0;
  private given = 0;
  /** The least bound among the given nodes that the other's news does not cover yet. */
  private boundInTransit = Infinity;
  private other: Pick<News, "received" | "open" | "bound"> = { received: 0, open: 0, bound: Infinity };
  /** The best value that both know of, or will once they have read their mail. */
  private sharedObjective = Infinity;

  constructor(
    private readonly problem: SearchProblem,
    private readonly tree: Tree,
  ) {
    problem.pseudocosts.keepSamples();
  }

  /** Whether the other tree may still have nodes. */
  get isOtherOpen(): boolean {
    return this.other.open > 0 || this.other.received < this.given;
  }

  /** No node of the other tree has a lower bound. */
  get otherBound(): number {
    return Math.min(this.other.bound, this.boundInTransit);
  }

  /** `returned` are nodes that pass to the other tree whether or not it is short of them. */
  write(returned: readonly PlainNode[] = []): News {
    const { problem, tree, received } = this;
    const { objective } = problem.state;
    const nodes = [...returned, ...tree.spare(this.shortfall())];
    this.given += nodes.length;
    for (const { bound } of nodes) this.boundInTransit = Math.min(this.boundInTransit, bound);
    const x = objective < this.sharedObjective ? problem.incumbent : undefined;
    this.sharedObjective = Math.min(this.sharedObjective, objective);
    const samples = problem.pseudocosts.takeSamples();
    return { nodes, received, open: tree.open, bound: tree.leastBound, samples, objective, x };
  }

  /** Takes in all but the point. */
  read(news: News): void {
    this.other = news;
    this.sharedObjective = Math.min(this.sharedObjective, news.objective);
    if (news.received === this.given) this.boundInTransit = Infinity;
    this.received += news.nodes.length;
    for (const node of news.nodes) this.tree.adopt(node);
    this.problem.pseudocosts.addSamples(news.samples);
  }

  /** How many nodes the other tree should get. None before it has acknowledged the last gift. */
  private shortfall(): number {
    const { other, tree } = this;
    if (other.received < this.given) return 0;
    if (other.open < SHORT_SHARE * tree.open) return Math.min(LARGEST_GIFT, (tree.open - other.open) >> 1);
    const bound = tree.leastBound;
    const gap = Math.min(this.problem.goal.cutoff - bound, Math.abs(bound) + 1);
    return other.bound > bound + BOUND_LAG * gap ? GOOD_NODES : 0;
  }
}
