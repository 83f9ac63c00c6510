import { yieldToEventLoop } from "../parallel/waiting";

/**
 * Work of a loop's own that may take long. The loop yields it in place of a query and gets its outcome as the reply. An
 * asynchronous driver can then keep its event loop running meanwhile.
 */
export class BlockingWork<T = unknown> {
  constructor(
    readonly now: () => T,
    readonly aside: () => Promise<T>,
  ) {}

  /** For `yield*`. Whoever steps through a loop that yields such work must do so by `resume`. */
  *run(): Generator<never, T, unknown> {
    return (yield this as never) as T;
  }
}

/** No work at all: it only gives timers and signals a turn. */
export const PAUSE = new BlockingWork<void>(() => {}, yieldToEventLoop);

/** `loop.next(reply)`, for a loop that steps through another: the inner one's blocking work is passed outwards. */
export function* resume<Query, Result, Reply>(
  loop: Generator<Query, Result, Reply | undefined>,
  reply?: Reply,
): Generator<never, IteratorResult<Query, Result>, unknown> {
  let step = loop.next(reply);
  while (step.value instanceof BlockingWork) step = loop.next(yield* step.value.run());
  return step;
}
