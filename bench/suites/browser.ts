// The playground in real Chromium: its solve time beside Node's, and the longest that the page is ever kept waiting.
import type { Page } from "playwright-core";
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

async function measure(page: Page, text: string, threads: number | undefined): Promise<number[]> {
  const model = readModel(text);
  let [node, chromium, pause] = [Infinity, Infinity, 0];
  for (let run = 0; run < RUNS; run++) {
    const { objective, seconds } = await solveAsync(model, { threads });
    const drop = await prepareDrop(page, "model.mps", text);
    const longestPause = await watchPauses(page);
    await drop();
    const status = await finished(page);
    // The charts are drawn in the frame after the answer.
    await page.waitForTimeout(100);
    pause = Math.max(pause, await longestPause());
    const shown = await shownNumber(page, "#objective");
    if (status !== "optimal" || !(Math.abs(shown / objective - 1) < 1e-8)) {
      throw new Error(`Chromium says ${status} at ${shown}, and Node ${objective}`);
    }
    node = Math.min(node, 1000 * seconds);
    chromium = Math.min(chromium, await shownNumber(page, "#time"));
  }
  return [node, chromium, chromium / node, pause];
}

export default async function run(): Promise<Table[]> {
  const title = `A dropped model in the playground, best of ${RUNS}`;
  const columns = ["model", "site", "Node ms", "Chromium ms", "Chromium / Node", "longest pause ms"];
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
