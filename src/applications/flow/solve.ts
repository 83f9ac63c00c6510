import type { Status, Summary } from "../../index";
import { ORACLE_TOLERANCE } from "../../input/options";
import { type ApplicationOptions, checkApplicationOptions } from "../common/input/options";
import { SolveSeries } from "../common/solving/series";
import { Assignment, type FlowRoute } from "./assignment";
import { generatePaths } from "./master";
import { checkFlowProblem, type FlowDemand, type FlowProblem } from "./problem";
import { project } from "./projection";
import { Routing } from "./routing";

/** The vectors have an entry for each link, and are empty if no flow was found. */
export interface FlowResult extends Summary {
  readonly flows: Float64Array;
  /** What one more unit would pay: the travel time for "bpr", and for "linear" the cost plus the capacity's price. */
  readonly times: Float64Array;
  readonly routes: FlowRoute[];
  /** The share of what is paid at `times` that would be saved if all took their shortest routes. 0 at equilibrium. */
  readonly excess: number;
  /** Demands that no route serves. Any of them makes the problem infeasible. */
  readonly unreachable: FlowDemand[];
}

async function route(assignment: Assignment, problem: FlowProblem, options: ApplicationOptions): Promise<Status> {
  const { routing, series, unreachable } = assignment;
  const { delay = "bpr" } = problem;
  const { method = "auto", tolerance = ORACLE_TOLERANCE } = options;
  series.prove(0);
  let start = await assignment.firstLoading();
  if (unreachable.length > 0) series.prove(Infinity);
  if (unreachable.length > 0 || !start) return "feasible";
  if (method === "auto" && delay !== "linear") {
    series.method = "projection";
    start = await project(assignment, start, tolerance);
    // Only queues can be too full for it, or unable to carry the demand at all.
    if (delay === "bpr") return "feasible";
  } else {
    assignment.offer(start);
    series.prove((await routing.search(routing.costs.price, series)) ?? 0);
  }
  return series.ended(tolerance) ? "feasible" : generatePaths(assignment, start, method);
}

/** Multicommodity flow and traffic assignment: routes for all demands through one network. */
export async function solveFlow(problem: FlowProblem, options: ApplicationOptions = {}): Promise<FlowResult> {
  checkApplicationOptions(options);
  const series = new SolveSeries(options);
  checkFlowProblem(problem);
  const { tolerance = ORACLE_TOLERANCE } = options;
  const assignment = new Assignment(new Routing(problem), series, tolerance);
  const status = await route(assignment, problem, options);
  // A city's routes take as long to write out as several rounds, and a stopped run's excess takes one more round.
  let routes: FlowRoute[] | undefined;
  let excess: number | undefined;
  return {
    ...series.conclude(tolerance, status),
    flows: assignment.flows.slice(),
    times: assignment.times(),
    get routes() {
      routes ??= assignment.routes();
      return routes;
    },
    get excess() {
      excess ??= assignment.excess();
      return excess;
    },
    unreachable: assignment.unreachable,
  };
}
