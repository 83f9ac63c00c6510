// The playground in real Chromium: its solve time beside Node's, and the longest that the page is ever kept waiting.
import type { Browser, Page } from "playwright-core";
import { type Model, readModel, solveAsync, writeModel } from "../../src";
import { CHROMIUM, finished, NO_CHROMIUM, prepareDrop, startPlayground } from "../../test/support/browser";
import { planning, transport } from "../generators/sparse";
import type { Table } from "../table";

const RUNS = 5;

const MODELS: Record<string, () => Model> = {
  "transport, 30,000 columns": () => transport(100, 300),
  "planning, 30,000 columns": () => planning(200, 50),
};

async function shownNumber(page: Page, selector: string): Promise<number> {
  const text = (await page.textContent(selector)) ?? "";
  return Number.parseFloat(text.replaceAll(",", "").replace("−", "-")) * (text.endsWith(" s") ? 1000 : 1);
}

/** Sets a fast timer in the page. The result gives the longest time between two of its ticks, in milliseconds. */
async function watchPauses(page: Page): Promise<() => Promise<number>> {
  const watch = await page.evaluateHandle(() => {
    const watch = { last: performance.now(), longest: 0, timer: 0 };
    watch.timer = window.setInterval(() => {
      watch.longest = Math.max(watch.longest, performance.now() - watch.last);
      watch.last = performance.now();
    }, 4);
    return watch;
  });
  return () =>
    watch.evaluate(({ timer, longest }) => {
      clearInterval(timer);
      return longest;
    });
}

interface TraceEvent {
  readonly pid: number;
  readonly tid: number;
  /** Microseconds of the thread's own time. */
  readonly tdur?: number;
  readonly args?: { readonly name?: string };
}

/** The most processor time that a task of the page takes during the job, in milliseconds. Other load does not count. */
async function longestTask(page: Page, job: () => Promise<unknown>): Promise<number> {
  const browser = page.context().browser() as Browser;
  await browser.startTracing(page, { categories: ["toplevel"] });
  await job();
  const events: TraceEvent[] = JSON.parse(`${await browser.stopTracing()}`).traceEvents;
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const pages = new Set(events.filter(({ args }) => args?.name === "CrRendererMain").map(threadOf));
  const longest = events.reduce((most, event) => Math.max(most, pages.has(threadOf(event)) ? (event.tdur ?? 0) : 0), 0);
  if (longest === 0) throw new Error("The trace shows no task of the page");
  return longest / 1000;
}

/** The charts are drawn in the frame after the answer. */
async function solveDropped(page: Page, drop: () => Promise<unknown>): Promise<string | null> {
  await drop();
  const status = await finished(page);
  await page.waitForTimeout(100);
  return status;
}

async function measure(page: Page, text: string, threads: number | undefined): Promise<number[]> {
  const model = readModel(text);
  const drop = await prepareDrop(page, "model.mps", text);
  const task = await longestTask(page, () => solveDropped(page, drop));
  let [node, chromium, pause] = [Infinity, Infinity, 0];
  for (let run = 0; run < RUNS; run++) {
    const { objective, seconds } = await solveAsync(model, { threads });
    const longestPause = await watchPauses(page);
    const status = await solveDropped(page, drop);
    pause = Math.max(pause, await longestPause());
    const shown = await shownNumber(page, "#objective");
    if (status !== "optimal" || !(Math.abs(shown / objective - 1) < 1e-8)) {
      throw new Error(`Chromium says ${status} at ${shown}, and Node ${objective}`);
    }
    node = Math.min(node, 1000 * seconds);
    chromium = Math.min(chromium, await shownNumber(page, "#time"));
  }
  return [node, chromium, chromium / node, pause, task];
}

export default async function run(): Promise<Table[]> {
  const title = `A dropped model in the playground, best of ${RUNS}`;
  const columns = [
    "model",
    "site",
    "Node ms",
    "Chromium ms",
    "Chromium / Node",
    "longest pause ms",
    "longest task, CPU ms",
  ];
  if (!CHROMIUM) return [{ title: `${title}: ${NO_CHROMIUM}`, columns, rows: [] }];
  const { browser, origin, close } = await startPlayground();
  try {
    const rows: Table["rows"] = [];
    for (const site of ["isolated", "plain"]) {
      const page = await browser.newPage();
      await page.goto(`${origin}/${site}/index.html`);
      await finished(page);
      for (const [name, generate] of Object.entries(MODELS)) {
        rows.push([
          name,
          site,
          ...(await measure(page, writeModel(generate(), "mps"), site === "plain" ? 1 : undefined)),
        ]);
      }
      await page.close();
    }
    return [{ title, columns, rows }];
  } finally {
    await close();
  }
}
