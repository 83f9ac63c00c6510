// The built command and example, as processes. `npm test` builds them first.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { readModel, readSolution, verify, writeModel } from "dikin";
import { expect, onTestFinished, test } from "vitest";
import { bin } from "../../package.json";
import { fixture } from "../io/support";
import { scratchFolder } from "../support/cli";
import { matrixOf } from "../support/models";
import { seeded } from "../support/random";

function start(script: string, ...args: string[]) {
  const child = spawn(process.execPath, [join(import.meta.dirname, "../..", script), ...args]);
  onTestFinished(() => void child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (chunk) => {
    stderr += chunk;
  });
  const ended = Promise.all([once(child, "close"), text(child.stdout)]);
  return {
    child,
    ended: ended.then(([[code, signal], stdout]) => ({ code, signal, stdout })),
    async says(pattern: RegExp) {
      while (!pattern.test(stderr)) await once(child.stderr, "data");
    },
  };
}

/** A market split with slacks: points are easy to find, and no search can finish the proof. */
function endlessModel() {
  const random = seeded(1);
  const [rows, items] = [8, 70];
  const dense = Array.from({ length: rows }, (_, i) => [
    ...Array.from({ length: items }, () => random.integer(1, 9999)),
    ...Array.from({ length: rows }, (_, k) => +(k === i)),
  ]);
  const half = dense.map((row) => Math.floor(row.reduce((sum, entry) => sum + entry) / 2));
  const isItem = dense[0].map((_, j) => j < items);
  const max = isItem.map((item) => (item ? 1 : Infinity));
  return {
    cost: isItem.map((item) => +!item),
    matrix: matrixOf(dense),
    rowMin: half,
    rowMax: half,
    max,
    integer: isItem,
  };
}

test.for(["wasm", "js"])("reads standard input and solves on %s", async (backend) => {
  const { child, ended } = start(bin.dikin, "solve", "-", "--json", "--backend", backend);
  child.stdin.end(fixture("workshop.lp"));
  const { code, stdout } = await ended;
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { objective: expect.closeTo(14450), backend }]);
});

test("Ctrl-C gives the best point so far", async () => {
  const at = scratchFolder({ "m.mps": writeModel(endlessModel(), "mps") });
  const { child, ended, says } = start(bin.dikin, "solve", at("m.mps"), "--json", "--solution", at("s.json"));
  await says(/objective \d.* nodes/);
  child.kill("SIGINT");
  const { code, stdout } = await ended;
  expect([code, JSON.parse(stdout)]).toMatchObject([1, { status: "aborted", objective: expect.any(Number) }]);
  expect(verify(readModel(readFileSync(at("m.mps"))), readSolution(readFileSync(at("s.json")))).problems).toEqual([]);
});

test("a second Ctrl-C ends work that cannot answer the first", async () => {
  const { child, ended, says } = start(bin.dikin, "solve", "-");
  // More than a pipe holds: once it has been taken, the command is reading, and will wait for the rest.
  await new Promise((resolve) => child.stdin.write("\n".repeat(2 ** 22), resolve));
  child.kill("SIGINT");
  await says(/Ctrl-C again/);
  const pressing = setInterval(() => child.kill("SIGINT"), 50);
  onTestFinished(() => clearInterval(pressing));
  expect(await ended).toMatchObject({ signal: "SIGINT", stdout: "" });
});

test("the example of `npm start` ends in a verified optimum", async () => {
  const { code, stdout } = await start("examples/start.js").ended;
  expect([code, stdout]).toEqual([0, expect.stringMatching(/oracle calls.*status +optimal.*verified +yes/s)]);
});
