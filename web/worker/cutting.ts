import { createCenter } from "dikin";
import { clip, dot, type Ellipse, ellipseOf, type HalfPlane, minus, type Point } from "../geometry";

/** The function (p − minimum)ᵀH(p − minimum), with H by rows. */
export interface Bowl {
  readonly minimum: Point;
  readonly hessian: readonly number[];
}

export interface Frame {
  readonly region: readonly Point[];
  readonly dikin: Ellipse;
  /** The cut at this frame's centre, which leads to the next frame. */
  readonly cut: HalfPlane;
  readonly newtonSteps: number;
}

const CUTS = 20;

/** The analytic centre cutting plane method on a bowl, over the square [-1, 1]². */
export function cutDown({ minimum, hessian: h }: Bowl): Frame[] {
  const center = createCenter({ dimension: 2 });
  const frames: Frame[] = [];
  let region: Point[] = [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ];
  for (;;) {
    const x: Point = [center.x[0], center.x[1]];
    const offset = minus(x, minimum);
    const slope: Point = [dot([h[0], h[1]], offset), dot([h[2], h[3]], offset)];
    const cut = { normal: slope, limit: dot(slope, x) };
    frames.push({ region, dikin: ellipseOf(x, center.ellipsoid()), cut, newtonSteps: center.newtonSteps });
    if (frames.length > CUTS || dot(slope, slope) === 0) return frames;
    if (!center.add([{ coefficients: slope, max: cut.limit }])) return frames;
    region = clip(region, cut);
  }
}
