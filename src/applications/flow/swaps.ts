// The best flows on a given set of paths.
//
// Each demand has a basic path, its busiest. Flow that moves from there to another path changes only the links that
// the two do not share, and thousands of demands differ by the same links: the two ways around one block. So those
// demands share one variable, a swap, with the room of all of them. These are Bar-Gera's paired alternative segments
// (2010). What is left is a small convex problem in a box, which Newton steps on one swap at a time solve.

import { randomStream } from "../../numeric/random";
import type { SolveSeries } from "../common/solving/series";
import type { Load } from "./delays";
import { type PathSet, withRoom } from "./paths";

/** Further sweeps gain less than a round with new paths does. */
const MOST_SWEEPS = 64;
/** Swaps that are held at a limit are looked at in only one sweep of this many. */
const FULL_EVERY = 8;
/** Over-relaxation: neighbouring swaps undo part of each other's steps, so each goes further than Newton's. */
const OVERSTEP = 1.3;
/** The limit on halving a step that has overshot. It leaves 1e-12 of the step. */
const MOST_HALVINGS = 40;
/**
 * A step is halved while the slope after it is the reverse of the slope before, and more than this share of its size.
 */
const OVERSHOOT = 0.9;

export class Swaps {
  /** The links of swap s are at `start[s]` and on. Going forward loads those before `middle[s]` and relieves the rest. */
  private links: Int32Array = new Int32Array(0);
  private start: number[] = [];
  private middle: number[] = [];
  /** How far each swap has gone, and may go. */
  private moved: number[] = [];
  private least: number[] = [];
  private most: number[] = [];
  /** For each path: its basic path; its swap + 1, negated if going forward relieves it, or 0; and the most it may take. */
  private basics: Int32Array = new Int32Array(0);
  private memberships: Int32Array = new Int32Array(0);
  private rooms: Float64Array = new Float64Array(0);
  /** Random whole numbers, whose sums are exact and tell sets of links apart. A clash could only waste a step. */
  private readonly tags: Float64Array;
  private readonly byTag = new Map<number, number>();
  /** For each link, the last basic path and the last other path that were seen to use it. */
  private readonly inBasic: Int32Array;
  private readonly inOther: Int32Array;

  constructor(linkCount: number) {
    const random = randomStream(linkCount);
    this.tags = Float64Array.from(
      { length: linkCount },
      () => 2 ** 32 * random() + 2 ** 32 * Math.floor(2 ** 10 * random()),
    );
    this.inBasic = new Int32Array(linkCount);
    this.inOther = new Int32Array(linkCount);
  }

  /** Moves flow between each demand's paths until at most `enough` is left to save, to first order. */
  async balance(paths: PathSet, load: Load, enough: number, series: SolveSeries): Promise<void> {
    this.collect(paths);
    const all = Array.from(this.moved.keys());
    let free = all;
    for (let sweep = 0; sweep < MOST_SWEEPS && !(await series.pause()); sweep++) {
      const isFull = sweep % FULL_EVERY === 0;
      const swaps = isFull ? all : free;
      let saving = 0;
      free = [];
      for (const swap of swaps) {
        const possible = this.step(swap, load);
        saving += possible;
        if (possible > 0) free.push(swap);
      }
      if (saving <= enough && isFull) break;
      if (saving <= enough) sweep += FULL_EVERY - 1 - (sweep % FULL_EVERY);
    }
    this.shareOut(paths);
  }

  private collect(paths: PathSet): void {
    const { demand, flow, start, links } = paths;
    [this.start, this.middle, this.moved, this.least, this.most] = [[0], [], [], [], []];
    this.basics = withRoom(this.basics, paths.size);
    this.memberships = withRoom(this.memberships, paths.size).fill(0);
    this.rooms = withRoom(this.rooms, paths.size);
    this.byTag.clear();
    this.inBasic.fill(-1);
    this.inOther.fill(-1);
    for (let first = 0, end = 1; first < paths.size; first = end++) {
      let basic = first;
      for (; end < paths.size && demand[end] === demand[first]; end++) if (flow[end] > flow[basic]) basic = end;
      if (end === first + 1) continue;
      for (let p = start[basic]; p < start[basic + 1]; p++) this.inBasic[links[p]] = basic;
      const room = flow[basic] / (end - first - 1);
      for (let path = first; path < end; path++) if (path !== basic) this.enrol(paths, path, basic, room);
    }
  }

  /** Makes a path a member of the swap between it and its basic path. */
  private enrol({ start, links, flow }: PathSet, path: number, basic: number, room: number): void {
    const { inBasic, inOther, tags } = this;
    let end = this.start[this.moved.length];
    this.links = withRoom(this.links, end + start[path + 1] - start[path] + start[basic + 1] - start[basic]);
    const own = this.links;
    let tag = 0;
    for (let p = start[path], last = start[path + 1]; p < last; p++) {
      const link = links[p];
      inOther[link] = path;
      if (inBasic[link] === basic) continue;
      own[end++] = link;
      tag += tags[link];
    }
    const middle = end;
    for (let p = start[basic], last = start[basic + 1]; p < last; p++) {
      const link = links[p];
      if (inOther[link] === path) continue;
      own[end++] = link;
      tag -= tags[link];
    }
    // The map holds ±(swap + 1), with the sign of the tag that the swap has going forward.
    let entry = this.byTag.get(Math.abs(tag));
    if (entry === undefined) {
      entry = (tag < 0 ? -1 : 1) * this.moved.push(0);
      this.byTag.set(Math.abs(tag), entry);
      this.start.push(end);
      this.middle.push(middle);
      this.least.push(0);
      this.most.push(0);
    }
    const swap = Math.abs(entry) - 1;
    const sign = entry < 0 === tag < 0 ? 1 : -1;
    this.most[swap] += sign > 0 ? room : flow[path];
    this.least[swap] -= sign > 0 ? flow[path] : room;
    this.basics[path] = basic;
    this.memberships[path] = sign * (swap + 1);
    this.rooms[path] = room;
  }

  /** One Newton step. Returns what the swap could have saved before it, to first order. */
  private step(swap: number, load: Load): number {
    const { links, moved } = this;
    const { times, steepness } = load;
    const [middle, end] = [this.middle[swap], this.start[swap + 1]];
    let slope = 0;
    let curvature = 0;
    for (let p = this.start[swap]; p < end; p++) {
      const link = links[p];
      slope += p < middle ? times[link] : -times[link];
      curvature += steepness[link];
    }
    const limit = slope < 0 ? this.most[swap] : this.least[swap];
    const room = limit - moved[swap];
    if (!(slope * room < 0)) return 0;
    const newton = (-OVERSTEP * slope) / curvature;
    let change = Math.abs(newton) < Math.abs(room) ? newton : room;
    let after = this.shift(swap, change, load);
    // An empty link shows no curvature, so the step may have gone far beyond the minimum.
    for (let k = 0; k < MOST_HALVINGS && after / slope < -OVERSHOOT; k++) {
      change /= 2;
      after = this.shift(swap, -change, load);
    }
    moved[swap] = change === room ? limit : moved[swap] + change;
    return -slope * room;
  }

  /** Returns the slope afterwards. */
  private shift(swap: number, change: number, load: Load): number {
    const { links } = this;
    const [middle, end] = [this.middle[swap], this.start[swap + 1]];
    let slope = 0;
    for (let p = this.start[swap]; p < middle; p++) slope += load.add(links[p], change);
    for (let p = middle; p < end; p++) slope -= load.add(links[p], -change);
    return slope;
  }

  /** Each member in turn takes all that it can of its swap's move, which leaves few demands with several paths. */
  private shareOut({ flow, size }: PathSet): void {
    const left = this.moved.map((moved, swap) =>
      // At a limit every member gives all that it has, whatever the rounding of their sum.
      moved !== 0 && (moved === this.least[swap] || moved === this.most[swap]) ? moved * Infinity : moved,
    );
    for (let path = 0; path < size; path++) {
      const sign = Math.sign(this.memberships[path]);
      if (sign === 0) continue;
      const swap = Math.abs(this.memberships[path]) - 1;
      const basic = this.basics[path];
      const taken = Math.max(-flow[path], Math.min(sign * left[swap], this.rooms[path], flow[basic]));
      flow[path] += taken;
      flow[basic] -= taken;
      left[swap] -= sign * taken;
    }
  }
}
