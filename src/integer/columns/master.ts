// The restricted master of an integer column program: one warm simplex that serves every node and every dive.
//
// The simplex holds some of the store's columns. At each vertex the others are scanned first, and the pricer is asked
// only when none of them improves. A bound is always the Lagrangian value of the duals, never the simplex's objective.

import { ask, Halt, haltIf, type Loop, type Run } from "../../coroutine/run";
import { VIOLATION } from "../../cuts/cut";
import { matrixOf, product, termSize } from "../../cuts/entries";
import { type Answer, AT_MIN, BASIC } from "../../model/answer";
import type { Program } from "../../model/program";
import { CompensatedSum } from "../../numeric/compensated";
import { clamp, largest } from "../../numeric/numbers";
import type { ColumnProgram, Priced } from "../../oracles/columns/pricing";
import type { Outcome, SimplexSolver } from "../../simplex/solver";
import { openSimplex } from "../../vertex/restricted";
import { type NodeQuery, pairChecker, type Restriction, unrestricted } from "./restriction";
import { ColumnStore, isLimited, type LimitedColumn } from "./store";

export type NodeLoop<Result, Column> = Loop<NodeQuery, Result, Priced<Column>>;

/** The values of the columns in use, by their numbers. */
export type Weights = ReadonlyMap<number, number>;

export interface Vertex {
  readonly objective: number;
  readonly weights: Weights;
  readonly y: Float64Array;
}

export interface Relaxed {
  /** What the pricer has proved. Infinity if there is no point. */
  readonly bound: number;
  readonly vertex?: Vertex | undefined;
}

/** A basis that outlives changes to the columns held. */
export interface Snapshot {
  readonly basic: readonly number[];
  readonly rows: Uint8Array;
  readonly y: Float64Array;
}

/** When pricing may end before it has proved the vertex optimal. */
export interface PricingLimits {
  /** A bound that is all the caller needs to know. */
  closes?(bound: number): boolean;
  /** Gets the calls so far, and the vertex unless the columns so far have no point. */
  suffices?(vertex: Vertex | undefined, calls: number): boolean;
}

/** The simplex starts afresh when it holds more than this many columns for each row, which slow its pricing. */
const CROWDED = 8;
/** It then keeps this many for each row: those with the least reduced costs. */
const KEPT = 3;
/** Small programs count as having this many more rows. */
const SPARE_ROWS = 30;
/** A held column that improves by more than this share of its terms shows that the simplex stopped short. */
const UNSETTLED = 1e-7;
/** The counted work, in seconds, that a trial of a branch may take. */
const PROBE_EFFORT = 0.01;

export class NodeMaster<Column extends LimitedColumn> {
  readonly store: ColumnStore<Column>;
  private solver: SimplexSolver;
  /** The numbers of the simplex's columns, with the bounds that they have there. */
  private held: number[] = [];
  private lower: number[] = [];
  private upper: number[] = [];
  private readonly isHeld = new Set<number>();
  /**
   * The columns that a vertex has taken beyond their `max`. Only those get it as a bound, since a column at its bound
   * keeps a negative reduced cost and can hide others from the pricer.
   */
  private readonly capped = new Set<number>();
  private longestReply = 0;
  private restriction: Restriction;
  private brokenPair: ReturnType<typeof pairChecker> = () => undefined;

  /** `y` are duals near the optimum, by which the first columns are chosen. */
  constructor(
    private readonly program: ColumnProgram<Column>,
    private readonly run: Run,
    inUse: readonly Column[],
    y: Float64Array = new Float64Array(program.rowMin.length),
  ) {
    this.store = new ColumnStore(y.length);
    this.restriction = unrestricted(program);
    for (const column of program.columns) this.store.learn(column);
    this.solver = this.open(
      inUse.map((column) => this.store.learn(column)),
      y,
    );
  }

  release(): void {
    this.solver.release();
  }

  /** The whole program over these columns. */
  over(numbers: readonly number[]): Program {
    const { rowMin, rowMax, offset = 0 } = this.program;
    const columns = numbers.map((j) => this.store.columns[j]);
    const cost = Float64Array.from(columns, (column) => column.cost);
    const max = Float64Array.from(columns, (column) => column.max ?? Infinity);
    return { matrix: matrixOf(rowMin.length, columns), cost, offset, rowMin, rowMax, min: cost.map(() => 0), max };
  }

  reducedCost(j: number, y: Float64Array): number {
    const column = this.store.columns[j];
    return column.cost - product(column, y);
  }

  snapshot(y: Float64Array): Snapshot {
    const statuses = this.solver.basis();
    return { basic: this.held.filter((_, k) => statuses[k] === BASIC), rows: statuses.slice(this.held.length), y };
  }

  /** Goes to another part of the program, and to a basis that is near its optimum. */
  moveTo(restriction: Restriction, start?: Snapshot): void {
    const { rowMin, rowMax, floors } = restriction;
    const before = this.restriction;
    this.restriction = restriction;
    this.brokenPair = pairChecker(rowMin.length, restriction);
    if (start && this.held.length > CROWDED * (rowMin.length + SPARE_ROWS)) {
      this.solver.release();
      this.solver = this.open(start.basic, start.y);
    }
    if (rowMin !== before.rowMin || rowMax !== before.rowMax) {
      for (let i = 0; i < rowMin.length; i++) this.solver.setRowLimits(i, rowMin[i], rowMax[i]);
    }
    this.hold([...floors.keys(), ...(start?.basic ?? [])]);
    this.updateBounds();
    if (!start) return;
    const basic = new Set(start.basic);
    this.solver.setBasis(Uint8Array.from([...this.held.map((j) => (basic.has(j) ? BASIC : AT_MIN)), ...start.rows]));
  }

  /** About the objective of another part, over the columns held. It proves nothing. */
  probe(restriction: Restriction, start: Snapshot): number {
    this.moveTo(restriction, start);
    return this.pivot(PROBE_EFFORT) === "infeasible" ? Infinity : this.solver.objective();
  }

  /** Column generation in the present part. */
  *optimise({ closes, suffices }: PricingLimits = {}): NodeLoop<Relaxed, Column> {
    const { floors } = this.restriction;
    for (const [j, floor] of floors) if (floor > this.upperOf(j)) return { bound: Infinity };
    let bound = -Infinity;
    let sharpened = false;
    const sharpen = (): boolean => {
      if (sharpened) return false;
      this.solver.sharpen(false);
      sharpened = true;
      return true;
    };
    for (let calls = 0; ; ) {
      const outcome = this.pivot();
      const vertex = outcome === "optimal" ? this.vertex() : undefined;
      if (outcome !== "infeasible" && this.cap(vertex?.weights)) continue;
      if (!vertex && outcome !== "infeasible") {
        if (sharpen()) continue;
        return { bound };
      }
      if (suffices?.(vertex, calls)) return { bound, vertex };
      const farkas = !vertex;
      const y = vertex?.y ?? this.signed(unit(this.solver.farkas()));
      const shown = this.withFullRowsPricedOut(y);
      if (this.enter(this.store.columns.keys(), shown, farkas)) continue;
      const reply = yield* this.price(shown, farkas);
      calls++;
      bound = Math.max(bound, reply.bound);
      if (closes?.(bound)) return { bound };
      if (reply.entered) continue;
      if (!reply.proves) return { bound, vertex };
      const value = this.lagrangian(y, farkas);
      if (value === -Infinity && sharpen()) continue;
      return { bound: Math.max(bound, value), vertex };
    }
  }

  /** Asks the pricer, and holds the columns that improve. If there are none, that `proves` that the store has all. */
  *price(y: Float64Array, farkas: boolean): NodeLoop<{ entered: boolean; proves: boolean; bound: number }, Column> {
    const { restriction } = this;
    const { remaining } = restriction;
    for (;;) {
      const query = { y, farkas, needsBound: true, remaining, pairs: restriction };
      const { offered, ...reply } = yield* this.ask(query);
      const entered = this.enter(offered, y, farkas);
      if (!entered && reply.partial) continue;
      if (remaining) return { entered, proves: false, bound: -Infinity };
      // The pricer forms its bound from the rows' own limits, which allow only some signs.
      const isUsual = !farkas && this.signed(y, this.program).every((value, i) => value === y[i]);
      const bound = (isUsual ? reply.bound : undefined) ?? -Infinity;
      return { entered, proves: !entered && (yield* this.hidesNothing(offered, query)), bound };
    }
  }

  /** The simplex's verdict on the whole program over the columns held, checked. Vectors cover the whole store. */
  prove(): Answer {
    const { held, run } = this;
    const program = { ...this.over(held), max: Float64Array.from(this.upper) };
    const answer = this.solver.prove(program, Math.min(run.tolerance, VIOLATION), run.monitor.nested());
    const spread = (values: Float64Array): Float64Array => {
      const all = new Float64Array(this.store.columns.length);
      for (const [k, j] of held.entries()) all[j] = values[k];
      return all;
    };
    const { x, certificate, status } = answer;
    const ray = status === "unbounded" && certificate;
    return { ...answer, basis: undefined, x: x && spread(x), certificate: ray ? spread(ray) : certificate };
  }

  /** A new simplex with these columns, and then those that are cheapest at y. */
  private open(wanted: readonly number[], y: Float64Array): SimplexSolver {
    const { rowMin, rowMax } = this.restriction;
    const costs = Float64Array.from(this.store.columns, (_, j) => this.reducedCost(j, y));
    const cheapest = [...costs.keys()].filter((j) => this.upperOf(j) > 0).sort((a, b) => costs[a] - costs[b]);
    this.held = [...new Set([...wanted, ...cheapest.slice(0, KEPT * (y.length + SPARE_ROWS))])];
    this.isHeld.clear();
    for (const j of this.held) this.isHeld.add(j);
    this.lower = this.held.map(() => 0);
    this.upper = this.held.map(() => Infinity);
    return openSimplex(this.run, { ...this.over(this.held), rowMin, rowMax, max: Float64Array.from(this.upper) });
  }

  private hold(numbers: readonly number[]): void {
    const fresh = [...new Set(numbers)].filter((j) => !this.isHeld.has(j));
    if (fresh.length === 0) return;
    const { matrix, cost, min } = this.over(fresh);
    const max = fresh.map((j) => this.upperOf(j));
    this.solver.addColumns(matrix, cost, min, max);
    fresh.forEach((j, k) => {
      this.isHeld.add(j);
      this.held.push(j);
      this.lower.push(0);
      this.upper.push(max[k]);
    });
  }

  private upperOf(j: number): number {
    const { floors, ceilings, remaining, tight } = this.restriction;
    const column = this.store.columns[j];
    if (this.brokenPair(column)) return 0;
    if (remaining && tight) {
      // A single unit too many of a row that has no upper limit misleads no dive.
      const { index, value } = column;
      for (let p = 0; p < index.length; p++) if (value[p] > Math.max(1, remaining[index[p]])) return floors.get(j) ?? 0;
    }
    return Math.min(ceilings.get(j) ?? Infinity, this.capped.has(j) ? (column.max ?? Infinity) : Infinity);
  }

  private updateBounds(): void {
    const { lower, upper } = this;
    this.held.forEach((j, k) => {
      const max = this.upperOf(j);
      const min = Math.min(max, this.restriction.floors.get(j) ?? 0);
      if (min !== lower[k] || max !== upper[k]) this.solver.setBounds(k, min, max);
      lower[k] = min;
      upper[k] = max;
    });
  }

  /**
   * Enforces `max` where these weights exceed it, or without weights everywhere. Says whether that changed any bound.
   */
  private cap(weights: Weights | undefined): boolean {
    const { capped, store } = this;
    const before = capped.size;
    for (const j of weights?.keys() ?? this.held) {
      const { max = Infinity } = store.columns[j];
      if ((weights?.get(j) ?? Infinity) > max * (1 + VIOLATION)) capped.add(j);
    }
    if (capped.size > before) this.updateBounds();
    return capped.size > before;
  }

  private pivot(effort?: number): Outcome {
    const { monitor, workspace } = this.run;
    const nested = monitor.nested();
    const outcome = this.solver.run(nested, effort);
    monitor.takeCounts(nested);
    workspace.collect();
    haltIf(monitor.interruption());
    return outcome;
  }

  private vertex(): Vertex {
    const { solver, held } = this;
    const x = solver.x();
    const weights = new Map<number, number>();
    for (let k = 0; k < x.length; k++) if (x[k] > VIOLATION) weights.set(held[k], x[k]);
    return { objective: solver.objective(), weights, y: this.signed(solver.y()) };
  }

  /** y without the multipliers that press on no limit. */
  private signed(y: Float64Array, { rowMin, rowMax }: Pick<Program, "rowMin" | "rowMax"> = this.restriction) {
    return y.map((value, i) =>
      clamp(value, rowMax[i] < Infinity ? -Infinity : 0, rowMin[i] > -Infinity ? Infinity : 0),
    );
  }

  /** In a dive, y with a prohibitive price on each row that the floors have filled, so that any pricer avoids it. */
  private withFullRowsPricedOut(y: Float64Array): Float64Array {
    const { remaining, rowMin, rowMax } = this.restriction;
    if (!remaining) return y;
    const price = -2 * y.reduce((sum, value) => sum + Math.abs(value), 0);
    const isFull = (i: number) => remaining[i] === 0 && (rowMin[i] === rowMax[i] || rowMin[i] === -Infinity);
    return y.map((value, i) => (isFull(i) && this.store.nonnegative[i] ? price : value));
  }

  /** How far a column improves on y, as a share of its terms. With `farkas`, its cost does not count. */
  private gain(j: number, y: Float64Array, farkas: boolean): number {
    const column = this.store.columns[j];
    const cost = farkas ? 0 : column.cost;
    const excess = product(column, y) - cost;
    return excess > 0 ? excess / (termSize(column, y) + Math.abs(cost)) : 0;
  }

  /** Holds the best of these columns that improve on y and are allowed. Says whether there were any. */
  private enter(numbers: Iterable<number>, y: Float64Array, farkas: boolean): boolean {
    const found: { j: number; gain: number }[] = [];
    for (const j of numbers) {
      const gain = this.gain(j, y, farkas);
      if (gain > VIOLATION && !this.isHeld.has(j) && this.upperOf(j) > 0) found.push({ j, gain });
    }
    const best = found.sort((a, b) => b.gain - a.gain).slice(0, y.length + SPARE_ROWS);
    this.hold(best.map(({ j }) => j));
    return found.length > 0;
  }

  /** Refuses a reply that has nothing to offer but a column that breaks a pair. */
  private checkPairs(stuck: readonly number[]): void {
    for (const j of stuck) {
      const pair = this.brokenPair(this.store.columns[j]);
      if (!pair) continue;
      const [rule, kind] = this.restriction.together.includes(pair) ? ["only one of", "together"] : ["both", "apart"];
      throw new Halt("aborted", `a column covers ${rule} rows ${pair[0]} and ${pair[1]}, which must be ${kind}`);
    }
  }

  /**
   * Whether a reply without any new column proves that none exists. A column at its upper bound keeps improving on the
   * duals, and a pricer that gives only its best few would hide all others behind such columns. So a reply that has any
   * of them must have them all, and the pricer must have shown that it can give longer replies.
   */
  private *hidesNothing(offered: readonly number[], query: NodeQuery): NodeLoop<boolean, Column> {
    const { columns } = this.store;
    const improves = (j: number) => this.gain(j, query.y, query.farkas) > UNSETTLED;
    const stuck = offered.filter(improves);
    this.checkPairs(stuck);
    if (stuck.some((j) => this.restriction.ceilings.has(j))) return false;
    if (!stuck.some((j) => isLimited(columns[j]))) return true;
    if ([...this.capped].some((j) => improves(j) && !this.brokenPair(columns[j]) && !stuck.includes(j))) return false;
    if (offered.length >= this.longestReply) {
      // At these duals every column improves that serves a row in need.
      const y = this.signed(query.y.map(() => 1));
      yield* this.ask({ ...query, y, farkas: true });
    }
    return offered.length < this.longestReply;
  }

  private *ask(query: NodeQuery): NodeLoop<Omit<Priced<Column>, "columns"> & { offered: number[] }, Column> {
    const { store, run } = this;
    const reply = yield* ask<NodeQuery, Priced<Column>>(run, query);
    const known = store.columns.length;
    const offered = [...new Set(reply.columns.map((column) => store.learn(column)))];
    run.monitor.columnsGenerated += store.columns.length - known;
    this.longestReply = Math.max(this.longestReply, offered.length);
    return { ...reply, offered };
  }

  /** What y proves if no column outside the simplex improves on it. With `farkas`, that is Infinity or nothing. */
  private lagrangian(y: Float64Array, farkas: boolean): number {
    const { rowMin, rowMax } = this.restriction;
    const sum = new CompensatedSum(farkas ? 0 : (this.program.offset ?? 0));
    let size = 0;
    const add = (price: number, limit: number) => {
      sum.addProduct(price, limit);
      size += Math.abs(price * limit);
    };
    for (let i = 0; i < y.length; i++) if (y[i] !== 0) add(y[i], y[i] > 0 ? rowMin[i] : rowMax[i]);
    for (const [k, j] of this.held.entries()) {
      const reduced = farkas ? -product(this.store.columns[j], y) : this.reducedCost(j, y);
      if (reduced >= 0 || this.upper[k] < Infinity) add(reduced, reduced >= 0 ? this.lower[k] : this.upper[k]);
      else if (this.gain(j, y, farkas) > UNSETTLED) return -Infinity;
    }
    if (farkas) return sum.value > VIOLATION * size ? Infinity : -Infinity;
    return sum.value;
  }
}

function unit(y: Float64Array): Float64Array {
  const scale = largest(y) || 1;
  return y.map((value) => value / scale);
}
