// A written program that an asynchronous function has to solve whole, without holding up the caller's event loop.

import { BlockingWork } from "../coroutine/blocking-work";
import type { Run } from "../coroutine/run";
import type { Backend, Progress } from "../input/options";
import { type Workspace, withWorkspace } from "../kernel/workspace";
import { solveLp } from "../lp/solve";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import { withoutBlocking } from "../parallel/trial";
import { noAnswer } from "../proof/judge";
import type { IntegerSettings } from "./settings";
import { solveInteger } from "./solve";

export interface ProgramJob {
  readonly kind: "program";
  readonly program: Program;
  readonly settings: Omit<IntegerSettings, "onSolution" | "onReformulation">;
  readonly backend: Backend;
  readonly threads: number;
}

type Solved = { readonly answer: Answer } & Pick<Monitor, "newtonSteps" | "pivots" | "nodes">;

export function solveProgram({ program, settings, backend, threads }: ProgramJob, monitor: Monitor): Solved {
  const solve = (workspace: Workspace): Answer =>
    program.integer
      ? solveInteger(program, workspace, monitor, settings)
      : solveLp(workspace, program, settings, monitor);
  const answer = withWorkspace(backend, solve, threads);
  return { answer, newtonSteps: monitor.newtonSteps, pivots: monitor.pivots, nodes: monitor.nodes };
}

type Settings = ProgramJob["settings"];

function jobOf(program: Program, settings: Settings, { workspace: { backend, threads } }: Run): ProgramJob {
  return { kind: "program", program, settings, backend, threads };
}

/** Solves a linear or integer program, on a worker if it takes long. Its work is counted in the run. */
export async function solveWithoutBlocking(
  program: Program,
  settings: Settings,
  run: Run,
  reports: boolean,
): Promise<Answer> {
  const { monitor } = run;
  const job = jobOf(program, settings, run);
  const countUpTo = monitor.followCounts("newtonSteps", "pivots", "nodes");
  const passOn = (progress: Progress): boolean => {
    countUpTo(progress);
    // The job has the time limit itself, and must not take that for a wish to stop.
    return !monitor.report(progress.objective, progress.bound) || monitor.remaining <= 0;
  };
  const solved = await withoutBlocking<ProgramJob, Solved>({
    job,
    program,
    monitor: monitor.nested(),
    onProgress: reports ? passOn : undefined,
    here(own) {
      monitor.blocked ??= own.blocked;
      return solveProgram(job, own);
    },
    cutOff: (status) => ({ answer: noAnswer(status, "simplex"), newtonSteps: 0, pivots: 0, nodes: 0 }),
  });
  countUpTo(solved);
  return solved.answer;
}

/** The same as blocking work of an oracle's loop, whose user must not hear of points that the oracle has not seen. */
export function solveAside(program: Program, settings: Settings, run: Run): Generator<never, Answer, unknown> {
  const solveNow = (): Answer => {
    const nested = run.monitor.nested();
    const { answer } = solveProgram(jobOf(program, settings, run), nested);
    run.monitor.takeCounts(nested, "nodes");
    return answer;
  };
  return new BlockingWork(solveNow, () => solveWithoutBlocking(program, settings, run, false)).run();
}
