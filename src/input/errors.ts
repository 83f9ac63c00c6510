/** A model, option, oracle answer or file that is wrong. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** The work does not fit in the kernel's memory, or the host refused memory for it. */
export class MemoryError extends Error {
  override readonly name: string = "MemoryError";

  constructor(
    /** The least that the work needs; 0 where the host does not tell. */
    readonly bytes: number,
    advice = "",
  ) {
    super(
      `This model needs at least ${(bytes / 2 ** 30).toFixed(2)} GiB of working memory. ` +
        `WebAssembly offers 4 GiB in all, and 1 GiB for one array. ${advice}`.trimEnd(),
    );
  }
}

/** The error for memory that WebAssembly could have addressed, and the host would not give. */
export function refusedMemory(bytes: number, cause: unknown): MemoryError {
  const need = bytes > 0 ? `at least ${Math.ceil(bytes / 2 ** 20)} MiB of working memory` : "more memory";
  const message = `This work needs ${need}, which the host refused: the process has a cap on memory, or none is free.`;
  return Object.assign(new MemoryError(bytes), { message, cause });
}

/** How V8 and JavaScriptCore say that an allocation failed. */
const FAILED_ALLOCATION = /allocation failed|(not|unable to|failed to) allocate|out of memory/i;

/** A `MemoryError` in place of the host's error for a failed allocation. Any other error is left as it is. */
export function explainAllocation(error: unknown): unknown {
  const { name, message = "" } = Object(error) as Partial<Error>;
  return name === "RangeError" && FAILED_ALLOCATION.test(message) ? refusedMemory(0, error) : error;
}

/** Runs work that allocates outside the kernel, and turns a failed allocation into a `MemoryError`. */
export function allocating<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw explainAllocation(error);
  }
}
