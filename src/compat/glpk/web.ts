// The interface of "glpk.js" as a page has it, where `write` gives a promise. In `dikin/glpk` it gives a string, which
// programs rely on, and a string cannot have a `then`.
import { type Immediate, immediate } from "./immediate";
import loadWithStrings from "./index";
import type { Constants, LP, Options, Result } from "./types";

export type { LP, Options, Result };

export interface GLPK extends Constants {
  /** A number in place of the options is a message level. */
  solve(lp: LP, options?: number | Options): Immediate<Result>;
  /** The model in the CPLEX LP format. */
  write(lp: LP): Promise<string>;
  /** Stops the solves that run on a worker. */
  terminate(cleanup?: boolean): void;
}

/** As in the original, the one name is both the loader and the type of what it loads. */
function loadGlpk(): Immediate<GLPK> {
  const glpk = loadWithStrings();
  return immediate<GLPK>({ ...glpk, write: async (lp) => glpk.write(lp) });
}

type loadGlpk = GLPK;

export default loadGlpk;
