// The solvers that can be compared, behind one interface. Each is loaded only in its own child process.
import type { Status } from "../../src/model/answer";
import type { Program } from "../../src/model/program";

export interface Limits {
  /** Seconds for one solve. */
  readonly timeLimit: number;
  /** For dikin, which otherwise chooses. The peers have one thread. */
  readonly threads?: number;
}

export type Work = readonly [pivots: number, newtonSteps: number, nodes: number];

export interface Claim {
  readonly status: Status | "too-large";
  readonly x?: ArrayLike<number>;
  /** From a search that was stopped: no solution is better than this. */
  readonly bound?: number;
  /** Whether the claim came with a proof that holds. Absent for a solver that gives none. */
  readonly proven?: boolean;
  /** From a solver in another process, which times itself. */
  readonly seconds?: number;
  /** From dikin. Unlike time, it is the same on every run. */
  readonly work?: Work;
}

/** A model in a solver's own form. Only `solve` is timed; `claim` reads the answer and frees what the solver holds. */
export interface Attempt {
  solve(): void;
  claim(): Claim;
}

export type Solver = (program: Program, limits: Limits) => Attempt;

/** Every solver may stop an integer search at this relative gap, which is the default of dikin and of HiGHS. */
export const INTEGER_GAP = 1e-4;

const dikin = (options: object) => async () => (await import("./dikin")).dikinSolver(options);
const highs = (method: string) => async () => (await import("../peers/highs")).highsSolver(method);
const native = (method: string) => async () => (await import("../peers/native-highs")).nativeHighsSolver(method);

export const SOLVERS: Record<string, () => Promise<Solver>> = {
  dikin: dikin({ backend: "wasm" }),
  "dikin-interior": dikin({ backend: "wasm", method: "interior" }),
  "dikin-simplex": dikin({ backend: "wasm", method: "simplex" }),
  "dikin-js": dikin({ backend: "js" }),
  "dikin-js-interior": dikin({ backend: "js", method: "interior" }),
  "dikin-js-simplex": dikin({ backend: "js", method: "simplex" }),
  release: async () => (await import("../peers/release")).releaseSolver,
  highs: highs("choose"),
  "highs-simplex": highs("simplex"),
  "highs-interior": highs("ipm"),
  native: native("choose"),
  "native-simplex": native("simplex"),
  "native-interior": native("ipm"),
  "glpk.js": async () => (await import("../peers/glpk")).glpkSolver,
  yalps: async () => (await import("../peers/tableau")).yalpsSolver,
  "javascript-lp-solver": async () => (await import("../peers/tableau")).jsLpSolver,
};

/** Whichever of its methods is the faster on each model. A later one is stopped once it has lost. */
export const BEST_OF: Record<string, string[]> = {
  "dikin-best": ["dikin-interior", "dikin-simplex"],
  "highs-best": ["highs-interior", "highs-simplex"],
  "native-best": ["native-interior", "native-simplex"],
};

export const SOLVER_NAMES = [...Object.keys(SOLVERS), ...Object.keys(BEST_OF)];

export function isOurs(solver: string): boolean {
  return solver.startsWith("dikin");
}

/** Unless others are chosen. The default of HiGHS for a linear program is its simplex method. */
export const DEFAULT_SOLVERS = [
  "dikin",
  "dikin-js",
  "highs",
  "highs-interior",
  "glpk.js",
  "yalps",
  "javascript-lp-solver",
];
