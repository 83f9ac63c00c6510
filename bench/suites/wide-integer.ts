// Hard public integer programs. Most are not finished in time, so a point and a true bound count for something too.
import { relativeGap } from "../../src/model/answer";
import type { Program } from "../../src/model/program";
import { objectiveOf } from "../../src/proof/measure";
import { dataPath, hasData, references } from "../../test/support/data";
import type { Run } from "../harness/child";
import type { Settings } from "../harness/compare";
import { inFolder } from "../harness/instances";
import { isFeasible } from "../harness/judge";
import { Runner } from "../harness/runner";
import { DEFAULT_SOLVERS, INTEGER_GAP } from "../harness/solvers";
import { hasNativeHighs } from "../peers/native-highs";
import type { Table } from "../table";

/** Published optima are rounded, and were found with tolerances of their own. */
const ACCURACY = 1e-5;

/** Seconds for a finished search. */
type Outcome = number | "point" | "no point" | "wrong";

function judge(program: Program, { status, seconds, x = [], bound = -Infinity }: Run, optimum: number): Outcome {
  const point = Float64Array.from(x);
  const value = isFeasible(program, point) ? objectiveOf(program, point) : Infinity;
  const isAbove = (a: number, b: number, gap: number): boolean => a > b && !(relativeGap(a, b) <= gap);
  if (isAbove(bound, optimum, ACCURACY)) return "wrong";
  if (status === "infeasible") return optimum < Infinity ? "wrong" : seconds;
  if (status === "optimal")
    return value === Infinity || isAbove(value, optimum, ACCURACY + INTEGER_GAP) ? "wrong" : seconds;
  return value < Infinity ? "point" : "no point";
}

/** NaN where none is known, which no claim contradicts. */
function publishedOptimum(name: string): number {
  const [{ status, objective }] = references("wide", `mip/${name}.mps`);
  return status === "infeasible" ? Infinity : Number(objective || Number.NaN);
}

export default async function run({ solvers: chosen, timeLimit, threads, models }: Settings): Promise<Table[]> {
  if (!hasData) return [];
  const solvers = chosen === DEFAULT_SOLVERS ? ["dikin", hasNativeHighs() ? "native" : "highs"] : chosen;
  const runners = solvers.map((solver) => new Runner(solver));
  const rows: [string, ...Outcome[]][] = [];
  try {
    for (const { name, load } of inFolder(dataPath("wide/mip")).filter(({ name }) => models?.test(name) ?? true)) {
      const { program } = load();
      const optimum = publishedOptimum(name);
      const outcomes: Outcome[] = [];
      for (const runner of runners) {
        outcomes.push(
          judge(program, await runner.run({ program, limits: { timeLimit, threads }, once: true }), optimum),
        );
      }
      console.error(`wide-integer: ${name} ${outcomes.join(" ")}`);
      rows.push([name, ...outcomes]);
    }
  } finally {
    for (const runner of runners) runner.close();
  }
  const totals = solvers.map((solver, s) => {
    const count = (test: (outcome: Outcome, name: string) => boolean): number =>
      rows.filter(([name, ...outcomes]) => test(outcomes[s], name)).length;
    const isSolved = (outcome: Outcome): boolean => typeof outcome === "number" && outcome <= timeLimit;
    const hasPoint = (outcome: Outcome, name: string): boolean =>
      outcome === "point" || (typeof outcome === "number" && publishedOptimum(name) !== Infinity);
    return [solver, count(isSolved), count(hasPoint), count((outcome) => outcome === "wrong")];
  });
  return [
    { title: "wide-integer: seconds", columns: ["model", ...solvers], rows },
    {
      title: `wide-integer: ${rows.length} models, ${timeLimit} s each`,
      columns: ["solver", "solved", "with a point", "wrong"],
      rows: totals,
    },
  ];
}
