// Continuous variables that may as well be integers. That lets rows and the objective be rounded, and bounds be learnt.
//
// 1. An equation with one continuous variable, whose coefficient divides all the other numbers, makes it whole.
// 2. Take a connected set of continuous variables with whole bounds, whose rows each bound one of them or the
//    difference of two, by whole multiples of integers. With the integers fixed, that system is totally unimodular, so
//    it has a whole optimum. Start times, a makespan and a heaviest load are of this kind.
import type { MasterRow } from "../../cuts/cut";
import { DisjointSets } from "../../structures/disjoint-sets";
import type { Editable, Rule } from "./rule";

/** Beyond this a variable's rounding errors would make it look fractional. */
const LARGEST = 1e7;

function isMultiple(value: number, unit: number): boolean {
  const quotient = value / unit;
  return (
    !Number.isFinite(value) ||
    (Number.isInteger(quotient) && quotient * unit === value && Math.abs(quotient) <= LARGEST)
  );
}

function dividesRow({ value, min, max }: MasterRow, unit: number): boolean {
  return isMultiple(min, unit) && isMultiple(max, unit) && value.every((a) => isMultiple(a, unit));
}

function apply({ rows, integer, min, max }: Editable): boolean {
  if (!integer.includes(0)) return false;
  const before = integer.slice();
  const sets = new DisjointSets(integer.length);
  const spoilt: number[] = [];
  const hasWholeBounds = (j: number): boolean => isMultiple(min[j], 1) && isMultiple(max[j], 1);
  for (const row of rows) {
    const { index, value } = row;
    const places: number[] = [];
    for (let k = 0; k < index.length; k++) if (!integer[index[k]]) places.push(k);
    if (places.length === 0) continue;
    const [first, second = first] = places;
    const fits =
      (places.length === 1 || (places.length === 2 && value[first] === -value[second])) &&
      dividesRow(row, value[first]);
    if (!fits) for (const k of places) spoilt.push(index[k]);
    else if (places.length === 1 && row.min === row.max && hasWholeBounds(index[first])) integer[index[first]] = 1;
    sets.join(index[first], index[second]);
  }
  for (let j = 0; j < integer.length; j++) if (!hasWholeBounds(j)) spoilt.push(j);
  const spoiltSets = new Set(spoilt.map((j) => sets.find(j)));
  for (let j = 0; j < integer.length; j++) if (!spoiltSets.has(sets.find(j))) integer[j] = 1;
  return integer.some((flag, j) => flag !== before[j]);
}

export const impliedIntegers: Rule = { name: "implied integers", apply };
