// People write 1e9 or 1e15 for "no limit". A simplex would rest variables there, where doubles are too coarse for the
// rest of the model, so such a limit is left out until an answer runs into it.

import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { FAR } from "../model/tolerance";
import { Activities } from "../proof/activities";

/**
 * A far limit must also be this many times any limit that keeps the point away from zero. Timestamps are thus not far.
 */
const BEYOND_FORCED = 1e3;
/** Far limits come back a few at a time for this many solves, and then all at once. */
const OPEN_SOLVES = 4;

function hasFarEntry(limits: Float64Array): boolean {
  for (let k = 0; k < limits.length; k++) if (Math.abs(limits[k]) >= FAR && Number.isFinite(limits[k])) return true;
  return false;
}

function widestByRow({ matrix: { rows, cols, start, index, value } }: Program): Float64Array {
  const widest = new Float64Array(rows);
  for (let p = 0; p < start[cols]; p++) widest[index[p]] = Math.max(widest[index[p]], Math.abs(value[p]));
  return widest.map((entry) => Math.max(entry, 1));
}

/** The program without its far limits, or undefined if it has none. */
export function withoutFarLimits(program: Program): Program | undefined {
  const { min, max, rowMin, rowMax } = program;
  if (![min, max, rowMin, rowMax].some(hasFarEntry)) return undefined;
  const widest = widestByRow(program);
  let forced = 0;
  for (let j = 0; j < min.length; j++) forced = Math.max(forced, min[j], -max[j]);
  for (let i = 0; i < widest.length; i++) forced = Math.max(forced, rowMin[i] / widest[i], -rowMax[i] / widest[i]);
  const far = Math.max(FAR, BEYOND_FORCED * forced);
  let dropped = false;
  const opened = (limits: Float64Array, sign: number, units?: Float64Array): Float64Array =>
    limits.map((limit, k) => {
      if (!(Number.isFinite(limit) && sign * limit >= far * (units?.[k] ?? 1))) return limit;
      dropped = true;
      return sign * Infinity;
    });
  const open = {
    ...program,
    min: opened(min, -1),
    max: opened(max, 1),
    rowMin: opened(rowMin, -1, widest),
    rowMax: opened(rowMax, 1, widest),
  };
  return dropped ? open : undefined;
}

/** `open` with those of the program's limits that an answer for it comes near or runs into, or undefined if none. */
export function withBindingLimits(program: Program, open: Program, answer: Answer): Program | undefined {
  const { x, status, certificate } = answer;
  if (!x) return undefined;
  const ray = status === "unbounded" && certificate ? certificate : new Float64Array(x.length);
  const [point, direction] = [new Activities(program, x), new Activities(program, ray)];
  let restored = false;
  const closed = (side: "min" | "max" | "rowMin" | "rowMax", sign: number): Float64Array =>
    open[side].map((limit, k) => {
      const own = program[side][k];
      if (limit === own) return limit;
      const isRow = side === "rowMin" || side === "rowMax";
      const room = isRow ? point.distanceTo(k, own) : own - x[k];
      const speed = isRow ? -direction.distanceTo(k, 0) : ray[k];
      if (sign * room >= FAR / 2 && sign * speed <= 0) return limit;
      restored = true;
      return own;
    });
  const next = {
    ...open,
    min: closed("min", -1),
    max: closed("max", 1),
    rowMin: closed("rowMin", -1),
    rowMax: closed("rowMax", 1),
  };
  return restored ? next : undefined;
}

/** The program's answer, and the program without the far limits that this answer has no need of. */
export function solveWithFewestLimits(
  program: Program,
  solve: (open: Program) => Answer,
): { answer: Answer; open: Program } {
  let open = withoutFarLimits(program);
  for (let solves = 0; open && solves < OPEN_SOLVES; solves++) {
    const answer = solve(open);
    const next = withBindingLimits(program, open, answer);
    if (!next && answer.status !== "numerical-trouble") return { answer, open };
    open = next;
  }
  return { answer: solve(program), open: program };
}
