import type { FileContent } from "../../index";
import { Cursor } from "../../io/text/cursor";
import { parseNumber } from "../../io/text/numbers";
import { expectEnd, PLAIN, repeat } from "../common/files/reading";
import type { OrderingProblem } from "./solve";

const isNumber = (field: string) => !Number.isNaN(parseNumber(field));

/** Reads a LOLIB matrix: perhaps a title, perhaps a line with n alone, then n × n numbers. */
export function readOrdering(content: FileContent): OrderingProblem {
  const file = new Cursor(content, PLAIN);
  if (/^[-\d\s.]+[,;][-\d\s.,;]+$/.test(file.nextLine() ?? "")) {
    file.fail("the numbers must be parted by spaces or tabs, and have decimal points");
  }
  let first = file.rest();
  if (!first.every(isNumber)) {
    const title = first;
    file.nextLine();
    first = file.rest();
    // A damaged first row must not pass for a title.
    if (first.length > 1 && first.length === title.length && title.some(isNumber)) {
      file.fail("the line above this one is neither a title nor a row of numbers");
    }
  }
  if (first.length === 0) file.fail("the file holds no matrix");

  const sized = first.length === 1;
  const size = sized ? file.toInteger(first[0], "the size of the matrix", 1) : first.length;
  const weights = repeat(size, (i) =>
    repeat(size, (j) => {
      const what = `row ${i + 1}, column ${j + 1} of the ${size} × ${size} matrix`;
      return i === 0 && !sized ? file.toNumber(first[j], what) : file.number(what);
    }),
  );
  expectEnd(file, `a ${size} × ${size} matrix`);
  return { weights };
}
