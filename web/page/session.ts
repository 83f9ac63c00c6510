// The page's end of the calls to a worker.
import type { Failure, Reply, Request, Services } from "../worker/main";

/** A worker that has not heeded a stop by then is reading a file, or may not start the thread that solves. */
const STOP_MILLISECONDS = 700;

/** The failure of a call that had to be cut off. */
export const CUT_OFF: Failure = { message: "Stopped" };

type Argument<Name extends keyof Services> = Parameters<Services[Name]>[0];
type EventOf<Name extends keyof Services> =
  Parameters<Services[Name]> extends [unknown, (event: infer E) => void] ? E : never;

/** Calls into a worker, which is started when first needed. A call that fails rejects with a `Failure`. */
export class Session {
  private worker: Worker | undefined;
  private readonly calls = new Map<number, (reply: Reply) => void>();
  private count = 0;

  call<Name extends keyof Services>(
    service: Name,
    argument: Argument<Name>,
    onEvent?: (event: EventOf<Name>) => void,
  ): Promise<Awaited<ReturnType<Services[Name]>>> {
    const id = this.count++;
    return new Promise((resolve, reject) => {
      this.calls.set(id, (reply) => {
        if ("event" in reply) return onEvent?.(reply.event as EventOf<Name>);
        this.calls.delete(id);
        if ("failure" in reply) reject(reply.failure);
        else resolve(reply.value as Awaited<ReturnType<Services[Name]>>);
      });
      this.worker ??= this.start();
      this.worker.postMessage({ id, service, argument } satisfies Request);
    });
  }

  /** Ends the calls under way: by asking, and then by force. */
  stop(): void {
    const ids = [...this.calls.keys()];
    if (ids.length === 0) return;
    this.call("stop", undefined).catch(() => {});
    setTimeout(() => ids.some((id) => this.calls.has(id)) && this.abandon(CUT_OFF), STOP_MILLISECONDS);
  }

  private start(): Worker {
    const worker = new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.calls.get(data.id)?.(data);
    worker.onerror = ({ message }) => this.abandon({ message: message ?? "This page's worker could not start." });
    return worker;
  }

  private abandon(failure: Failure): void {
    this.worker?.terminate();
    this.worker = undefined;
    for (const [id, hear] of this.calls) hear({ id, failure });
  }
}
