// The program of a worker thread: whole jobs from src/parallel/offload.ts, subproblems for the pool, and
// the second tree of an integer search.
// scripts/build-worker.js bundles it as text. The library imports only its types.
import { openHost } from "../decompose/kinds";
import type { SolveOptions } from "../input/options";
import { type ProgramJob, solveProgram } from "../integer/aside";
import { type SecondTreeJob, serveSecondTree } from "../integer/search/second-tree/links";
import { nodeModule } from "../kernel/host";
import type { CheckedModel } from "../model/program";
import { Monitor } from "../monitor/monitor";
import { flattenError } from "../parallel/errors";
import { type Assignment, HEARD, STOP, type WorkerMessage, workOf } from "../parallel/offload";
import type { Protocol, SubproblemHost } from "../parallel/subproblems";
import type { WorkerSetup } from "../parallel/thread";
import type { LaneAnswer, LaneRequest } from "../parallel/worker-pool";
import { type DecomposeJob, decompose } from "./decompose";
import { solveChecked } from "./solve-model";

export interface SolveJob {
  readonly kind: "solve";
  readonly model: CheckedModel;
  readonly options: Omit<SolveOptions, "signal" | "onProgress" | "onSolution" | "timeLimit">;
  readonly wantsSolutions?: boolean;
}

type Job = SolveJob | DecomposeJob | ProgramJob;

/** This many reports are sent as they come, so that a short solve reports every step. */
const FREE_REPORTS = 200;
/** After that they are thinned to this rate, so that a long one does not flood the caller. */
const REPORTS_A_SECOND = 50;

const port = (nodeModule("node:worker_threads")?.parentPort ?? self) as unknown as MessagePort;
const send = (message: WorkerMessage<unknown> | LaneAnswer): void => port.postMessage(message);

let stopped = false;

/** The signal and the callbacks of a job, which lead to the caller's. */
function lineToCaller({
  flags,
  lockstep,
  seen = -1,
}: Assignment<Job>): Pick<SolveOptions, "signal" | "onProgress" | "onSolution"> {
  let work = -1;
  let sent = 0;
  let oracleCalls = 0;
  return {
    signal: {
      // A job that is begun again does not stop before it has come as far as the user has already seen.
      get aborted() {
        return work >= seen && (flags ? Atomics.load(flags, STOP) === 1 : stopped);
      },
    },
    onProgress(progress) {
      const isDue = sent < FREE_REPORTS + REPORTS_A_SECOND * progress.seconds;
      work = workOf(progress);
      if (work <= seen || !(isDue || (lockstep && progress.oracleCalls > oracleCalls))) return;
      oracleCalls = progress.oracleCalls;
      send({ progress });
      if (lockstep && flags) Atomics.wait(flags, HEARD, sent);
      sent++;
    },
    // It waits for the caller's word, so that the solve stops at the very solution that they decline.
    onSolution(solution) {
      send({ solution });
      sent++;
      if (!flags) return;
      for (let heard = 0; heard < sent; heard = Atomics.load(flags, HEARD)) Atomics.wait(flags, HEARD, heard);
    },
  };
}

async function perform(assignment: Assignment<Job>): Promise<unknown> {
  const { job, timeLimit } = assignment;
  stopped = false;
  send({ started: true });
  const { signal, onProgress, onSolution } = lineToCaller(assignment);
  if (job.kind === "program") return solveProgram(job, new Monitor({ timeLimit, signal, onProgress }));
  const options = { ...job.options, timeLimit, signal, onProgress };
  if (job.kind === "solve") return solveChecked(job.model, job.wantsSolutions ? { ...options, onSolution } : options);
  return decompose(job, new Monitor(options, job.model.sense));
}

let host: SubproblemHost<Protocol> | undefined;

/** An error here ends the worker, and the caller then does the lane's work. */
function serve(request: LaneRequest): void {
  if ("close" in request) {
    host?.close();
    host = undefined;
  } else if ("open" in request) {
    host = openHost(request.open);
    send({});
  } else send({ replies: host?.solve(request.round, new Monitor({})) });
}

port.onmessage = ({
  data,
}: MessageEvent<{ outfit: WorkerSetup } | Assignment<Job> | { stop: true } | SecondTreeJob | LaneRequest>) => {
  if ("outfit" in data) Object.assign(globalThis, data);
  else if ("stop" in data) stopped = true;
  else if ("opening" in data) serveSecondTree(data);
  else if ("job" in data) {
    perform(data).then(
      (result) => send({ result }),
      (error) => send({ error: flattenError(error) }),
    );
  } else serve(data);
};
