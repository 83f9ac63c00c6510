// How today's output differs from a release's, in ways that a program or a reader would notice.
import type { Json } from "./observe";

/** A place where the output may differ, and why. */
export interface Exception {
  /** The program or the call, by the start of its name. */
  readonly of: string;
  /** The path within its output, as a difference is reported, or the start of that. */
  readonly at: string;
  /** The tolerance for numbers there. Without it, anything may differ. */
  readonly within?: number;
  readonly because: string;
}

/** Twice the loosest default tolerance, as each of the two results may use all of it. */
const TOLERANCE = 2e-6;
/** Fields that say how the answer was reached. Only their types are promised. */
const WORK = /\.(seconds|pivots|nodes|newtonSteps|oracleCalls|columnsGenerated|method)$/;
const NUMBER = /(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)/;

function isNear(then: number, now: number, tolerance: number): boolean {
  return Math.abs(now - then) <= tolerance * Math.max(1, Math.abs(then));
}

/** The words must be the same, and the numbers near. The width of a column is free. */
function saysTheSame(then: string, now: string, tolerance: number): boolean {
  const [old, current] = [then, now].map((text) => text.replace(/ +/g, " ").split(NUMBER));
  const isSame = (part: string, k: number) => (k % 2 ? isNear(+part, +current[k], tolerance) : part === current[k]);
  return old.length === current.length && old.every(isSame);
}

function kindOf(value: Json | undefined): string {
  return Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
}

/** Each line of the release's output must be among today's, in order. That of the work done only has to be there. */
function missingLines(then: string[], now: string[], tolerance: number): string[] {
  let from = 0;
  return then.filter((line) => {
    const matches = (each: string) => (/^work /.test(line) ? /^work /.test(each) : saysTheSame(line, each, tolerance));
    const found = now.findIndex((each, k) => k >= from && matches(each));
    if (found >= 0) from = found + 1;
    return found < 0;
  });
}

/** Each difference as a sentence that starts with its path. An object may have gained fields. */
export function differences(name: string, recorded: Json, observed: Json, exceptions: readonly Exception[]): string[] {
  function compare(path: string, then: Json, now: Json | undefined): string[] {
    const exception = exceptions.find(({ of, at }) => name.startsWith(of) && `${path}.`.startsWith(`${at}.`));
    const differs = [`${path} was ${JSON.stringify(then)}, and is ${JSON.stringify(now)}`];
    if (kindOf(then) !== kindOf(now)) return differs;
    if (WORK.test(path) || (exception && exception.within === undefined)) return [];
    const tolerance = exception?.within ?? TOLERANCE;
    if (typeof then === "number") return isNear(then, now as number, tolerance) ? [] : differs;
    if (typeof then === "string") return saysTheSame(then, now as string, tolerance) ? [] : differs;
    if (typeof then !== "object" || then === null) return then === now ? [] : differs;
    if (path === ".lines") {
      return missingLines(then as string[], now as string[], tolerance).map((line) => `.lines lack "${line}": ${now}`);
    }
    if (Array.isArray(then) && then.length !== (now as Json[]).length) return differs;
    return Object.entries(then).flatMap(([key, each]) =>
      compare(`${path}.${key}`, each, (now as Record<string, Json>)[key]),
    );
  }
  return compare("", recorded, observed);
}
