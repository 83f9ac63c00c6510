import { expect } from "vitest";
import { matrixOf } from "../support/models";
import type { Random } from "../support/random";

function limitsAround(random: Random, value: number, openness: number) {
  if (random.chance(0.2)) return [value, value];
  return [-1, 1].map((side) => (random.chance(openness) ? side * Infinity : value + side * random.integer(0, 4)));
}

/**
 * A small block-angular model around a known point, with identical blocks, variables in no block and variables in
 * several. Some have a limit moved away from the point, and some linear ones have rays.
 */
export function randomBlockModel(random: Random, integer = false) {
  const openness = integer ? 0 : random.pick([0, 0.15, 0.4]);
  const entry = (density: number) => (random.chance(density) ? random.integer(-4, 4) : 0);
  const coupling = random.integer(0, 4);
  const variable = (rows: number) => {
    const value = random.integer(-2, 4);
    return {
      value,
      cost: random.integer(-6, 6),
      bounds: limitsAround(random, value, openness),
      integer: integer && random.chance(0.8),
      shared: Array.from({ length: coupling }, () => entry(0.6)),
      own: Array.from({ length: rows }, () => entry(0.8)),
    };
  };
  const activity = (variables: ReturnType<typeof variable>[], of: (one: (typeof variables)[0]) => number) =>
    variables.reduce((sum, one) => sum + of(one) * one.value, random.chance(0.02) ? 12 : 0);
  const parts = Array.from({ length: random.integer(1, 4) }, () => {
    const rows = random.integer(1, 3);
    const variables = Array.from({ length: random.integer(1, 4) }, () => variable(rows));
    const limits = Array.from({ length: rows }, (_, i) =>
      limitsAround(
        random,
        activity(variables, ({ own }) => own[i]),
        0.4,
      ),
    );
    return new Array(random.pick([1, 1, 2, 3])).fill({ variables, limits }) as {
      variables: typeof variables;
      limits: number[][];
    }[];
  }).flat();
  const variables = parts.flatMap((part) => part.variables);
  variables.push(...Array.from({ length: random.integer(0, 3) }, () => variable(0)));

  const dense = Array.from({ length: coupling }, (_, i) => variables.map(({ shared }) => shared[i]));
  const limits = dense.map((_, i) =>
    limitsAround(
      random,
      activity(variables, ({ shared }) => shared[i]),
      0.4,
    ),
  );
  const linked = random.chance(0.25);
  let first = 0;
  const blocks = parts.map((part) => {
    const rows = part.limits.map((own, i) => {
      const row = variables.map((_, j) => part.variables[j - first]?.own[i] ?? 0);
      const stranger = random.integer(0, variables.length - 1);
      const link = linked && random.chance(0.4) ? 1 : 0;
      row[stranger] += link;
      limits.push(own.map((limit) => limit + link * variables[stranger].value));
      return dense.push(row) - 1;
    });
    first += part.variables.length;
    return rows;
  });
  const model = {
    sense: random.pick(["min", "max"] as const),
    cost: variables.map(({ cost }) => cost),
    offset: random.integer(-3, 3),
    matrix: matrixOf(dense),
    rowMin: limits.map(([low]) => low),
    rowMax: limits.map(([, high]) => high),
    min: variables.map(({ bounds }) => bounds[0]),
    max: variables.map(({ bounds }) => bounds[1]),
    integer: variables.map((one) => one.integer),
  };
  return { model, blocks, coupling };
}

/** To the default tolerance of a decomposition, with room for the other solver's own. */
export function expectClose(value: number, truth: number) {
  if (Number.isFinite(truth)) expect(Math.abs(value - truth)).toBeLessThanOrEqual(2e-6 * Math.max(1, Math.abs(truth)));
  else expect(value).toBe(truth);
}
