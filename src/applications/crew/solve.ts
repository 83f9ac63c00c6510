import type { Summary } from "../../index";
import { checkIntegerOptions, type IntegerOptions, roundUp } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { PairingList } from "./listed";
import { type ChosenPairing, SetPartitioning } from "./partition";
import { type CrewProblem, checkCrewProblem, type TimetableCrewProblem } from "./problem";
import type { PairingSource } from "./source";
import { Timetable } from "./timetable";

export interface CrewResult extends Summary {
  /** The pairings in use, in the order of their first tasks. None if no schedule was found. */
  readonly pairings: ChosenPairing[];
}

async function schedule(
  source: PairingSource,
  crews: number | undefined,
  series: SolveSeries,
  options: IntegerOptions,
): Promise<CrewResult> {
  const partition = new SetPartitioning(source, crews, series);
  const status = await partition.search(options);
  return { ...series.summary(status), pairings: partition.chosen.sort((a, b) => a.tasks[0] - b.tasks[0]) };
}

/** The same problem, in which each crew costs 1 and nothing else costs anything. */
function fewestCrews(problem: TimetableCrewProblem, options: IntegerOptions): Promise<CrewResult> {
  const connections = problem.connections.map((connection) => ({ ...connection, cost: 0 }));
  return schedule(new Timetable({ ...problem, connections }, 1), undefined, new SolveSeries(options), options);
}

/** Covers every task exactly once at the least cost, with pairings that are listed or built from a timetable. */
export async function solveCrew(problem: CrewProblem, options: IntegerOptions = {}): Promise<CrewResult> {
  checkIntegerOptions(options);
  const series = new SolveSeries(options);
  checkCrewProblem(problem);
  series.scaleTo(("pairings" in problem ? problem.pairings : problem.connections).map(({ cost }) => cost));
  if ("pairings" in problem) return schedule(new PairingList(problem), problem.crews, series, options);

  let { crews } = problem;
  if (crews === undefined) {
    const fewest = await series.run((common) =>
      fewestCrews(problem, { ...common, relax: options.relax, method: options.method }),
    );
    if (fewest.status === "infeasible") series.prove(Infinity);
    if (fewest.status !== "optimal") return { ...series.conclude(0, fewest.status), pairings: [] };
    crews = roundUp(fewest.bound);
  }
  return schedule(new Timetable(problem), crews, series, options);
}
