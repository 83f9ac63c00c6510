// Clique merging (Achterberg and others, 2020). A clique is a set of literals of which at most one is true, where
// literal 2j + 1 is the binary xⱼ and 2j is 1 − xⱼ. People write such rules in pairs. One row for a larger clique
// replaces many of those, and is tighter than all of them together.
//
// 1. Enter in a table the clique that the largest coefficients of each row of whole numbers form.
// 2. Grow each row that is just a clique, greedily, by literals that share a clique with each of its members.
// 3. Drop the rows that it then contains.
import type { MasterRow } from "../../cuts/cut";
import { DROPPED, type Editable, isWholeRow, leastActivity, limitOf, type Rule } from "./rule";

/** The rule may visit this many members of cliques on any model. */
const LEAST_VISITS = 2e6;
/** It may visit this many more for each entry of the matrix, so that its cost stays linear. */
const VISITS_PER_ENTRY = 50;

interface Clique {
  members: number[];
  /** The row that says no more than this clique, or −1. */
  row: number;
  /** How many of its members the clique in hand has. */
  shared: number;
}

function cliqueOf(row: MasterRow, i: number, sign: number, program: Editable): Clique | undefined {
  const { index, value } = row;
  const slack = limitOf(row, sign) - leastActivity(row, sign, program);
  const members: number[] = [];
  let least = Infinity;
  let small = -1;
  const isBinary = (k: number): boolean => program.min[index[k]] === 0 && program.max[index[k]] === 1;
  const literal = (k: number): number => 2 * index[k] + (sign * value[k] > 0 ? 1 : 0);
  for (let k = 0; k < index.length; k++) {
    const weight = Math.abs(value[k]);
    if (!isBinary(k) || weight > slack) continue;
    if (2 * weight > slack) {
      members.push(literal(k));
      least = Math.min(least, weight);
    } else if (small < 0 || weight > Math.abs(value[small])) small = k;
  }
  if (small >= 0 && Math.abs(value[small]) + least > slack) members.push(literal(small));
  const isAll = members.length === index.length && limitOf(row, -sign) === Infinity;
  return members.length > 1 ? { members, row: isAll ? i : -1, shared: 0 } : undefined;
}

class CliqueTable {
  visits = 0;
  private readonly cliquesOf: Clique[][];
  private readonly seen: Int32Array;
  private stamp = 0;

  constructor(cols: number, cliques: readonly Clique[]) {
    this.cliquesOf = Array.from({ length: 2 * cols }, () => []);
    this.seen = new Int32Array(2 * cols);
    for (const clique of cliques) for (const literal of clique.members) this.cliquesOf[literal].push(clique);
  }

  /** A maximal clique that contains this one. */
  grow({ members }: Clique): number[] {
    const degree = (literal: number): number => this.cliquesOf[literal].length;
    const [first, ...others] = [...members].sort((a, b) => degree(a) - degree(b));
    let candidates = this.neighbours(first);
    for (const member of others) candidates = this.adjacent(member, candidates);
    const grown = [...members];
    for (candidates.sort((a, b) => degree(b) - degree(a)); candidates.length > 0; ) {
      grown.push(candidates[0]);
      candidates = this.adjacent(candidates[0], candidates);
    }
    return grown;
  }

  /** The cliques that stand for a row, and lie within these literals. */
  within(literals: readonly number[]): Clique[] {
    const found: Clique[] = [];
    for (const literal of literals) {
      for (const clique of this.cliquesOf[literal])
        if (++clique.shared === clique.members.length && clique.row >= 0) found.push(clique);
      this.visits += 2 * this.cliquesOf[literal].length;
    }
    for (const literal of literals) for (const clique of this.cliquesOf[literal]) clique.shared = 0;
    return found;
  }

  /** The literals of other variables that share a clique with this one. They are left marked in `seen`. */
  private neighbours(literal: number): number[] {
    const { seen } = this;
    const stamp = ++this.stamp;
    const found: number[] = [];
    for (const { members } of this.cliquesOf[literal]) {
      this.visits += members.length;
      for (const other of members) {
        if (other === literal || seen[other] === stamp) continue;
        seen[other] = stamp;
        found.push(other);
      }
    }
    return found;
  }

  private adjacent(literal: number, candidates: number[]): number[] {
    if (candidates.length > 0) this.neighbours(literal);
    return candidates.filter((other) => this.seen[other] === this.stamp);
  }
}

function rowOf(literals: readonly number[]): MasterRow {
  return {
    index: Int32Array.from(literals, (literal) => literal >> 1),
    value: Float64Array.from(literals, (literal) => 2 * (literal & 1) - 1),
    min: -Infinity,
    max: literals.reduce((limit, literal) => limit - 1 + (literal & 1), 1),
  };
}

function apply(program: Editable): boolean {
  const { rows, matrix } = program;
  const cliques: Clique[] = [];
  for (const [i, row] of rows.entries()) {
    for (const sign of isWholeRow(row, program) ? [1, -1] : []) {
      const clique = Number.isInteger(limitOf(row, sign)) && cliqueOf(row, i, sign, program);
      if (clique) cliques.push(clique);
    }
  }
  if (!cliques.some(({ row }) => row >= 0)) return false;
  const table = new CliqueTable(matrix.cols, cliques);
  let changed = false;
  for (const clique of cliques.sort((a, b) => b.members.length - a.members.length)) {
    if (table.visits > LEAST_VISITS + VISITS_PER_ENTRY * matrix.start[matrix.cols]) break;
    const { row, members } = clique;
    if (row >= 0 && rows[row] === DROPPED) continue;
    const grown = row >= 0 ? table.grow(clique) : members;
    const covered = table
      .within(grown)
      .filter(
        (other) =>
          other !== clique && rows[other.row] !== DROPPED && rows[other.row].index.length === other.members.length,
      );
    if (covered.length === 0) continue;
    for (const other of covered) rows[other.row] = DROPPED;
    if (grown.length > members.length) rows[row] = rowOf(grown);
    changed = true;
  }
  return changed;
}

export const cliqueMerging: Rule = { name: "clique merging", apply };
