// The entry point for integer programs. It tries the user's start, runs search/search.ts, repeats that without presolve
// if presolve's rounding errors may have spoilt it, and turns what was proved into an answer with duals or a certificate.
import { Halt } from "../coroutine/run";
import { WRITTEN_TOLERANCE } from "../input/options";
import type { Workspace } from "../kernel/workspace";
import { solveLp, solveOpenly } from "../lp/solve";
import { type Answer, isAnswered, type Status } from "../model/answer";
import { type Program, relaxed, withoutCosts } from "../model/program";
import { objectiveScale } from "../model/tolerance";
import { Monitor } from "../monitor/monitor";
import { hasCrossedLimits } from "../proof/certificates";
import { judgeRay, noAnswer } from "../proof/judge";
import { objectiveOf, primalViolation } from "../proof/measure";
import { withBindingLimits, withoutFarLimits } from "../transform/far-limits";
import { inWholeNumbers } from "./reformulate/divisors";
import { compose, nearOrigin, type Reformulation, unchanged, violatesFixedRow } from "./reformulate/reformulation";
import { inWholeUnits } from "./reformulate/units";
import { Scheduler } from "./scheduler";
import { type Ending, searchFrom } from "./search/search";
import type { IntegerSettings } from "./settings";
import { type SearchLoop, SearchState, withoutOracle } from "./state";

/** After an interruption, the linear program that gives the duals may take this many seconds more. */
const GRACE = 0.1;
/** Nodes for a search that only looks for a point. */
const SHORT_NODES = 200;

/** Branch and cut. `y` holds the duals of the linear program with the integer variables fixed. */
export function solveInteger(
  program: Program,
  workspace: Workspace,
  monitor: Monitor,
  settings: IntegerSettings,
): Answer {
  const search = (searched: Program, own: IntegerSettings): Answer =>
    monitor.phase(
      "branch and cut",
      () => withoutOracle(runSearch(new SearchState(searched, workspace, monitor, own, false))),
      isAnswered,
    );
  const { tolerance, onSolution } = settings;
  // The relaxation shows which far limits are needed. Should the integers need another, the search begins again.
  const open = withoutFarLimits(program)
    ? solveOpenly(workspace, program, { tolerance }, monitor.nested()).open
    : program;
  if (open === program) return search(program, settings);
  const isWithin = (x: Float64Array): boolean => primalViolation(program, x).error <= tolerance;
  const answer = search(open, { ...settings, onSolution: onSolution && ((x) => isWithin(x) && onSolution(x)) });
  const holds = answer.status !== "numerical-trouble" && !withBindingLimits(program, open, answer);
  return holds ? answer : search(program, settings);
}

export function* runSearch(state: SearchState): SearchLoop<Answer> {
  let stopped: Status | undefined;
  try {
    state.checkpoint();
    const program = inWholeNumbers(state.program);
    if (state.settings.start && !hasCrossedLimits(program)) yield* tryStart(state, program, state.settings.start);
    const { nodeLimit = Infinity } = state.settings;
    let ending = yield* searchProgram(state, program, 0, nodeLimit);
    if (ending === "finished" && state.presolves && (yield* distrustsPresolve(state, program))) {
      ending = yield* searchProgram(state, loosened(state, program), 0, nodeLimit);
    }
    if (ending === "unbounded") return proveUnbounded(state);
    if (ending === "limit") stopped = "iteration-limit";
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
    stopped = error.status;
  }
  const answer = verdict(state, stopped);
  return answer.status === "infeasible" ? withFarkas(state, answer) : yield* withDuals(state, answer);
}

function* searchProgram(state: SearchState, program: Program, depth: number, nodes: number): SearchLoop<Ending> {
  const { workLimit = Infinity, tolerance } = state.settings;
  if (hasCrossedLimits(program) || (!state.presolves && violatesFixedRow(program, tolerance))) {
    if (depth === 0) state.raiseBound(Infinity);
    return "finished";
  }
  const start = { reformulation: firstReformulation(state, program), cuts: state.given };
  return (yield* searchFrom(state, start, { depth, nodes, work: workLimit })).ending;
}

function firstReformulation({ lazy, presolves, parameters, monitor }: SearchState, program: Program): Reformulation {
  let result = lazy ? unchanged(program) : nearOrigin(program);
  if (!presolves) return result;
  new Scheduler(parameters, monitor.ledger).run("whole units", () => {
    const scaled = inWholeUnits(result.program);
    if (scaled) result = compose(result, scaled);
    return scaled !== undefined;
  });
  return result;
}

/**
 * Presolve's rounding errors can make a node fail, or empty a model that has continuous variables at its root. Says
 * whether the search must be repeated without it: after a failure, or if a short one finds a point after all.
 */
function* distrustsPresolve(state: SearchState, program: Program): SearchLoop<boolean> {
  const { status } = verdict(state, undefined);
  const isSuspect = status === "infeasible" && state.mixed && state.monitor.nodes === 0 && state.objective === Infinity;
  if (status !== "numerical-trouble" && !isSuspect) return false;
  state.presolves = false;
  state.bound = -Infinity;
  state.unsettledBound = Infinity;
  if (isSuspect) yield* searchProgram(state, loosened(state, program), 1, SHORT_NODES);
  return !isSuspect || state.x !== undefined;
}

/** Rows moved outwards by a part of the tolerance, for a model whose points lie only in the last digits of its limits. */
function loosened({ settings }: SearchState, program: Program): Program {
  const room = Math.min(settings.tolerance, WRITTEN_TOLERANCE) / 4;
  return {
    ...program,
    rowMin: program.rowMin.map((min) => min - room),
    rowMax: program.rowMax.map((max) => max + room),
  };
}

function* tryStart(state: SearchState, program: Program, start: Float64Array): SearchLoop<void> {
  if (start.every(Number.isFinite)) return yield* state.offer(start);
  const given = (j: number): boolean => program.integer?.[j] === 1 && Number.isFinite(start[j]);
  const min = program.min.map((bound, j) => (given(j) ? Math.max(bound, Math.round(start[j])) : bound));
  const max = program.max.map((bound, j) => (given(j) ? Math.min(bound, Math.round(start[j])) : bound));
  yield* searchProgram(state, { ...program, min, max }, 1, SHORT_NODES);
}

/** What the state has proved, when its search has ended or has been stopped. */
export function verdict(state: SearchState, stopped: Status | undefined): Answer {
  const { x } = state;
  const bound = Math.min(state.bound, state.objective);
  const undecided = state.unsettledBound < state.objective - (x ? state.gap * Math.abs(state.objective) : 0);
  const status = stopped ?? (undecided ? "numerical-trouble" : x ? "optimal" : "infeasible");
  if (x) return { status, objective: state.objective, bound, x, method: "simplex" };
  return { ...noAnswer(status, "simplex"), bound: status === "infeasible" ? state.objective : bound };
}

/** Solves again for the continuous variables, which gives the duals and removes the tolerances of the search. */
export function* withDuals(state: SearchState, answer: Answer): SearchLoop<Answer> {
  const { program, monitor } = state;
  if (answer.x === undefined) return answer;
  if (!state.mixed) return { ...answer, y: new Float64Array(program.matrix.rows) };
  if (state.lazy && answer.status !== "optimal") return answer;
  try {
    const timeLimit = monitor.interruption() ? GRACE : monitor.remaining + GRACE;
    const { status, x, y } = yield* state.complete(answer.x, new Monitor({ timeLimit }));
    if (status !== "optimal" || !x || !y) return answer;
    const objective = objectiveOf(program, x);
    // The search's own point may be better by its tolerance, and the bound was proven against that one.
    if (objective - answer.objective > state.settings.tolerance * objectiveScale(program, objective))
      return { ...answer, y };
    return { ...answer, x, y, objective, bound: Math.min(answer.bound, objective) };
  } catch (error) {
    if (error instanceof Halt) return answer;
    throw error;
  }
}

function solveRelaxed({ program, workspace, monitor, settings }: SearchState): Answer {
  return solveLp(workspace, relaxed(program), { tolerance: settings.tolerance }, monitor.nested());
}

/** A model that is infeasible even when relaxed has a short proof of that. */
function withFarkas(state: SearchState, answer: Answer): Answer {
  if (state.settings.cutoff !== undefined || state.monitor.nodes > 1) return answer;
  const relaxation = solveRelaxed(state);
  return relaxation.status === "infeasible" ? relaxation : answer;
}

/** With rational data, a ray of the relaxation makes the model unbounded as soon as it has any integer point. */
function proveUnbounded(state: SearchState): Answer {
  const { program, workspace, monitor, settings } = state;
  const { tolerance, nodeLimit, maxNodes } = settings;
  const relaxation = solveRelaxed(state);
  if (relaxation.status === "infeasible") return relaxation;
  state.checkpoint();
  if (relaxation.certificate === undefined || state.lazy) return verdict(state, "numerical-trouble");
  const { status, x } = solveInteger(withoutCosts(program), workspace, monitor.nested(), {
    tolerance,
    nodeLimit,
    maxNodes,
  });
  if (x)
    return judgeRay(program, x, relaxation.certificate, tolerance, "simplex") ?? verdict(state, "numerical-trouble");
  return { ...noAnswer(status, "simplex"), bound: status === "infeasible" ? Infinity : -Infinity };
}
