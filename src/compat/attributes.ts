// YALPS and javascript-lp-solver share a shape of model: each variable has attributes, a constraint limits the total
// of one attribute, and the objective is the total of another.
import { finiteNumber, limit } from "../model/input";
import type { ArrayModel } from "../model/model";
import { MatrixBuilder } from "../model/sparse";

export type Entries<Key, Value> = Iterable<readonly [Key, Value]>;

export interface Total {
  readonly min?: number;
  readonly max?: number;
  /** Overrides the other two. */
  readonly equal?: number;
}

/** Limits on one attribute are intersected. Of a variable's repeated attributes, the last counts. */
export function fromAttributes<Key>(
  objective: Key | undefined,
  constraints: Entries<Key, Total>,
  variables: Entries<unknown, Entries<Key, unknown>>,
): Pick<ArrayModel, "cost" | "matrix" | "rowMin" | "rowMax"> {
  const rowOf = new Map<Key, number>();
  const rowMin: number[] = [];
  const rowMax: number[] = [];
  for (const [key, { min, max, equal }] of constraints) {
    const row = rowOf.get(key) ?? rowOf.set(key, rowOf.size).size - 1;
    const place = (side: string): string => `constraints.${String(key)}.${equal === undefined ? side : "equal"}`;
    rowMin[row] = Math.max(rowMin[row] ?? -Infinity, limit(place("min"), equal ?? min ?? -Infinity, -Infinity));
    rowMax[row] = Math.min(rowMax[row] ?? Infinity, limit(place("max"), equal ?? max ?? Infinity, Infinity));
  }

  const cost: number[] = [];
  const matrix = new MatrixBuilder();
  for (const [name, attributes] of variables) {
    cost.push(0);
    for (const [key, value] of new Map(attributes)) {
      const row = rowOf.get(key);
      if (row === undefined && key !== objective) continue;
      if (!Number.isFinite(value)) finiteNumber(`variables.${String(name)}.${String(key)}`, value);
      if (row !== undefined) matrix.add(row, value as number);
      if (key === objective) cost[matrix.cols] = value as number;
    }
    matrix.endColumn();
  }
  return { cost, matrix: matrix.build(rowOf.size), rowMin, rowMax };
}

/** Both packages report their numbers as multiples of a `precision`. */
export function rounded(value: number, precision: number): number {
  const scale = Math.round(1 / precision);
  const multiple = Math.round(value * scale) / scale;
  return Number.isFinite(multiple) ? multiple + 0 : value;
}
