import { InputError } from "../input/errors";

/** A file that cannot be read, with the line at fault where there is one. */
export class FileError extends InputError {
  override readonly name: string = "FileError";

  constructor(
    readonly reason: string,
    /** Counted from 1. */
    readonly line?: number,
  ) {
    super(line === undefined ? reason : `line ${line}: ${reason}`);
  }
}
