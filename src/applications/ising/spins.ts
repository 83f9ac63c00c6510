// Heuristics for ground states.
import { Heap } from "../../model/heap";
import type { Monitor } from "../../model/monitor";
import { randomStream } from "../../model/random";
import { type Edge, incidence, otherEnd } from "../common/graph";
import { sum } from "../common/lists";

export interface Bond extends Edge {
  readonly weight: number;
}

const SWEEPS = 400;
/** A gain below this share of the typical force on a spin may be rounding error. */
const LEAST_GAIN = 1e-11;

export class SpinSearch {
  private readonly touching: number[][];
  /** The root mean square of the force on a spin when the others are random. */
  private readonly force: number;

  constructor(
    private readonly nodes: number,
    private readonly bonds: readonly Bond[],
  ) {
    this.touching = incidence(nodes, bonds);
    this.force = Math.sqrt((2 * sum(bonds, ({ weight }) => weight * weight)) / nodes);
  }

  /** How much the cut grows if this spin flips. */
  private gain(spins: Int8Array, node: number): number {
    let field = 0;
    for (const e of this.touching[node]) field += this.bonds[e].weight * spins[otherEnd(this.bonds[e], node)];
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
  anneal(monitor: Monitor): Int8Array {
    const random = randomStream(this.nodes);
    const spins = new Int8Array(this.nodes).fill(1);
    for (let left = SWEEPS; left > 0 && !monitor.interruption(); left--) {
      const temperature = (0.4 * this.force * left) / SWEEPS;
      this.sweep(spins, () => temperature * Math.log(1 - random()));
    }
    return this.descend(spins);
  }

  /** Believes x on a spanning forest of the edges about which it is surest, which settles every spin. */
  follow(x: Float64Array): Int8Array {
    const spins = new Int8Array(this.nodes);
    const frontier = new Heap<{ node: number; spin: number; certainty: number }>((a, b) => a.certainty > b.certainty);
    for (let root = 0; root < this.nodes; root++) {
      frontier.push({ node: root, spin: 1, certainty: 0 });
      for (let top = frontier.pop(); top; top = frontier.pop()) {
        const { node, spin } = top;
        if (spins[node] !== 0) continue;
        spins[node] = spin;
        for (const e of this.touching[node]) {
          const next = otherEnd(this.bonds[e], node);
          if (spins[next] !== 0) continue;
          frontier.push({ node: next, spin: x[e] > 0.5 ? -spin : spin, certainty: Math.abs(x[e] - 0.5) });
        }
      }
    }
    return this.descend(spins);
  }
}
