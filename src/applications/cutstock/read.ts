import type { FileContent } from "../../index";
import { Cursor } from "../../io/text/cursor";
import { decodeText } from "../../io/text/decode";
import { parseNumber } from "../../io/text/numbers";
import { expectEnd, PLAIN, repeat } from "../common/files/reading";
import type { CuttingStockProblem } from "./solve";

function positive(file: Cursor, what: string): number {
  const value = file.number(what);
  return value > 0 ? value : file.fail(`${what} must be above 0, but is ${value}`);
}

/** The number of instances. For each: a name; the capacity, the number of items and the best known count; the sizes. */
function readOrLibrary(file: Cursor): CuttingStockProblem[] {
  const count = file.integer("the number of instances", 1);
  const problems = repeat(count, (k) => {
    const name = [file.word(`the name of instance ${k + 1} of ${count}`), ...file.rest()].join(" ");
    const capacity = positive(file, `the capacity of ${name}`);
    const length = file.integer(`the number of items of ${name}`);
    const bestKnown = file.integer(`the best known number of bins of ${name}`);
    const items = repeat(length, (i) => ({ size: positive(file, `size ${i + 1} of ${length} in ${name}`) }));
    return { name, capacity, items, bestKnown };
  });
  expectEnd(file, `${count} instances`);
  return problems;
}

/** The number of lines of items; the capacity; then on each line a size, and a count if the first has one. */
function readBpplib(file: Cursor): CuttingStockProblem {
  const length = file.integer("the number of items");
  const capacity = positive(file, "the capacity");
  let counted: boolean | undefined;
  const items = repeat(length, (i) => {
    const size = positive(file, `size ${i + 1} of ${length}`);
    const rest = file.rest();
    counted ??= rest.length > 0;
    if (rest.length !== Number(counted))
      file.fail(`this line must hold ${counted ? "a size and a count" : "one size"}`);
    return { size, count: counted ? file.toInteger(rest[0], `count ${i + 1} of ${length}`) : 1 };
  });
  expectEnd(file, `${length} items`);
  return { capacity, items };
}

/** Reads the instances of an OR-Library bin packing file, or the one of a BPPLIB file. */
export function readCuttingStock(content: FileContent): CuttingStockProblem[] {
  const text = decodeText(content);
  const head = new Cursor(text, PLAIN);
  const [, second, third] = repeat(3, () => (head.nextLine() === undefined ? [] : head.rest()));
  const named = third.length === 3 || Number.isNaN(parseNumber(second[0] ?? "0"));
  const file = new Cursor(text, PLAIN);
  return named ? readOrLibrary(file) : [readBpplib(file)];
}
