import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type Model, readModel, readSolution, solve, verify, writeModel } from "dikin";
import { build } from "esbuild";
import type { BrowserContext, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, type TestContext, test } from "vitest";
import { transport } from "../../bench/generators/sparse";
import { EXAMPLES } from "../../web/examples";
import { dot, outline } from "../../web/geometry";
import { cutDown } from "../../web/worker/cutting";
import { endless } from "../parallel/models";
import { CHROMIUM, finished, NO_CHROMIUM, prepareDrop, type Site, startPlayground } from "../support/browser";

const ATTACK = "<img src=x onerror=alert(1)>";
const BACKEND_AT: [Site, string][] = [
  ["isolated", "WebAssembly"],
  ["plain", "WebAssembly"],
  ["no-wasm", "JavaScript"],
  ["no-wasm-or-blob", "JavaScript"],
];

let playground: Awaited<ReturnType<typeof startPlayground>> | undefined;

/** The package as a user's bundler sees it, without any set-up. */
const bundle = (folder: string) =>
  build({
    stdin: { contents: 'export * from "./dist/index.js"', resolveDir: join(import.meta.dirname, "../..") },
    bundle: true,
    globalName: "dikin",
    outfile: join(folder, "dikin.js"),
  });

beforeAll(async () => {
  if (CHROMIUM) playground = await startPlayground(bundle);
}, 120_000);
afterAll(() => playground?.close(), 120_000);

/** A visitor's browser. No tab of it may raise an error or a dialog, or ask for anything from elsewhere. */
async function newVisitor(context: TestContext, width = 1200) {
  if (!playground) return context.skip(NO_CHROMIUM);
  const { browser, origin } = playground;
  const visitor = await browser.newContext({ baseURL: origin, viewport: { width, height: 800 } });
  visitor.setDefaultTimeout(100_000);
  const faults: string[] = [];
  visitor.on("weberror", (error) => faults.push(error.error().message));
  visitor.on("dialog", (dialog) =>
    dialog.type() === "beforeunload" ? dialog.accept() : faults.push(dialog.message()),
  );
  visitor.on("request", (request) => request.url().includes(origin) || faults.push(request.url()));
  onTestFinished(async () => {
    await visitor.close();
    expect(faults).toEqual([]);
  });
  return visitor;
}

async function openTab(visitor: BrowserContext, address = "/plain/index.html") {
  const page = await visitor.newPage();
  await page.goto(address);
  return page;
}

/** The page with its first example solved. */
async function visit(context: TestContext, site: Site, width?: number) {
  const page = await openTab(await newVisitor(context, width), `/${site}/index.html`);
  expect(await finished(page)).toBe("optimal");
  return page;
}

const modelWith = (limit: number) => `Maximize\n 3 x\nSubject To\n cap: x <= ${limit}\nEnd`;
const ownModels = (page: Page) => page.locator('optgroup[label="Your models"] option').allTextContents();

async function drop(page: Page, name: string, content: string | Uint8Array) {
  await (await prepareDrop(page, name, content))();
}

declare const dikin: typeof import("dikin");

/** Runs in the page. A timer can fire in mid-solve only if the solve is on another thread. */
async function stopByTimer({ model, timeLimit }: { model: Model; timeLimit: number }) {
  const stop = new AbortController();
  const onProgress = () => void setTimeout(() => stop.abort());
  return (await dikin.solveAsync(model, { signal: stop.signal, onProgress, timeLimit })).status;
}

describe("the playground", () => {
  test("solves a dropped model of 30,000 columns as Node does, and hands over the solution", async (context) => {
    const page = await visit(context, "isolated");
    const text = writeModel(transport(100, 300), "mps");
    const model = readModel(text);
    await drop(page, "routes.mps.gz", gzipSync(text));
    expect(await finished(page)).toBe("optimal");
    expect(await page.textContent("#size")).toContain("30,000 variables");

    await page.uncheck("#variables [type=checkbox]");
    await page.click("#variables >> text=Next");
    await page.waitForSelector("text=11–20 of 30,000");
    await page.fill("#variables [type=search]", "ship99_299");
    await page.waitForSelector("text=1–1 of 1");

    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    const solution = readSolution(readFileSync(await download.path()));
    expect(download.suggestedFilename()).toBe("routes.solution.json");
    expect(verify(model, solution).ok).toBe(true);
    expect(solution.objective / solve(model).objective).toBeCloseTo(1, 9);
  });

  test.for(BACKEND_AT)("on a site that is %s, runs %s, says so, and stops", async ([site, backend], context) => {
    const page = await visit(context, site);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(site === "isolated");
    expect(await page.textContent("#objective")).toBe("8,150");
    expect(await page.textContent("#work")).toContain(`Ran on ${backend}`);

    await drop(page, "split.lp", writeModel(endless(), "lp"));
    await page.waitForSelector("#objective:text-matches('[0-9]')");
    await page.click("#stop");
    expect(await finished(page)).toBe("stopped");
    await page.selectOption("#example", { index: 1 });
    const { objective } = solve(readModel(EXAMPLES[1].text));
    expect([await finished(page), await page.textContent("#objective")]).toEqual(["optimal", `${objective}`]);

    await page.addScriptTag({ url: "dikin.js" });
    const [timeLimit, status] = site === "no-wasm-or-blob" ? [0.1, "time-limit"] : [90, "aborted"];
    expect(await page.evaluate(stopByTimer, { model: endless(), timeLimit })).toBe(status);
  });

  test("shows markup in a name, a file name and an error as text", async (context) => {
    const page = await visit(context, "plain");
    const model = { objective: { [ATTACK]: 1 }, constraints: { [ATTACK]: { terms: { [ATTACK]: 1 }, min: 1 } } };
    await drop(page, `${ATTACK}.gz`, gzipSync(writeModel(model, "mps")));
    expect(await finished(page)).toBe("optimal");
    expect(await page.locator("td:first-child").allTextContents()).toEqual([ATTACK, ATTACK]);
    await drop(page, "wrong.mps", `NAME\nROWS\n N cost\nCOLUMNS\n x <img/src=x> 1\nENDATA\n`);
    expect(await finished(page)).toBe("error");
    expect(await page.textContent("#error")).toMatch(/^line 5: .*<img/);
    expect(await page.locator("main img").count()).toBe(0);
  });

  test("shows no answer but that of the model and the options as they are", async (context) => {
    const page = await visit(context, "isolated");
    const answer = () => page.locator("#status, #objective, #bound, #work, #verdict").allTextContents();
    const none = ["not solved", "–", "–", "", ""];
    for (const change of [
      () => page.fill("#editor", modelWith(4115226300.5)),
      () => page.selectOption("#method", "simplex"),
      () => page.check("#relax"),
    ]) {
      await change();
      expect([await answer(), await page.isVisible("#solution")]).toEqual([none, false]);
      await page.click("#start");
      expect([await finished(page), await page.textContent("#objective")]).toEqual(["optimal", "12,345,678,901.5"]);
    }

    // An edit while the worker has the model. Every status from then on is noted, until the next model's answer.
    const statuses = await page.evaluateHandle(async (text) => {
      const [status, editor, start] = ["status", "editor", "start"].map(
        (id) => document.getElementById(id) as HTMLElement,
      );
      start.click();
      await new Promise((resolve) => queueMicrotask(() => queueMicrotask(() => resolve(true))));
      Object.assign(editor, { value: text }).dispatchEvent(new Event("input"));
      const noted = [status.textContent];
      new MutationObserver(() => noted.push(status.textContent)).observe(status, { childList: true });
      return noted;
    }, "Maximize\n x\nEnd");
    await page.waitForTimeout(300);
    expect(await answer()).toEqual(none);
    await page.click("#start");
    expect(await finished(page)).toBe("unbounded");
    expect(await statuses.jsonValue()).toEqual(["not solved", "solving", "unbounded"]);
  });

  test("shows the text of a gzipped file, and names the conflict in it", async (context) => {
    const page = await visit(context, "plain");
    const spare = Array.from({ length: 300 }, (_, k) => ` spare${k}: x + y + z${k} >= 1\n`).join("");
    const text = `Minimize\n x\nSubject To\n${spare} need: x + 2 y >= 5\n cap: y <= 1\nBounds\n x <= 2\nEnd\n`;
    await drop(page, "clash.lp.gz", gzipSync(text));
    expect([await finished(page), await page.inputValue("#editor")]).toEqual(["infeasible", text]);
    await page.waitForSelector("#solution");
    expect(await page.locator("#members li").allTextContents()).toEqual(["need", "cap", "x\u00a0≤\u00a02"]);
    expect(await page.locator("#constraints td").allInnerTexts()).toHaveLength(4);
  });

  test("keeps typed work through an example, a file, a link, a second tab and a reload", async (context) => {
    const page = await visit(context, "plain");
    await page.click("#new");
    await page.fill("#editor", `\\ ${ATTACK}\n${modelWith(1)}`);
    await page.selectOption("#method", "interior");
    await page.click("#share");
    const link = await page.locator("#link:visible").inputValue();
    await page.fill("#editor", modelWith(2));
    await page.selectOption("#example", { index: 1 });
    await drop(page, "other.lp", modelWith(3));
    await page.selectOption("#example", { label: "Untitled" });
    expect(await page.inputValue("#editor")).toBe(modelWith(2));

    const second = await openTab(page.context(), link);
    await second.waitForSelector("#objective:text-is('3')");
    expect(await second.inputValue("#editor")).toBe(`\\ ${ATTACK}\n${modelWith(1)}`);
    expect([await second.inputValue("#method"), await ownModels(second)]).toEqual(["interior", ["Untitled"]]);
    await second.evaluate((address) => location.assign(address), link.slice(0, -9));
    expect(await second.locator("#notice:visible").innerText()).toContain("damaged or cut short");

    await second.selectOption("#example", { index: EXAMPLES.length });
    await second.fill("#editor", modelWith(4));
    // Tabs hear of each other's writes a little late.
    await page.waitForFunction(() => Object.values(localStorage).some((entry) => entry.includes("<= 4")));
    await page.fill("#editor", modelWith(5));
    await page.click("#delete");
    await page.click("#undo");
    await page.reload();
    expect([await finished(page), await page.textContent("#objective")]).toEqual(["optimal", "15"]);
    expect(await ownModels(page)).toEqual(["Untitled (copy)", "Untitled"]);
    await page.selectOption("#example", { label: "Untitled" });
    expect(await page.inputValue("#editor")).toBe(modelWith(4));
  });

  test("keeps typed work where storage is forbidden, and warns that only the tab has it", async (context) => {
    const visitor = await newVisitor(context);
    await visitor.addInitScript(
      'Object.defineProperty(window, "localStorage", { get() { throw new Error("denied"); } })',
    );
    const page = await openTab(visitor);
    for (const limit of [1, 2]) {
      await page.click("#new");
      await page.fill("#editor", "Max");
      await page.fill("#editor", modelWith(limit));
    }
    const [dialog] = await Promise.all([page.waitForEvent("dialog"), page.reload()]);
    expect([dialog.type(), await page.inputValue("#editor")]).toEqual(["beforeunload", modelWith(2)]);
    await page.selectOption("#example", { label: "Untitled" });
    expect([await page.inputValue("#editor"), await page.isVisible("#unsaved")]).toEqual([modelWith(1), true]);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    expect([download.suggestedFilename(), `${readFileSync(await download.path())}`]).toEqual([
      "Untitled.lp",
      modelWith(1),
    ]);
  });

  test("works by keyboard at phone width", async (context) => {
    const page = await visit(context, "plain", 340);
    const tabTo = async (selector: string) => {
      for (let k = 0; k < 40 && (await page.locator(`${selector}:focus`).count()) === 0; k++) {
        await page.keyboard.press("Tab");
      }
    };
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    await tabTo("#editor");
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText("Maximize\n 3 x\nSubject To\n cap: x <= 14\nEnd");
    await page.keyboard.press("Control+Enter");
    expect([await finished(page), await page.textContent("#objective"), await overflow()]).toEqual([
      "optimal",
      "42",
      0,
    ]);

    await tabTo('[href="#cuts"]');
    await page.keyboard.press("Enter");
    await page.waitForSelector("#ellipse[points]");
    await tabTo("#step");
    await page.keyboard.press("End");
    expect([await page.textContent("#cut-count"), await overflow()]).toEqual(["20", 0]);
    expect(Number((await page.textContent("#distance"))?.replace("−", "-"))).toBeLessThan(0.02);
  });

  test("races the backends", async (context) => {
    const page = await visit(context, "plain");
    await page.click('[href="#race"]');
    await page.selectOption("#course", "shipping");
    await page.click("#race-start");
    await page.waitForSelector("#race-start:text('Race')");
    expect(await page.textContent("#winner")).toMatch(/times as fast here. Both reached the optimum/);
  });

  test("draws Dikin ellipses that lie within all earlier cuts", () => {
    const frames = cutDown({ minimum: [0.3, -0.7], hessian: [2, 1, 1, 3] });
    expect(frames).toHaveLength(21);
    for (const [k, { dikin }] of frames.entries()) {
      for (const { cut } of frames.slice(0, k)) {
        expect(Math.max(...outline(dikin).map((point) => dot(cut.normal, point)))).toBeLessThan(cut.limit + 1e-12);
      }
    }
  });
});
