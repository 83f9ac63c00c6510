import { Heap } from "../../model/heap";
import { largest } from "../../model/numbers";
import { range } from "../common/lists";

/** A weighted graph whose nodes stand for sets of cities, and can be merged. */
export class Support {
  /** For each node that is left, the weights of its edges by their other ends. */
  readonly links = new Map<number, Map<number, number>>();
  private readonly members = new Map<number, readonly number[]>();

  /** Each node stands for itself, and there are no edges yet. */
  constructor(nodes: readonly number[]) {
    for (const node of nodes) {
      this.links.set(node, new Map());
      this.members.set(node, [node]);
    }
  }

  static of(cities: number, edges: readonly { from: number; to: number }[], x: Float64Array): Support {
    const support = new Support(range(cities));
    for (const [e, { from, to }] of edges.entries()) if (x[e] > 1e-9) support.connect(from, to, x[e]);
    return support;
  }

  around(node: number): Map<number, number> {
    return this.links.get(node) as Map<number, number>;
  }

  inside(node: number): readonly number[] {
    return this.members.get(node) as readonly number[];
  }

  connect(a: number, b: number, weight: number): void {
    const total = weight + (this.around(a).get(b) ?? 0);
    this.around(a).set(b, total);
    this.around(b).set(a, total);
  }

  /** Makes `gone` a part of `kept`. */
  merge(kept: number, gone: number): void {
    for (const [other, weight] of this.around(gone)) {
      this.around(other).delete(gone);
      if (other !== kept) this.connect(kept, other, weight);
    }
    this.members.set(kept, [...this.inside(kept), ...this.inside(gone)]);
    this.links.delete(gone);
  }

  /** The nodes of each connected part, along the edges whose weight passes the test. */
  components(passes: (weight: number) => boolean): number[][] {
    const unseen = new Set(this.links.keys());
    const parts: number[][] = [];
    for (const root of unseen) {
      unseen.delete(root);
      const part = [root];
      for (const node of part) {
        for (const [other, weight] of this.around(node)) if (passes(weight) && unseen.delete(other)) part.push(other);
      }
      parts.push(part);
    }
    return parts;
  }

  /**
   * Stoer and Wagner's algorithm, which merges a connected graph down to one node. Each of its phases ends on a cut,
   * and a minimum cut is among them. Returns the sides of those that weigh less than the limit.
   */
  lightCuts(limit: number): (readonly number[])[] {
    const sides: (readonly number[])[] = [];
    const frontier = new Heap<{ node: number; pull: number }>((a, b) => a.pull > b.pull);
    const pulls = new Float64Array(1 + largest([...this.links.keys()]));
    while (this.links.size > 1) {
      const [root] = this.links.keys();
      for (const node of this.links.keys()) pulls[node] = 0;
      let [previous, last, weight] = [root, root, 0];
      frontier.push({ node: root, pull: 0 });
      for (let top = frontier.pop(); top; top = frontier.pop()) {
        // A node that has been reached has a pull of −1.
        if (pulls[top.node] < 0) continue;
        previous = last;
        ({ node: last, pull: weight } = top);
        pulls[last] = -1;
        this.around(last).forEach((edge, node) => {
          if (pulls[node] < 0) return;
          pulls[node] += edge;
          frontier.push({ node, pull: pulls[node] });
        });
      }
      if (weight < limit) sides.push(this.inside(last));
      this.merge(previous, last);
    }
    return sides;
  }
}
