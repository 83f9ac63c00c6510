// The picture of the cutting plane method, at any moment between its frames.
import {
  along,
  clip,
  dot,
  type Ellipse,
  ellipseOf,
  type HalfPlane,
  minus,
  mix,
  outline,
  type Point,
} from "../geometry";
import type { Bowl, Frame } from "../worker/cutting";
import { byId } from "./dom";

const SIZE = 600;
/** The view is this much wider than the region. */
const MARGIN = 1.3;
const CONTOURS = 12;
const CONTOUR_RATIO = 1.45;

interface Camera {
  readonly centre: Point;
  /** Half the width of the view. */
  readonly reach: number;
}

/** Rises smoothly from 0 to 1 as t goes from `from` to `to`. */
function ease(t: number, from: number, to: number): number {
  const s = Math.min(1, Math.max(0, (t - from) / (to - from)));
  return s * s * (3 - 2 * s);
}

function cameraOn({ region }: Frame): Camera {
  const corner = (pick: typeof Math.min): Point => [pick(...region.map(([x]) => x)), pick(...region.map(([, y]) => y))];
  const [low, high] = [corner(Math.min), corner(Math.max)];
  return { centre: mix(low, high, 0.5), reach: (MARGIN * Math.max(...minus(high, low))) / 2 };
}

function mixEllipses(a: Ellipse, b: Ellipse, t: number): Ellipse {
  return { centre: mix(a.centre, b.centre, t), axes: [mix(a.axes[0], b.axes[0], t), mix(a.axes[1], b.axes[1], t)] };
}

function setAttributes(id: string, attributes: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(attributes)) byId(id).setAttribute(name, `${value}`);
}

export class Scene {
  private camera: Camera = { centre: [0, 0], reach: MARGIN };
  private readonly contours = Array.from({ length: CONTOURS }, () =>
    byId("contours").appendChild(document.createElementNS("http://www.w3.org/2000/svg", "polygon")),
  );

  /** The point under a click. */
  locate({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width } = byId("scene").getBoundingClientRect();
    const { centre, reach } = this.camera;
    return along(centre, [(2 * (clientX - left)) / width - 1, 1 - (2 * (clientY - top)) / width], reach);
  }

  /** From frame k to the next, the cut appears, what it removes fades, and the centre moves. */
  draw(bowl: Bowl, frames: readonly Frame[], time: number, follow: boolean): void {
    const k = Math.floor(time);
    const [now, next] = [frames[k], frames[k + 1] ?? frames[k]];
    const [cutting, moving] = [ease(time - k, 0.1, 0.3), ease(time - k, 0.5, 1)];
    const [from, to] = (follow ? [now, next] : [frames[0], frames[0]]).map(cameraOn);
    this.camera = { centre: mix(from.centre, to.centre, moving), reach: from.reach + moving * (to.reach - from.reach) };

    const dikin = mixEllipses(now.dikin, next.dikin, moving);
    const past = frames.slice(0, k);
    const uphill = clip(now.region, { normal: minus([0, 0], now.cut.normal), limit: -now.cut.limit });
    const [[cx, cy], [x, y]] = [this.project(dikin.centre), this.project(bowl.minimum)];
    setAttributes("region", { points: this.points(cutting === 1 ? next.region : now.region) });
    setAttributes("removed", { points: this.points(uphill), opacity: 0.2 * cutting * (1 - moving) });
    setAttributes("old-cuts", {
      d: frames
        .slice(0, cutting === 1 ? k + 1 : k)
        .map(({ cut }) => this.line(cut))
        .join(""),
    });
    setAttributes("new-cut", { d: this.line(now.cut), opacity: cutting * (1 - moving ** 4) });
    setAttributes("trail", { points: this.points([...past, now, { dikin }].map((frame) => frame.dikin.centre)) });
    setAttributes("ellipse", { points: this.points(outline(dikin)) });
    setAttributes("centre", { cx, cy });
    setAttributes("target", { d: `M${x - 5},${y - 5}l10,10m0,-10l-10,10` });
    this.drawContours(bowl);
  }

  /** The levels are fixed powers, of which those that suit the view are drawn. */
  private drawContours({ minimum, hessian }: Bowl): void {
    const unit = ellipseOf(minimum, hessian);
    const level = Math.log(4 * this.camera.reach) / Math.log(CONTOUR_RATIO);
    this.contours.forEach((contour, k) => {
      const power = Math.ceil(level) - k;
      contour.setAttribute("points", this.points(outline(unit, CONTOUR_RATIO ** power)));
      contour.setAttribute("opacity", `${Math.min(1, level + 1 - power, (power - level + CONTOURS - 1) / 3)}`);
    });
  }

  private project(point: Point): Point {
    const { centre, reach } = this.camera;
    const [x, y] = minus(point, centre);
    return [(SIZE / 2) * (1 + x / reach), (SIZE / 2) * (1 - y / reach)];
  }

  private points(polygon: readonly Point[]): string {
    return polygon.map((point) => this.project(point).map((value) => value.toFixed(2))).join(" ");
  }

  /** A path along the half-plane's edge, right across the view. */
  private line({ normal, limit }: HalfPlane): string {
    const { centre, reach } = this.camera;
    const length = Math.hypot(...normal);
    if (length === 0) return "";
    const foot = along(centre, normal, (limit - dot(normal, centre)) / length ** 2);
    return `M${this.points([-3, 3].map((t) => along(foot, [-normal[1], normal[0]], (t * reach) / length)))}`;
  }
}
