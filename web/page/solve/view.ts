// Runs the solves. An answer belongs to one model and one set of options: when either changes, the answer goes, the
// solve under way is stopped, and whatever that solve still sends is dropped.
import type { Failure } from "../../worker/main";
import type { Size } from "../../worker/solving";
import { byId, download, setTexts } from "../dom";
import { ModelPanel } from "../models/panel";
import { readSettings } from "../models/settings";
import { Session } from "../session";
import { AnswerCards } from "./answer";
import { createListing } from "./listing";
import { describeSize, describeWork } from "./wording";

export class SolveView {
  readonly models = new ModelPanel({ onOpen: () => this.restart(false), onChange: () => this.discard("unsolved") });
  private readonly session = new Session();
  private readonly answer = new AnswerCards();
  private readonly listVariables = createListing(this.session, "variables");
  private readonly listConstraints = createListing(this.session, "constraints");
  /** Aborted as soon as the latest solve is no longer wanted. */
  private wanted = new AbortController();
  private running = Promise.resolve();

  constructor() {
    byId("model-form").onsubmit = (event) => {
      event.preventDefault();
      this.restart(true);
    };
    byId("stop").onclick = () => this.session.stop();
    byId("download").onclick = async () =>
      download(await this.session.call("solutionFile", undefined), `${this.models.stem}.solution.json`);
    addEventListener("keydown", (event) => {
      if (byId("solve-view").hidden) return;
      if (event.key === "Escape") this.session.stop();
      if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      this.restart(true);
    });
    this.answer.clear("unsolved");
    this.models.start();
  }

  private discard(status: "unsolved" | "solving"): void {
    if (!this.wanted.signal.aborted) this.session.stop();
    this.wanted.abort();
    this.answer.clear(status);
    setTexts({ size: status === "solving" ? "Reading…" : "" });
  }

  /** Only a solve that the visitor asked for may move the focus to a mistake. */
  private restart(wasAsked: boolean): void {
    this.discard("solving");
    this.wanted = new AbortController();
    const { signal } = this.wanted;
    const fail = (failure: Failure): void => {
      if (signal.aborted) return;
      if (byId("size").textContent === "Reading…") setTexts({ size: "" });
      this.answer.showFailure(failure);
      if (wasAsked && failure.line) this.models.editor.pointAt(failure.line);
    };
    // The worker keeps one answer, so a solve waits for the one before it to end.
    this.running = this.running.then(() => this.solve(signal).catch(fail));
  }

  private async solve(unwanted: AbortSignal): Promise<void> {
    unwanted.throwIfAborted();
    const request = { source: this.models.source, options: readSettings() };
    const solved = await this.session.call("solve", request, (event) => {
      if (unwanted.aborted) return;
      if ("size" in event) setTexts({ size: describeSize(event.size) });
      else this.answer.showProgress(event.progress, describeWork(event.progress));
    });
    const hasTables = await this.list(solved.size);
    unwanted.throwIfAborted();
    this.answer.showSolved(solved, hasTables);
    if (solved.summary.status !== "infeasible" || !solved.verification.ok) return;

    // The verdict stands even if this search is stopped.
    const conflict = await this.session.call("explainInfeasible", undefined).catch(() => undefined);
    if (conflict) await this.list(solved.size);
    unwanted.throwIfAborted();
    this.answer.showConflict(conflict);
  }

  /** Whether either table has anything to show. */
  private async list({ rows, cols }: Size): Promise<boolean> {
    return (await Promise.all([this.listVariables(cols), this.listConstraints(rows)])).includes(true);
  }
}
