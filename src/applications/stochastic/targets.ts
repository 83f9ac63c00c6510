// The numbers of a model that its scenarios change.

import { rowLimits } from "../../check/named";
import { type Resolver, resolver } from "../../decompose/references";
import type { Constraint } from "../../index";
import { InputError } from "../../index";
import { checkKeys, checkObject, finiteNumber, limit, refuse } from "../../input/values";
import { type CheckedModel, columnLabel, inSense } from "../../model/program";

const FIELDS = ["rowMin", "rowMax", "cost", "min", "max", "coefficient"] as const;

/** A number of the program. The row or the column is −1 where it does not apply. */
export interface Target {
  readonly field: (typeof FIELDS)[number];
  readonly row: number;
  readonly column: number;
}

/** Pairs of a target's number and its value, in the program's sense. */
export type Assignment = readonly number[];

type Unchecked = Record<string, unknown>;

/** Checks changes, and numbers their targets as they are first met. */
export class Targets {
  readonly list: Target[] = [];
  private readonly numbers = new Map<number, number>();
  private readonly rowOf: Resolver;
  private readonly columnOf: Resolver;

  constructor(
    private readonly model: CheckedModel,
    private readonly isFirstStage: Uint8Array,
  ) {
    this.rowOf = resolver(model, "row");
    this.columnOf = resolver(model, "variable");
  }

  assignment(place: string, changes: unknown): Assignment {
    if (!Array.isArray(changes)) refuse(place, "an array of changes", changes);
    const pairs: number[] = [];
    for (let k = 0; k < changes.length; k++) {
      try {
        this.read(changes[k], pairs);
      } catch (error) {
        // There may be millions of changes, so a message gets its place only here.
        throw error instanceof InputError ? new InputError(`${place}[${k}]${error.message}`) : error;
      }
    }
    return pairs;
  }

  private read(change: Unchecked, pairs: number[]): void {
    checkObject("", change);
    const row = change.row === undefined ? -1 : this.rowOf(change.row, () => ".row");
    const column = change.variable === undefined ? -1 : this.columnOf(change.variable, () => ".variable");
    const before = pairs.length;
    if (row >= 0 && column >= 0) this.readCoefficient(change, row, column, pairs);
    else if (row >= 0) this.readRow(change, row, pairs);
    else if (column >= 0) this.readVariable(change, column, pairs);
    else throw new InputError(" must name a row, a variable or both");
    if (pairs.length === before) throw new InputError(" gives no new value");
  }

  private readCoefficient(change: Unchecked, row: number, column: number, pairs: number[]): void {
    checkKeys("", change, ["row", "variable", "coefficient"]);
    pairs.push(this.number("coefficient", row, column), finiteNumber(".coefficient", change.coefficient));
  }

  private readRow(change: Unchecked, row: number, pairs: number[]): void {
    checkKeys("", change, ["row", "min", "max", "equal"]);
    const { equal, min = equal, max = equal } = change;
    if (min === undefined && max === undefined) return;
    const [low, high] = rowLimits("", change as Omit<Constraint, "terms">);
    if (min !== undefined) pairs.push(this.number("rowMin", row, -1), low);
    if (max !== undefined) pairs.push(this.number("rowMax", row, -1), high);
  }

  private readVariable(change: Unchecked, column: number, pairs: number[]): void {
    checkKeys("", change, ["variable", "cost", "min", "max"]);
    const { model } = this;
    if (this.isFirstStage[column]) {
      throw new InputError(` changes ${columnLabel(model, column)}, but a first-stage cost or bound cannot be random`);
    }
    const { cost, min, max } = change;
    if (cost !== undefined)
      pairs.push(this.number("cost", -1, column), inSense(model.sense, finiteNumber(".cost", cost)));
    if (min !== undefined) pairs.push(this.number("min", -1, column), limit(".min", min, -Infinity));
    if (max !== undefined) pairs.push(this.number("max", -1, column), limit(".max", max, Infinity));
  }

  private number(field: Target["field"], row: number, column: number): number {
    const key = FIELDS.indexOf(field) + FIELDS.length * (row + 1 + (this.model.program.matrix.rows + 1) * (column + 1));
    const known = this.numbers.get(key);
    if (known !== undefined) return known;
    this.numbers.set(key, this.list.length);
    return this.list.push({ field, row, column }) - 1;
  }
}
