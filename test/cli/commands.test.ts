import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { readModel, readSolution } from "dikin";
import { describe, expect, test } from "vitest";
import { Terminal } from "../../src/cli/terminal";
import { canonical, fixture, fixturePath } from "../io/support";
import { runCli, scratchFolder } from "../support/cli";

const WORKSHOP = fixturePath("workshop.mps");
const BLOCKS = "max\n x + y + 2 u + v\nst\n a: x + y <= 3\n b: u + v <= 2\n link: x + u <= 1\nend";

describe("solve", () => {
  test("prints a summary that says the answer was verified", async () => {
    const { code, stdout, stderr } = await runCli(["solve", WORKSHOP]);
    expect(code).toBe(0);
    expect(stderr).toContain("WORKSHOP: 3 rows, 2 variables, 6 nonzeros");
    expect(stdout).toMatch(/status +optimal\nobjective +14450\n.*verified +yes.*tables = 8\n +dressers = 3\n$/s);
  });

  test("--json prints one object of scalars, and --quiet nothing else", async () => {
    const { stdout, stderr } = await runCli(["solve", WORKSHOP, "--json", "--quiet", "--backend", "js"]);
    const result = JSON.parse(stdout);
    expect(result).toMatchObject({
      status: "optimal",
      objective: expect.closeTo(14450),
      backend: "js",
      verified: true,
    });
    expect([Object.values(result).filter((value) => typeof value === "object"), stderr]).toEqual([[], ""]);
  });

  test("--stats adds a table of phases, or with --json their figures", async () => {
    const table = await runCli(["solve", WORKSHOP, "--stats", "--method", "interior"]);
    expect(table.stdout).toMatch(/phase +calls +successes +work +seconds +size\n *presolve +1 /);
    const { statistics } = JSON.parse((await runCli(["solve", WORKSHOP, "--stats", "--json"])).stdout);
    expect(statistics.simplex).toMatchObject({ calls: 1, successes: 1 });
  });

  test("--decompose takes a file", async () => {
    const at = scratchFolder({ "m.lp": BLOCKS, "m.dec": "NBLOCKS 2\nBLOCK 1\na\nBLOCK 2\nb\n" });
    const { stdout } = await runCli(["solve", at("m.lp"), "--decompose", at("m.dec"), "--json"]);
    expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", objective: expect.closeTo(6, 4), blocks: 2 });
  });

  test("--relax is recorded, so that the solution verifies", async () => {
    const at = scratchFolder({ "m.lp": "max\n x\nst\n 2 x <= 3\ngeneral\n x\nend" });
    const objective = async (...flags: string[]) => {
      const { stdout } = await runCli(["solve", at("m.lp"), "--json", "--solution", at("s.json"), ...flags]);
      expect((await runCli(["verify", at("m.lp"), at("s.json")])).code).toBe(0);
      return JSON.parse(stdout).objective;
    };
    expect([await objective(), await objective("--relax")]).toEqual([1, 1.5]);
  });

  test("names the limits in conflict, and the direction without end", async () => {
    const at = scratchFolder({
      "none.lp": "min\n x\nst\n need: x + y >= 5\n idle: x + z <= 9\n cap: y <= 1\nbounds\n x <= 2\nend",
      "endless.lp": "max\n x\nst\n x - y <= 1\nend",
    });
    expect(await runCli(["solve", at("none.lp")])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("(2 rows, 1 bound):\n  row need >= 5\n  row cap <= 1\n  variable x <= 2\n"),
    });
    expect((await runCli(["solve", at("endless.lp")])).stdout).toMatch(/unbounded.*for ever.*x = 1/s);
  });

  test("a limit or a signal gives exit code 1", async () => {
    const timed = await runCli(["solve", WORKSHOP, "--json", "--time-limit", "0"]);
    const stopped = await runCli(["solve", WORKSHOP, "--json"], { aborted: true });
    expect([timed, stopped].map(({ code, stdout }) => [code, JSON.parse(stdout).status])).toEqual([
      [1, "time-limit"],
      [1, "aborted"],
    ]);
  });

  test("names stay text, on the terminal and in the report", async () => {
    const name = "\x1b[2J\x9b<script>";
    const at = scratchFolder({ "m.lp": `\\ dikin: variable x is ${JSON.stringify(name)}\nmax\n x\nst\n x <= 1\nend` });
    const { stdout } = await runCli(["solve", at("m.lp"), "--report", at("r.html")]);
    expect(stdout).toContain("\\u001b[2J\\u009b<script> = 1");
    expect(readFileSync(at("r.html"), "utf8")).not.toContain("<script>");
  });
});

test("verify accepts a saved solution and rejects a changed one", async () => {
  const at = scratchFolder({ "changed.json": fixture("workshop.v1.json").replace("[8, 3]", "[9, 3]") });
  await runCli(["solve", WORKSHOP, "--solution", at("s.json")]);
  expect(await runCli(["verify", WORKSHOP, at("s.json")])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Verified: optimal/),
  });
  expect(await runCli(["verify", WORKSHOP, at("changed.json")])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^Rejected.*violates the limits of row "wood"/s),
  });
});

test("convert goes there and back", async () => {
  const at = scratchFolder();
  await runCli(["convert", WORKSHOP, at("m.LP.gz")]);
  await runCli(["convert", at("m.LP.gz"), at("m.mps")]);
  expect(readFileSync(at("m.LP.gz"))[0]).toBe(0x1f);
  expect(canonical(readModel(readFileSync(at("m.mps"))))).toEqual(canonical(readModel(fixture("workshop.mps"))));
});

test("a file is replaced whole, through a link, and only on success", async () => {
  const at = scratchFolder({ "old.json": "precious", "bad.lp": "max" });
  symlinkSync(at("old.json"), at("link.json"));
  await runCli(["solve", at("bad.lp"), "--solution", at("link.json")]);
  expect(readFileSync(at("old.json"), "utf8")).toBe("precious");
  const before = lstatSync(at("old.json")).ino;
  await runCli(["solve", WORKSHOP, "--solution", at("link.json")]);
  expect(readSolution(readFileSync(at("old.json"))).status).toBe("optimal");
  expect(lstatSync(at("old.json")).ino).not.toBe(before);
  expect(readdirSync(at()).sort()).toEqual(["bad.lp", "link.json", "old.json"]);
});

test.for([
  ["", /Usage: dikin/],
  ["slove @m.lp", /Did you mean solve/],
  ["solve", /missing required argument/],
  ["solve @m.lp --jsno", /Did you mean --json/],
  ["solve @m.lp --threads 1.5", /whole number/],
  ["solve @m.lp --time-limit soon", /must be a number/],
  ["solve @m.lp --time-limit -1", /--time-limit must be/],
  ["solve @m.lp --method fast", /auto, interior, simplex/],
  ["solve @missing.lp", /missing\.lp: no such file/],
  ["solve @", /is a folder/],
  ["solve @bad.lp", /bad\.lp, line 4: expected a number/],
  ["solve @m.lp --decompose @bad.lp", /bad\.lp, line 1: expected NBLOCKS/],
  ["solve @m.lp --solution @m.lp", /would be overwritten/],
  ["solve @m.lp --report @nowhere/r.html", /r\.html: no such file/],
  ["verify @m.lp @m.lp", /valid JSON/],
  ["convert @m.lp @m.txt", /must end in \.mps or \.lp/],
] as const)("%j gives exit code 2", async ([call, message]) => {
  const at = scratchFolder({ "m.lp": BLOCKS, "bad.lp": "max\n x\nst\n x <= y\nend" });
  const args = call
    .split(" ")
    .filter(Boolean)
    .map((word) => (word[0] === "@" ? at(word.slice(1)) : word));
  expect(await runCli(args)).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(readFileSync(at("m.lp"), "utf8")).toBe(BLOCKS);
});

test("on a terminal, progress rewrites one line and is gone at the end", () => {
  let screen = "";
  const stream = { isTTY: true, columns: 41, write: (text: string) => (screen += text) };
  const terminal = new Terminal(stream, stream);
  const progress = {
    objective: 2,
    bound: 1,
    gap: 0.5,
    oracleCalls: 0,
    newtonSteps: 1,
    pivots: 0,
    nodes: 0,
    seconds: 0,
  };
  terminal.progress(progress);
  terminal.progress(progress);
  terminal.finish({ code: 0, lines: ["done"] });
  const line = expect.stringMatching(/^(?=.*objective 2\.0).{40}$/);
  expect(screen.split("\r\x1b[K")).toEqual(["", line, line, "done\n"]);
});
