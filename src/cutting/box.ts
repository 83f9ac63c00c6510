import { Halfspace } from "../cuts/cut";
import type { Region } from "../cuts/region";
import { clamp } from "../numeric/numbers";
import type { Iterate } from "./iterate";

/** The radius of a coordinate grows by this factor when the objective presses y against one of its faces. */
const GROWTH = 10;
/** All other radii then grow by this factor, since they would soon be pressed too. */
const COMMON_GROWTH = 4;
/** A point within this share of the radius from a face is near it. */
const NEAR = 0.3;
/** The objective presses on a near face if its slack falls at least this fast, relative to itself, as ln w falls. */
const PRESSURE = 0.3;
const ONE = Float64Array.of(1);

interface Face {
  readonly cut: Halfspace<undefined>;
  readonly coordinate: number;
  /** The user's limit on this side, as a limit of the cut. */
  readonly outermost: number;
  /** Its c in the master, less its limit. Only the pivot of an equality has any. */
  offset: number;
}

/**
 * The faces that keep y bounded: the user's limits where they are near, and otherwise a trust region, which follows
 * the good points and grows when the objective presses on it. Its faces are the big-M columns that a start needs.
 */
export class Box {
  private readonly faces: Face[] = [];

  constructor(
    private readonly iterate: Iterate,
    private readonly limits: Region,
    /** Infinity where the cuts themselves bound the coordinate. It is changed in place. */
    readonly radius: Float64Array,
  ) {}

  /**
   * Adds the faces of coordinates that have just been activated. Only the pivot of an equality can start outside them.
   */
  enclose(coordinates: readonly number[]): void {
    const { iterate, limits } = this;
    const faces: Face[] = [];
    for (const coordinate of coordinates) {
      const entries = { index: Int32Array.of(coordinate), value: ONE };
      for (const sign of [1, -1] as const) {
        const outermost = sign > 0 ? limits.max[coordinate] : -limits.min[coordinate];
        const within = clamp(iterate.y[coordinate], limits.min[coordinate], limits.max[coordinate]);
        const limit = Math.min(outermost, sign * within + this.radius[coordinate]);
        if (limit === Infinity) continue;
        // The offset is set below. Were it 0 here, V8 would have to rebuild each face to hold a double.
        faces.push({ cut: new Halfspace(entries, sign, limit, undefined), coordinate, outermost, offset: Number.NaN });
      }
    }
    const cuts = faces.map(({ cut }) => cut);
    const costs = iterate.upload(cuts);
    const slacks = faces.map((face, k) => {
      face.offset = costs[k] - face.cut.limit;
      this.faces.push(face);
      const excess = face.cut.excess(iterate.y);
      return excess < 0 ? -excess : excess + NEAR * this.radius[face.coordinate];
    });
    iterate.append(cuts, costs, slacks);
  }

  /** Adds to a slope the multipliers of the faces that stand at the user's limits. */
  addBoundMultipliers(slope: Float64Array): void {
    const { x } = this.iterate;
    for (const { cut, coordinate, outermost } of this.faces) {
      if (cut.limit === outermost) slope[coordinate] += cut.sign * x[cut.column];
    }
  }

  /** Where the faces stand. */
  region(): Region {
    const min = this.limits.min.slice();
    const max = this.limits.max.slice();
    for (const { cut, coordinate } of this.faces) (cut.sign > 0 ? max : min)[coordinate] = cut.sign * cut.limit;
    return { min, max };
  }

  /**
   * The faces of the trust region that hold y back. The barrier alone pushes y up to a face along a flat direction, so
   * a face counts only if a lower w would bring y closer still.
   */
  private pressed(): Face[] {
    const { s } = this.iterate;
    const near = this.faces.filter(
      ({ cut, coordinate, outermost }) => cut.limit < outermost && s[cut.column] < NEAR * this.radius[coordinate],
    );
    if (near.length === 0) return near;
    const slacks = near.map(({ cut }) => s[cut.column]);
    const tangent = this.iterate.tangent(near.map(({ coordinate }) => coordinate));
    return near.filter(({ cut }, k) => cut.sign * tangent[k] > PRESSURE * slacks[k]);
  }

  isPressed(): boolean {
    return this.pressed().length > 0;
  }

  /** Grows the radius if the objective presses y against a face. Returns about how much the objective can gain. */
  grow(): number {
    const faces = this.pressed();
    if (faces.length === 0) return 0;
    const { radius } = this;
    const { x } = this.iterate;
    let opened = 0;
    for (const { cut, coordinate } of faces) {
      radius[coordinate] *= GROWTH / COMMON_GROWTH;
      opened += x[cut.column] * radius[coordinate];
    }
    for (let i = 0; i < radius.length; i++) radius[i] *= COMMON_GROWTH;
    return opened;
  }

  /** Centres the trust region on y, or only extends it that way. */
  follow(extendOnly = false): void {
    const { x, s, c, y, shift, level } = this.iterate;
    for (const { cut, coordinate, outermost, offset } of this.faces) {
      const position = cut.sign * y[coordinate];
      const limit = Math.min(outermost, position + this.radius[coordinate]);
      if (limit === cut.limit || limit <= (extendOnly ? Math.max(position, cut.limit) : position)) continue;
      const j = cut.column;
      cut.limit = limit;
      c[j] = limit + offset;
      s[j] = limit - position;
      x[j] = level / s[j];
      shift[j] = 0;
    }
  }
}
