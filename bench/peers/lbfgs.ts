// L-BFGS with the usual scaling, and a search for a step that meets the Wolfe conditions (Nocedal and Wright, 2006).

import { dot } from "../../src/model/sparse";
import { norm } from "../../src/numeric/numbers";
import type { ConvexFunction } from "../generators/convex";

const DECREASE = 1e-4;
const CURVATURE = 0.9;

interface Pair {
  readonly s: Float64Array;
  readonly y: Float64Array;
}

const plus = (a: Float64Array, factor: number, b: Float64Array) => a.map((entry, j) => entry + factor * b[j]);

/** The two-loop recursion, written as a recursion. */
function timesInverse(pairs: Pair[], scale: number, vector: Float64Array): Float64Array {
  if (pairs.length === 0) return vector.map((entry) => scale * entry);
  const { s, y } = pairs[pairs.length - 1];
  const alpha = dot(s, vector) / dot(s, y);
  const inner = timesInverse(pairs.slice(0, -1), scale, plus(vector, -alpha, y));
  return plus(inner, alpha - dot(y, inner) / dot(s, y), s);
}

/** Returns the calls made until a value is at most `target`, or Infinity after `mostCalls`. */
export function lbfgsCalls({ dimension, evaluate }: ConvexFunction, target: number, mostCalls: number, memory: number) {
  let x = new Float64Array(dimension);
  let here = evaluate(x);
  let pairs: Pair[] = [];
  let scale = 1 / norm(here.subgradient);
  for (let calls = 1; ; ) {
    const direction = timesInverse(
      pairs,
      scale,
      here.subgradient.map((entry) => -entry),
    );
    const slope = dot(direction, here.subgradient);
    for (let low = 0, high = Infinity, length = 1; ; length = high < Infinity ? (low + high) / 2 : 4 * length) {
      if (++calls > mostCalls) return Infinity;
      const next = plus(x, length, direction);
      const there = evaluate(next);
      if (there.value <= target) return calls;
      if (there.value > here.value + DECREASE * length * slope) high = length;
      else if (dot(direction, there.subgradient) < CURVATURE * slope) low = length;
      else {
        const pair = { s: plus(next, -1, x), y: plus(there.subgradient, -1, here.subgradient) };
        pairs = [...pairs, pair].slice(-memory);
        scale = dot(pair.s, pair.y) / dot(pair.y, pair.y);
        [x, here] = [next, there];
        break;
      }
    }
  }
}
