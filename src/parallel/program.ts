// The text of src/dispatch/thread.ts, loaded on demand, so that a program that starts no worker neither parses nor
// bundles it.
import { keepProgramAtHand } from "./program-at-hand";

let loading: Promise<string> | undefined;

/** A load that fails, as a chunk's download may, is tried again by the next call. */
export function loadProgram(): Promise<string> {
  loading ??= import("../kernel/generated/thread").then(
    ({ program }) => {
      keepProgramAtHand(program);
      return program;
    },
    (error) => {
      loading = undefined;
      throw error;
    },
  );
  return loading;
}
