import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { identification } from "../../bench/generators/signals";
import { runCli, scratchFolder } from "../support/cli";
import { FILES } from "./files";

const HOSTILE = "<img src=x onerror=alert(1)>";
const { input, desired, systems } = identification({ taps: 2, steps: 40, noise: 0 });
const CONTENTS: Record<string, string> = {
  ...FILES,
  tour: FILES.tour.replace("kite", HOSTILE),
  bins: FILES.bins.replace("first", HOSTILE),
  samples: FILES.samples.replace("load", HOSTILE),
  signals: input.map((value, k) => `${value},${desired[k]}`).join("\n"),
};

/** Runs a command line in which the names of CONTENTS stand for those files. */
async function run(line: string) {
  const path = scratchFolder(CONTENTS);
  const [command, ...rest] = line.split(" ");
  const args = [command, ...rest.map((word) => (word in CONTENTS ? path(word) : word))];
  return {
    ...(await runCli(args.map((word) => (word === "PAGE" ? path(word) : word)))),
    page: () => readFileSync(path("PAGE"), "utf8"),
  };
}

const near = (value: number) => expect.closeTo(value, 5);

describe("the applications' commands", () => {
  it.for([
    ["ordering ordering", { objective: 13, order: expect.any(Array) }],
    ["ising ising", { objective: 9.5, spins: [1, -1, -1, 1], energy: -9.5 }],
    ["tour tour", { objective: 160, tour: expect.arrayContaining([1, 2, 3, 4, 5]) }],
    ["tour tour --relax", { objective: near(160) }],
    ["crew pairings", { objective: 8, pairings: [{ tasks: [1] }, { tasks: [2, 3] }] }],
    ["crew timetable", { objective: 3, pairings: [{ tasks: [1] }, { tasks: [2, 3] }] }],
    ["crew timetable --crews 1", { status: "infeasible", pairings: [] }],
    ["cutstock bins", { objective: 2, instance: HOSTILE }],
    ["cutstock bins --instance second", { objective: 3, bestKnown: 3 }],
    ["cutstock order --relax", { objective: near(3) }],
    ["flow network trips", { objective: near(386), links: [4, 2, 2, 2, 4].map((flow) => ({ flow: near(flow) })) }],
    ["flow network trips --delay linear", { status: "infeasible" }],
    ["estimate samples --error 0.1", { status: "feasible", parameters: [{ name: HOSTILE }, { name: "heat" }] }],
    ["estimate samples --error 0.001", { status: "infeasible", conflict: [2, 3, 4].map((line) => ({ line })) }],
    ["filter signals --taps 2", { status: "feasible", weights: systems[0].map(near) }],
    ["fir 0:0:1 0.5:0.5:0 --taps 3", { weights: [0.25, 0.5, 0.25].map(near) }],
  ] as const)("answer `%s` in JSON and in a page of their own", async ([line, expected]) => {
    const { code, stdout, page } = await run(`${line} --json --report PAGE`);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", ...expected });
    expect(page()).toContain("</html>");
    expect(page()).not.toMatch(/<img|<script|NaN|undefined|Infinity/);
  });

  it("exit with 1 and the best so far when out of time", async () => {
    const { code, stdout } = await run("ising ising --time-limit 0");
    expect([code, stdout]).toEqual([1, expect.stringMatching(/time-limit[\s\S]*cut +\d/)]);
  });

  it.for([
    ["cutstock bins --instance secnd", 'Did you mean "second"?'],
    ["tour ising", "line 1: a TSPLIB keyword must come here"],
    ["estimate samples --error 0", "--error must be a number above 0"],
    ["fir 0:0.2 --taps 5", "FROM:TO:GAIN"],
  ])("exit with 2 for `%s`", async ([line, message]) => {
    expect(await run(line)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
  });
});
