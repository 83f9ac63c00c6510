import { clamp } from "../../numeric/numbers";
import { range } from "../common/structures/lists";

/** Moves for each axis at one length of step. A narrow ridge could otherwise be followed in tiny steps for ever. */
const MOST_MOVES = 16;

export type Interval = readonly [from: number, to: number];

export interface Peak {
  readonly point: number[];
  readonly height: number;
}

/** The climb ends at steps of this share of a grid cell. Near a smooth peak, the height is then exact to rounding. */
const FINEST_STEP = 2 ** -22;

/** A grid on a box, and a search for the peaks of a function that it resolves. */
export class Grid {
  readonly points: number[][];
  private readonly axes: number[][];

  /** The lines are spaced like Chebyshev's points, since errors of approximation swing fastest at the ends. */
  constructor(
    private readonly box: readonly Interval[],
    lines: number,
  ) {
    this.axes = box.map(([from, to]) => {
      const line = (k: number) => Math.min(to, from + (to - from) * Math.sin((Math.PI * k) / (2 * lines - 2)) ** 2);
      return from === to ? [from] : [...range(lines - 1).map(line), to];
    });
    this.points = this.axes.reduce<number[][]>(
      (points, axis) => axis.flatMap((value) => points.map((point) => [...point, value])),
      [[]],
    );
  }

  /** The local maxima, of which at most `most` are climbed. `heights` are the function's values at `points`. */
  peaks(heights: ArrayLike<number>, height: (point: number[]) => number, most: number): Peak[] {
    return range(heights.length)
      .filter((k) => this.isSummit(k, heights))
      .sort((a, b) => heights[b] - heights[a])
      .slice(0, most)
      .map((k) => this.climb(k, heights[k], height));
  }

  /** A point's place on each axis, and how far apart neighbours along that axis are in `points`. */
  private locate(k: number): { place: number; stride: number }[] {
    let next = 1;
    return this.axes.map(({ length }) => {
      const stride = next;
      next *= length;
      return { place: Math.floor(k / stride) % length, stride };
    });
  }

  /** On a plateau, only the last point counts. */
  private isSummit(k: number, heights: ArrayLike<number>): boolean {
    return this.locate(k).every(
      ({ place, stride }, axis) =>
        (place === 0 || heights[k - stride] <= heights[k]) &&
        (place === this.axes[axis].length - 1 || heights[k + stride] < heights[k]),
    );
  }

  /** Compass search: step along any axis that gains, and halve the steps when none does. It needs no derivative. */
  private climb(k: number, start: number, height: (point: number[]) => number): Peak {
    const cell = this.locate(k).map(({ place }, axis) => {
      const lines = this.axes[axis];
      return ((lines[place + 1] ?? lines[place]) - (lines[place - 1] ?? lines[place])) / 2;
    });
    let best: Peak = { point: this.points[k], height: start };
    for (let share = 0.5, moves = 0; share >= FINEST_STEP; ) {
      const before = best;
      this.box.forEach(([from, to], axis) => {
        for (const sign of [1, -1]) {
          const value = clamp(best.point[axis] + sign * share * cell[axis], from, to);
          if (value === best.point[axis]) continue;
          const point = best.point.with(axis, value);
          const reached = height(point);
          if (reached <= best.height) continue;
          best = { point, height: reached };
          break;
        }
      });
      if (best === before || ++moves > MOST_MOVES * cell.length) [share, moves] = [share / 2, 0];
    }
    return best;
  }
}
