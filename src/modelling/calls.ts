// A call of abs, max, min or piecewise becomes a column t, with rows that tie it to the function's value f.
//
// Where a smaller t helps a row or the objective, t ≥ f must hold, and where a larger one helps, t ≤ f. Each is added
// when a use first needs it. For a convex f the first is linear, so minimising a maximum takes no binary and no bound.

import type { Curve } from "./expression";
import { type Affine, combine, excess, type Range, type Row, single, type Table } from "./table";

/** 1 for t ≥ f, and −1 for t ≤ f. */
export type Side = 1 | -1;

/** Makes rows that belong together, and their binaries. It throws a `Fault` if they cannot be had. */
export type Group = () => Row[];

export interface Definition {
  readonly column: number;
  /** What a side needs. A group that both need is the same function for both. */
  groups(side: Side): Group[];
}

const FREE = { min: -Infinity, max: Infinity, integer: false };

function total(columns: readonly number[], value: readonly number[] = columns.map(() => 1), constant = 0): Affine {
  return { index: columns, value, constant };
}

/** t ≥ aₖ for each operand. For the other side, t ≤ aₖ + Mₖ·sₖ, where all the binaries s but one are 1. */
export function defineMaximum(table: Table, name: string, label: string, operands: readonly Affine[]): Definition {
  const ranges = operands.map((operand) => table.rangeOf(operand));
  const highest = (side: "min" | "max", among: readonly Range[]): Range =>
    among.reduce((best, range) => (range[side] > best[side] ? range : best));
  const [floor, top] = [highest("min", ranges), highest("max", ranges)];
  const column = table.addColumn(name, FREE);
  const isWhole = ranges.every((range) => range.isWhole);
  const least = label === "abs" ? { min: Math.max(floor.min, 0) } : { min: floor.min, noMin: floor.noMin };
  table.ranges.set(column, { ...least, max: top.max, noMax: top.noMax, isWhole });
  const gaps = operands.map((operand) => combine(single(column), -1, operand));
  const over: Group = () => gaps.map((gap, k) => [`${name}.over${k + 1}`, gap, 0, Infinity]);
  const under: Group = () => {
    const purpose = `${label}(…), which it does not use convexly`;
    const runnerUp = highest(
      "max",
      ranges.filter((range) => range !== top),
    );
    const others = gaps.map((_, k) => table.addBinary(`${name}.not${k + 1}`));
    const rows = gaps.map((gap, k): Row => {
      const mostOfOthers = excess(ranges[k] === top ? runnerUp : top, "max", 0, purpose);
      const bigM = Math.max(excess(ranges[k], "min", mostOfOthers, purpose), 0);
      return [`${name}.under${k + 1}`, combine(gap, -bigM, single(others[k])), -Infinity, 0];
    });
    return [...rows, [`${name}.one`, total(others), others.length - 1, others.length - 1]];
  };
  return { column, groups: (side) => [side > 0 ? over : under] };
}

/**
 * The incremental model: the argument moves δₖ along segment k, which has the length Lₖ, and t rises by the slope times
 * that. Binaries zₖ with δₖ ≥ Lₖ·zₖ and δₖ₊₁ ≤ Lₖ₊₁·zₖ fill the segments in order. Without them t ≥ f still holds for a
 * convex f, and t ≤ f for a concave one. It needs no big-M, and its relaxation is the convex hull of the graph.
 */
export function defineCurve(table: Table, name: string, { points }: Curve, argument: Affine): Definition {
  const column = table.addColumn(name, FREE);
  const heights = points.map(([, y]) => y);
  const [min, max] = [heights.reduce((a, b) => Math.min(a, b)), heights.reduce((a, b) => Math.max(a, b))];
  table.ranges.set(column, { min, max, isWhole: false });
  // A jump is a segment of length 1 that is taken whole or not at all, and does not move the argument.
  const segments = points.slice(1).map(([x, y], k) => {
    const isJump = x === points[k][0];
    const length = isJump ? 1 : x - points[k][0];
    const part = table.addColumn(`${name}.part${k + 1}`, { min: 0, max: length, integer: isJump });
    return { part, length, run: isJump ? 0 : 1, slope: (y - points[k][1]) / length };
  });
  const parts = segments.map(({ part }) => part);
  const along = (key: "run" | "slope", from: number): Affine =>
    total(
      parts,
      segments.map((each) => each[key]),
      from,
    );
  const isConvexOn = (side: Side): boolean =>
    segments.every(({ run, slope }, k) => run > 0 && (k === 0 || side * (slope - segments[k - 1].slope) >= 0));
  const tie: Group = () => [
    [`${name}.x`, combine(argument, -1, along("run", points[0][0])), 0, 0],
    [`${name}.y`, combine(single(column), -1, along("slope", points[0][1])), 0, 0],
  ];
  const order: Group = () =>
    segments.slice(1).flatMap((next, k): Row[] => {
      const full = table.addBinary(`${name}.full${k + 1}`);
      return [
        [`${name}.before${k + 1}`, total([parts[k], full], [1, -segments[k].length]), 0, Infinity],
        [`${name}.after${k + 1}`, total([next.part, full], [1, -next.length]), -Infinity, 0],
      ];
    });
  return { column, groups: (side) => (isConvexOn(side) ? [tie] : [tie, order]) };
}
