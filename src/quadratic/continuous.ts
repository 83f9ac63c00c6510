// A convex quadratic program without integers. These are tried in order, until one gives more than numerical trouble:
//
// 1. The active-set method, if the program is small.
// 2. After presolve: the active-set method, one linear system if there are only equations, and the interior method.
// 3. The last two without presolve.
// 4. A proof that there is no optimum.
// 5. The interior method with slightly wider limits.
// 6. The proximal point method.
import type { Run } from "../coroutine/run";
import type { Method } from "../input/options";
import { widened } from "../lp/solve";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { hasCrossedLimits } from "../proof/certificates";
import { judgeFarkas, judgePoint, noAnswer } from "../proof/judge";
import { solveWithFewestLimits } from "../transform/far-limits";
import { byActiveSet } from "./active-set";
import { byEquations, byInterior, type Problem } from "./by-interior";
import { withoutOptimum } from "./no-optimum";
import { presolve } from "./presolve";
import { byProximalSteps } from "./proximal";

/** Up to these sizes the dense active-set method beats the interior one, whose analysis and polish do not shrink. */
const FEW_VARIABLES = 50;
const FEW_ENTRIES = 20_000;
/** The most that it takes when it is asked for, as it keeps two dense n × n matrices. */
const MOST_VARIABLES = 3000;

function suitsActiveSet({ matrix: { cols, start } }: Program, method: Method): boolean {
  if (method === "auto") return cols <= FEW_VARIABLES && start[cols] <= FEW_ENTRIES;
  return method === "simplex" && cols <= MOST_VARIABLES;
}

/** Lazy: each attempt runs only if the one before has failed. `isFirst` is false inside the proximal point method. */
function* attempts(run: Run, program: Program, method: Method, isFirst: boolean): Generator<Answer | undefined> {
  const { tolerance, monitor } = run;
  let settled: { answer: Answer | undefined } | undefined;
  const refute = (): Answer | undefined => {
    settled ??= { answer: withoutOptimum(run, program) };
    return settled.answer;
  };
  const whole: Problem = {
    program,
    refute,
    judge: (point, used, otherwise) => judgePoint(program, point, tolerance, used, otherwise),
  };
  const pivot = (problem: Problem): Answer | undefined => {
    if (!suitsActiveSet(problem.program, method)) return undefined;
    const point = monitor.phase("active set", () => byActiveSet(problem.program, monitor), Boolean);
    return point === "infeasible" ? refute() : point && problem.judge(point, "simplex", "numerical-trouble");
  };
  yield pivot(whole);
  const reduction = monitor.phase("presolve", () => presolve(program));
  if (reduction) {
    const reduced: Problem = {
      program: reduction.program,
      refute,
      judge: (point, ...rest) => whole.judge(reduction.restore(point), ...rest),
    };
    yield pivot(reduced);
    yield byEquations(run, reduced);
    yield byInterior(run, reduced);
  }
  yield byEquations(run, whole);
  yield byInterior(run, whole);
  yield refute();
  // The linear solver has found a point, which may lie only in the last digits of the limits.
  yield byInterior(run, { ...whole, program: widened(program, tolerance) });
  if (isFirst) yield byProximalSteps(run, whole, (definite) => solveClosed(run, definite, method, false));
}

function solveClosed(run: Run, program: Program, method: Method, isFirst = true): Answer {
  const used = method === "simplex" ? method : "interior";
  const crossed = hasCrossedLimits(program) && judgeFarkas(program, new Float64Array(program.matrix.rows), used);
  if (crossed) return crossed;
  let best = noAnswer("numerical-trouble", used);
  for (const answer of attempts(run, program, method, isFirst)) {
    if (answer && answer.status !== "numerical-trouble") return answer;
    if (answer && answer.objective <= best.objective) best = answer;
    const interruption = run.monitor.interruption();
    if (interruption) return { ...best, status: interruption };
  }
  return best;
}

/** Whatever the answer claims has been checked against the program, given that it is convex. */
export function solveContinuous(run: Run, program: Program, method: Method = "auto"): Answer {
  return solveWithFewestLimits(program, (open) => solveClosed(run, open, method)).answer;
}
