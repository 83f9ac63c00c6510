// The cards that show an answer: its status, figures and charts, and under them its tables.
import { BACKENDS, formatNumber, formatSeconds } from "../../format";
import type { ConflictSummary } from "../../worker/conflict";
import type { Failure } from "../../worker/main";
import type { Solved } from "../../worker/solving";
import { byId, create, setTexts } from "../dom";
import { CUT_OFF } from "../session";
import { Convergence, type Sample } from "./charts";
import { describeCheck, describeConflict, describeWork, explainConflict } from "./wording";

/** Besides the solver's own: "unsolved" when the model has no answer yet, and "error" when it cannot have one. */
type Status = Solved["summary"]["status"] | "unsolved" | "solving" | "error";

const LABELS: Partial<Record<Status, string>> = { unsolved: "not solved", aborted: "stopped" };
/** What stands in for the charts when there are no steps to plot. */
const NO_CHART: Partial<Record<Status, string>> = {
  unsolved: "Press Solve for the answer to the model as it is now.",
  solving: "Starting…",
  optimal: "Solved in one go. Choose the interior point method to see steps.",
  infeasible: "No point meets all the constraints. Looking for those that conflict…",
  unbounded: "The objective can improve for ever.",
  error: "",
};

/** Two figures of so many characters fit side by side on a phone. */
const SHORT_FIGURE = 14;

export class AnswerCards {
  private readonly chart = new Convergence();

  /** Leaves nothing of the last answer. */
  clear(status: "unsolved" | "solving"): void {
    setTexts({ objective: "–", bound: "–", gap: "–", time: "–", work: "", verdict: "", error: "", members: "" });
    byId("error").hidden = byId("solution").hidden = true;
    byId("figures").classList.remove("long");
    this.chart.clear();
    this.showStatus(status);
  }

  showProgress(sample: Sample, work: string): void {
    const { objective, bound, gap, seconds } = sample;
    this.chart.add(sample);
    const values = { objective: formatNumber(objective), bound: formatNumber(bound) };
    byId("figures").classList.toggle("long", Math.max(values.objective.length, values.bound.length) > SHORT_FIGURE);
    setTexts({
      ...values,
      gap: formatNumber(Number.isFinite(objective) ? gap : Infinity, 2),
      time: formatSeconds(seconds),
      work,
    });
  }

  showSolved(solved: Solved, hasTables: boolean): void {
    const { summary, verification } = solved;
    const work = [`Ran on ${BACKENDS[summary.backend]}`, describeWork(summary)].filter(Boolean).join(": ");
    this.showProgress(summary, work);
    // The estimates on the way to such an answer converge to nothing.
    if (summary.status === "infeasible" || summary.status === "unbounded") this.chart.clear();
    setTexts({ verdict: describeCheck(solved) });
    if (summary.status !== "unbounded") this.showTables(hasTables, "Solution", "");
    else
      this.showTables(
        hasTables,
        "Direction",
        "From this point, a step of any length in this direction keeps to the constraints.",
      );
    // A claim that fails its check is not passed on as an answer.
    this.showStatus(verification.ok ? summary.status : "numerical-trouble");
  }

  showConflict(conflict: ConflictSummary | undefined): void {
    setTexts({ "no-chart": describeConflict(conflict) });
    if (!conflict) return;
    const { members, rows, bounds, sets } = conflict;
    const more = rows + bounds + sets > members.length ? ["…"] : [];
    byId("members").replaceChildren(...[...members, ...more].map((name) => create("li", name)));
    this.showTables(true, "Conflict", explainConflict(conflict));
  }

  showFailure(failure: Failure): void {
    if (failure === CUT_OFF) {
      setTexts({ verdict: "The solver was cut off: these figures are its last estimates." });
      this.showStatus("aborted");
      return;
    }
    this.clear("unsolved");
    byId("error").hidden = false;
    setTexts({ error: failure.message });
    this.showStatus("error");
  }

  private showTables(isShown: boolean, heading: string, note: string): void {
    setTexts({ "solution-heading": heading, "solution-note": note });
    Object.assign(byId("solution"), { hidden: !isShown }).classList.toggle("conflict", heading === "Conflict");
  }

  private showStatus(status: Status): void {
    setTexts({
      status: LABELS[status] ?? status.replace("-", " "),
      "no-chart": NO_CHART[status] ?? "Nothing to plot.",
    });
    byId("status").dataset.status = byId("answer").dataset.status = status;
    const stop = byId<HTMLButtonElement>("stop");
    if (document.activeElement === stop) byId("start").focus();
    stop.disabled = status !== "solving";
  }
}
