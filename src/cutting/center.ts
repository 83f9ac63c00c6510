import { largest, norm } from "../model/numbers";
import { type Halfspace, type MasterRow, sidesOf } from "./cut";
import { centrality, largestBall, openBox } from "./feasibility";
import type { Master } from "./master";
import { Pool } from "./pool";
import type { Region } from "./region";
import { intersect } from "./restricted";
import type { Run } from "./run";

/** A point this close to the centre, in the paper's δ, is within about as many Dikin radii of it. */
const PROXIMITY = 1e-3;
/** Cuts that this many Newton steps cannot centre leave no room worth the name. */
const MOST_STEPS = 60;
/** A cut squeezes a flat set if its force is this share of the largest. */
const SQUEEZING = 1e-3;

interface Conflict<Row> {
  readonly cuts: Halfspace<Row>[];
  readonly weights: Float64Array;
}

/** The analytic centre of a box and of cuts that come and go. */
export class AnalyticCenter<Row extends MasterRow> {
  readonly master: Master<Row>;

  constructor(
    private readonly run: Run,
    private readonly box: Region,
    capacity: number,
  ) {
    this.master = openBox(run, box, new Pool<Row>(0), capacity);
  }

  /** Adds the rows, or leaves everything as it was and returns the cuts that contradict each other. */
  add(rows: readonly Row[]): Conflict<Row> | undefined {
    const { master } = this;
    const { iterate } = master;
    const cuts = sidesOf(rows);
    if (cuts.length === 0) return undefined;
    master.evict(0);
    const restore = iterate.save();
    master.admit(cuts);
    if (this.centre()) return undefined;
    const conflict = this.conflict();
    master.dismiss(cuts);
    restore();
    this.centre();
    return conflict;
  }

  remove(test: (row: Row) => boolean): void {
    const leaving = this.master.held.filter(({ source }) => test(source));
    if (leaving.length === 0) return;
    this.master.dismiss(leaving);
    this.centre();
  }

  /** Σ a aᵀ / slack², by rows. */
  hessian(): Float64Array {
    const { y, iterate } = this.master;
    const hessian = new Float64Array(y.length ** 2);
    for (const cut of iterate.columns) {
      const { index, value } = cut;
      const weight = cut.excess(y) ** -2;
      for (let p = 0; p < index.length; p++) {
        for (let q = 0; q < index.length; q++) hessian[index[p] * y.length + index[q]] += weight * value[p] * value[q];
      }
    }
    return hessian;
  }

  private centre(): boolean {
    const { master, run } = this;
    run.workspace.collect();
    for (let steps = 0; steps < MOST_STEPS; steps++) {
      const { primalStep, strain } = master.step();
      if (primalStep === 1 && strain === 0 && centrality(master).proximity < PROXIMITY) {
        return !master.held.some((cut) => cut.touches(master.y));
      }
      if (strain > 1 && largestBall(master.held, master.weights(), this.box) < 0) break;
    }
    return false;
  }

  /** The simplex names at most one cut more than there are variables. A set that is merely flat has no such proof. */
  private conflict(): Conflict<Row> {
    const { held } = this.master;
    const { status, certificate } = intersect(this.run, this.box, held);
    const weights = status === "infeasible" && certificate ? certificate.map(Math.abs) : this.squeezed();
    return { cuts: held.filter((_, k) => weights[k] > 0), weights: weights.filter((weight) => weight > 0) };
  }

  /** The weights of the cuts that squeeze the set flat: theirs have grown without bound, and the others' have not. */
  private squeezed(): Float64Array {
    const { held } = this.master;
    const weights = this.master.weights();
    const forces = weights.map((weight, k) => weight * norm(held[k].value));
    const most = largest(forces);
    return weights.map((weight, k) => (forces[k] > SQUEEZING * most ? weight / most : 0));
  }
}
