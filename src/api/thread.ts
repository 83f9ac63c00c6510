// The program of a worker thread: whole solves for `solveAsync`, and subproblems for the pool.
// scripts/build-worker.js bundles it as text. The library imports only its types.
import { openHost } from "../decompose/kinds";
import { Monitor } from "../model/monitor";
import type { Progress, SolveOptions } from "../model/options";
import type { CheckedModel } from "../model/program";
import type { Result } from "../model/result";
import { flattenError, type PlainError } from "../parallel/errors";
import type { LaneAnswer, LaneRequest } from "../parallel/pool";
import type { Protocol, SubproblemHost } from "../parallel/subproblems";
import { solveChecked } from "./solve-model";

export interface SolveRequest {
  readonly model: CheckedModel;
  readonly options: Omit<SolveOptions, "signal" | "onProgress">;
  /** Its one entry becomes 1 to ask for the best point so far. Absent where memory cannot be shared. */
  readonly stop: Int32Array | undefined;
}

export type SolveMessage =
  | { readonly started: true }
  | { readonly progress: Progress }
  | { readonly result: Result }
  | { readonly error: PlainError };

/** A short solve reports every step. A long one must not flood the caller. */
const FREE_REPORTS = 200;
const REPORTS_A_SECOND = 50;

const port = (globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ??
  self) as unknown as MessagePort;
const send = (message: SolveMessage | LaneAnswer): void => port.postMessage(message);

function solve({ model, options, stop }: SolveRequest): SolveMessage {
  send({ started: true });
  let reports = 0;
  const onProgress = (progress: Progress): void => {
    if (reports >= FREE_REPORTS + REPORTS_A_SECOND * progress.seconds) return;
    reports++;
    send({ progress });
  };
  const signal = stop && {
    get aborted() {
      return Atomics.load(stop, 0) === 1;
    },
  };
  try {
    return { result: solveChecked(model, { ...options, signal, onProgress }) };
  } catch (error) {
    return { error: flattenError(error) };
  }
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

port.onmessage = ({ data }: MessageEvent<SolveRequest | LaneRequest>) =>
  "model" in data ? send(solve(data)) : serve(data);
