import type { MasterColumn } from "../../cuts/cut";
import { sameNumbers } from "../../numeric/numbers";
import { weightOf } from "../../numeric/random";

export interface LimitedColumn extends MasterColumn {
  /** The most that it may be used. */
  readonly max?: number | undefined;
  /** Tells apart limited columns that have the same numbers. */
  readonly label?: string | undefined;
}

export const isLimited = ({ max = Infinity }: LimitedColumn): boolean => max < Infinity;

/** A limited column that was taken twice would double its limit, so its key ignores the order of its entries. */
function keyOf(column: LimitedColumn): number | string {
  const { index, value, cost, max, label } = column;
  if (isLimited(column)) return `${cost} ${max} ${Array.from(index, (i, p) => `${i}:${value[p]}`).sort()} ${label}`;
  let sum = cost * Math.PI;
  for (let p = 0; p < index.length; p++) sum += value[p] * weightOf(index[p]);
  return sum;
}

/** Every column that the pricer has given, numbered from 0, and what they have in common. */
export class ColumnStore<Column extends LimitedColumn> {
  readonly columns: Column[] = [];
  wholeCosts = true;
  /**
   * For each row, whether all its entries so far are 0 or 1. The next two say whether they are whole, and not negative.
   */
  readonly binary: Uint8Array;
  readonly whole: Uint8Array;
  readonly nonnegative: Uint8Array;
  private readonly numbers = new Map<number | string, number>();

  constructor(rows: number) {
    [this.binary, this.whole, this.nonnegative] = [0, 0, 0].map(() => new Uint8Array(rows).fill(1));
  }

  /** The column's number, which is a new one unless it was known. */
  learn(column: Column): number {
    const { index, value, cost } = column;
    const key = keyOf(column);
    const known = this.numbers.get(key);
    if (known !== undefined) {
      const twin = this.columns[known];
      const isSame = twin.cost === cost && sameNumbers(twin.index, index) && sameNumbers(twin.value, value);
      if (isSame || isLimited(column)) return known;
    }
    if (!Number.isInteger(cost)) this.wholeCosts = false;
    for (let p = 0; p < index.length; p++) {
      if (value[p] === 1 || value[p] === 0) continue;
      this.binary[index[p]] = 0;
      if (!Number.isInteger(value[p])) this.whole[index[p]] = 0;
      if (value[p] < 0) this.nonnegative[index[p]] = 0;
    }
    this.numbers.set(key, this.columns.length);
    return this.columns.push(column) - 1;
  }
}
