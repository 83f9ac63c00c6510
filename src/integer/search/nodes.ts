import { Heap } from "../../structures/heap";

/** A node on its way to another tree. Its changes are all those since the root. */
export interface PlainNode {
  readonly changes: readonly number[];
  readonly bound: number;
  readonly estimate: number;
  readonly isPinned: boolean;
}

/** A subproblem: its parent's, with some bounds moved. Bound index 2j is the min of column j, and 2j + 1 its max. */
export class Node {
  readonly depth: number;
  /** False once the node has left the queue. */
  open = true;
  /** Until it is solved: its parent's basis, and the count of pivots when that was reached. */
  bookmark: { readonly basis: Int32Array; readonly pivots: number } | undefined;
  /** Whether it has to be solved in this tree, as the other could not settle it. */
  isPinned = false;
  /** Its place in the queue. `bound` rises once the node is solved, when a heap may still hold it. */
  readonly firstBound: number;

  constructor(
    readonly parent: Node | undefined,
    /** Pairs of a bound index and its value: the branching first, and then what strong branching proved here. */
    readonly changes: number[],
    public bound: number,
    /** A guess at the best objective below this node. */
    readonly estimate: number,
    /** How far the branching moved its variable. 0 when there is nothing to learn from the outcome. */
    public distance: number,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    this.firstBound = bound;
  }

  static from({ changes, bound, estimate, isPinned }: PlainNode): Node {
    return Object.assign(new Node(undefined, [...changes], bound, estimate, 0), { isPinned });
  }

  toPlain(): PlainNode {
    const path: Node[] = [];
    for (let node: Node | undefined = this; node; node = node.parent) path.push(node);
    const { bound, estimate, isPinned } = this;
    return { changes: path.reverse().flatMap(({ changes }) => changes), bound, estimate, isPinned };
  }
}

/** One in this many nodes is taken for its bound, and the others for their estimate. */
const BOUND_TURN = 3;

/** The nodes that wait, in two orders. A node taken from one heap stays in the other until it surfaces. */
export class NodeQueue {
  size = 0;
  // Shallow nodes go first on a tie, so that no unbounded integer variable can lead the search away for ever.
  private readonly byBound = new Heap<Node>((a, b) =>
    a.firstBound === b.firstBound ? a.depth < b.depth : a.firstBound < b.firstBound,
  );
  private readonly byEstimate = new Heap<Node>((a, b) => a.estimate < b.estimate);
  private taken = 0;

  get bound(): number {
    return this.first(this.byBound)?.bound ?? Infinity;
  }

  push(node: Node): void {
    this.size++;
    this.byBound.push(node);
    this.byEstimate.push(node);
  }

  take(): Node | undefined {
    const node = this.first(this.taken++ % BOUND_TURN === 0 ? this.byBound : this.byEstimate);
    if (node === undefined) return undefined;
    node.open = false;
    this.size--;
    if (this.byBound.size + this.byEstimate.size > 4 * this.size + 1000) this.retain(() => true);
    return node;
  }

  /** Takes up to so many nodes for another tree: every second one by bound, so that both trees have good ones. */
  takeAlternate(most: number): Node[] {
    const taken: Node[] = [];
    const left: Node[] = [];
    for (let node = this.first(this.byBound); node && taken.length < most; node = this.first(this.byBound)) {
      this.byBound.pop();
      (left.length > taken.length && !node.isPinned ? taken : left).push(node);
    }
    for (const node of left) this.byBound.push(node);
    for (const node of taken) node.open = false;
    this.size -= taken.length;
    return taken;
  }

  retain(test: (node: Node) => boolean): void {
    this.byBound.retain((node) => {
      node.open &&= test(node);
      return node.open;
    });
    this.byEstimate.retain((node) => node.open);
    this.size = this.byBound.size;
  }

  private first(heap: Heap<Node>): Node | undefined {
    while (heap.top?.open === false) heap.pop();
    return heap.top;
  }
}
