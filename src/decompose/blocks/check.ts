import { InputError } from "../../input/errors";
import { isList, refuse } from "../../input/values";
import { type CheckedModel, rowLabel } from "../../model/program";
import { resolveAll, resolver } from "../references";

/** Each block's rows by index, with no row twice. */
export function checkBlocks(model: CheckedModel, blocks: unknown): number[][] {
  if (!isList(blocks)) refuse("blocks", '"auto" or an array that lists the rows of each block', blocks);
  const resolve = resolver(model, "row");
  const owner = new Int32Array(model.program.matrix.rows).fill(-1);
  return Array.from(blocks, (references, block) => {
    const rows = resolveAll(`blocks[${block}]`, references, resolve);
    for (const row of rows) {
      if (owner[row] >= 0) {
        const where = owner[row] === block ? "twice" : `in blocks[${owner[row]}] too`;
        throw new InputError(`blocks[${block}] has ${rowLabel(model, row)}, which is listed ${where}`);
      }
      owner[row] = block;
    }
    return rows;
  });
}
