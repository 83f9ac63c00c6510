// Heuristics for ground states.

import { randomStream } from "../../numeric/random";
import { Heap } from "../../structures/heap";
import type { SolveSeries } from "../common/solving/series";
import type { Edge } from "../common/structures/graph";
import { sum } from "../common/structures/lists";

/** The temperature at the start, as a share of the typical force on a spin. */
const FIRST_TEMPERATURE = 0.4;

export interface Bond extends Edge {
  readonly weight: number;
}

/** Annealing passes over all spins this often. It only gives the search its first solution. */
const SWEEPS = 400;
/** A gain below this share of the typical force on a spin may be rounding error. */
const LEAST_GAIN = 1e-11;

export class SpinSearch {
  /** From `start[node]` on: the bonds at a node, their other ends, and their weights. */
  private readonly start: Int32Array;
  private readonly touching: Int32Array;
  private readonly others: Int32Array;
  private readonly weights: Float64Array;
  /** The root mean square of the force on a spin when the others are random. */
  private readonly force: number;

  constructor(
    private readonly nodes: number,
    bonds: readonly Bond[],
  ) {
    const start = new Int32Array(nodes + 1);
    for (const { from, to } of bonds) {
      start[from]++;
      start[to]++;
    }
    for (let node = 0; node < nodes; node++) start[node + 1] += start[node];
    this.start = start;
    this.touching = new Int32Array(2 * bonds.length);
    this.others = new Int32Array(2 * bonds.length);
    this.weights = new Float64Array(2 * bonds.length);
    const attach = (node: number, other: number, e: number) => {
      const p = --start[node];
      this.touching[p] = e;
      this.others[p] = other;
      this.weights[p] = bonds[e].weight;
    };
    for (let e = bonds.length - 1; e >= 0; e--) {
      attach(bonds[e].from, bonds[e].to, e);
      attach(bonds[e].to, bonds[e].from, e);
    }
    this.force = Math.sqrt((2 * sum(bonds, ({ weight }) => weight * weight)) / nodes);
  }

  /** How much the cut grows if this spin flips. */
  private gain(spins: Int8Array, node: number): number {
    let field = 0;
    for (let p = this.start[node]; p < this.start[node + 1]; p++) field += this.weights[p] * spins[this.others[p]];
    return field * spins[node];
  }

  /** Flips each spin in turn that gains more than is asked of it, and says whether any did. */
  private sweep(spins: Int8Array, asked: () => number): boolean {
    let flipped = false;
    for (let node = 0; node < this.nodes; node++) {
      if (this.gain(spins, node) <= asked()) continue;
      spins[node] = -spins[node];
      flipped = true;
    }
    return flipped;
  }

  private descend(spins: Int8Array): Int8Array {
    while (this.sweep(spins, () => LEAST_GAIN * this.force));
    return spins;
  }

  /** Simulated annealing, with a temperature that falls in a straight line. */
  async anneal(series: SolveSeries): Promise<Int8Array> {
    const random = randomStream(this.nodes);
    const spins = new Int8Array(this.nodes).fill(1);
    for (let left = SWEEPS; left > 0 && !(await series.pause()); left--) {
      const temperature = (FIRST_TEMPERATURE * this.force * left) / SWEEPS;
      this.sweep(spins, () => temperature * Math.log(1 - random()));
    }
    return this.descend(spins);
  }

  /** Rounds x on a spanning forest of the edges where it is nearest to 0 or 1, which decides every spin. */
  follow(x: Float64Array): Int8Array {
    const spins = new Int8Array(this.nodes);
    const frontier = new Heap<{ node: number; spin: number; certainty: number }>((a, b) => a.certainty > b.certainty);
    for (let root = 0; root < this.nodes; root++) {
      frontier.push({ node: root, spin: 1, certainty: 0 });
      for (let top = frontier.pop(); top; top = frontier.pop()) {
        const { node, spin } = top;
        if (spins[node] !== 0) continue;
        spins[node] = spin;
        for (let p = this.start[node]; p < this.start[node + 1]; p++) {
          const [e, next] = [this.touching[p], this.others[p]];
          if (spins[next] !== 0) continue;
          frontier.push({ node: next, spin: x[e] > 0.5 ? -spin : spin, certainty: Math.abs(x[e] - 0.5) });
        }
      }
    }
    return this.descend(spins);
  }
}
