import type { MasterRow } from "../cuts/cut";
import { matrixOf } from "../cuts/entries";
import type { Kernel, RefFrom } from "../kernel/engine";
import { getMatrix, putLp, putMatrix } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import type { Program } from "../model/program";
import { transpose } from "../model/sparse";
import { spend } from "../monitor/clock";
import type { SimplexRef } from "../simplex/solver";
import { rowsOf } from "../vertex/restricted";
import type { SearchState } from "./state";

/** By the codes of assembly/simplex/outcomes.ts. "empty" is infeasible, or proven to lie above the cutoff. */
const OUTCOMES = [undefined, "optimal", "empty", "unbounded", "empty", "failed", "failed"] as const;

/** By the codes of assembly/integer/learning/descent.ts. */
const DESCENTS = ["paused", "leaf", "over"] as const;
/** The work of a descent between two looks at the clock. */
const DESCENT_SLICE = 3e6;

export type Outcome = NonNullable<(typeof OUTCOMES)[number]>;

/**
 * A program in the kernel: its domain, which is the bounds at the present node, its pool of cuts and its simplex.
 * The bound index 2j stands for the min of column j, and 2j + 1 for its max. The arrays are views: use them before the next call.
 */
export class Relaxation {
  private readonly kernel: Kernel;
  private readonly ref: RefFrom<"createMip">;
  private readonly simplex: SimplexRef;
  private counted = 0;
  private spent = 0;
  private given = false;
  private rowList: readonly MasterRow[] | undefined;
  /** How many sides come before those that break symmetry, if there are any. */
  private symmetricSides: number | undefined;

  constructor(
    readonly program: Program,
    private readonly workspace: Workspace,
    public state: Pick<SearchState, "monitor" | "checkpoint">,
    /** For each column: 0 if it is continuous, 1 if it is declared integer, and 2 if it is an implied integer. */
    readonly kinds = program.integer ?? new Uint8Array(program.matrix.cols),
  ) {
    const integer = workspace.putU8(kinds);
    this.kernel = workspace.kernel;
    this.ref = workspace.keep(this.kernel.createMip(putLp(workspace, program), integer));
    this.simplex = this.kernel.mipSimplex(this.ref);
  }

  release(): void {
    this.workspace.drop(this.ref);
  }

  get modelRows(): readonly MasterRow[] {
    this.rowList ??= rowsOf(this.program);
    return this.rowList;
  }

  /** The last optimal point. */
  get x(): Float64Array {
    return this.workspace.f64(this.kernel.mipX(this.ref));
  }

  get fractionalCount(): number {
    return this.kernel.mipFractionalCount(this.ref);
  }

  /** The integer columns that are not whole in `x`. */
  get fractional(): Int32Array {
    return this.workspace.i32(this.kernel.mipFractional(this.ref)).subarray(0, this.fractionalCount);
  }

  get bounds(): Float64Array {
    return this.workspace.f64(this.kernel.mipBounds(this.ref));
  }

  /** What the last basis proves of the objective. */
  get bound(): number {
    return this.kernel.mipBound(this.ref);
  }

  get reducedCosts(): Float64Array {
    return this.workspace.f64(this.kernel.mipReducedCosts(this.ref));
  }

  get pivots(): number {
    return this.kernel.simplexPivots(this.simplex);
  }

  /** The model's rows and the active cuts. */
  get rows(): number {
    return this.kernel.simplexRows(this.simplex);
  }

  /** Effort so far, in about nanoseconds, but the same on every run. */
  get work(): number {
    return this.kernel.mipWork(this.ref);
  }

  /** A state of the domain to `undo` to. */
  get mark(): number {
    return this.kernel.mipMark(this.ref);
  }

  get basis(): Uint8Array {
    return this.workspace.u8(this.kernel.simplexBasis(this.simplex)).slice();
  }

  set basis(basis: Uint8Array) {
    this.given = true;
    this.kernel.simplexSetBasis(this.simplex, this.workspace.putU8(basis));
  }

  /** The basis in a short form, which outlives changes to the cuts. */
  get bookmark(): Int32Array {
    const count = this.kernel.mipWriteBasis(this.ref);
    return this.workspace.i32(this.kernel.mipBasisList(this.ref)).slice(0, count);
  }

  set bookmark(bookmark: Int32Array) {
    this.workspace.i32(this.kernel.mipBasisList(this.ref)).set(bookmark);
    this.kernel.mipReadBasis(this.ref, bookmark.length);
  }

  /** Whether the basis is more than a first guess. */
  get isWarm(): boolean {
    return this.given || this.pivots > 0;
  }

  undo(mark: number): void {
    this.kernel.mipUndo(this.ref, mark);
  }

  /** Declares that the domain holds in the whole tree. Earlier marks are void. */
  commit(): void {
    this.kernel.mipCommit(this.ref);
  }

  tighten(boundIndex: number, value: number): void {
    this.kernel.mipTighten(this.ref, boundIndex, value);
  }

  /** False if the domain is empty. */
  propagate(): boolean {
    return Boolean(this.kernel.mipPropagate(this.ref));
  }

  /** Has the objective propagated from now on. The costs must be the program's own whenever the domain is used. */
  setCutoff(cutoff: number): void {
    if (cutoff < Infinity) this.kernel.mipSetCutoff(this.ref, cutoff);
  }

  /** Commits, and has these rows propagated. The simplex does not get them. Those that break symmetry must come last. */
  propagateRows(rows: readonly MasterRow[], breakSymmetry = false): void {
    if (rows.length === 0) return;
    const before = this.kernel.mipAddSides(this.ref, ...this.put(rows));
    if (breakSymmetry) this.symmetricSides = before;
  }

  get breaksSymmetry(): boolean {
    return this.symmetricSides !== undefined;
  }

  /** A heuristic is glad of any of the symmetric points. */
  allowSymmetry(allowed: boolean): void {
    if (this.symmetricSides !== undefined)
      this.kernel.mipEnableSides(this.ref, allowed ? this.symmetricSides : 2 ** 30);
  }

  /** Straight after `propagate` or `solve` has emptied the domain: keeps a nogood, if it has at most so many literals. */
  learn(longest: number): boolean {
    return Boolean(this.kernel.mipLearn(this.ref, longest));
  }

  /** At the root: forgets stale nogoods, if that is due. */
  weed(): void {
    this.kernel.mipWeed(this.ref);
  }

  /** Each column's part in recent conflicts, where the next conflict counts as `activityUnit`. */
  get activities(): Float64Array {
    return this.workspace.f64(this.kernel.mipActivities(this.ref));
  }

  get activityUnit(): number {
    return this.kernel.mipActivityUnit(this.ref);
  }

  /** At the root, before `descend`: the values to try first, with NaN to go on as before. */
  aim(target: Float64Array): void {
    this.workspace.f64(this.kernel.mipTarget(this.ref)).set(target);
    this.kernel.mipAim(this.ref);
  }

  /** Conflict-driven search, until the domain fixes every integer variable or `work` has reached `end`. */
  descend(end: number): (typeof DESCENTS)[number] {
    while (this.work < end) {
      const outcome = DESCENTS[this.kernel.mipDescend(this.ref, Math.min(DESCENT_SLICE, end - this.work + 1))];
      this.checkpoint();
      if (outcome !== "paused") return outcome;
    }
    return "paused";
  }

  /** Learns from a leaf of that search that `solve` has found empty, and jumps back. False if it cannot. */
  leaveLeaf(): boolean {
    return Boolean(this.kernel.mipLeaveLeaf(this.ref));
  }

  /** Takes that search back to the root. */
  ascend(): void {
    this.kernel.mipAscend(this.ref);
  }

  /** How many levels that search's nogoods have spanned, in the mean. The fewer, the more they prune. */
  get meanGlue(): number {
    return this.kernel.mipMeanGlue(this.ref);
  }

  /** For each column, the bound of another binary that probing saw move exactly when this one is 1, or −1. */
  get twins(): Int32Array {
    return this.workspace.i32(this.kernel.mipTwins(this.ref));
  }

  /** At the root: learns what each value of a binary variable implies. */
  probe(column: number): void {
    this.kernel.mipProbe(this.ref, column);
  }

  /** Fixes integer variables near their targets, but for NaN. False once more than `mostRefuted` have been refuted. */
  round(target: Float64Array, mostRefuted: number): boolean {
    this.workspace.f64(this.kernel.mipTarget(this.ref)).set(target);
    return this.kernel.mipRound(this.ref, mostRefuted) <= mostRefuted;
  }

  setCosts(cost: Float64Array): void {
    this.workspace.f64(this.kernel.mipTarget(this.ref)).set(cost);
    this.kernel.mipSetCosts(this.ref);
  }

  /**
   * Solves from the present basis. A failure is tried again from fresh factors, and then without scaling. It is also a
   * failure when `work` passes `end`.
   */
  solve(cutoff: number, end = Infinity): Outcome {
    let outcome = this.run(cutoff, end);
    for (let attempt = 0; outcome === "failed" && attempt < 2 && this.work <= end; attempt++) {
      this.kernel.simplexRenew(this.simplex, attempt > 0);
      outcome = this.run(cutoff, end);
    }
    return outcome;
  }

  /** Remembers an optimal basis for `tryBranch`. */
  save(): void {
    this.kernel.mipSave(this.ref);
  }

  /** A bound on the child with this change, after at most so many pivots. Infinity if it is empty. */
  tryBranch(boundIndex: number, value: number, pivots: number): number {
    this.checkpoint();
    return this.kernel.mipTryBranch(this.ref, boundIndex, value, pivots);
  }

  /** Keeps the optimal basis's reduced costs for `tightenByRootCosts`. */
  recordRootCosts(): void {
    this.kernel.mipRecordCosts(this.ref, true);
  }

  /** The free integer variables that had a reduced cost then, as a share of those that might have had one. */
  get pricedShare(): number {
    return this.kernel.mipPricedShare(this.ref);
  }

  /** Reduced-cost fixing, and its propagation. False if the domain is then empty. */
  tightenByRootCosts(cutoff: number): boolean {
    this.kernel.mipTightenByCosts(this.ref, true, cutoff);
    return this.propagate();
  }

  /** The same, by the present optimal basis. */
  tightenByCosts(cutoff: number): boolean {
    if (cutoff === Infinity) return true;
    this.kernel.mipRecordCosts(this.ref, false);
    this.kernel.mipTightenByCosts(this.ref, false, cutoff);
    return this.propagate();
  }

  /** Whether `x` is still in the domain. */
  holdsPoint(): boolean {
    return Boolean(this.kernel.mipHoldsPoint(this.ref));
  }

  /** Pools one family's cuts for `x`, and says how many. They hold in the whole tree. */
  separate(family: number): number {
    return this.kernel.mipSeparate(this.ref, family);
  }

  addCuts(rows: readonly MasterRow[], active: boolean): void {
    if (rows.length > 0) this.kernel.mipAddCuts(this.ref, ...this.put(rows), active);
  }

  /** Activates the pool's best violated cuts, up to a number and a total of entries, and says how many. */
  select(most: number, entries: number): number {
    return this.kernel.mipSelect(this.ref, most, entries);
  }

  /** Ages the slack cuts, and returns the old ones to the pool once they exceed this share of the rows. */
  retire(oldest: number, share: number): boolean {
    return Boolean(this.kernel.mipRetire(this.ref, oldest, share));
  }

  activeCuts(): MasterRow[] {
    const { workspace, kernel } = this;
    const [min, max] = [0, 1].map(() => kernel.newF64(this.rows - this.program.matrix.rows));
    const cuts = getMatrix(workspace, kernel.mipActiveCuts(this.ref, min, max));
    return rowsOf({ ...this.program, matrix: transpose(cuts), rowMin: workspace.f64(min), rowMax: workspace.f64(max) });
  }

  /** The program with the domain's bounds on its integer variables. Those on the others would follow from them. */
  restricted(): Program {
    const { program, bounds } = this;
    const min = program.min.map((own, j) => (program.integer?.[j] ? bounds[2 * j] : own));
    const max = program.max.map((own, j) => (program.integer?.[j] ? bounds[2 * j + 1] : own));
    return { ...program, min, max };
  }

  /** The share of the program's free, declared integer variables that the domain fixes. */
  fixedShare(): number {
    const { bounds, kinds } = this;
    const { min, max } = this.program;
    let all = 0;
    let fixed = 0;
    for (let j = 0; j < kinds.length; j++) {
      if (kinds[j] !== 1 || min[j] === max[j]) continue;
      all++;
      if (bounds[2 * j] === bounds[2 * j + 1]) fixed++;
    }
    return all > 0 ? fixed / all : 0;
  }

  private put(rows: readonly MasterRow[]) {
    const { workspace } = this;
    const byRow = putMatrix(workspace, matrixOf(this.program.matrix.cols, rows));
    return [byRow, workspace.putF64(rows.map((row) => row.min)), workspace.putF64(rows.map((row) => row.max))] as const;
  }

  private run(cutoff: number, end: number): Outcome {
    for (;;) {
      const outcome = OUTCOMES[this.kernel.mipSolve(this.ref, cutoff)];
      this.checkpoint();
      if (outcome) return outcome;
      if (this.work > end) return "failed";
    }
  }

  private checkpoint(): void {
    const { pivots, work } = this;
    spend((work - this.spent) / 1e9);
    this.spent = work;
    this.state.monitor.pivots += pivots - this.counted;
    this.counted = pivots;
    this.state.checkpoint();
  }
}
