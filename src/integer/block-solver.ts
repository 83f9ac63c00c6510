import { Halt } from "../coroutine/run";
import type { Workspace } from "../kernel/workspace";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { Monitor } from "../monitor/monitor";
import { hasCrossedLimits } from "../proof/certificates";
import { indices } from "../structures/arrays";
import { SearchProblem } from "./problem/problem";
import { inWholeNumbers } from "./reformulate/divisors";
import { unchanged } from "./reformulate/reformulation";
import { Root } from "./search/root";
import { Tree } from "./search/tree";
import type { IntegerSettings } from "./settings";
import { solveInteger, verdict } from "./solve";
import { type SearchLoop, SearchState, withoutOracle } from "./state";

export interface IntegerQuery extends Pick<IntegerSettings, "cutoff" | "onSolution"> {
  readonly cost: Float64Array;
  /** These must lie within the program's own bounds. */
  readonly min?: Float64Array | undefined;
  readonly max?: Float64Array | undefined;
}

/** A query that plain branching has not settled in this many nodes is worth presolve and cuts of its own. */
const PLAIN_NODES = 500;

/** One small integer program, solved to the end many times with other costs and bounds. Basis and pseudocosts stay. */
export class IntegerBlockSolver {
  private readonly problem: SearchProblem;
  private readonly empty: boolean;
  private last: Float64Array | undefined;

  constructor(
    private readonly program: Program,
    private readonly workspace: Workspace,
    private readonly tolerance: number,
  ) {
    const rounded = inWholeNumbers(program);
    this.problem = new SearchProblem(
      new SearchState(program, workspace, new Monitor({}), { tolerance }, false),
      unchanged(rounded),
    );
    this.empty = hasCrossedLimits(rounded) || !new Root(this.problem, () => {}).probe(indices(program.matrix.cols));
  }

  /** The answer has no duals. */
  solve(monitor: Monitor, query: IntegerQuery): Answer {
    const { cost, min = this.program.min, max = this.program.max, cutoff, onSolution } = query;
    const program = { ...this.program, cost, min, max };
    const settings = { tolerance: this.tolerance, gap: 0, cutoff, onSolution };
    const state = new SearchState(program, this.workspace, monitor, settings, false);
    try {
      const settled = this.empty || withoutOracle(this.branch(state));
      this.last = state.x ?? this.last;
      if (settled) {
        state.bound = this.problem.goal.floor;
        return verdict(state, undefined);
      }
    } catch (error) {
      if (error instanceof Halt) return verdict(state, error.status);
      throw error;
    } finally {
      this.problem.relaxation.undo(0);
    }
    const answer = solveInteger(program, this.workspace, monitor, { ...settings, start: state.x });
    this.last = answer.x ?? this.last;
    return answer;
  }

  /** Says whether plain branch and bound settled the state. */
  private *branch(state: SearchState): SearchLoop<boolean> {
    const { problem } = this;
    const { relaxation } = problem;
    const { cost, min, max, integer } = state.program;
    problem.reuseFor(state);
    for (let j = 0; j < cost.length; j++) {
      const own = min[j] === this.program.min[j] && max[j] === this.program.max[j];
      // The relaxation takes only integer variables' bounds from the domain.
      if (!own && !integer?.[j]) return false;
      if (min[j] > this.program.min[j]) relaxation.tighten(2 * j, Math.ceil(min[j]));
      if (max[j] < this.program.max[j]) relaxation.tighten(2 * j + 1, Math.floor(max[j]));
    }
    if (!relaxation.propagate()) return true;
    if (this.last?.every((x, j) => x >= min[j] && x <= max[j])) yield* state.offer(this.last);
    const outcome = relaxation.solve(problem.goal.cutoff);
    if (outcome !== "optimal") return outcome === "empty";
    const tree = new Tree(problem);
    tree.addRoot(relaxation.bound);
    while (tree.open > 0 && tree.nodes < PLAIN_NODES) {
      for (tree.startPlunge(PLAIN_NODES - tree.nodes); tree.isPlunging; ) yield* tree.visit();
    }
    return tree.open === 0;
  }
}
