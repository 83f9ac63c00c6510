import type { Backend, Method, Progress } from "dikin";
import type { Failure } from "../worker/main";
import type { Size, Solved } from "../worker/solving";
import { Convergence, type Sample } from "./charts";
import { byId, setTexts } from "./dom";
import { Editor } from "./editor";
import { BACKENDS, counted, formatNumber, formatSeconds } from "./format";
import { createListing } from "./listing";
import { CUT_OFF, Session } from "./session";

/** What stands in for the charts when there are no steps to plot. */
const NO_CHART: Record<string, string> = {
  solving: "Starting…",
  optimal: "Solved in one go. Choose the interior point method to see steps.",
  infeasible: "No point meets all the constraints.",
  unbounded: "The objective can improve for ever.",
};

function showStatus(status: string): void {
  setTexts({ "no-chart": NO_CHART[status] ?? "Nothing to plot." });
  byId("status").dataset.status = status;
  setTexts({ status: status === "aborted" ? "stopped" : status.replace("-", " ") });
  const stop = byId<HTMLButtonElement>("stop");
  if (document.activeElement === stop) byId("start").focus();
  stop.disabled = status !== "solving";
}

function showFigures({ objective, bound, gap, seconds }: Sample): void {
  const figures = {
    objective: formatNumber(objective, 10),
    bound: formatNumber(bound, 10),
    gap: formatNumber(Number.isFinite(objective) ? gap : Infinity, 2),
  };
  setTexts({ ...figures, time: formatSeconds(seconds) });
}

function describeSize({ rows, cols, nonzeros, integers }: Size): string {
  const integer = integers > 0 ? ` (${formatNumber(integers)} integer)` : "";
  return `${counted(cols, "variable")}${integer}, ${counted(rows, "constraint")}, ${counted(nonzeros, "nonzero")}`;
}

function describeWork({ newtonSteps, pivots, nodes }: Pick<Progress, "newtonSteps" | "pivots" | "nodes">): string {
  const counts = Object.entries({ "Newton step": newtonSteps, pivot: pivots, node: nodes });
  return counts.flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : [])).join(", ");
}

function describeCheck({ summary: { status, objective }, verification: { ok, problems, unchecked } }: Solved): string {
  if (!ok) return `The check against the model failed: ${problems.join("; ")}.`;
  if (status === "infeasible")
    return unchecked.length > 0 ? "The search found no integer point." : "✓ The proof was checked against the model.";
  if (status !== "unbounded" && !Number.isFinite(objective)) return "There is no feasible point to show.";
  if (unchecked.length > 0) return "✓ The point was checked against the model. The bound rests on the search.";
  return "✓ Checked against the model.";
}

function save(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class SolveView {
  readonly editor = new Editor(() => this.restart());
  private readonly session = new Session();
  private readonly chart = new Convergence();
  private readonly listings = [
    createListing(this.session, "variables", "Variable"),
    createListing(this.session, "constraints", "Constraint"),
  ];
  private running = Promise.resolve();
  private requests = 0;

  constructor() {
    byId("model-form").onsubmit = (event) => {
      event.preventDefault();
      this.restart();
    };
    byId("stop").onclick = () => this.session.stop();
    byId("download").onclick = async () =>
      save(await this.session.call("solutionFile", undefined), `${this.editor.name}.solution.json`);
    addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (byId("solve-view").hidden) return;
      if (key === "Enter" && (ctrlKey || metaKey)) this.restart();
      if (key === "Escape") this.session.stop();
    });
    this.editor.showExample();
  }

  /** Stops the solve under way, if there is one, and starts the latest that was asked for. */
  private restart(): void {
    const request = ++this.requests;
    const isLatest = (): boolean => request === this.requests;
    this.session.stop();
    showStatus("solving");
    this.running = this.running.then(async () => {
      if (isLatest()) await this.solve(isLatest).catch((failure) => isLatest() && this.showFailure(failure));
    });
  }

  private async solve(isLatest: () => boolean): Promise<void> {
    setTexts({ size: "Reading…", objective: "–", bound: "–", gap: "–", time: "–", work: "", verdict: "" });
    byId("error").hidden = byId("solution").hidden = true;
    this.chart.clear();
    const options = {
      method: byId<HTMLSelectElement>("method").value as Method,
      backend: (byId<HTMLSelectElement>("backend").value || undefined) as Backend | undefined,
      relax: byId<HTMLInputElement>("relax").checked,
    };
    const solved = await this.session.call("solve", { source: this.editor.source, options }, (event) => {
      if ("size" in event) setTexts({ size: describeSize(event.size) });
      else this.showProgress(event.progress, describeWork(event.progress));
    });
    const listed = await Promise.all(this.listings.map((show) => show(solved.size)));
    if (!isLatest()) return;
    const { summary } = solved;
    this.showProgress(
      summary,
      [`Ran on ${BACKENDS[summary.backend]}`, describeWork(summary)].filter(Boolean).join(": "),
    );
    setTexts({ verdict: describeCheck(solved) });
    byId("solution").hidden = !listed.includes(true);
    showStatus(summary.status);
  }

  private showProgress(sample: Sample, work: string): void {
    this.chart.add(sample);
    showFigures(sample);
    setTexts({ work });
  }

  private showFailure(failure: Failure): void {
    if (byId("size").textContent === "Reading…") setTexts({ size: "" });
    showStatus(failure === CUT_OFF ? "aborted" : "error");
    if (failure === CUT_OFF)
      return void setTexts({ verdict: "The solver was cut off: these figures are its last estimates." });
    setTexts({ error: failure.message });
    byId("error").hidden = false;
    if (failure.line) this.editor.pointAt(failure.line);
  }
}
