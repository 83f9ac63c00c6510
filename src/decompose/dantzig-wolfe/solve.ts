import type { Run } from "../../coroutine/run";
import { WRITTEN_TOLERANCE } from "../../input/options";
import { inWholeNumbers } from "../../integer/reformulate/divisors";
import { verdict, withDuals } from "../../integer/solve";
import { SearchState, withoutOracle } from "../../integer/state";
import type { Answer } from "../../model/answer";
import type { Program } from "../../model/program";
import { noAnswer } from "../../proof/judge";
import { primalViolation } from "../../proof/measure";
import { withoutFarLimits } from "../../transform/far-limits";
import { type Decomposition, split } from "../blocks/split";
import { BLOCKS } from "../blocks/subproblem";
import type { DecomposedRun } from "../run";
import { branchAndPrice } from "./branch-and-price";
import { solveLinear } from "./linear";
import { NodeSolver } from "./node-solver";
import { Pricer } from "./pricing";

/** Does some work with the decomposition's blocks open as subproblems. */
export async function withBlocks<T>(
  decomposition: Decomposition,
  { open, workspace }: DecomposedRun,
  work: (pricer: Pricer) => Promise<T>,
  checked = true,
): Promise<T> {
  const subproblems = open(BLOCKS, { shared: null, members: decomposition.shapes }, workspace.backend);
  try {
    return await work(new Pricer(decomposition, subproblems, checked));
  } finally {
    await subproblems.close();
  }
}

/**
 * The same without far limits, where blocks would propose points too coarse to mix. That is a relaxation, so its
 * bounds hold, and `solveByBlocks` checks its point against the program.
 */
export function withPricer<T>(
  whole: Decomposition,
  run: DecomposedRun,
  work: (pricer: Pricer) => Promise<T>,
): Promise<T> {
  const open = withoutFarLimits(whole.program);
  const rows = whole.blocks.map((block) => block.rows);
  // A linear program's answer is checked at the end, by its duals. Nothing could check a pruning afterwards.
  return withBlocks(open ? split(open, rows) : whole, run, work, whole.program.integer !== undefined);
}

async function solveWithIntegers(program: Program, pricer: Pricer, run: Run, gap: number | undefined): Promise<Answer> {
  const { workspace, monitor } = run;
  const tolerance = Math.min(run.tolerance, WRITTEN_TOLERANCE);
  const state = new SearchState(
    inWholeNumbers(pricer.decomposition.program),
    workspace,
    monitor,
    { tolerance, gap },
    false,
  );
  const solver = new NodeSolver(pricer, state);
  const stopped = await branchAndPrice(solver);
  const { method = "simplex" } = solver;
  // A ray of the relaxation proves nothing until an integer point is known.
  if (stopped === "unbounded") return noAnswer("numerical-trouble", method);
  const { x, y, ...answer } = withoutOracle(withDuals(state, verdict(state, stopped)));
  if (!x) return { ...answer, method };
  // The state's program has copies of linking variables, rows in other units, and no far limits.
  const own = x.slice(0, program.matrix.cols);
  const isInside = own.every((value, j) => value >= program.min[j] && value <= program.max[j]);
  if (!isInside || primalViolation(program, own).error > tolerance) {
    return { ...noAnswer(stopped ?? "numerical-trouble", method), bound: answer.bound };
  }
  return { ...answer, x: own, y: y?.slice(0, program.matrix.rows), method };
}

/** `pricer` is over a decomposition of the program, which has no crossed limits. */
export function solveByBlocks(program: Program, pricer: Pricer, run: Run, gap: number | undefined): Promise<Answer> {
  return program.integer ? solveWithIntegers(program, pricer, run, gap) : solveLinear(program, pricer, run);
}
