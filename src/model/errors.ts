import type { Summary } from "./result";

/** A model, option, oracle answer or file that is wrong. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** An oracle threw, or gave an answer that cannot be right. The work done before that is in `result`. */
export class OracleError<Result extends Summary = Summary> extends InputError {
  override readonly name: string = "OracleError";

  constructor(
    /** Counted from 1. */
    readonly call: number,
    what: string,
    /** The best so far, with the status "aborted". */
    readonly result: Result,
    options?: { readonly cause: unknown },
  ) {
    super(`Oracle call ${call}: ${what}`, options);
  }
}

/** The work does not fit in the kernel's memory. */
export class MemoryError extends Error {
  override readonly name: string = "MemoryError";

  constructor(
    /** The least that the work needs. */
    readonly bytes: number,
    advice = "",
  ) {
    super(
      `This model needs at least ${(bytes / 2 ** 30).toFixed(2)} GiB of working memory. ` +
        `WebAssembly offers 4 GiB in all, and 1 GiB for one array. ${advice}`.trimEnd(),
    );
  }
}
