// An earlier dikin, from the built checkout that DIKIN_RELEASE names.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Dikin from "../../src";
import type { Solver } from "../harness/solvers";

const folder = process.env.DIKIN_RELEASE;
if (!folder) throw new Error("Set DIKIN_RELEASE to a built checkout of the release");
const { solve }: typeof Dikin = await import(pathToFileURL(resolve(folder, "dist/node/index.js")).href);

export const releaseSolver: Solver = (program, limits) => {
  let result: Dikin.Result;
  return {
    solve() {
      result = solve(program, limits);
    },
    claim: () => ({ status: result.status, x: result.x, bound: result.bound }),
  };
};
