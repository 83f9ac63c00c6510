/** A model, option, oracle answer or file that is wrong. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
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
