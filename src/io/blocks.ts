// Files that say which rows of a model form blocks: GCG's .dec, by name, and DIP's .block, by number.
import { checkExtendedModel } from "../check/model";
import { describe } from "../input/values";
import type { Model } from "../model/model";
import { type CheckedModel, rowLabel } from "../model/program";
import { Cursor } from "./text/cursor";
import type { FileContent } from "./text/decode";

const MASTER = -1;
/** Sections of a .dec file that place variables. The rows already determine where those belong. */
const VARIABLE_SECTION = /^(BLOCKVARS?|MASTERVARS?|LINKINGVARS?|STATICVARS?)$/;

class Assignment {
  private readonly blockOf = new Map<number, number>();

  constructor(
    private readonly file: Cursor,
    private readonly model: CheckedModel,
  ) {}

  place(row: number, block: number): void {
    if ((this.blockOf.get(row) ?? block) !== block)
      this.file.fail(`${rowLabel(this.model, row)} is listed in two places`);
    this.blockOf.set(row, block);
  }

  /** The blocks that have rows, in the order of their numbers. */
  blocks(): number[][] {
    const blocks = new Map<number, number[]>();
    for (const [row, block] of this.blockOf) {
      if (block !== MASTER) (blocks.get(block) ?? blocks.set(block, []).get(block))?.push(row);
    }
    if (blocks.size === 0) this.file.fail("the file lists no block");
    return [...blocks].sort(([a], [b]) => a - b).map(([, rows]) => rows);
  }
}

function readDec(file: Cursor, model: CheckedModel, assignment: Assignment): void {
  const rowOf = new Map(model.rowNames?.map((name, row) => [name, row]));
  const seen = new Set<number>();
  let declared: number | undefined;
  let block: number | "variables" | undefined;
  for (let line = file.nextLine(); line !== undefined; line = file.nextLine()) {
    // A name with spaces has a line to itself.
    const whole = rowOf.get(line.trim());
    if (whole !== undefined && typeof block === "number") {
      assignment.place(whole, block);
      continue;
    }
    const word = file.word("a keyword");
    const keyword = word.toUpperCase();
    if (keyword === "NBLOCKS") declared = file.integer("the number of blocks");
    else if (keyword === "PRESOLVED" || keyword === "CONSDEFAULTMASTER") file.integer(keyword, 0, 1);
    else if (/^MASTERCONSS?$/.test(keyword)) block = MASTER;
    else if (VARIABLE_SECTION.test(keyword)) block = "variables";
    else if (/^BLOCK(CONSS?)?$/.test(keyword)) {
      block = file.integer("the block's number", 0, declared);
      seen.add(block);
    } else if (block === undefined) file.fail(`expected NBLOCKS, BLOCK or MASTERCONSS, but found ${describe(word)}`);
    else if (block !== "variables") assignment.place(rowNamed(word), block);
    if (typeof block === "number") for (const name of file.rest()) assignment.place(rowNamed(name), block);
  }
  if (declared !== undefined && seen.size !== declared) {
    file.fail(`NBLOCKS is ${declared}, but the file lists ${seen.size}: it may be cut short`);
  }

  function rowNamed(name: string): number {
    return rowOf.get(name) ?? file.fail(`the model has no row ${describe(name)}`);
  }
}

/** Either every line is "block row", or each "block count" is followed by that many rows. */
function readNumbered(file: Cursor, rows: number, inPairs: boolean, assignment: Assignment): void {
  while (!file.done) {
    const block = file.integer("the block's number");
    const count = inPairs ? 1 : file.integer("the block's number of rows", 0, rows);
    for (let k = 0; k < count; k++) assignment.place(file.integer("a row", 0, rows - 1), block);
  }
}

/** Blocks of two rows each also make lines of two. As pairs, those would list row 2 again and again. */
function hasOnlyPairs(file: Cursor): boolean {
  const lines: string[][] = [];
  while (file.nextLine() !== undefined) lines.push(file.rest());
  return lines.every((fields) => fields.length === 2) && !(lines[0][1] === "2" && lines[2]?.[1] === "2");
}

/** Reads a .dec or .block file into the lists of row numbers that `solveDecomposed` takes as `blocks`. */
export function readBlocks(content: FileContent, model: Model): number[][] {
  const checked = checkExtendedModel(model);
  const open = (): Cursor => new Cursor(content, { comment: /^\s*[\\#].*/ });
  const file = open();
  const assignment = new Assignment(file, checked);
  if (/^\d/.test(file.peek() ?? "")) readNumbered(file, checked.program.matrix.rows, hasOnlyPairs(open()), assignment);
  else readDec(file, checked, assignment);
  return assignment.blocks();
}
