// Worker threads, in Node and in browsers. Each runs src/dispatch/thread.ts, and is kept for a while after its job.
import { loadBinary } from "../kernel/binary";
import { canStartWorkers, nodeModule, startBlobWorker } from "../kernel/host";

/** An idle worker saves the next job its start, but holds its kernel's memory. */
const IDLE_MILLISECONDS = 20_000;

/** What comes from a worker: a message of its program, or word that it is gone. */
type Listener<Message> = (message: Message | Error) => void;

/** The workers' program, or a way to load it. With the text itself, a worker is started before `take` returns. */
type Source = string | (() => Promise<string>);

interface Port {
  postMessage(message: unknown, transfer?: readonly object[]): void;
  terminate(): unknown;
}

/** A worker's first message: what its program needs to run the kernel, and to start workers of its own. */
export interface WorkerSetup {
  readonly binary: ReturnType<typeof loadBinary>;
  readonly program: string;
}

function startInNode({ Worker }: typeof import("node:worker_threads"), source: string, hear: Listener<unknown>): Port {
  // Without the user's flags and environment, which could preload their code.
  const worker = new Worker(source, { eval: true, execArgv: [], env: {} });
  worker.on("message", (message) => hear(message));
  worker.on("error", (cause) => hear(new Error(`A worker failed: ${cause.message}`, { cause })));
  worker.on("exit", () => hear(new Error("A worker ended without an answer")));
  worker.unref();
  return worker;
}

function startInBrowser(source: string, hear: Listener<unknown>): Port {
  const worker = startBlobWorker(source);
  worker.onmessage = ({ data }) => hear(data);
  worker.onerror = (event) => {
    event.preventDefault();
    hear(
      new Error(`A worker failed: ${event.message ?? "it could not start. Does the policy allow worker-src blob:?"}`),
    );
  };
  return worker;
}

const idle: object[] = [];

/** One job's hold on a worker. A worker never keeps a process alive; `waitFor` does, for whoever needs an answer. */
export class Thread<Request, Message> {
  private port: Port | undefined;
  /** Requests that wait for the worker's source to load. */
  private early: Request[] | undefined = [];
  private expiry: ReturnType<typeof setTimeout> | undefined;

  private constructor(
    source: Source,
    private listener: Listener<Message> | undefined,
  ) {
    this.start(source).catch((cause) => this.hear(new Error(`A worker could not start: ${cause?.message}`, { cause })));
  }

  /** An idle worker or a new one. The listener gets an Error if it cannot start or dies, and nothing after that. */
  static take<Request, Message>(source: Source, listener: Listener<Message>): Thread<Request, Message> {
    const thread = idle.pop() as Thread<Request, Message> | undefined;
    if (!thread) return new Thread(source, listener);
    clearTimeout(thread.expiry);
    thread.listener = listener;
    return thread;
  }

  /** Whether the worker has been started, and has not been seen to end. */
  get isAlive(): boolean {
    return this.port !== undefined;
  }

  /** The request must not change afterwards, as it may be copied later. Only a live worker takes a transfer. */
  send(request: Request, transfer?: readonly object[]): void {
    if (!this.early) this.port?.postMessage(request, transfer);
    else if (!transfer) this.early.push(request);
  }

  /** Leaves the worker, which has finished all its requests, to the next job. */
  release(): void {
    this.listener = undefined;
    this.expiry = setTimeout(() => this.terminate(), IDLE_MILLISECONDS);
    this.expiry.unref?.();
    idle.push(this);
  }

  terminate(): void {
    const at = idle.indexOf(this);
    if (at >= 0) idle.splice(at, 1);
    this.port?.terminate();
    this.port = this.early = this.listener = undefined;
  }

  private async start(source: Source): Promise<void> {
    if (!canStartWorkers()) throw new Error("this host has no worker threads");
    const program = typeof source === "string" ? source : await source();
    const { early } = this;
    if (!early) return;
    const hear = (message: unknown): void => this.hear(message as Message | Error);
    const threads = nodeModule("node:worker_threads");
    this.port = threads ? startInNode(threads, program, hear) : startInBrowser(program, hear);
    this.port.postMessage({ outfit: { binary: loadBinary(), program } satisfies WorkerSetup });
    this.early = undefined;
    for (const request of early) this.send(request);
  }

  private hear(message: Message | Error): void {
    const { listener } = this;
    if (message instanceof Error) this.terminate();
    listener?.(message);
  }
}
