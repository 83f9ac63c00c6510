import type { Progress } from "../../input/options";
import { isProven } from "../../model/answer";
import type { Summary } from "../../result/result";
import { cleanGap } from "../noise";
import type { Cell } from "../text";
import { convergence } from "./convergence";
import { color, html, type Markup } from "./markup";
import { STYLE } from "./style";
import { formatValue } from "./typography";

export type Section = Markup;

/** A command's own part of a report. */
export interface Page {
  readonly title: string | undefined;
  readonly subtitle?: string;
  readonly sections?: readonly Section[];
}

interface Report extends Page {
  readonly summary: Summary;
  readonly progress: readonly Progress[];
  /** For a problem without an objective: the figures to lead with, in place of it and its convergence. */
  readonly headline?: Readonly<Record<string, Cell>>;
  /** Figures to show beside the work done. */
  readonly facts?: Readonly<Record<string, Cell>>;
}

const MOST_ROWS = 500;

const text = (cell: Cell): string => (typeof cell === "number" ? formatValue(cell) : cell);

export function figure(title: string, picture: Markup, caption?: string): Section {
  return html`<section><h2>${title}</h2>${picture}${caption && html`<p>${caption}</p>`}</section>\n`;
}

export function table(title: string, columns: readonly string[], rows: readonly (readonly Cell[])[]): Section {
  const shown = rows.slice(0, MOST_ROWS);
  const align = columns.map((_, k) => shown.some((row) => typeof row[k] === "number") && html` class="number"`);
  const head = columns.map((name, k) => html`<th${align[k]}>${name}</th>`);
  const body = shown.map((row) => html`<tr>${row.map((cell, k) => html`<td${align[k]}>${text(cell)}</td>`)}</tr>\n`);
  return figure(
    title,
    html`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`,
    rows.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${formatValue(rows.length)} rows.` : undefined,
  );
}

function terms(entries: readonly (readonly [string, Cell])[]): Markup[] {
  return entries.map(([name, value]) => html`<div><dt>${name}</dt><dd>${text(value)}</dd></div>`);
}

function overview({ summary, headline: own, facts = {} }: Report): Section {
  const usual = {
    objective: summary.objective,
    "proven bound": summary.bound,
    gap: formatValue(cleanGap(summary.gap), 2),
  };
  const headline = Object.entries({ ...(own ?? usual), time: `${formatValue(summary.seconds, 3)} s` });
  const work = Object.entries({
    "oracle calls": summary.oracleCalls,
    "Newton steps": summary.newtonSteps,
    "columns generated": summary.columnsGenerated,
    pivots: summary.pivots,
    "branching nodes": summary.nodes,
  }).filter(([, count]) => count > 0);
  const details = [...Object.entries(facts), ...work];
  return html`<section><dl class="headline">${terms(headline)}</dl>${details.length > 0 && html`<dl>${terms(details)}</dl>`}</section>\n`;
}

/** One HTML page that needs nothing else: it has no script, and its policy forbids any request. */
export function renderReport(report: Report): string {
  const { title, subtitle, summary, progress, headline, sections } = report;
  const { status, method, backend } = summary;
  const hue = status === "optimal" || status === "feasible" ? 2 : isProven(status) ? 4 : 1;
  const history = !headline && convergence(progress, summary);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · dikin</title>
${STYLE}
</head>
<body><main>
<header><div><h1>${title}</h1>${subtitle && html`<p>${subtitle}</p>`}</div><span class="status ${color(hue)}">${status}</span></header>
${overview(report)}${history && figure("Convergence", history)}${sections}
<footer>Solved by dikin with the ${method} method, in ${backend === "wasm" ? "WebAssembly" : "JavaScript"}.</footer>
</main></body>
</html>
`.source;
}
