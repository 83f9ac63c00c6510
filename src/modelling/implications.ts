// If-then constraints, by big-M.
//
// 1. The conditions give a "relaxer": a whole expression s ≥ 0 that can be 1 or more only when some condition fails.
// 2. The consequence a·x ≤ b becomes a·x − M·s ≤ b, where M is the most that the bounds let a·x exceed b by.
import { Fault } from "./expand";
import { type Affine, combine, excess, type Row, single, type Table } from "./table";

/** If moving the constant of M·s into a limit loses more than this, s gets a column of its own. */
const LOST = 1e-11;
const NOTHING: Affine = { index: [], value: [], constant: 0 };
const PURPOSE = "its if-then";

/** min ≤ affine ≤ max */
export interface Bounded {
  readonly affine: Affine;
  readonly min: number;
  readonly max: number;
}

/** The rows of one if-then constraint. */
export class Conditional {
  /** Those that define its own columns. */
  readonly definitions: Row[] = [];
  private relaxer = NOTHING;

  constructor(
    private readonly table: Table,
    /** Gives a new name for each of the builder's own columns and rows. */
    private readonly freshName: (label: string) => string,
  ) {}

  /** Adds a condition, which must hold together with the others for the consequence to apply. */
  assume({ affine, min, max }: Bounded): void {
    const terms = { ...affine, constant: 0 };
    const range = this.table.rangeOf(terms);
    if (!range.isWhole) {
      throw new Fault(
        "has a condition that is not in whole numbers. No linear model can tell such an expression at its limit from " +
          "one just beyond it: let a binary variable imply each of the two cases",
      );
    }
    const [least, most] = [Math.ceil(min - affine.constant), Math.floor(max - affine.constant)];
    // A condition that holds only at an end of the range has its distance from that end as its relaxer.
    if (least === range.max) this.allow(combine({ ...NOTHING, constant: least }, -1, terms));
    else if (least > range.min) this.allowIf("below", { affine: terms, min: -Infinity, max: least - 1 });
    if (most === range.min) this.allow({ ...terms, constant: -most });
    else if (most < range.max) this.allowIf("above", { affine: terms, min: most + 1, max: Infinity });
  }

  /** A row for each side of the consequence. */
  conclude(name: string, consequence: Bounded): Row[] {
    return this.unless(name, consequence, this.relaxer);
  }

  private allow(relaxer: Affine): void {
    this.relaxer = combine(this.relaxer, 1, relaxer);
  }

  private allowIf(label: string, failure: Bounded): void {
    const name = this.freshName(label);
    const binary = this.table.addBinary(name);
    this.definitions.push(...this.unless(name, failure, single(binary, -1, 1)));
    this.allow(single(binary));
  }

  private unless(name: string, { affine, min, max }: Bounded, relaxer: Affine): Row[] {
    const range = this.table.rangeOf(affine);
    const isRange = min > -Infinity && max < Infinity;
    const rowFor = (side: "min" | "max", limit: number): Row => {
      const factor = (side === "max" ? -1 : 1) * Math.max(excess(range, side, limit, PURPOSE), 0);
      const [own, shift] = [limit - affine.constant, factor * relaxer.constant];
      const isExact = Math.abs(own - shift + shift - own) <= LOST;
      const sum = combine({ ...affine, constant: 0 }, factor, isExact ? relaxer : this.asColumn(relaxer));
      const rowName = isRange ? `${name}#${side}` : name;
      return side === "max" ? [rowName, sum, -Infinity, own] : [rowName, sum, own, Infinity];
    };
    const rows = min > -Infinity ? [rowFor("min", min)] : [];
    if (max < Infinity) rows.push(rowFor("max", max));
    return rows;
  }

  private asColumn(relaxer: Affine): Affine {
    const name = this.freshName("unless");
    const column = single(this.table.addColumn(name, { min: 0, max: Infinity, integer: true }));
    this.definitions.push([name, combine(column, -1, relaxer), -Infinity, 0]);
    return column;
  }
}
