// How branch and price splits a node whose vertex is fractional. It takes the first of these that applies:
//
// 1. A row that counts columns, such as the size of a fleet, and has a fractional activity.
// 2. A pair of rows r and s that at most one column each may cover. In an integer point either one column covers both,
//    or none does. Each of the two children only forbids columns, which a pricer can honour. If a row may be covered
//    twice, that case first gets a child of its own.
// 3. Any other row of whole entries that has a fractional activity.
// 4. The value of a column.
//
// Ryan and Foster, "An integer programming approach to scheduling" (1981).
import { accumulate } from "../../cuts/entries";
import { INTEGRALITY, isWhole } from "../tolerances";
import type { NodeMaster, Snapshot, Vertex } from "./master";
import type { Restriction, RowPair } from "./restriction";
import type { LimitedColumn } from "./store";
import type { Child } from "./tree";

/** Strong branching tries this many pairs, over the columns held. That is cheap beside a call of most pricers. */
const TRIED_PAIRS = 10;
/** A child that rises by less than this share of the objective counts as rising by that much. */
const LEAST_RISE = 1e-6;

interface Candidate {
  readonly pair: RowPair;
  /** The weight of the columns that cover both rows. */
  readonly joined: number;
  /** Half the weight of those that cover only one. */
  readonly split: number;
}

function withLimit(restriction: Restriction, side: "rowMin" | "rowMax", row: number, limit: number): Restriction {
  return { ...restriction, [side]: restriction[side].with(row, limit) };
}

const joining = (at: Restriction, pair: RowPair): Restriction => ({ ...at, together: [...at.together, pair] });
const parting = (at: Restriction, pair: RowPair): Restriction => ({ ...at, apart: [...at.apart, pair] });

export class Brancher<Column extends LimitedColumn> {
  /** The rows whose entries the branching has taken to be 0 or 1, and those that it has taken to be whole. */
  private readonly paired = new Set<number>();
  private readonly counted = new Set<number>();

  constructor(private readonly master: NodeMaster<Column>) {}

  /** False once a column has shown that a branching may have left points out. */
  get isSound(): boolean {
    const { binary, whole } = this.master.store;
    return [...this.paired].every((row) => binary[row]) && [...this.counted].every((row) => whole[row]);
  }

  /** No children if the vertex is whole. `cutoff` is the objective above which a child is of no interest. */
  split(at: Restriction, vertex: Vertex, start: Snapshot, cutoff: number): Child<Restriction>[] {
    const activity = new Float64Array(at.rowMin.length);
    for (const [j, weight] of vertex.weights) accumulate(activity, weight, this.master.store.columns[j]);
    const { binary, whole } = this.master.store;
    const fractional = [...activity.keys()].filter((i) => whole[i] && !isWhole(activity[i]));
    // A row that counts columns, as a fleet's does, moves the bound more than any pair.
    const count = fractional.find((i) => binary[i] && !this.isItem(at, i) && activity[i] > 1 && !this.paired.has(i));
    if (count !== undefined) return this.onRow(at, count, activity[count]);
    const candidates = this.candidates(at, vertex, activity);
    if (candidates.length > 0) return this.onPair(at, this.strongest(at, candidates, vertex, start, cutoff));
    return fractional.length > 0 ? this.onRow(at, fractional[0], activity[fractional[0]]) : this.onColumn(at, vertex);
  }

  private isItem({ rowMin, rowMax }: Restriction, i: number): boolean {
    return this.master.store.binary[i] === 1 && (rowMax[i] < 2 || (rowMin[i] > 0 && rowMin[i] <= 1));
  }

  /** The pairs that both children would cut the vertex off with, the most evenly split first. */
  private candidates(at: Restriction, { weights }: Vertex, activity: Float64Array): Candidate[] {
    const { columns } = this.master.store;
    const rows = activity.length;
    const both = new Map<number, number>();
    for (const [j, weight] of weights) {
      if (isWhole(weight)) continue;
      const { index, value } = columns[j];
      const items = index.filter((i, p) => value[p] !== 0 && this.isItem(at, i)).sort();
      for (let p = 1; p < items.length; p++) {
        for (let q = 0; q < p; q++) {
          const key = items[q] * rows + items[p];
          both.set(key, weight + (both.get(key) ?? 0));
        }
      }
    }
    const evenness = ({ joined, split }: Candidate) => Math.min(joined, split);
    return Array.from(both, ([key, joined]): Candidate => {
      const [r, s] = [Math.floor(key / rows), key % rows];
      return { pair: [r, s], joined, split: (activity[r] + activity[s]) / 2 - joined };
    })
      .filter((candidate) => evenness(candidate) > INTEGRALITY)
      .sort((a, b) => evenness(b) - evenness(a));
  }

  private strongest(
    at: Restriction,
    all: Candidate[],
    { objective }: Vertex,
    start: Snapshot,
    cutoff: number,
  ): Candidate {
    // Pairs that share a row mostly split the same columns.
    const seen = new Set<number>();
    const tried = all.filter(
      ({ pair: [r, s] }) => seen.size < 2 * TRIED_PAIRS && !seen.has(r) && !seen.has(s) && seen.add(r).add(s),
    );
    if (tried.length === 1) return tried[0];
    const size = Math.abs(objective) || 1;
    const room = Math.min(2 * (cutoff - objective), size);
    const rise = (child: Restriction) =>
      Math.max(LEAST_RISE * size, Math.min(room, this.master.probe(child, start) - objective));
    let [best, most] = [tried[0], 0];
    for (const candidate of tried) {
      const apart = rise(parting(at, candidate.pair));
      const score = apart * room > most ? apart * rise(joining(at, candidate.pair)) : 0;
      if (score > most) [best, most] = [candidate, score];
    }
    return best;
  }

  private onPair(at: Restriction, { pair, joined }: Candidate): Child<Restriction>[] {
    const children: Child<Restriction>[] = [];
    let rest = at;
    for (const row of pair) {
      this.paired.add(row);
      if (rest.rowMax[row] < 2 || rest.once.has(row)) continue;
      children.push({ state: withLimit(rest, "rowMin", row, 2), lean: 0 });
      // The row's limit stays open, so that the pricer of a covering problem never sees a negative dual.
      rest = { ...rest, once: new Set(rest.once).add(row) };
    }
    const lean = Math.min(1, joined);
    return [...children, { state: joining(rest, pair), lean }, { state: parting(rest, pair), lean: (1 - lean) / 2 }];
  }

  private onRow(at: Restriction, row: number, activity: number): Child<Restriction>[] {
    this.counted.add(row);
    const below = Math.floor(activity);
    const lean = activity - below;
    return [
      { state: withLimit(at, "rowMin", row, below + 1), lean },
      { state: withLimit(at, "rowMax", row, below), lean: 1 - lean },
    ].filter(({ state }) => state.rowMin[row] <= state.rowMax[row]);
  }

  private onColumn(at: Restriction, { weights }: Vertex): Child<Restriction>[] {
    const [j, value] = [...weights].find(([, weight]) => !isWhole(weight)) ?? [];
    if (j === undefined || value === undefined) return [];
    return [
      { state: { ...at, floors: new Map(at.floors).set(j, Math.ceil(value)) }, lean: 1 },
      { state: { ...at, ceilings: new Map(at.ceilings).set(j, Math.floor(value)) }, lean: 0 },
    ];
  }
}
