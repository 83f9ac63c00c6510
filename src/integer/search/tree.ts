// Branch and bound (Land and Doig, 1960), with the node selection of Achterberg (2007, chapter 6).
//
// A plunge takes a waiting node and goes depth first below it, since a child's relaxation is only a few pivots from its
// parent's. At each node:
//
// 1. Move the domain to the node's bounds, and propagate.
// 2. Solve the relaxation. Close the node if that is infeasible, or its bound cannot beat the best point.
// 3. If the relaxed point is whole, offer it as a solution. Otherwise add cuts and fix by reduced costs, and solve again.
// 4. Split the node on the variable that branching.ts chooses.
import type { SearchProblem } from "../problem/problem";
import type { SearchLoop } from "../state";
import { Brancher, forcedSplit, type Split } from "./branching";
import { Node, NodeQueue, type PlainNode } from "./nodes";

/** A plunge goes on while its bound stays within this share of the way from the tree's bound to the cutoff. */
const PLUNGE_REACH = 0.3;
/** It ends after this many nodes more than there are columns. */
const LONGEST_PLUNGE = 100;
/** It backtracks from at most this many leaves. */
const PLUNGE_LEAVES = 10;
/** Cuts that have been slack at this many nodes leave the relaxation, once they are this share of its rows. */
const CUT_AGE = 10;
const RETIRING_SHARE = 0.1;
/** Nodes between looks for stale nogoods. */
const WEEDING_NODES = 500;
/** With this many nodes waiting, the search goes depth first, which needs no more memory. */
const CROWDED = 500_000;
/** Nodes keep a basis until the waiting ones times the rows come to this, which is about 100 MB. */
const BOOKMARKED_ROWS = 1e7;
/** A basis that is fewer pivots away is not worth a new factorisation. */
const NEAR_PIVOTS = 40;
const BASES = "stored bases";
/** Rounds of the oracle's cuts at a fractional point, once each closes less than this share of the gap. */
const IDLE_ROUNDS = 2;
const IDLE_GAIN = 0.02;
/** After this many solves a node is split even if one child is empty, as wide variables can creep one step at a time. */
const MOST_ROUNDS = 30;
/** Splitting a range this wide without the relaxation's help might never end, so after this many tries the search does. */
const WIDE_RANGE = 1e4;
const MOST_BLIND_SPLITS = 200;

function isWide(bounds: Float64Array, column: number): boolean {
  return bounds[2 * column + 1] - bounds[2 * column] > WIDE_RANGE;
}

export interface TreeHooks {
  /** Runs at a solved node that is about to be split. It must leave the domain and the basis as they were. */
  beforeSplit?(): SearchLoop<unknown> | undefined;
  /** Takes the nodes that the relaxation cannot settle. Without it, they are decided on the state's program. */
  onUnsettled?(node: PlainNode): void;
}

/** Branch and bound below the present state of a subproblem's domain. */
export class Tree {
  /** How many have been visited. */
  nodes = 0;
  private readonly queue = new NodeQueue();
  /** The open nodes of the present plunge, with the next one last. */
  private stack: Node[] = [];
  /** The least bound when the plunge began, the count of nodes at which it must end, and the leaves that it has met. */
  private plunging = { lowest: -Infinity, end: 0, leaves: 0 };
  private readonly brancher: Brancher;
  /** The nodes whose changes the domain holds, by depth, and the length of the trail before each. */
  private readonly path: Node[] = [];
  private readonly marks: number[] = [];
  private lastSplit: Node | undefined;
  private blindSplits = 0;
  /** The best objective that `tidy` has seen, and the count of nodes at which it next weeds the nogoods. */
  private tidiedFor: number;
  private weedAt = WEEDING_NODES;

  constructor(
    private readonly problem: SearchProblem,
    private readonly hooks: TreeHooks = {},
  ) {
    this.brancher = new Brancher(problem.relaxation, problem.pseudocosts, problem.scheduler);
    this.tidiedFor = problem.state.objective;
  }

  /** How many nodes have yet to be visited. */
  get open(): number {
    return this.queue.size + this.stack.length;
  }

  /** The least of their bounds. */
  get leastBound(): number {
    return this.stack.reduce((least, { bound }) => Math.min(least, bound), this.queue.bound);
  }

  get isPlunging(): boolean {
    return this.stack.length > 0;
  }

  /** Opens the node that is the whole domain. */
  addRoot(bound: number): void {
    this.queue.push(new Node(undefined, [], bound, bound, 0));
  }

  /** Opens a node of another tree. */
  adopt(node: PlainNode): void {
    this.queue.push(Node.from(node));
  }

  /** Gives up to so many nodes away, and keeps at least one. */
  spare(most: number): PlainNode[] {
    const { queue, stack } = this;
    const spared = queue.takeAlternate(most);
    // The shallowest nodes of a plunge have the most below them.
    const wanted = Math.min(most, spared.length + (stack.length >> 1));
    while (spared.length < wanted && !stack[0].isPinned) spared.push(stack.shift() as Node);
    return spared.map((node) => node.toPlain());
  }

  clear(): void {
    this.stack = [];
    this.queue.retain(() => false);
  }

  /** Takes the domain back to where the tree began. */
  rewind(): void {
    this.backtrack(0);
  }

  /** Between plunges: forgets stale nogoods, and uses a better point at the root. False if nothing is left to search. */
  tidy(): boolean {
    const { problem } = this;
    const { relaxation, goal, state } = problem;
    if (this.nodes >= this.weedAt) {
      this.weedAt += WEEDING_NODES;
      this.rewind();
      relaxation.weed();
    }
    if (state.objective === this.tidiedFor) return true;
    this.tidiedFor = state.objective;
    this.rewind();
    this.queue.retain((node) => !goal.closes(node.bound));
    if (!problem.propagate() || !relaxation.tightenByRootCosts(goal.cutoff)) return false;
    relaxation.commit();
    return true;
  }

  /** Takes a waiting node, if there is one, to search depth first below it for at most so many nodes. */
  startPlunge(most = Infinity): void {
    const longest = LONGEST_PLUNGE + this.problem.reformulation.columns.length;
    this.plunging = { lowest: this.queue.bound, end: this.nodes + Math.min(most, longest), leaves: 0 };
    const node = this.queue.take();
    if (node) this.stack.push(node);
  }

  /** Deals with the plunge's next node. That goes back to the queue if the plunge has stopped looking promising. */
  *visit(): SearchLoop<void> {
    const { goal, state } = this.problem;
    const { lowest, end, leaves } = this.plunging;
    const node = this.stack.pop() as Node;
    const isFar = node.bound > lowest + PLUNGE_REACH * (goal.cutoff - lowest) || leaves > PLUNGE_LEAVES;
    if (goal.closes(node.bound)) return;
    if (this.blindSplits > MOST_BLIND_SPLITS) return this.giveUp(node);
    if (this.nodes >= end || (isFar && leaves > 0 && this.queue.size < CROWDED)) return this.queue.push(node);
    this.nodes++;
    state.countNode();
    const split = this.enter(node) ? yield* this.solve(node) : undefined;
    node.bookmark = undefined;
    this.lastSplit = split && node;
    if (split) this.stack.push(...this.children(node, split));
    else this.plunging.leaves++;
  }

  private backtrack(depth: number): void {
    if (depth >= this.path.length) return;
    this.problem.relaxation.undo(this.marks[depth]);
    this.path.length = depth;
  }

  /** Moves the domain to a node, keeping what it shares with the last one. False if propagation empties it. */
  private enter(target: Node): boolean {
    const { relaxation, pseudocosts } = this.problem;
    const missing: Node[] = [];
    for (let node: Node | undefined = target; node && this.path[node.depth] !== node; node = node.parent) {
      missing.push(node);
    }
    this.backtrack(target.depth + 1 - missing.length);
    for (let node = missing.pop(); node; node = missing.pop()) {
      const { changes, depth } = node;
      this.path.push(node);
      this.marks[depth] = relaxation.mark;
      for (let k = 0; k < changes.length; k += 2) relaxation.tighten(changes[k], changes[k + 1]);
      if (this.problem.propagate()) continue;
      this.problem.analyseConflict();
      if (node.distance > 0) pseudocosts.cutoffs.add(changes[0], 1);
      this.backtrack(depth);
      return false;
    }
    if (target.distance > 0)
      pseudocosts.inferences.add(target.changes[0], relaxation.mark - this.marks[target.depth] - 1);
    return true;
  }

  /** Solves and tightens a node until it is closed or must be split. */
  private *solve(node: Node): SearchLoop<Split | undefined> {
    const { problem } = this;
    const { relaxation, goal } = problem;
    let hooked = false;
    this.recallBasis(node);
    for (let round = 0, idle = 0; ; round++) {
      const pivots = relaxation.pivots;
      const outcome = relaxation.solve(goal.cutoff);
      if (outcome === "failed" || outcome === "unbounded") return yield* this.force(node);
      const bound = outcome === "empty" ? Infinity : relaxation.bound;
      if (bound >= goal.cutoff) problem.analyseConflict();
      if (round === 0) this.learn(node, bound);
      idle = bound > node.bound + IDLE_GAIN * Math.min(goal.cutoff - bound, Math.abs(bound)) ? 0 : idle + 1;
      node.bound = Math.max(node.bound, bound);
      if (goal.closes(node.bound)) return undefined;
      if (relaxation.fractionalCount === 0) {
        yield* problem.offer();
        if (goal.closes(node.bound)) return undefined;
        if ((round === 0 || relaxation.pivots > pivots) && problem.takeCuts() > 0) continue;
        return yield* this.force(node);
      }
      if (round === 0 && relaxation.retire(CUT_AGE, RETIRING_SHARE)) continue;
      if (problem.state.lazy && idle <= IDLE_ROUNDS && (yield* problem.askOracle(round === 0))) continue;
      if (round === 0 && problem.separateInTree()) continue;
      if (!relaxation.tightenByCosts(goal.cutoff)) return undefined;
      if (!relaxation.holdsPoint()) continue;
      const loop = hooked ? undefined : this.hooks.beforeSplit?.();
      hooked = true;
      if (loop) {
        yield* loop;
        continue;
      }
      const split = this.brancher.choose(Number.isFinite(bound) ? bound : node.bound);
      if (round >= MOST_ROUNDS) return split;
      if (split.upBound === Infinity) node.changes.push(2 * split.column + 1, split.below);
      else if (split.downBound === Infinity) node.changes.push(2 * split.column, split.below + 1);
      else return split;
      relaxation.tighten(node.changes[node.changes.length - 2], node.changes[node.changes.length - 1]);
      if (!relaxation.propagate()) return undefined;
    }
  }

  private recallBasis({ bookmark, parent }: Node): void {
    const { relaxation, scheduler } = this.problem;
    if (!bookmark || parent === this.lastSplit || relaxation.pivots - bookmark.pivots < NEAR_PIVOTS) return;
    scheduler.run(BASES, () => {
      relaxation.bookmark = bookmark.basis;
      return true;
    });
  }

  private learn(node: Node, bound: number): void {
    if (node.parent && node.distance > 0) {
      this.problem.pseudocosts.observe(node.changes[0], node.distance, bound - node.parent.bound);
    }
    node.distance = 0;
  }

  /** Splits a node that its relaxation cannot settle. Once all its integers are fixed, the user's program decides. */
  private *force(node: Node): SearchLoop<Split | undefined> {
    const { problem } = this;
    const split = forcedSplit(problem.relaxation, node.bound);
    if (split && isWide(problem.relaxation.bounds, split.column)) this.blindSplits++;
    // Beyond 2⁵³ the next integer is no double.
    if (split && Number.isSafeInteger(Math.abs(split.below) + 1)) return split;
    if (split || this.hooks.onUnsettled || !(yield* problem.settleFixed())) this.giveUp(node);
    return undefined;
  }

  private giveUp(node: Node): void {
    const { goal, state } = this.problem;
    const { bound } = node;
    if (this.hooks.onUnsettled) {
      this.hooks.onUnsettled({ ...node.toPlain(), isPinned: true });
      return;
    }
    goal.giveUp(bound);
    state.unsettledBound = Math.min(state.unsettledBound, bound);
  }

  /** The two children, with the one to visit first last. */
  private children(node: Node, { column, below, fraction, downBound, upBound, rest }: Split): Node[] {
    const { gain } = this.problem.pseudocosts;
    const downGain = fraction * gain.of(2 * column + 1);
    const upGain = (1 - fraction) * gain.of(2 * column);
    const base = node.bound + Math.max(0, rest - Math.min(downGain, upGain)) / 2;
    const child = (changes: number[], bound: number, rise: number, distance: number): Node =>
      new Node(node, changes, Math.max(node.bound, bound), base + rise, fraction > 0 ? distance : 0);
    const down = child([2 * column + 1, below], downBound, downGain, fraction);
    const up = child([2 * column, below + 1], upBound, upGain, 1 - fraction);
    const { relaxation, scheduler } = this.problem;
    if (this.queue.size * relaxation.rows < BOOKMARKED_ROWS && scheduler.isOn(BASES)) {
      down.bookmark = up.bookmark = { basis: relaxation.bookmark, pivots: relaxation.pivots };
    }
    return this.problem.prefersUp(column, below + fraction) ? [down, up] : [up, down];
  }
}
