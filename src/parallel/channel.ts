// Messages between two threads that are both in the middle of synchronous work, and so never reach their event loops.
// Only Node can read a port in that state, or start a worker from it.
import { nodeModule } from "../kernel/host";
import { canShareMemory } from "../kernel/threads";

/** The words of `ChannelEnd.flags`. Words 0 and 1 count the messages that have been sent to each side. */
const CLOSED = 2;
/** A waiting thread wakes after so many milliseconds, to see whether it should go on waiting. */
export const NAP_MILLISECONDS = 10;

/** One end as plain data. Its port must be transferred. */
export interface ChannelEnd {
  readonly port: InstanceType<typeof import("node:worker_threads").MessagePort>;
  readonly flags: Int32Array;
  readonly side: 0 | 1;
}

export function hasChannels(): boolean {
  return canShareMemory() && nodeModule("node:worker_threads")?.receiveMessageOnPort !== undefined;
}

/** Both ends of a new channel, on a host that has them. */
export function createChannel(): [ChannelEnd, ChannelEnd] {
  const { MessageChannel } = nodeModule("node:worker_threads") as typeof import("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const flags = new Int32Array(new SharedArrayBuffer(12));
  return [
    { port: port1, flags, side: 0 },
    { port: port2, flags, side: 1 },
  ];
}

export class Channel<Message> {
  constructor(private readonly end: ChannelEnd) {}

  /** Whether either side has closed it. */
  get isClosed(): boolean {
    return Atomics.load(this.end.flags, CLOSED) === 1;
  }

  send(message: Message): void {
    const { port, flags, side } = this.end;
    port.postMessage(message);
    Atomics.add(flags, 1 - side, 1);
    Atomics.notify(flags, 1 - side);
  }

  /** The next message. While there is none, it asks `keepsWaiting` before each nap, which a message cuts short. */
  receive(keepsWaiting: () => boolean): Message | undefined {
    const { port, flags, side } = this.end;
    for (;;) {
      const count = Atomics.load(flags, side);
      const received = nodeModule("node:worker_threads")?.receiveMessageOnPort(port);
      if (received) return received.message as Message;
      if (this.isClosed || !keepsWaiting()) return undefined;
      Atomics.wait(flags, side, count, NAP_MILLISECONDS);
    }
  }

  close(): void {
    const { port, flags, side } = this.end;
    Atomics.store(flags, CLOSED, 1);
    Atomics.notify(flags, 1 - side);
    port.close();
  }
}
