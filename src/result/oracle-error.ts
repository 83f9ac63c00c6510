import { InputError } from "../input/errors";
import type { Summary } from "./result";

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
