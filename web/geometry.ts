export type Point = readonly [x: number, y: number];

/** The points p with normal·p ≤ limit. */
export interface HalfPlane {
  readonly normal: Point;
  readonly limit: number;
}

/** The image of the unit circle: centre + axes[0]·cos t + axes[1]·sin t. */
export interface Ellipse {
  readonly centre: Point;
  readonly axes: readonly [Point, Point];
}

export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]];
/** a + t·b */
export const along = (a: Point, b: Point, t: number): Point => [a[0] + t * b[0], a[1] + t * b[1]];
export const mix = (a: Point, b: Point, t: number): Point => along(a, minus(b, a), t);

/** What a half-plane keeps of a convex polygon. */
export function clip(polygon: readonly Point[], { normal, limit }: HalfPlane): Point[] {
  return polygon.flatMap((a, k) => {
    const b = polygon[(k + 1) % polygon.length];
    const [overA, overB] = [dot(normal, a) - limit, dot(normal, b) - limit];
    return [...(overA <= 0 ? [a] : []), ...(overA * overB < 0 ? [mix(a, b, overA / (overA - overB))] : [])];
  });
}

export function area(polygon: readonly Point[]): number {
  const spokes = polygon.map((point) => minus(point, polygon[0]));
  return Math.abs(spokes.slice(1).reduce((sum, [x, y], k) => sum + spokes[k][0] * y - spokes[k][1] * x, 0)) / 2;
}

/** {centre + d : dᵀHd ≤ 1} for H by rows. With H = RᵀR, the axes are the columns of R⁻¹. */
export function ellipseOf(centre: Point, h: ArrayLike<number>): Ellipse {
  const r00 = Math.sqrt(h[0]);
  const r01 = h[1] / r00;
  const r11 = Math.sqrt(h[3] - r01 * r01);
  return {
    centre,
    axes: [
      [1 / r00, 0],
      [-r01 / (r00 * r11), 1 / r11],
    ],
  };
}

export function outline({ centre, axes }: Ellipse, scale = 1, points = 120): Point[] {
  return Array.from({ length: points }, (_, k) => {
    const angle = (2 * Math.PI * k) / points;
    return along(along(centre, axes[0], scale * Math.cos(angle)), axes[1], scale * Math.sin(angle));
  });
}
