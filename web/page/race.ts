// The view that times the two backends against each other.
import type { Backend } from "dikin";
import { EXAMPLES, type Generated } from "../examples";
import { BACKENDS, formatNumber, formatSeconds } from "../format";
import type { Failure } from "../worker/main";
import { byId, setTexts } from "./dom";
import { CUT_OFF, Session } from "./session";

const COURSES: readonly Generated[] = ["fit", "planning", "shipping"];
const RUNNERS: readonly Backend[] = ["wasm", "js"];
/** The first run of each also pays for compiling. */
const HEATS = 3;
/** The two have found the same optimum if they agree to this share. */
const AGREEMENT = 1e-6;

interface Finish {
  readonly seconds: number;
  readonly objective: number;
}

function describeFinish(wasm: Finish, js: Finish): string {
  if (Math.abs(wasm.objective - js.objective) > AGREEMENT * Math.max(1, Math.abs(js.objective))) {
    return `They disagree: ${wasm.objective} against ${js.objective}.`;
  }
  const ratio = js.seconds / wasm.seconds;
  const lead = `${BACKENDS[ratio >= 1 ? "wasm" : "js"]} is ${Math.max(ratio, 1 / ratio).toFixed(1)} times as fast here.`;
  return `${lead} Both reached the optimum, ${formatNumber(js.objective, 8)}.`;
}

export class RaceView {
  private readonly session = new Session();
  private readonly course = byId<HTMLSelectElement>("course");
  private times: Partial<Record<Backend, number>> = {};
  private state: "idle" | "racing" | "stopping" = "idle";

  constructor() {
    const titleOf = (course: Generated) => EXAMPLES.find(({ generated }) => generated === course)?.title;
    this.course.append(...COURSES.map((course) => new Option(titleOf(course), course)));
    this.course.onchange = () => this.clear();
    byId("race-start").onclick = () => (this.state === "idle" ? this.start() : this.stop());
  }

  /** Times belong to the model that they were measured on. */
  private clear(): void {
    this.times = {};
    this.draw();
    setTexts({ winner: "" });
  }

  private stop(): void {
    this.state = "stopping";
    this.session.stop();
  }

  private async start(): Promise<void> {
    this.state = "racing";
    this.course.disabled = true;
    this.clear();
    setTexts({ "race-start": "Stop" });
    const verdict = await this.race().catch(({ message }: Failure) => `${message}.`);
    setTexts({ "race-start": "Race", winner: verdict });
    this.course.disabled = false;
    this.state = "idle";
  }

  private async race(): Promise<string> {
    const best: Partial<Record<Backend, Finish>> = {};
    for (let heat = 1; heat <= HEATS; heat++) {
      setTexts({ winner: `Heat ${heat} of ${HEATS}…` });
      for (const backend of RUNNERS) {
        const finish = await this.run(backend, heat === 1);
        if (finish && finish.seconds < (best[backend]?.seconds ?? Infinity)) best[backend] = finish;
        this.times[backend] = best[backend]?.seconds;
        this.draw();
      }
    }
    const { wasm, js } = best;
    return wasm && js ? describeFinish(wasm, js) : "WebAssembly cannot run on this page, so JavaScript ran alone.";
  }

  /** Nothing if the backend may not run here. */
  private async run(backend: Backend, live: boolean): Promise<Finish | undefined> {
    const source = { generated: this.course.value as Generated };
    // Left to choose, the solver takes WebAssembly if it can, and says what it took.
    const options = { backend: backend === "js" ? backend : undefined, method: "interior", threads: 1 } as const;
    const { summary } = await this.session.call("solve", { source, options }, (event) => {
      if (!(live && "progress" in event)) return;
      this.times[backend] = event.progress.seconds;
      this.draw();
    });
    if (this.state === "stopping") throw CUT_OFF;
    if (summary.status !== "optimal") throw { message: `${BACKENDS[backend]} ended with ${summary.status}` };
    return summary.backend === backend ? summary : undefined;
  }

  private draw(): void {
    const longest = Math.max(...RUNNERS.map((backend) => this.times[backend] ?? 0));
    for (const backend of RUNNERS) {
      const seconds = this.times[backend];
      const [label, bar] = byId(`${backend}-lane`).querySelectorAll<HTMLElement>("span, .track div");
      label.textContent = seconds === undefined ? "–" : formatSeconds(seconds);
      bar.style.width = seconds ? `${(100 * seconds) / longest}%` : "0";
    }
  }
}
