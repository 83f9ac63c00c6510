// A convex quadratic program with integer variables, by outer approximation in one tree.
//
// 1. Solve the continuous relaxation, and build the linear model of outer.ts around its optimum.
// 2. Search that model by branch and cut, and add tangents where a node's point lies too far below the objective.
// 3. At each integer point, solve the quadratic program with those integers fixed. That gives a true solution, and the
//    tangents there keep the search from coming back.
//
// Quesada and Grossmann, "An LP/NLP based branch and bound algorithm for convex MINLP optimization problems" (1992).

import { haltIf, type Run } from "../coroutine/run";
import { INTEGER_GAP } from "../input/options";
import type { IntegerSettings } from "../integer/settings";
import { runSearch, solveInteger } from "../integer/solve";
import { type SearchLoop, SearchState, withoutOracle } from "../integer/state";
import type { Answer } from "../model/answer";
import { type Program, relaxed, type SparseMatrix, withoutCosts } from "../model/program";
import { objectiveScale } from "../model/tolerance";
import { judgeRay, noAnswer } from "../proof/judge";
import { objectiveOf, primalViolation } from "../proof/measure";
import { solveContinuous } from "./continuous";
import { OuterModel } from "./outer";
import { separate } from "./separable";

export type MixedSettings = Pick<IntegerSettings, "gap" | "start" | "method" | "cutoff" | "maxNodes" | "onSolution">;

/** Cuts at a point stop once the approximation is within this share of the gap that counts as optimal. */
const GAP_SHARE = 0.5;
/** The integer points that have been solved for are remembered until their keys have this many characters in all. */
const MEMORY = 2e7;

/** The search's state, with the quadratic program in the place of a user's oracle, so that it never yields. */
class OuterState extends SearchState {
  /** The best solution, in the terms of the quadratic program. */
  best: Answer | undefined;
  private readonly settled = new Map<string, Answer["status"]>();

  constructor(
    private readonly run: Run,
    private readonly original: Program,
    private readonly outer: OuterModel,
    settings: IntegerSettings,
  ) {
    super(outer.master, run.workspace, run.monitor, settings, true);
  }

  // biome-ignore lint/correctness/useYield: the state's interface is that of an oracle that may have to be waited for.
  override *ask(point: Float64Array): SearchLoop<boolean> {
    haltIf(this.monitor.interruption());
    const allowed = GAP_SHARE * this.gap * Math.abs(objectiveOf(this.program, point));
    const cuts = this.outer.cutsAt(point, allowed);
    this.pending = this.pending.concat(cuts);
    return cuts.length === 0;
  }

  override *offer(point: Float64Array): SearchLoop<void> {
    yield* this.complete(point);
  }

  /** Only the status matters to the search. The point and its duals stay in `best`. */
  override *complete(point: Float64Array): SearchLoop<Answer> {
    const { integer } = this.original;
    const x = point.slice(0, this.original.cost.length).map((value, j) => (integer?.[j] ? Math.round(value) + 0 : 0));
    const key = x.filter((_, j) => integer?.[j]).join();
    const known = this.settled.get(key);
    if (known) yield* this.ask(point);
    else if (this.settled.size * key.length > MEMORY) this.settled.clear();
    const status = known ?? this.settle(x);
    this.settled.set(key, status);
    return noAnswer(status, "simplex");
  }

  private settle(whole: Float64Array): Answer["status"] {
    const answer = this.solveFor(whole);
    const { status, x, objective } = answer;
    if (!x || !Number.isFinite(objective)) return status;
    const point = this.outer.lift(x);
    this.pending = this.pending.concat(this.outer.cutsAt(point, "all"));
    if (objective >= this.objective) return status;
    [this.best, this.x, this.objective] = [answer, point, objective];
    this.settings.onSolution?.(x);
    return status;
  }

  private solveFor(whole: Float64Array): Answer {
    const { original, run } = this;
    const { integer, min, max, matrix } = original;
    const none = noAnswer("infeasible", "simplex");
    if (!integer?.includes(0)) {
      if (primalViolation(original, whole).error > run.tolerance) return none;
      return {
        ...none,
        status: "optimal",
        objective: objectiveOf(original, whole),
        x: whole,
        y: new Float64Array(matrix.rows),
      };
    }
    // A value outside its bounds crosses them, and so is infeasible.
    const fixed = {
      ...relaxed(original),
      min: min.map((bound, j) => (integer[j] ? Math.max(bound, whole[j]) : bound)),
      max: max.map((bound, j) => (integer[j] ? Math.min(bound, whole[j]) : bound)),
    };
    const monitor = run.monitor.nested();
    const answer = solveContinuous({ ...run, monitor }, fixed);
    run.monitor.takeCounts(monitor);
    return answer;
  }
}

/** With rational data, a ray of the relaxation makes the model unbounded as soon as it has any integer point. */
function alongRay({ workspace, monitor, tolerance }: Run, program: Program, ray: Float64Array): Answer {
  const { status, x } = solveInteger(withoutCosts(program), workspace, monitor.nested(), { tolerance });
  if (x) return judgeRay(program, x, ray, tolerance, "simplex") ?? noAnswer("numerical-trouble", "simplex");
  return { ...noAnswer(status, "simplex"), bound: status === "infeasible" ? Infinity : -Infinity };
}

/** `y` holds the duals of the quadratic program with the integer variables fixed. */
export function solveMixed(run: Run, program: Program, settings: MixedSettings): Answer {
  const { gap = INTEGER_GAP, start, method, cutoff, maxNodes, onSolution } = settings;
  const { monitor, tolerance } = run;
  // Its points are not integer, so its progress is not the user's.
  const own = monitor.nested();
  const root = solveContinuous({ ...run, monitor: own }, relaxed(program), method);
  monitor.takeCounts(own);
  if (root.status === "infeasible") return root;
  if (root.status === "unbounded" && root.certificate) return alongRay(run, program, root.certificate);
  const separable =
    root.x &&
    root.objective < Infinity &&
    separate(program, program.hessian as SparseMatrix, () => monitor.interruption());
  if (!root.x || !separable) {
    return { ...noAnswer(monitor.interruption() ?? "numerical-trouble", root.method), bound: root.bound };
  }

  const outer = new OuterModel(program, root.x, separable);
  // Left open, the further columns make the search solve for the continuous variables, and complete a partial start.
  const first = start && outer.master.cost.map((_, j) => start[j] ?? Number.NaN);
  const state = new OuterState(run, program, outer, { tolerance, gap, start: first, cutoff, maxNodes, onSolution });
  state.bound = root.bound;
  const { status, bound } = withoutOracle(runSearch(state));
  const { best } = state;
  if (!best) return { ...noAnswer(status, "simplex"), bound };
  const { objective, x, y } = best;
  const isClosed = objective - bound <= (gap + tolerance) * objectiveScale(program, objective);
  return {
    status: status === "optimal" && !isClosed ? "numerical-trouble" : status,
    objective,
    bound,
    x,
    y,
    method: "simplex",
  };
}
