// The limits of a row of whole numbers move inwards to sums that its terms can reach. Those are found by dynamic
// programming, with one bit for each sum. If none lies between the limits, they cross.
import type { MasterRow } from "../../cuts/cut";
import { type Editable, isWholeRow, leastActivity, limitOf, type Rule } from "./rule";

/** The budget for all rows together, in terms times sums. */
const MOST_BITS = 5e7;
/** A row with more possible sums than this is skipped. */
const MOST_SUMS = 2e5;
/** A row is charged as if it had this many more sums, for the fixed cost of each operation on a BigInt. */
const SPARE_SUMS = 2000;
/** It is charged for this many more terms too. */
const SPARE_TERMS = 10;

/** The most by which the row's terms can rise from their least without passing this room. */
function largestSum({ index, value }: MasterRow, room: number, { min, max }: Editable): number {
  let sums = 1n;
  for (let k = 0; k < index.length && sums >> BigInt(room) === 0n; k++) {
    const weight = Math.abs(value[k]);
    // Steps of 1, 2, 4, … and a rest add up to every number in the variable's range.
    let left = Math.min(max[index[k]] - min[index[k]], Math.floor(room / weight));
    for (let step = 1; left > 0; left -= step, step = Math.min(2 * step, left)) {
      sums = BigInt.asUintN(room + 1, sums | (sums << BigInt(weight * step)));
    }
  }
  return sums.toString(2).length - 1;
}

function apply(program: Editable): boolean {
  const { rows } = program;
  let bits = MOST_BITS;
  let changed = false;
  for (const [i, row] of rows.entries()) {
    if (row.value.every((a) => Math.abs(a) === 1) || !isWholeRow(row, program)) continue;
    for (const sign of [1, -1]) {
      const room = limitOf(row, sign) - leastActivity(row, sign, program);
      const price = (room + SPARE_SUMS) * (row.index.length + SPARE_TERMS);
      if (!(Number.isInteger(room) && room > 0 && room < MOST_SUMS && price < bits)) continue;
      bits -= price;
      const unused = room - largestSum(row, room, program);
      if (unused === 0) continue;
      rows[i] = sign > 0 ? { ...rows[i], max: row.max - unused } : { ...rows[i], min: row.min + unused };
      changed = true;
    }
  }
  return changed;
}

export const subsetSums: Rule = { name: "subset sums", apply };
