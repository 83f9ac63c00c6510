import type { Run } from "../../cutting/run";
import { inWholeNumbers } from "../../integer/divisors";
import { Job } from "../../integer/job";
import { verdict, withDuals, withoutOracle } from "../../integer/solve";
import type { Answer } from "../../model/answer";
import { WRITTEN_TOLERANCE } from "../../model/options";
import type { Program } from "../../model/program";
import { noAnswer } from "../../model/proof";
import type { Decomposition } from "../blocks/split";
import { BLOCKS } from "../blocks/subproblem";
import type { DecomposedRun } from "../run";
import { branchAndPrice } from "./branch-and-price";
import { solveLinear } from "./linear";
import { NodeSolver } from "./node-solver";
import { Pricer } from "./pricing";

/** Runs a job with the decomposition's blocks open as subproblems. */
export async function withPricer<T>(
  decomposition: Decomposition,
  { open, workspace }: DecomposedRun,
  job: (pricer: Pricer) => Promise<T>,
): Promise<T> {
  const subproblems = open(BLOCKS, { shared: null, members: decomposition.shapes }, workspace.backend);
  try {
    return await job(new Pricer(decomposition, subproblems));
  } finally {
    await subproblems.close();
  }
}

async function solveWithIntegers(program: Program, pricer: Pricer, run: Run, gap: number | undefined): Promise<Answer> {
  const { workspace, monitor } = run;
  const tolerance = Math.min(run.tolerance, WRITTEN_TOLERANCE);
  const job = new Job(inWholeNumbers(pricer.decomposition.program), workspace, monitor, { tolerance, gap }, false);
  const stopped = await branchAndPrice(new NodeSolver(pricer, job));
  // A ray of the relaxation proves nothing until an integer point is known.
  if (stopped === "unbounded") return noAnswer("numerical-trouble", "interior");
  const { x, y, ...answer } = withoutOracle(withDuals(job, verdict(job, stopped)));
  return { ...answer, x: x?.slice(0, program.matrix.cols), y: y?.slice(0, program.matrix.rows), method: "interior" };
}

/** `pricer` is over a decomposition of the program, which has no crossed limits. */
export function solveByBlocks(program: Program, pricer: Pricer, run: Run, gap: number | undefined): Promise<Answer> {
  return program.integer ? solveWithIntegers(program, pricer, run, gap) : solveLinear(program, pricer, run);
}
