import type { Entries } from "../../cuts/entries";
import type { PriceQuery } from "../../oracles/columns/pricing";

export type RowPair = readonly [number, number];

/** The decisions of Ryan and Foster's branching that hold at a node. */
export interface Pairs {
  /** A column must cover both rows of each pair, or neither. */
  readonly together: readonly RowPair[];
  /** A column may cover at most one row of each pair. */
  readonly apart: readonly RowPair[];
}

export interface NodeQuery extends PriceQuery {
  readonly pairs?: Pairs | undefined;
}

/** A part of a column program, as branching or a dive has left it. Columns go by their numbers in the store. */
export interface Restriction extends Pairs {
  readonly rowMin: Float64Array;
  readonly rowMax: Float64Array;
  readonly floors: ReadonlyMap<number, number>;
  readonly ceilings: ReadonlyMap<number, number>;
  /** Rows that could be covered twice, but whose solutions that do so belong to other nodes. */
  readonly once: ReadonlySet<number>;
  /** In a dive: how much of each row the floors leave. */
  readonly remaining?: Float64Array;
  /** In a dive: whether to bar the columns that hold more of a row than remains, which tightens the relaxation. */
  readonly tight?: boolean;
}

export function unrestricted({ rowMin, rowMax }: Pick<Restriction, "rowMin" | "rowMax">): Restriction {
  return { rowMin, rowMax, together: [], apart: [], floors: new Map(), ceilings: new Map(), once: new Set() };
}

/** Makes a function that gives the first pair that a column breaks, if any. */
export function pairChecker(rows: number, { together, apart }: Pairs): (column: Entries) => RowPair | undefined {
  if (together.length + apart.length === 0) return () => undefined;
  const covered = new Uint8Array(rows);
  const isSplit = (pair: RowPair) => covered[pair[0]] !== covered[pair[1]];
  const isJoined = (pair: RowPair) => covered[pair[0]] + covered[pair[1]] === 2;
  return ({ index, value }) => {
    for (let p = 0; p < index.length; p++) covered[index[p]] = Number(value[p] !== 0);
    const broken = together.find(isSplit) ?? apart.find(isJoined);
    for (let p = 0; p < index.length; p++) covered[index[p]] = 0;
    return broken;
  };
}
