import { ask, Halt, haltIf, type Loop } from "../coroutine/run";
import type { MasterRow } from "../cuts/cut";
import { WRITTEN_TOLERANCE } from "../input/options";
import type { Workspace } from "../kernel/workspace";
import { solveLp } from "../lp/solve";
import type { Answer } from "../model/answer";
import type { Program } from "../model/program";
import { LARGEST_SCALE, ROUNDING } from "../model/tolerance";
import type { Monitor } from "../monitor/monitor";
import { clamp } from "../numeric/numbers";
import { objectiveOf, primalViolation } from "../proof/measure";
import { withMoreRows } from "./added-rows";
import { DEFAULT_PARAMETERS, type Parameters } from "./parameters";
import { objectiveStep } from "./reformulate/divisors";
import { defaultGap, type IntegerSettings } from "./settings";

/** A point for the user's oracle. */
export interface Question {
  readonly x: Float64Array;
  /** Whether to run the user's heuristic on it too. */
  readonly wantsGuess: boolean;
}

export interface Reply<Row extends MasterRow = MasterRow> {
  readonly rows: readonly Row[];
  readonly guess?: Float64Array | undefined;
}

/** Work that may need the oracle. Without one it never yields. */
export type SearchLoop<T> = Loop<Question, T, Reply>;

/** Runs a loop of a search that has no oracle, which ends in its first step. */
export function withoutOracle<T>(loop: SearchLoop<T>): T {
  return loop.next().value as T;
}

/** Seconds between reports of progress when no better point has been found. */
const REPORT_INTERVAL = 0.1;

/** What all the trees of one solve share: the user's program and oracle, the best point, and the proven bound. */
export class SearchState {
  x: Float64Array | undefined;
  /** The value of x; before there is one, the cutoff. */
  objective: number;
  bound = -Infinity;
  /** The least bound among the nodes that were given up because their linear programs failed. */
  unsettledBound = Infinity;
  readonly parameters: Parameters;
  readonly gap: number;
  /** The objective moves in steps of this size, or 0. */
  readonly step: number;
  readonly mixed: boolean;
  /** Off with an oracle, as presolve must see every row, and for a second opinion on a doubtful verdict. */
  presolves: boolean;
  /** The oracle's cuts that no tree has taken yet. */
  pending: MasterRow[] = [];
  /** The oracle's cuts on continuous variables: the linear program with the integers fixed needs them. */
  readonly continuousRows: MasterRow[] = [];
  /** For each search that is running, from the outermost inwards: what it has spent on this thread. */
  readonly meters: (() => number)[] = [];
  /** Work that a root spends on cuts even while they gain nothing. It is set once a tree has stalled. */
  cuttingPersistence = 0;
  /** Off once a second tree has failed. */
  allowsSecondTree: boolean;
  /** Runs at each checkpoint, in whichever search that is. */
  onCheckpoint: (() => void) | undefined;
  private reportAt = 0;

  constructor(
    readonly program: Program,
    readonly workspace: Workspace,
    readonly monitor: Monitor,
    readonly settings: IntegerSettings,
    /** Whether an oracle knows of more rows. */
    readonly lazy: boolean,
    /** Cuts that the user gave beforehand. A relaxation may drop them, and the oracle need not repeat them. */
    readonly given: readonly MasterRow[] = [],
  ) {
    this.parameters = { ...DEFAULT_PARAMETERS, ...settings.parameters };
    this.keepContinuous(given);
    const step = objectiveStep(program);
    this.step = step;
    this.presolves = !lazy;
    this.allowsSecondTree = settings.allowsSecondTree === true && !lazy && (settings.maxNodes ?? Infinity) === Infinity;
    this.objective = settings.cutoff ?? Infinity;
    this.gap = settings.gap ?? defaultGap(step >= 1 && Number.isInteger(step));
    this.mixed = program.integer?.includes(0) ?? true;
  }

  /** Counted work so far. Unlike a search's own figure, it also grows during the searches inside that one. */
  get work(): number {
    return this.meters.reduce((sum, meter) => sum + meter(), 0);
  }

  /** Reports progress if it is due, and halts if the user or the clock says so, or the target is met. */
  checkpoint(): void {
    this.onCheckpoint?.();
    this.report();
    haltIf(this.monitor.interruption());
    if (this.x && this.objective <= (this.settings.target ?? -Infinity)) throw new Halt("feasible");
  }

  /** Call before each node. */
  countNode(): void {
    if (this.monitor.nodes >= (this.settings.maxNodes ?? Infinity)) throw new Halt("iteration-limit");
    this.monitor.nodes++;
    this.workspace.collect();
  }

  /** Records a bound on the points that beat the best one. */
  raiseBound(bound: number): void {
    this.bound = Math.max(this.bound, bound);
    this.report();
  }

  /** Shows the oracle a point, and says whether it has no cut that the point violates. */
  *ask(x: Float64Array, wantsGuess = false): SearchLoop<boolean> {
    const { workspace, monitor, settings } = this;
    const { min, max } = this.program;
    const inside = new Float64Array(x.length);
    for (let j = 0; j < x.length; j++) inside[j] = clamp(x[j], min[j], max[j]) + 0;
    const reply = yield* ask<Question, Reply>({ workspace, monitor, ...settings }, { x: inside, wantsGuess });
    const violated = reply.rows.filter((row) => this.violates(x, row));
    for (const row of reply.rows) this.pending.push(row);
    this.keepContinuous(violated);
    if (reply.guess) yield* this.offer(reply.guess);
    return violated.length === 0;
  }

  /** Rounds a point's integers, and keeps it if it is then feasible and better. */
  *offer(point: Float64Array): SearchLoop<void> {
    const x = this.tidy(point);
    if (objectiveOf(this.program, x) >= this.objective) return;
    const { error, forgiven } = primalViolation(this.program, x);
    // A point that leans on the rounding of huge terms may look better than the true optimum.
    if (Math.max(error, this.mixed ? forgiven : 0) <= this.settings.tolerance) {
      const cuts = this.pending.length;
      if (!(yield* this.passesOracle(x))) return;
      // An oracle that stops at its first cut may have more, behind one that x misses by too little to count.
      if (this.mixed && this.pending.length > cuts) yield* this.complete(x);
      else this.accept(x);
    } else if (this.mixed) yield* this.complete(x);
  }

  /** Finds the best continuous values for a point's integers, and keeps the result if it is better. */
  *complete(point: Float64Array, monitor = this.monitor.nested()): SearchLoop<Answer> {
    for (;;) {
      const rows = this.continuousRows.length;
      const answer = this.solveFixed(this.tidy(point), monitor);
      if (answer.status !== "optimal" || !answer.x) return answer;
      // The rows hold, so it is an integer that lies outside its bounds.
      if (!this.isFeasible(answer.x)) return { ...answer, status: "infeasible" };
      if (yield* this.passesOracle(answer.x)) {
        this.accept(answer.x);
        return answer;
      }
      if (this.continuousRows.length === rows) return { ...answer, status: "infeasible" };
    }
  }

  private report(): void {
    const { seconds } = this.monitor;
    if (seconds < this.reportAt) return;
    this.reportAt = seconds + Math.min(REPORT_INTERVAL, seconds / 4 + 1e-3);
    this.monitor.report(this.x ? this.objective : Infinity, Math.min(this.bound, this.objective));
  }

  private *passesOracle(x: Float64Array): SearchLoop<boolean> {
    const violated = this.given.filter((row) => this.violates(x, row));
    this.pending = this.pending.concat(violated);
    return violated.length === 0 && (!this.lazy || (yield* this.ask(x)));
  }

  private keepContinuous(rows: readonly MasterRow[]): void {
    const { integer } = this.program;
    for (const row of rows) if (row.index.some((j) => !integer?.[j])) this.continuousRows.push(row);
  }

  private solveFixed(x: Float64Array, monitor: Monitor): Answer {
    const { min, max, integer } = this.program;
    const fixed = {
      ...withMoreRows(this.program, this.continuousRows),
      min: min.map((bound, j) => (integer?.[j] ? x[j] : bound)),
      max: max.map((bound, j) => (integer?.[j] ? x[j] : bound)),
    };
    const answer = solveLp(
      this.workspace,
      fixed,
      { tolerance: Math.min(this.settings.tolerance, WRITTEN_TOLERANCE) },
      monitor,
    );
    this.monitor.pivots += monitor.pivots;
    monitor.pivots = 0;
    return answer;
  }

  private tidy(point: Float64Array): Float64Array {
    const { min, max, integer } = this.program;
    const x = new Float64Array(point.length);
    for (let j = 0; j < x.length; j++) {
      x[j] = (integer?.[j] ? Math.round(point[j]) : clamp(point[j], min[j], max[j])) + 0;
    }
    return x;
  }

  private isFeasible(x: Float64Array): boolean {
    return primalViolation(this.program, x).error <= this.settings.tolerance;
  }

  /** As in `primalViolation`, integer terms earn no tolerance, and huge ones no more than small ones. */
  private violates(x: Float64Array, { index, value, min, max }: MasterRow): boolean {
    const { integer } = this.program;
    let activity = 0;
    let relative = this.settings.tolerance;
    let size = 0;
    for (let k = 0; k < index.length; k++) {
      const term = value[k] * x[index[k]];
      activity += term;
      size += Math.abs(term);
      if (!integer?.[index[k]]) relative += this.settings.tolerance * Math.abs(term);
    }
    const miss = Math.max(min - activity, activity - max);
    return miss > Math.min(relative, LARGEST_SCALE * this.settings.tolerance) + ROUNDING * size;
  }

  private accept(x: Float64Array): void {
    const objective = objectiveOf(this.program, x);
    if (objective >= this.objective) return;
    this.x = x;
    this.objective = objective;
    this.reportAt = 0;
    this.settings.onSolution?.(x);
  }
}
