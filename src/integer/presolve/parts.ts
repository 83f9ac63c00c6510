// Independent components: parts of a program that share no row. One tree over all of them would have the product of
// their trees' sizes, so each is better solved alone.
import type { Program } from "../../model/program";
import { indices } from "../../structures/arrays";
import { DisjointSets } from "../../structures/disjoint-sets";
import { Restrictor } from "../../transform/restrict";

export interface Part {
  readonly program: Program;
  readonly columns: readonly number[];
}

/** The parts that have integer variables, smallest first. Empty if there is only one. */
export function independentParts(program: Program): Part[] {
  const { rows, cols, start, index } = program.matrix;
  const sets = new DisjointSets(cols + rows);
  for (let j = 0; j < cols; j++) for (let p = start[j]; p < start[j + 1]; p++) sets.join(j, cols + index[p]);
  const members = new Map<number, { rows: number[]; columns: number[] }>();
  for (const k of indices(cols + rows)) {
    const part = members.get(sets.find(k)) ?? { rows: [], columns: [] };
    members.set(sets.find(k), part);
    if (k < cols) part.columns.push(k);
    else part.rows.push(k - cols);
  }
  const parts = [...members.values()].filter(({ columns }) => columns.some((j) => program.integer?.[j]));
  if (parts.length < 2) return [];
  const restrictor = new Restrictor(program);
  return parts
    .sort((a, b) => a.columns.length - b.columns.length)
    .map(({ rows, columns }) => ({ program: restrictor.program(rows, columns), columns }));
}
