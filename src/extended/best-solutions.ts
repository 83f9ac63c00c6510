// The k best solutions that differ in some integer variables, by splitting what is left around each one found
// (Lawler, "A procedure for computing the K best solutions to discrete optimization problems", 1972).
//
// 1. Take the part whose solution v, or failing that whose parent's, is best. Solve it if that is still to do.
// 2. For each variable that v has strictly inside its bounds, split off xⱼ ≤ vⱼ − 1 and go on with xⱼ ≥ vⱼ.
// 3. In the rest, v is a corner of the box, so the one row Σ |xⱼ − vⱼ| ≥ 1 is linear and removes only v.
//
// A model of binaries thus takes k solves, and no big-M is needed for integers of any range.
import type { Answer, Status } from "../model/answer";
import type { Program } from "../model/program";
import { Heap } from "../structures/heap";
import { Enlargement } from "../transform/enlarge";
import { betterThan, type Hints, type SolveProgram } from "./hints";

export interface RankingSettings {
  readonly count: number;
  readonly columns: readonly number[];
  /** A point's value at each level. */
  readonly rank: (x: Float64Array) => number[];
}

type Solved = Answer & { readonly x: Float64Array };

interface Part {
  /** Made only when it is solved, as most never are. */
  readonly program: () => Program;
  /** No solution in the part ranks before this. */
  readonly rank: readonly number[];
  readonly answer?: Solved;
}

/** Values of a level that differ only by rounding are a tie, which the next level decides. */
function compareIn(program: Program, a: readonly number[], b: readonly number[]): number {
  const isApart = (k: number): boolean => a[k] < betterThan(program, b[k]) || b[k] < betterThan(program, a[k]);
  const k = a.findIndex((_, at) => at === a.length - 1 || isApart(at));
  return a[k] - b[k];
}

/** Programs that share out all the points of one but those that agree with v. */
function around(program: Program, columns: readonly number[], v: Float64Array): (() => Program)[] {
  const canRise = (j: number): boolean => v[j] + 1 <= program.max[j];
  const canFall = (j: number): boolean => v[j] - 1 >= program.min[j];
  const inside = columns.filter((j) => canRise(j) && canFall(j));
  const raised = (count: number): Program => {
    const min = program.min.slice();
    for (const j of inside.slice(0, count)) min[j] = v[j];
    return { ...program, min };
  };
  const below = inside.map((j, k) => () => ({ ...raised(k), max: program.max.slice().fill(v[j] - 1, j, j + 1) }));
  const movable = columns.filter((j) => canRise(j) || canFall(j));
  const corner = (): Program => {
    const larger = new Enlargement(raised(inside.length));
    const signs = movable.map((j) => (canRise(j) ? 1 : -1));
    const atCorner = movable.reduce((sum, j, k) => sum + signs[k] * v[j], 0);
    larger.row(atCorner + 1, Infinity, movable, signs);
    return larger.build();
  };
  return movable.length > 0 ? [corner, ...below] : [];
}

/** The best answer, and the solutions. Its status is "optimal" only if no better solution is missing from them. */
export function bestSolutions(
  solve: SolveProgram,
  program: Program,
  hints: Hints,
  { count, columns, rank }: RankingSettings,
): [Answer, Solved[]] {
  // Within the usual gap, the second best might be passed over.
  const first = solve(program, { ...hints, gap: 0 });
  const hasPoint = (answer: Answer): answer is Solved => Number.isFinite(answer.objective) && answer.x !== undefined;
  if (!hasPoint(first)) return [first, []];
  const found = [{ program: () => program, rank: rank(first.x), answer: first }];
  const compare = (a: readonly number[], b: readonly number[]): number => compareIn(program, a, b);
  const open = new Heap<Part>((a, b) => compare(a.rank, b.rank) < 0);
  open.push(found[0]);
  let status: Status = first.status;
  for (let next = open.pop(); next && status === "optimal"; next = open.pop()) {
    const last = found.at(count - 1);
    if (last && compare(next.rank, last.rank) >= 0) break;
    const part = next.program();
    if (next.answer) {
      for (const each of around(part, columns, next.answer.x)) open.push({ program: each, rank: next.rank });
      continue;
    }
    // With several levels, a tie on the first may still win. With continuous variables, a search that must beat a tie
    // finds points that do so only by the tolerance on rows.
    const cutoff =
      last?.rank.length === 1 && !program.integer?.includes(0) ? betterThan(program, last.rank[0]) : undefined;
    const answer = solve(part, { gap: 0, cutoff });
    if (answer.status !== "infeasible") status = answer.status === "unbounded" ? "numerical-trouble" : answer.status;
    if (!hasPoint(answer)) continue;
    const solved = { program: () => part, rank: rank(answer.x), answer };
    open.push(solved);
    found.splice(found.findLastIndex((other) => compare(other.rank, solved.rank) <= 0) + 1, 0, solved);
    found.length = Math.min(found.length, count);
  }
  const best = found[0].answer;
  return [{ ...best, status, bound: Math.min(first.bound, best.objective) }, found.map(({ answer }) => answer)];
}
