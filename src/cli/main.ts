#!/usr/bin/env node
import { Worker } from "node:worker_threads";
import { parseArguments } from "./arguments";
import { EXIT, type Invocation, type Reply } from "./command";
import { Terminal } from "./terminal";
import type { Message, ThreadInput } from "./thread";

/** Under npm or npx one Ctrl-C arrives twice: from the terminal, and passed on by the parent. */
const ECHO_MILLISECONDS = 100;

const terminal = new Terminal(process.stdout, process.stderr);

/** The first Ctrl-C asks for the best answer so far, and the second ends the process. */
function listenForStop(stop: Int32Array): void {
  const signals = ["SIGINT", "SIGTERM"] as const;
  const ask = (): void => {
    if (Atomics.exchange(stop, 0, 1) === 1) return;
    terminal.note("Stopping. Press Ctrl-C again to quit at once.");
    // Without a listener the system ends the process, even while the thread is blocked in a read.
    setTimeout(() => signals.map((signal) => process.off(signal, ask)), ECHO_MILLISECONDS).unref();
  };
  for (const signal of signals) process.on(signal, ask);
}

function executeInThread(invocation: Invocation): Promise<Reply> {
  const workerData: ThreadInput = { invocation, stop: new Int32Array(new SharedArrayBuffer(4)) };
  listenForStop(workerData.stop);
  const worker = new Worker(new URL("./cli-thread.cjs", import.meta.url), { workerData });
  const reply = new Promise<Reply>((resolve) => {
    const fail = (reason: string): void => resolve({ code: EXIT.unproven, lines: [], errors: [`error: ${reason}`] });
    worker.on("error", (error) => fail(error.message));
    worker.on("exit", () => fail("the work ended without an answer"));
    worker.on("message", (message: Message) => {
      if ("progress" in message) terminal.progress(message.progress);
      else if ("note" in message) terminal.note(message.note);
      else resolve(message.reply);
    });
  });
  // Once it has replied, nothing that the work left open may keep the process alive.
  return reply.finally(() => void worker.terminate());
}

// A reader that has seen enough, such as `head`, closes the pipe.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

const call = parseArguments(process.argv.slice(2));
Promise.resolve("usage" in call ? executeInThread(call) : call).then((reply) => {
  process.exitCode = terminal.finish(reply);
});
