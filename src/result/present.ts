// Turns a solver's answer into the user's result.

import { type Backend, INTEGER_GAP, type Solution, type SolveOptions, WRITTEN_TOLERANCE } from "../input/options";
import { type Answer, BASIC, BASIS_STATUSES, type BasisStatus, relativeGap } from "../model/answer";
import { hasSwitches } from "../model/extensions";
import type { Sense } from "../model/model";
import { type CheckedModel, inSense, vectorInSense } from "../model/program";
import { multiply } from "../model/sparse";
import { ROUNDING } from "../model/tolerance";
import type { Monitor } from "../monitor/monitor";
import { compensatedDot } from "../numeric/compensated";
import { largestMiss, ReducedCost, slopesAt } from "../proof/measure";
import { atPriorityLevel, priorityLevelsOf } from "../transform/priority-levels";
import { byName, nameResult, nameSolution } from "./naming";
import type { Basis, Found, FullAnswer, Result, Summary } from "./result";
import { explainTrouble } from "./trouble";

type Verdict = Pick<Summary, "status" | "objective" | "bound" | "method">;

export function summarize<V extends Verdict>(
  verdict: V,
  sense: Sense,
  monitor: Monitor,
  backend: Backend,
): Summary & Pick<V, "method"> {
  return {
    status: monitor.explain(verdict.status),
    objective: inSense(sense, verdict.objective),
    bound: inSense(sense, verdict.bound),
    gap: relativeGap(verdict.objective, verdict.bound),
    oracleCalls: monitor.oracleCalls,
    newtonSteps: monitor.newtonSteps,
    columnsGenerated: monitor.columnsGenerated,
    pivots: monitor.pivots,
    nodes: monitor.nodes,
    seconds: monitor.seconds,
    backend,
    method: verdict.method,
    ...(monitor.blocked !== undefined && { blocked: monitor.blocked }),
  };
}

function nameBasis(codes: Uint8Array, cols: number): Basis {
  const named = (from: number, to: number): BasisStatus[] => {
    const statuses = new Array<BasisStatus>(to - from).fill("min");
    for (let k = from; k < to; k++) statuses[k - from] = BASIS_STATUSES[codes[k]];
    return statuses;
  };
  return { columns: named(0, cols), rows: named(cols, codes.length) };
}

function reducedCostsOf(model: CheckedModel, y: Float64Array, { x, basis }: Answer): Float64Array {
  const { sense, extensions } = model;
  const program = extensions?.objectives ? atPriorityLevel(model.program, priorityLevelsOf(model)[0]) : model.program;
  const costs = new Float64Array(program.matrix.cols);
  const reduced = new ReducedCost(program.matrix, y, slopesAt(program, x));
  // What is left of a basic variable's reduced cost is rounding error.
  for (let j = 0; j < costs.length; j++) {
    const d = reduced.of(j, program.cost[j]);
    const isNoise = basis?.[j] === BASIC && Math.abs(d) <= WRITTEN_TOLERANCE + ROUNDING * reduced.size;
    costs[j] = isNoise ? 0 : inSense(sense, d);
  }
  return costs;
}

/** What a model's extensions add to the description of a point. */
export function extrasAt(
  { extensions = {}, rowNames }: CheckedModel,
  x: Float64Array,
  misses: Float64Array | undefined,
): Pick<Solution, "missed" | "penalty" | "objectives"> {
  const { soft, objectives } = extensions;
  const missed = [...(misses?.keys() ?? [])].filter((i) => misses?.[i]);
  return {
    ...(soft &&
      misses && {
        missed: Object.fromEntries(missed.map((i) => [rowNames?.[i] ?? i, misses[i]])),
        penalty: compensatedDot(soft, misses),
      }),
    ...(objectives && {
      objectives: byName(
        objectives.map(({ name }) => name),
        objectives.map(({ cost, offset }) => compensatedDot(cost, x, offset)),
      ),
    }),
  };
}

export function toSolution(model: CheckedModel, { x, objective, misses }: Found): Solution {
  const own = vectorInSense("min", x);
  return nameSolution({ objective: inSense(model.sense, objective), x: own, ...extrasAt(model, x, misses) }, model);
}

/** Restates an answer in the user's sense and names. */
export function toResult(
  model: CheckedModel,
  answer: FullAnswer,
  monitor: Monitor,
  backend: Backend,
  { relax, gap = 0 }: Pick<SolveOptions, "relax" | "gap">,
): Result {
  const { program, sense } = model;
  const x = answer.x ? vectorInSense("min", answer.x) : new Float64Array(0);
  const y = answer.y ? vectorInSense(sense, answer.y) : new Float64Array(0);
  const details: { -readonly [Key in Exclude<keyof Result, keyof Summary>]?: Result[Key] } = {
    x,
    y,
    activities: answer.x ? multiply(program.matrix, x) : new Float64Array(0),
    reducedCosts: answer.y ? reducedCostsOf(model, answer.y, answer) : new Float64Array(0),
  };
  if (answer.certificate) details.certificate = answer.certificate;
  if (answer.basis) details.basis = nameBasis(answer.basis, program.matrix.cols);
  if (answer.ranging) details.ranging = answer.ranging;
  if (answer.pool) details.solutions = answer.pool.map((found) => toSolution(model, found));
  if (model.extensions && answer.x) Object.assign(details, extrasAt(model, x, answer.misses));
  const isDiscrete = program.integer !== undefined || hasSwitches(model.extensions);
  if (relax && isDiscrete) details.relaxed = true;
  else if (isDiscrete && answer.status === "optimal" && gap > INTEGER_GAP) details.gapLimit = gap;
  if (answer.status === "numerical-trouble") details.reason = explainTrouble(model, answer);
  if (answer.x && answer.objective === Infinity) details.infeasibility = largestMiss(program, answer.x);
  if (monitor.ledger) details.statistics = monitor.ledger.phases;
  return nameResult(Object.assign(summarize(answer, sense, monitor, backend), details) as Result, model);
}
