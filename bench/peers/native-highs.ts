// HiGHS as a program on PATH. It is given a file, and its own clock times the solve without the reading.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeModel } from "../../src/io/write-model";
import type { Status } from "../../src/model/answer";
import type { Claim, Solver } from "../harness/solvers";

const STATUSES: Record<string, Status> = {
  Optimal: "optimal",
  Infeasible: "infeasible",
  Unbounded: "unbounded",
  "Time limit reached": "time-limit",
};

export function hasNativeHighs(): boolean {
  return spawnSync("highs", ["--version"]).status === 0;
}

function readClaim(log: string, solution: string, cols: number): Claim {
  // The log of an integer program ends in a report of its own, with other words.
  const status =
    STATUSES[/^(?:Model\s+status\s*:| {2}Status) +(.*)/m.exec(log)?.[1].trim() ?? ""] ?? "numerical-trouble";
  const seconds = Number(/^(?:HiGHS run time\s*:| {2}Timing) +(\S+)/m.exec(log)?.[1]);
  const columns = existsSync(solution) ? readFileSync(solution, "utf8").split(/^# Columns \d+\n/m)[1] : undefined;
  return { status, seconds, x: columns?.split("\n", cols).map((line) => Number(line.split(" ")[1])) };
}

/** A method other than "choose" is for linear programs. */
export function nativeHighsSolver(method: string): Solver {
  return (program, { timeLimit }) => {
    const folder = mkdtempSync(join(tmpdir(), "dikin-bench-"));
    const [model, options, solution] = ["model.mps", "options.txt", "solution.txt"].map((file) => join(folder, file));
    writeFileSync(model, writeModel(method === "choose" ? program : { ...program, integer: undefined }, "mps"));
    writeFileSync(
      options,
      `solver=${method}\nthreads=1\ntime_limit=${timeLimit}\nsolution_file=${solution}\nwrite_solution_to_file=true\n`,
    );
    let log = "";
    return {
      solve() {
        // The timeout ends it should this process be killed first.
        const limits = { cwd: folder, timeout: 1000 * (timeLimit + 1), encoding: "utf8", maxBuffer: 2 ** 28 } as const;
        log = spawnSync("highs", ["--options_file", options, model], limits).stdout;
      },
      claim() {
        const claim = readClaim(log, solution, program.matrix.cols);
        rmSync(folder, { recursive: true });
        return claim;
      },
    };
  };
}
