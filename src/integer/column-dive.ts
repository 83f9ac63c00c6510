import type { MasterColumn } from "../cutting/cut";
import { accumulate, matrixOf } from "../cutting/entries";
import { type ColumnLoop, type ColumnProgram, dualCuts, Pricing } from "../cutting/pricing";
import { openSimplex } from "../cutting/restricted";
import { haltIf, type Run } from "../cutting/run";
import { largest } from "../model/numbers";
import type { Program } from "../model/program";
import { randomStream } from "../model/random";
import type { SimplexSolver } from "../simplex/solver";
import { INTEGRALITY, isWhole } from "./tolerances";

/** Rounds of pricing after each step: a few while the dive still promises a better point, and more to save it. */
const EASY_ROUNDS = 10;
const MOST_ROUNDS = 100;
/** A later dive may refuse this many of the choices that earlier ones made in their first steps. */
const DISCREPANCIES = 3;
const DISCREPANCY_DEPTH = 2;
/** Steps that one dive may take back. */
const MOST_RETREATS = 20;
/** Relative noise on the duals, when exploring. */
const SPREADS = [0.03, 0.1, 0.3];

/** Where a dive begins: the least value of some columns, and the columns that it may not choose. */
interface Start {
  readonly floors: ReadonlyMap<number, number>;
  readonly refused: readonly number[];
  readonly depth: number;
  /** Whether to bar the columns that hold more of a row than is left, which makes the relaxation much tighter. */
  readonly tight: boolean;
}

/**
 * Rounds one column up at a time, and prices again for the demand that is left. Only lower bounds move, so the oracle
 * needs no notion of branching.
 */
export class ColumnDive<Column extends MasterColumn> {
  readonly columns: Column[];
  private readonly pricing: Pricing<Column>;
  private readonly solver: SimplexSolver;
  private readonly starts: Start[] = [false, true].map((tight) => ({
    floors: new Map(),
    refused: [],
    depth: 0,
    tight,
  }));
  private remaining: Float64Array = new Float64Array(0);
  private floors = new Map<number, number>();

  constructor(
    private readonly program: ColumnProgram<Column>,
    private readonly run: Run,
  ) {
    this.columns = [...program.columns];
    this.pricing = new Pricing(program, run);
    this.pricing.pool.learn(dualCuts(this.columns));
    this.solver = openSimplex(run, this.master());
  }

  get exhausted(): boolean {
    return this.starts.length === 0;
  }

  /** The integer program over the columns so far. */
  master(columns = this.columns): Program {
    const { rowMin, rowMax, offset = 0 } = this.program;
    return {
      matrix: matrixOf(rowMin.length, columns),
      cost: Float64Array.from(columns, (column) => column.cost),
      offset,
      rowMin,
      rowMax,
      min: new Float64Array(columns.length),
      max: new Float64Array(columns.length).fill(Infinity),
      integer: new Uint8Array(columns.length).fill(1),
    };
  }

  release(): void {
    this.solver.release();
  }

  /** The next dive. Returns a whole point below the cutoff, if it reaches one. */
  *dive(cutoff: number): ColumnLoop<Float64Array | undefined, Column> {
    const start = this.starts.shift() as Start;
    const refused = [...start.refused];
    let retreat: { floors: Map<number, number>; chosen: number } | undefined;
    let last = -Infinity;
    this.restore(start.floors);
    for (let { depth } = start, retreats = 0; ; depth++) {
      this.remaining = this.demandLeft();
      if (start.tight) this.barOversized(0);
      if (!(yield* this.converge(last, cutoff, start.tight))) {
        // Until there is a first point, a step that leaves no solution is taken back.
        if (cutoff < Infinity || retreat === undefined || retreats++ === MOST_RETREATS) return undefined;
        this.restore(retreat.floors);
        refused.push(retreat.chosen);
        retreat = undefined;
        continue;
      }
      const x = this.solver.x();
      last = this.solver.objective();
      if (x.every(isWhole)) return x.map(Math.round);
      const chosen = nearestToNext(x, refused);
      if (chosen < 0) return undefined;
      retreat = { floors: new Map(this.floors), chosen };
      if (depth < DISCREPANCY_DEPTH && start.refused.length < DISCREPANCIES) {
        this.starts.push({ floors: retreat.floors, refused: [...start.refused, chosen], depth, tight: start.tight });
      }
      // Where a column is used many times, all but its last copy are as good as certain.
      for (let j = 0; j < x.length; j++) if (x[j] >= 2) this.raise(j, Math.floor(x[j]) - 1);
      this.raise(chosen, Math.ceil(x[chosen]));
    }
  }

  /** Collects columns that are best at duals near these. An integer point often needs some that no vertex does. */
  *explore(y: Float64Array, calls: number): ColumnLoop<void, Column> {
    const random = randomStream(calls);
    this.restore(new Map());
    this.remaining = this.demandLeft();
    for (let call = 0; call < calls; call++) {
      const spread = SPREADS[call % SPREADS.length];
      // Every other call leaves some rows out, as if they had been served.
      const served = call % 2 === 0 ? 0 : 0.3;
      yield* this.price(
        y.map((value) => (random() < served ? 0 : value * (1 + spread * (2 * random() - 1)))),
        false,
      );
    }
  }

  /** Says whether the oracle gave any new column. */
  private *price(y: Float64Array, farkas: boolean): ColumnLoop<boolean, Column> {
    const query = { y: this.pricing.signed(y), farkas, needsBound: true, remaining: this.remaining };
    const { cuts } = yield* this.pricing.price(query, () => false);
    const fresh = cuts.flatMap(({ source }) => source ?? []);
    if (fresh.length === 0) return false;
    const { matrix, cost, min, max } = this.master(fresh);
    this.solver.addColumns(matrix, cost, min, max);
    for (const column of fresh) this.columns.push(column);
    return true;
  }

  private restore(floors: ReadonlyMap<number, number>): void {
    for (let j = 0; j < this.columns.length; j++) this.solver.setBounds(j, 0, Infinity);
    this.floors = new Map();
    for (const [j, floor] of floors) this.raise(j, floor);
  }

  private demandLeft(): Float64Array {
    const { rowMin, rowMax } = this.program;
    const left = rowMin.map((min, i) => (min > -Infinity ? min : rowMax[i]));
    for (const [j, floor] of this.floors) accumulate(left, -floor, this.columns[j]);
    return left.map((amount) => Math.max(0, amount));
  }

  /** Holds the oversized columns from this one on at their floors. A single unit too many misleads no dive. */
  private barOversized(first: number): void {
    const { remaining, columns } = this;
    for (let j = first; j < columns.length; j++) {
      const { index, value } = columns[j];
      const floor = this.floors.get(j) ?? 0;
      if (value.some((amount, k) => amount > Math.max(1, remaining[index[k]]))) this.solver.setBounds(j, floor, floor);
    }
  }

  private raise(j: number, floor: number): void {
    if (floor <= (this.floors.get(j) ?? 0)) return;
    this.floors.set(j, floor);
    this.solver.setBounds(j, floor, Infinity);
  }

  /** Prices until the objective is back at `last` or stops falling. Says whether it ends below the cutoff. */
  private *converge(last: number, cutoff: number, tight: boolean): ColumnLoop<boolean, Column> {
    const { solver } = this;
    const { monitor } = this.run;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const quiet = monitor.nested();
      const outcome = solver.run(quiet);
      monitor.pivots += quiet.pivots;
      haltIf(monitor.interruption());
      const farkas = outcome === "infeasible";
      if (outcome !== "optimal" && !farkas) break;
      const objective = farkas ? Infinity : solver.objective();
      if (objective < cutoff && (round >= EASY_ROUNDS || objective <= last + 1e-9 * Math.abs(objective))) return true;
      const known = this.columns.length;
      if (!(yield* this.price(farkas ? unit(solver.farkas()) : solver.y(), farkas))) return objective < cutoff;
      if (tight) this.barOversized(known);
    }
    return false;
  }
}

function unit(y: Float64Array): Float64Array {
  const scale = largest(y) || 1;
  return y.map((value) => value / scale);
}

/** The fractional entry that is nearest to the integer above it, or −1. */
function nearestToNext(x: Float64Array, refused: readonly number[]): number {
  let chosen = -1;
  let most = INTEGRALITY;
  for (let j = 0; j < x.length; j++) {
    const fraction = x[j] - Math.floor(x[j] + INTEGRALITY);
    if (fraction <= most || refused.includes(j)) continue;
    most = fraction;
    chosen = j;
  }
  return chosen;
}
