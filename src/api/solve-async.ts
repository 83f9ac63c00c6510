import { canShareMemory, coreCount } from "../kernel/threads";
import { withWorkspace } from "../kernel/workspace";
import { checkModel } from "../model/check-model";
import { isList } from "../model/input";
import type { ConstraintName, Model, VariableName } from "../model/model";
import { type Interruption, Monitor } from "../model/monitor";
import { checkOptions, SOLVE_CHECKS, type SolveOptions } from "../model/options";
import type { CheckedModel } from "../model/program";
import { noAnswer } from "../model/proof";
import { type Result, setByName, toResult } from "../model/result";
import { reviveError } from "../parallel/errors";
import { Thread } from "../parallel/thread";
import { waitFor, within } from "../parallel/waiting";
import { solveChecked } from "./solve-model";
import { checkStart } from "./start";
import type { SolveMessage, SolveRequest } from "./thread";

/** How long a stopped worker has to hand in its best point. */
const GRACE_MILLISECONDS = 250;
/** Even on few cores, a short solve should not have to wait for a long one. */
const FEWEST_TURNS = 4;

let running = 0;
const queue = new Set<() => void>();

/** Waits until a worker is to be had. False if the monitor interrupts first. */
async function takeTurn(monitor: Monitor): Promise<boolean> {
  if (running < Math.max(FEWEST_TURNS, coreCount())) return ++running > 0;
  let grant = (): void => {};
  const granted = new Promise<void>((resolve) => {
    grant = resolve;
  });
  queue.add(grant);
  await waitFor(granted, () => monitor.interruption());
  return !queue.delete(grant);
}

function passTurn(): void {
  const [next] = queue;
  if (queue.delete(next)) next();
  else running--;
}

/**
 * A copy that the user cannot change, and that can be sent even if theirs is behind a proxy. Names are slow to send, so
 * they go only if `start` refers to them.
 */
function snapshot(model: CheckedModel, { signal, onProgress, start, ...options }: SolveOptions): SolveRequest {
  const { program, sense, columnNames = [] } = model;
  return {
    model: {
      program: structuredClone(program),
      sense,
      columnNames: start && !isList(start) ? [...columnNames] : undefined,
    },
    options: { ...options, start: start && (isList(start) ? Float64Array.from(start) : { ...start }) },
    stop: canShareMemory() ? new Int32Array(new SharedArrayBuffer(4)) : undefined,
  };
}

/** The result of a solve that was cut off with nothing to show. */
function withoutPoint({ model, options }: SolveRequest, status: Interruption, monitor: Monitor): Result {
  const answer = noAnswer(status, options.method === "simplex" ? "simplex" : "interior");
  return withWorkspace(options.backend, ({ backend }) => toResult(model, answer, monitor, backend, options));
}

async function solveOnWorker(request: SolveRequest, options: SolveOptions, monitor: Monitor): Promise<Result> {
  const timeLimit = options.timeLimit === undefined ? undefined : Math.max(0, monitor.remaining);
  let started = false;
  let declined = false;
  let thread!: Thread<SolveRequest, SolveMessage>;
  const finished = new Promise<Result>((resolve, reject) => {
    const hear = (message: SolveMessage | Error): void => {
      if (message instanceof Error) {
        if (started) throw message;
        // A content security policy or a permission forbids workers.
        resolve(solveChecked(request.model, { ...options, start: request.options.start, timeLimit }));
      } else if ("started" in message) started = true;
      else if ("progress" in message) {
        const { newtonSteps, pivots, nodes } = message.progress;
        Object.assign(monitor, { newtonSteps, pivots, nodes });
        declined ||= options.onProgress?.(message.progress) === false;
      } else {
        thread.release();
        if ("result" in message) resolve(message.result);
        else reject(reviveError(message.error));
      }
    };
    thread = Thread.take((message) => {
      try {
        hear(message);
        if (declined) askToStop();
      } catch (error) {
        thread.terminate();
        reject(error);
      }
    });
  });
  const askToStop = () => request.stop && Atomics.store(request.stop, 0, 1);
  thread.send({ ...request, options: { ...request.options, timeLimit } });

  const result =
    (await waitFor(finished, () => declined || options.signal?.aborted)) ??
    (askToStop() && (await within(GRACE_MILLISECONDS, finished)));
  if (result) return result;
  thread.terminate();
  return withoutPoint(request, "aborted", monitor);
}

/**
 * `solve` on a worker. The model is checked and copied before this returns. A signal stops the solve at once, with the
 * best point so far where threads can share memory. Where no worker can start, the calling thread does the work.
 */
export function solveAsync<M extends Model>(
  model: M,
  options?: SolveOptions,
): Promise<Result<VariableName<M>, ConstraintName<M>>>;
export async function solveAsync(model: Model, options: SolveOptions = {}): Promise<Result> {
  checkOptions(options, SOLVE_CHECKS);
  const settings = { ...options };
  const monitor = new Monitor(settings);
  const checked = checkModel(model);
  checkStart(checked, options.start);
  const request = snapshot(checked, options);
  const [columnNames, rowNames] = [checked.columnNames?.slice(), checked.rowNames?.slice()];
  const admitted = !options.signal?.aborted && (await takeTurn(monitor));
  const result = admitted
    ? await solveOnWorker(request, settings, monitor).finally(passTurn)
    : withoutPoint(request, monitor.interruption() ?? "aborted", monitor);
  setByName(result, "values", columnNames, result.x);
  setByName(result, "duals", rowNames, result.y);
  return result;
}
