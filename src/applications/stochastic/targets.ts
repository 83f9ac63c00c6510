// The numbers of a model that its scenarios change.
import { type Resolver, resolver } from "../../decompose/references";
import { InputError } from "../../model/errors";
import { checkKeys, checkObject, finiteNumber, limit, refuse } from "../../model/input";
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
    for (const [k, change] of changes.entries()) this.read(`${place}[${k}]`, change, pairs);
    return pairs;
  }

  private read(place: string, change: Record<string, unknown>, pairs: number[]): void {
    checkObject(place, change);
    const row = change.row === undefined ? -1 : this.rowOf(change.row, () => `${place}.row`);
    const column = change.variable === undefined ? -1 : this.columnOf(change.variable, () => `${place}.variable`);
    const before = pairs.length;
    const set = (field: Target["field"], value: number): void =>
      void pairs.push(this.number({ field, row, column }), value);
    const setLimit = (field: Target["field"], key: string, open: number): void => {
      if (change[key] !== undefined) set(field, limit(`${place}.${key}`, change[key], open));
    };
    if (row < 0 && column < 0) throw new InputError(`${place} must name a row, a variable or both`);
    if (row >= 0 && column >= 0) {
      checkKeys(place, change, ["row", "variable", "coefficient"]);
      set("coefficient", finiteNumber(`${place}.coefficient`, change.coefficient));
    } else if (row >= 0) {
      checkKeys(place, change, ["row", "min", "max", "equal"]);
      const equal = change.equal !== undefined;
      if (equal && (change.min ?? change.max) !== undefined)
        throw new InputError(`${place} has equal beside min or max`);
      setLimit("rowMin", equal ? "equal" : "min", -Infinity);
      setLimit("rowMax", equal ? "equal" : "max", Infinity);
    } else {
      checkKeys(place, change, ["variable", "cost", "min", "max"]);
      if (this.isFirstStage[column]) {
        const variable = columnLabel(this.model, column);
        throw new InputError(`${place} changes ${variable}, but a first-stage cost or bound cannot be random`);
      }
      if (change.cost !== undefined) set("cost", inSense(this.model.sense, finiteNumber(`${place}.cost`, change.cost)));
      setLimit("min", "min", -Infinity);
      setLimit("max", "max", Infinity);
    }
    if (pairs.length === before) throw new InputError(`${place} gives no new value`);
  }

  private number(target: Target): number {
    const { field, row, column } = target;
    const key = FIELDS.indexOf(field) + FIELDS.length * (row + 1 + (this.model.program.matrix.rows + 1) * (column + 1));
    const number = this.numbers.get(key) ?? this.list.push(target) - 1;
    this.numbers.set(key, number);
    return number;
  }
}
