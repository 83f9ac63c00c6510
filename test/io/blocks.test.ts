import { readBlocks, readModel } from "dikin";
import { expect, test } from "vitest";
import { needsData, readData } from "../support/data";
import { refusal } from "./support";

const model = {
  constraints: Object.fromEntries(["a", "b", "c d", "link"].map((name) => [name, { terms: {}, max: 1 }])),
};

test.for([
  "\\ a comment\nPRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\na\nc d\nBLOCK 2\nb\nMASTERCONSS\nlink\nLINKINGVARS\nx\n",
  "nblocks 2\r\nblock 1 b\r\nblock 0\r\na\r\nc d",
  "0 0\n1 1\n0 2\n",
  "0 2\n0 2\n1 1\n1\n",
])("reads %j", (text) => {
  expect(readBlocks(text, model)).toEqual([[0, 2], [1]]);
});

test.for([
  ["NBLOCKS\n1\nBLOCK 1\nq", 'line 4: the model has no row "q"'],
  ["BLOCK 1\na\nMASTERCONSS\na", 'line 4: row "a" is listed in two places'],
  ["NBLOCKS 2\nBLOCK 1\na", "line 3: NBLOCKS is 2, but the file lists 1"],
  ["a\n", "line 1: expected NBLOCKS"],
  ["0 0\n0 4\n", "line 2: a row must be a whole number from 0 to 3"],
  ["0 3\n0 1 2\n1 2\n3", "line 4: the file ends where a row should be"],
  ["", "line 1: the file lists no block"],
])("refuses %j", ([text, message]) => {
  expect(refusal(() => readBlocks(text, model)).message).toContain(message);
});

test.for([
  ["kennington/pds-01", ".dec", 11, 126],
  ["blocks/atm_5_10_1", ".block", 5, 52],
  ["blocks/retail3", ".block", 50, 4],
] as const)("reads the blocks of %s", ([name, extension, count, size], context) => {
  needsData(context);
  const blocks = readBlocks(readData(`lp/${name}${extension}`), readModel(readData(`lp/${name}.mps.gz`)));
  expect(blocks.map((rows) => rows.length)).toEqual(Array(count).fill(size));
});
