// The cuts of a proximal master, as rows about its stability centre.
//
// The terms of the function fall into groups, each with its own z. A row of a group is a weighted sum of cuts: one for
// each of the group's terms at first, and more once rows have been merged, which bundle methods call aggregation. Its
// `centreSlack` is how far it lies below the group's value at the centre: the linearisation error.

import { type Halfspace, sideFor, VIOLATION } from "../../../cuts/cut";
import { accumulate, type Entries, product, sparse, termSize } from "../../../cuts/entries";
import type { Pool } from "../../../cuts/pool";
import { largest } from "../../../numeric/numbers";
import { Minorant } from "../minorant";
import type { ConvexCut } from "../model";
import type { ProximalNewton } from "./newton";
import { Row, type RowKind } from "./row";

/** A row has little weight at this share of the mean. Merging heavier ones costs more calls than it saves time. */
const LIGHT = 0.15;
/** A merged row of more cuts than this for each term becomes one cut for each, unless they carry the user's data. */
const MOST_PARTS = 4;
/** A cut whose share in a merged row is below this is dropped from it. */
const NEGLIGIBLE = 1e-15;
/** Equalities are held to this share of what counts as a violation. */
const EQUALITY_MARGIN = 0.01;

interface Part<Source> {
  readonly cut: ConvexCut<Source>;
  readonly share: number;
}

/** A row without parts is a term of the quasi-Newton metric. */
export class BundleRow<Source> extends Row {
  constructor(
    kind: RowKind,
    group: number,
    public parts: Part<Source>[],
  ) {
    super(kind, group, 0);
  }
}

/** What a cut has on x, without its entry on z. */
function slopeOf(cut: Halfspace<unknown>): Entries {
  return cut.source instanceof Minorant ? cut.source.slope : cut;
}

export class Bundle<Source> {
  /** The stability centre, and each group's value there. */
  readonly centre: Float64Array;
  private values: Float64Array = new Float64Array(0);
  /** By how much those exceed the oracle's own values, in all. Only an inexact oracle has cuts above them. */
  lift = 0;

  constructor(
    private readonly newton: ProximalNewton<BundleRow<Source>>,
    private readonly pool: Pool<Source | Minorant>,
    centre: Float64Array,
  ) {
    this.centre = centre.slice();
  }

  /** Every cut in a row. */
  get cuts(): ConvexCut<Source>[] {
    return this.cutsOf(this.newton.rows);
  }

  get constraints(): ConvexCut<Source>[] {
    return this.cutsOf(this.newton.rows.filter(({ group }) => group < 0));
  }

  cutsOf(rows: readonly BundleRow<Source>[]): ConvexCut<Source>[] {
    const cuts: ConvexCut<Source>[] = [];
    for (const { parts, kind } of rows) {
      for (const { cut } of parts) cuts.push(cut);
      if (kind === "equality") cuts.push(sideFor(parts[0].cut, -1));
    }
    return cuts;
  }

  /** Each cut with its part of these weights on the rows. */
  weighted(rowWeights: Float64Array): { cuts: ConvexCut<Source>[]; weights: number[] } {
    const cuts: ConvexCut<Source>[] = [];
    const weights: number[] = [];
    for (const [i, { parts }] of this.newton.rows.entries()) {
      for (const { cut, share } of parts) {
        cuts.push(sideFor(cut, rowWeights[i]));
        weights.push(share * Math.abs(rowWeights[i]));
      }
    }
    return { cuts, weights };
  }

  /** Sums a number for each term over the groups. */
  totals(terms: ArrayLike<number>, groups = this.values.length): Float64Array {
    const totals = new Float64Array(groups);
    for (let term = 0; groups > 0 && term < terms.length; term++) totals[term % groups] += terms[term];
    return totals;
  }

  /** Starts groups, whose values at the centre these are. There must be no rows of earlier ones. */
  setGroups(values: Float64Array): void {
    this.values = values;
    this.lift = 0;
    this.newton.z = new Float64Array(values.length);
  }

  /** How far the rows put each group above its value at the centre, at the present step. */
  rises(): Float64Array {
    const rises = this.values.map(() => -Infinity);
    for (const { group, activity, centreSlack } of this.newton.rows) {
      if (group >= 0) rises[group] = Math.max(rises[group], activity - centreSlack);
    }
    return rises;
  }

  /** The rows that lie above these values of the terms, at the present step. */
  above(terms: Float64Array): BundleRow<Source>[] {
    const totals = this.totals(terms);
    return this.newton.rows.filter(
      ({ group, activity, centreSlack }) => group >= 0 && this.values[group] + activity - centreSlack > totals[group],
    );
  }

  /** One side stands for an equality. */
  addConstraint(cut: ConvexCut<Source>): void {
    this.add(new BundleRow(cut.opposite ? "equality" : "inequality", -1, [{ cut, share: 1 / largest(cut.value) }]));
  }

  /**
   * Takes a cut for each term, or any cuts if each term has a group to itself. Returns the sum of their `centreSlack`.
   */
  addMinorants(cuts: readonly ConvexCut<Source>[]): number {
    const rows = new Map<number, BundleRow<Source>>();
    for (const cut of cuts) {
      const group = (cut.source as Minorant).term % this.values.length;
      const row = rows.get(group) ?? new BundleRow<Source>("inequality", group, []);
      rows.set(group, row);
      row.parts.push({ cut, share: 1 });
    }
    let centreSlacks = 0;
    for (const row of rows.values()) {
      this.add(row);
      centreSlacks += row.centreSlack;
    }
    return centreSlacks;
  }

  /** Moves the centre by the present step, to x, where the terms have these values. */
  moveTo(x: Float64Array, terms: Float64Array): void {
    const { newton, values } = this;
    const rises = this.rises();
    // An inexact value may lie below the cuts, which then know better.
    const given = this.totals(terms);
    const moved = given.map((total, g) => Math.max(total, values[g] + rises[g]));
    this.lift = moved.reduce((sum, value, g) => sum + value - given[g], 0);
    this.centre.set(x);
    for (const row of newton.rows) {
      if (row.group >= 0) row.centreSlack += moved[row.group] - values[row.group] - row.activity;
      else if (row.kind === "inequality") row.centreSlack -= row.activity;
      else if (row.kind === "equality") this.measure(row);
      row.activity = 0;
    }
    for (let g = 0; g < moved.length; g++) newton.z[g] -= moved[g] - values[g];
    newton.step.fill(0);
    this.values = moved;
  }

  /** Takes out the rows that pass the test, and returns their cuts. */
  take(test: (row: BundleRow<Source>) => boolean): ConvexCut<Source>[] {
    const { newton } = this;
    const cuts = this.cutsOf(newton.rows.filter(test));
    for (let i = newton.rows.length - 1; i >= 0; i--) if (test(newton.rows[i])) newton.remove(i);
    return cuts;
  }

  /**
   * Reduces the inequalities to `most`, and on towards `few` while any has little weight. Only the first `old` rows can
   * go, the lightest first: a constraint to the pool, and any other by merging it into the next lightest.
   */
  shrink(few: number, most: number, old: number): void {
    const { newton } = this;
    const { rows } = newton;
    if (newton.pairs <= few) return;
    // A constraint's weight depends on its scale, and its influence on the step does not.
    const influenceOf = (row: Row): number => (row.kind === "inequality" ? row.weight * Math.sqrt(row.square) : 0);
    const mean = rows.reduce((sum, row) => sum + influenceOf(row), 0) / newton.pairs;
    const candidates = rows.filter((row, i) => row.kind === "inequality" && i < old);
    if (newton.pairs <= most && candidates.every((row) => influenceOf(row) > LIGHT * mean)) return;
    candidates.sort((a, b) => influenceOf(b) - influenceOf(a));
    for (let gone = candidates.pop(); gone && newton.pairs > few; gone = candidates.pop()) {
      if (newton.pairs <= most && influenceOf(gone) > LIGHT * mean) return;
      const { group } = gone;
      const from = rows.indexOf(gone);
      if (group < 0) {
        this.pool.store(this.cutsOf([gone]));
        newton.remove(from);
        continue;
      }
      const into = rows.indexOf(candidates.findLast((row) => row.group === group) ?? gone);
      if (into === from) continue;
      const kept = rows[into];
      const share = gone.weight / (gone.weight + kept.weight);
      const scaled = (row: BundleRow<Source>, by: number) =>
        row.parts.map((p) => ({ cut: p.cut, share: by * p.share }));
      kept.parts = this.condensed([...scaled(kept, 1 - share), ...scaled(gone, share)]);
      newton.merge(into, from);
    }
  }

  private add(row: BundleRow<Source>): void {
    const { newton, values } = this;
    this.measure(row);
    if (row.group >= 0 && row.centreSlack < 0) {
      const lift = -row.centreSlack;
      for (const other of newton.rows) if (other.group === row.group) other.centreSlack += lift;
      values[row.group] += lift;
      this.lift += lift;
      newton.z[row.group] -= lift;
      row.centreSlack = 0;
    }
    newton.add(row, (vector) => {
      for (const { cut, share } of row.parts) accumulate(vector, cut.sign * share, slopeOf(cut));
    });
  }

  private measure(row: BundleRow<Source>): void {
    const { centre } = this;
    row.centreSlack = row.group < 0 ? 0 : this.values[row.group];
    for (const { cut, share } of row.parts) {
      row.centreSlack += share * (cut.limit - cut.sign * product(slopeOf(cut), centre));
      if (row.kind !== "equality") continue;
      const size = termSize(cut, centre, 1);
      row.accuracy = share * Math.min(EQUALITY_MARGIN * VIOLATION * size, VIOLATION + 8 * Number.EPSILON * size);
    }
  }

  /** A weighted mean of a term's cuts is a cut of that term. The pool keeps the oracle's own for a while. */
  private condensed(parts: Part<Source>[]): Part<Source>[] {
    const byTerm = new Map<number, Part<Source>[]>();
    for (const part of parts) {
      const { term } = part.cut.source as Minorant;
      byTerm.set(term, [...(byTerm.get(term) ?? []), part]);
    }
    if (parts.length <= MOST_PARTS * byTerm.size) return parts;
    const hasData = parts.some(({ cut }) => (cut.source as Minorant).data !== undefined);
    const leaving = hasData ? parts.filter(({ share }) => share < NEGLIGIBLE) : parts;
    this.pool.store(leaving.map(({ cut }) => cut).filter(({ source }) => (source as Minorant).call >= 0));
    if (hasData) return parts.filter(({ share }) => share >= NEGLIGIBLE);
    const { length } = this.centre;
    return Array.from(byTerm, ([term, own]) => {
      const sum = new Float64Array(length);
      let limit = 0;
      for (const { cut, share } of own) {
        accumulate(sum, share, slopeOf(cut));
        limit += share * cut.limit;
      }
      const slope = { ...sparse(sum), dense: (slopeOf(own[0].cut) as { dense?: boolean }).dense };
      return { cut: new Minorant(term, slope, limit, undefined, -1).toCut(length), share: 1 };
    });
  }
}
