import { indices } from "./arrays";

/** Union and find on 0, 1, …, size − 1. A set's least member stands for it. */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = indices(size);
  }

  find(member: number): number {
    const { parent } = this;
    let k = member;
    for (; parent[k] !== k; k = parent[k]) parent[k] = parent[parent[k]];
    return k;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parent[Math.max(first, second)] = Math.min(first, second);
  }
}
