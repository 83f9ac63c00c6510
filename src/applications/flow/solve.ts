import { type Column, type CommonOptions, generateColumns, type Summary } from "../../index";
import type { Monitor } from "../../model/monitor";
import { COMMON_CHECKS, checkOptions, ORACLE_TOLERANCE } from "../../model/options";
import { dot } from "../../model/sparse";
import { Stages } from "../common/stages";
import { balance } from "./balance";
import { Master } from "./master";
import { checkFlowProblem, type FlowDemand, type FlowProblem } from "./problem";
import { type LoadedPath, type Path, Routing } from "./routing";

interface FlowRoute {
  readonly from: number;
  readonly to: number;
  /** Places in the problem's `links`, in the order travelled. */
  readonly links: readonly number[];
  readonly flow: number;
}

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

/** The first paths come from loading the demand in this many equal parts, each on the paths that are then shortest. */
const INSTALMENTS = 8;
/** The first points on each cost curve, as multiples of the flow that this loading gives. */
const FIRST_POINTS = [0.5, 1, 1.5];

/** Out of time, it loads all that is left in one part. */
function firstLoading(routing: Routing, monitor: Monitor): LoadedPath[] {
  const found = new Map<string, LoadedPath>();
  for (let left = INSTALMENTS; left > 0; ) {
    // A full link must stay usable, so that every demand that has a path gets one.
    const lengths = routing.load([...found.values()]).map((flow, link) => {
      const { limit } = routing.costs[link];
      return routing.marginal(link, Math.min(flow, 0.99 * limit)) * (flow >= limit ? 10 : 1);
    });
    const { paths } = routing.shortest(lengths);
    const parts = monitor.interruption() ? left : 1;
    left -= parts;
    for (const path of paths) {
      const key = `${path.demand}:${path.links}`;
      found.set(key, { ...path, flow: (parts * path.flow) / INSTALMENTS + (found.get(key)?.flow ?? 0) });
    }
  }
  return [...found.values()];
}

/** The master's shares as flows that meet each demand exactly. */
function loadedPaths(routing: Routing, columns: readonly (Column<Path> & { value: number })[]): LoadedPath[] {
  const used = columns.flatMap(({ data, value }) => (data && value > 0 ? { ...data, flow: value } : []));
  const shares = new Float64Array(routing.demands.length);
  for (const { demand, flow } of used) shares[demand] += flow;
  return used.map((path) => ({
    ...path,
    flow: (routing.demands[path.demand].amount * path.flow) / shares[path.demand],
  }));
}

/** Multicommodity flow and traffic assignment: routes for all demands through one network. */
export async function solveFlow(problem: FlowProblem, options: CommonOptions = {}): Promise<FlowResult> {
  checkFlowProblem(problem);
  checkOptions(options, COMMON_CHECKS);
  const { tolerance = ORACLE_TOLERANCE } = options;
  const stages = new Stages(options);
  const routing = new Routing(problem);
  const master = new Master(routing);
  const nothing = { flows: new Float64Array(0), times: new Float64Array(0), routes: [], excess: Infinity };

  const start = firstLoading(routing, stages.monitor);
  const served = new Set(start.map(({ demand }) => demand));
  const unreachable = routing.demands.filter((_, demand) => !served.has(demand));
  if (unreachable.length > 0) {
    stages.prove(Infinity);
    return { ...stages.summary("infeasible"), ...nothing, unreachable };
  }

  let best: readonly LoadedPath[] | undefined;
  const offer = (paths: readonly LoadedPath[]) => {
    const flows = routing.load(paths);
    const unit = Math.min(1, routing.total);
    const fits = routing.costs.every(({ limit }, link) => flows[link] <= limit + tolerance * Math.max(unit, limit));
    if (fits && stages.improve(routing.objective(flows))) best = paths;
  };
  offer(start);
  let surcharges: Float64Array = new Float64Array(problem.links.length);
  stages.prove(routing.shortest(Float64Array.from(routing.costs, ({ price }) => price)).paid);

  let status: Summary["status"] = "optimal";
  if (!stages.ended(tolerance)) {
    const points = [...routing.load(start)].flatMap((flow, link) =>
      FIRST_POINTS.flatMap((multiple) => master.pointColumns(link, multiple * flow)),
    );
    const columns = [...start.map((path) => master.pathColumn(path)), ...points];
    const price = (duals: Float64Array) => master.price(master.surcharges(duals));
    const result = await stages.run(
      (common) => generateColumns({ rowMin: master.rowMin, rowMax: master.rowMax, columns, price }, common),
      (progress) => progress,
    );
    status = result.status;
    stages.prove(result.bound);
    if (result.y.length > 0) surcharges = master.surcharges(result.y);
    if (Number.isFinite(result.objective)) offer(loadedPaths(routing, result.columns));
  }
  if (!best) return { ...stages.conclude(tolerance, status), ...nothing, unreachable };
  if (problem.delay !== "linear") offer(balance(routing, best, stages.monitor));

  const flows = routing.load(best);
  const times = flows.map(
    (flow, link) => routing.marginal(link, flow) + (routing.costs[link].congestion ? 0 : surcharges[link]),
  );
  const paid = dot(flows, times);
  const excess = paid > 0 ? Math.max(0, 1 - routing.shortest(times).paid / paid) : 0;
  const routes = best
    .toSorted((a, b) => a.demand - b.demand || b.flow - a.flow)
    .map(({ demand, links, flow }) => ({
      from: routing.demands[demand].from,
      to: routing.demands[demand].to,
      links,
      flow,
    }));
  return { ...stages.conclude(tolerance, status), flows, times, routes, excess, unreachable };
}
