// The thread that does a command's work. `solve` is synchronous, so Ctrl-C reaches it through shared memory.
import { parentPort, workerData } from "node:worker_threads";
import type { Progress } from "../input/options";
import type { Invocation, Reply } from "./command";
import { execute } from "./execute";

export interface ThreadInput {
  readonly invocation: Invocation;
  /** Its one entry becomes 1 at Ctrl-C. */
  readonly stop: Int32Array;
}

export type Message = { readonly progress: Progress } | { readonly note: string } | { readonly reply: Reply };

const { invocation, stop }: ThreadInput = workerData;
const send = (message: Message): void => parentPort?.postMessage(message);

execute(invocation, {
  signal: {
    get aborted() {
      return Atomics.load(stop, 0) === 1;
    },
  },
  progress: (progress) => send({ progress }),
  note: (note) => send({ note }),
}).then((reply) => send({ reply }));
