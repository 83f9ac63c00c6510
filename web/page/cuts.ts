// The view that plays the cutting plane method on a bowl.

import { formatNumber } from "../format";
import { area, minus, type Point } from "../geometry";
import type { Bowl, Frame } from "../worker/cutting";
import { byId, setTexts } from "./dom";
import { Scene } from "./scene";
import { Session } from "./session";

const MILLISECONDS_A_CUT = 1700;

/** A bowl that is steepest in the direction of the angle, with level curves twice as long as they are wide. */
function bowlAt(minimum: Point, angle: number): Bowl {
  const [c, s] = [Math.cos(angle), Math.sin(angle)];
  return { minimum, hessian: [1 + 3 * c * c, 3 * c * s, 3 * c * s, 1 + 3 * s * s] };
}

export class CutsView {
  private readonly session = new Session();
  private readonly scene = new Scene();
  private readonly slider = byId<HTMLInputElement>("step");
  private readonly follow = byId<HTMLInputElement>("follow");
  private bowl = bowlAt([0.33, 0.61], 2.2);
  private frames: Frame[] = [];
  /** In cuts. */
  private time = 0;
  private animation: number | undefined;

  constructor() {
    const anywhere = (): number => 1.7 * Math.random() - 0.85;
    const inside = (value: number): number => Math.min(0.98, Math.max(-0.98, value));
    byId("play").onclick = () => (this.animation === undefined ? this.play() : this.pause());
    byId("shuffle").onclick = () => this.load(bowlAt([anywhere(), anywhere()], Math.PI * Math.random()));
    byId("scene").onclick = (event) => {
      const [x, y] = this.scene.locate(event);
      this.load({ ...this.bowl, minimum: [inside(x), inside(y)] });
    };
    this.follow.onchange = () => this.show(this.time);
    this.slider.oninput = () => {
      this.pause();
      this.show(this.slider.valueAsNumber);
    };
  }

  /** The first visit starts the show. */
  enter(): void {
    if (this.frames.length === 0) this.load(this.bowl);
  }

  private async load(bowl: Bowl): Promise<void> {
    this.frames = await this.session.call("cutDown", bowl);
    this.bowl = bowl;
    this.slider.max = `${this.frames.length - 1}`;
    this.pause();
    this.show(0);
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) this.play();
  }

  private play(): void {
    const end = this.frames.length - 1;
    const zero = performance.now() - (this.time < end ? this.time : 0) * MILLISECONDS_A_CUT;
    const tick = (): void => {
      this.show(Math.min(end, (performance.now() - zero) / MILLISECONDS_A_CUT));
      if (this.time < end && !byId("cuts-view").hidden) this.animation = requestAnimationFrame(tick);
      else this.pause();
    };
    setTexts({ play: "Pause" });
    tick();
  }

  private pause(): void {
    if (this.animation !== undefined) cancelAnimationFrame(this.animation);
    this.animation = undefined;
    setTexts({ play: "Play" });
  }

  private show(time: number): void {
    const { bowl, frames } = this;
    if (frames.length === 0) return;
    this.time = time;
    this.scene.draw(bowl, frames, time, this.follow.checked);
    const cuts = Math.round(time);
    const { region, dikin, newtonSteps } = frames[cuts];
    this.slider.value = `${cuts}`;
    setTexts({
      "cut-count": `${cuts}`,
      "newton-count": `${newtonSteps}`,
      area: `${formatNumber((100 * area(region)) / area(frames[0].region), 3)}%`,
      distance: formatNumber(Math.hypot(...minus(dikin.centre, bowl.minimum)), 2),
    });
  }
}
