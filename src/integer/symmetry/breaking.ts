// Two ways to keep only some of the points that a program's symmetries make equal. Both keep an optimum.
//
// Orbital fixing: if exactly one variable in a row of an orbitope is 1, it may as well be the first. The other columns
// are still alike, so this repeats with a row that can no longer use the first column. In a colouring, that colours a
// clique.
//
// Lexicographic order: under one fixed order of the variables, the largest point of each orbit is no smaller than its
// image under any symmetry (Crawford and others, 1996). That is a row whose coefficients are the places of a number's
// digits. It propagates well, but its coefficients are too far apart for the simplex.
import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";
import { rowsOf } from "../../vertex/restricted";
import type { Relaxation } from "../relaxation";
import type { Permutation } from "./detection";
import { adjacentSwaps, findOrbitopes, type Orbitope } from "./orbitopes";

/** A lexicographic row ends before its numbers reach this, so that its sums stay exact. */
const LARGEST_NUMBER = 2 ** 40;
/** Orbital fixing tries this many rows as its first, and keeps the longest run. */
const FIRST_ROWS = 30;
/** A variable with larger bounds is left out of the order, as it would use up most of a row's digits. */
const LARGEST_DIGIT = 100;

function rowOf(terms: ReadonlyMap<number, number>): MasterRow {
  return { index: Int32Array.from(terms.keys()), value: Float64Array.from(terms.values()), min: -Infinity, max: 0 };
}

export class Symmetry {
  private readonly orbitopes: Orbitope[];
  private readonly others: Permutation[];
  /**
   * The rows of orbitopes whose variables are binaries of which at most one is 1, and those of which exactly one is.
   */
  private readonly packings = new Set<number[]>();
  private readonly choices = new Set<number[]>();

  constructor(
    private readonly program: Program,
    generators: readonly Permutation[],
  ) {
    ({ orbitopes: this.orbitopes, others: this.others } = findOrbitopes(generators));
    const { matrix, min, max, integer } = program;
    const { start, index, value } = matrix;
    const isBinary = (j: number): boolean => integer?.[j] === 1 && min[j] === 0 && max[j] === 1;
    const cliques = rowsOf(program).map((row) =>
      row.max === 1 && row.value.every((a) => a === 1) && row.index.every(isBinary) ? row : undefined,
    );
    const weight = new Map<number[], number>();
    for (const row of this.orbitopes.flat()) {
      const [j] = row;
      for (const i of index.subarray(start[j], start[j + 1])) {
        const clique = cliques[i];
        if (!clique || !row.every((other) => clique.index.includes(other))) continue;
        this.packings.add(row);
        if (clique.min === 1 && clique.index.length === row.length) this.choices.add(row);
        weight.set(
          row,
          value.subarray(start[j], start[j + 1]).reduce((sum, a) => sum + Math.abs(a), 0),
        );
      }
    }
    // The packings come first, and among them those that weigh most on the other rows.
    for (const orbitope of this.orbitopes) orbitope.sort((a, b) => (weight.get(b) ?? 0) - (weight.get(a) ?? 0));
  }

  /** Orbital fixing, at a propagated root: the columns that may all be set to 1. */
  fixings(relaxation: Relaxation): number[] {
    const rows =
      this.orbitopes
        .map((orbitope) => orbitope.filter((row) => this.choices.has(row)))
        .find(({ length }) => length > 0) ?? [];
    const { mark } = relaxation;
    let longest: number[] = [];
    for (const first of rows.slice(0, FIRST_ROWS)) {
      const fixed: number[] = [];
      for (let row: number[] | undefined = first; row && fixed.length < row.length; ) {
        fixed.push(row[fixed.length]);
        relaxation.tighten(2 * fixed[fixed.length - 1], 1);
        if (!relaxation.propagate()) break;
        const { bounds } = relaxation;
        row = rows.find((next) => fixed.every((_, c) => bounds[2 * next[c] + 1] === 0));
      }
      relaxation.undo(mark);
      if (fixed.length > longest.length) longest = fixed;
    }
    return longest;
  }

  /** Rows that the largest point of each orbit satisfies. */
  orderRows(): MasterRow[] {
    const { min, max, integer } = this.program;
    const moved = [
      ...this.orbitopes.flat(2),
      ...this.others.flatMap((other) => [...other.keys()]).sort((a, b) => a - b),
    ];
    const order = [...new Set(moved)].filter(
      (j) => integer?.[j] && Math.abs(min[j]) + Math.abs(max[j]) < LARGEST_DIGIT,
    );
    const rank = new Map(order.map((j, k) => [j, k]));
    const rows = [...this.orbitopes.flatMap(adjacentSwaps), ...this.others].map((permutation) => {
      const places = [...permutation]
        .filter(([j]) => rank.has(j))
        .sort(([a], [b]) => (rank.get(a) ?? 0) - (rank.get(b) ?? 0));
      // The second place of a swap is equal once the first is.
      return this.notAbove(
        places.filter(([j, to]) => permutation.get(to) !== j || (rank.get(j) ?? 0) < (rank.get(to) ?? 0)),
      );
    });
    return [...rows, ...this.precedences()].filter(({ index }) => index.length > 0);
  }

  /** The number whose digits are the second of each pair is at most that whose digits are the first. */
  private notAbove(places: readonly [number, number][]): MasterRow {
    const { min, max } = this.program;
    const terms = new Map<number, number>();
    let size = 1;
    for (const [j, to] of places) {
      const base = max[j] - min[j] + 1;
      size *= base;
      if (size > LARGEST_NUMBER) break;
      for (const [k, a] of terms) terms.set(k, a * base);
      terms.set(j, (terms.get(j) ?? 0) - 1).set(to, (terms.get(to) ?? 0) + 1);
    }
    return rowOf(terms);
  }

  /** What the order means for the first orbitope's packings: a column is used only after the one before it has been. */
  private precedences(): MasterRow[] {
    const packings = (this.orbitopes[0] ?? [])
      .filter((row) => this.packings.has(row))
      .slice(0, Math.log2(LARGEST_NUMBER));
    return packings.flatMap((row, i) =>
      row
        .slice(1)
        .map((j, c) =>
          rowOf(new Map([[j, 1], ...packings.slice(0, i).map((above): [number, number] => [above[c], -1])])),
        ),
    );
  }
}
