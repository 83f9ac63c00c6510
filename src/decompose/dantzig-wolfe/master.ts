// The Dantzig-Wolfe master of a region: its rows, its columns, and the way back to the original variables.
//
// A family is a set of identical blocks, and a loose variable is one that is in no block. The master's rows are the
// coupling rows, then a convexity row for each family, then a row for each loose variable with two bounds. A loose
// variable is measured from one of its bounds, or from 0, by one column for each way that it can move.

import type { MasterColumn } from "../../cuts/cut";
import type { Region } from "../../cuts/region";
import { multiply } from "../../model/sparse";
import type { ColumnProgram } from "../../oracles/columns/pricing";
import type { Proposal } from "../blocks/subproblem";
import { SUBPROBLEM_TOLERANCE } from "../tolerances";
import type { Grouping, Pricer } from "./pricing";

export interface BlockColumn extends MasterColumn {
  readonly family: number;
  readonly proposal: Proposal;
}

interface LooseColumn extends MasterColumn {
  readonly loose: number;
  readonly sign: number;
}

export type Column = BlockColumn | LooseColumn;

/** Weights on columns. */
export interface Mixture {
  readonly columns: readonly Column[];
  readonly weights: ArrayLike<number>;
}

/** A test of whether a shape's proposal lies within tighter bounds. */
function fitting({ min, max }: Region): (proposal: Proposal) => boolean {
  const excludesZero = (j: number): boolean => min[j] > 0 || max[j] < 0;
  let required = 0;
  for (let j = 0; j < min.length; j++) if (excludesZero(j)) required++;
  return ({ ray, index, value }) => {
    let present = 0;
    for (let k = 0; k < index.length; k++) {
      const j = index[k];
      const excess = ray
        ? Number.isFinite(value[k] > 0 ? max[j] : min[j])
        : Math.max(min[j] - value[k], value[k] - max[j]) > SUBPROBLEM_TOLERANCE;
      if (excess) return false;
      if (excludesZero(j)) present++;
    }
    return ray || present === required;
  };
}

export class BlockMaster {
  /** The first convexity row. */
  readonly couplingRows: number;
  private readonly origin: Float64Array;
  private readonly offered: Set<Proposal>[];

  constructor(
    private readonly pricer: Pricer,
    readonly grouping: Grouping,
  ) {
    const { matrix, min, max } = grouping.border;
    this.couplingRows = matrix.rows;
    this.origin = min.map((limit, j) => (limit > -Infinity ? limit : max[j] < Infinity ? max[j] : 0));
    this.offered = grouping.families.map(() => new Set());
  }

  /** The master over all the known proposals that lie in the region. */
  program(): ColumnProgram<Column> {
    const { families, border } = this.grouping;
    const { start, index, value } = border.matrix;
    const shift = multiply(border.matrix, this.origin);
    const counts = families.map(({ blocks }) => blocks.length);
    const rowMin = [...border.rowMin.map((limit, i) => limit - shift[i]), ...counts];
    const rowMax = [...border.rowMax.map((limit, i) => limit - shift[i]), ...counts];
    const columns: Column[] = [];
    let offset = border.offset;
    this.origin.forEach((origin, loose) => {
      offset += border.cost[loose] * origin;
      for (const sign of [1, -1]) {
        const room = sign > 0 ? border.max[loose] - origin : origin - border.min[loose];
        if (room <= 0) continue;
        const rows = Array.from(index.subarray(start[loose], start[loose + 1]));
        const use = Array.from(value.subarray(start[loose], start[loose + 1]), (entry) => sign * entry);
        if (room < Infinity) {
          rows.push(rowMin.length);
          use.push(1);
          rowMin.push(-Infinity);
          rowMax.push(room);
        }
        const cost = sign * border.cost[loose];
        columns.push({ loose, sign, cost, index: new Int32Array(rows), value: new Float64Array(use) });
      }
    });
    families.forEach(({ shape, bounds }, family) => {
      const known = this.pricer.known(shape);
      this.offered[family].clear();
      this.offer(family, bounds ? known.filter(fitting(bounds)) : known, columns);
    });
    return { rowMin: new Float64Array(rowMin), rowMax: new Float64Array(rowMax), columns, offset };
  }

  /** Appends the columns of those proposals that the master has not had yet, and says how many. */
  offer(family: number, proposals: readonly Proposal[], columns: Column[]): number {
    const offered = this.offered[family];
    const before = offered.size;
    for (const proposal of proposals) {
      if (offered.has(proposal)) continue;
      offered.add(proposal);
      const { ray, rows, use, cost } = proposal;
      const index = new Int32Array(rows.length + (ray ? 0 : 1)).fill(this.couplingRows + family, rows.length);
      const value = new Float64Array(index.length).fill(1, rows.length);
      index.set(rows);
      value.set(use);
      columns.push({ family, proposal, cost, index, value });
    }
    return offered.size - before;
  }

  /** The direction in the original variables that these weights stand for. A family's blocks share them evenly. */
  direction({ columns, weights }: Mixture): Float64Array {
    const { program, blocks, looseColumns } = this.pricer.decomposition;
    const x = new Float64Array(program.matrix.cols);
    columns.forEach((column, k) => {
      if (weights[k] === 0) return;
      if ("loose" in column) x[looseColumns[column.loose]] += column.sign * weights[k];
      else {
        const members = this.grouping.families[column.family].blocks;
        for (const block of members)
          addProposal(x, blocks[block].columns, column.proposal, weights[k] / members.length);
      }
    });
    return x;
  }

  /** The same for a point. */
  point(mixture: Mixture): Float64Array {
    const x = this.direction(mixture);
    this.pricer.decomposition.looseColumns.forEach((j, loose) => {
      x[j] += this.origin[loose];
    });
    return x;
  }
}

export function addProposal(
  x: Float64Array,
  columns: readonly number[],
  { index, value }: Proposal,
  weight: number,
): void {
  for (let k = 0; k < index.length; k++) x[columns[index[k]]] += weight * value[k];
}
