import type { Run } from "../../coroutine/run";
import { type MasterRow, sidesOf } from "../../cuts/cut";
import { Pool } from "../../cuts/pool";
import type { Region } from "../../cuts/region";
import type { Master } from "../../cutting/master";
import { centrality, largestBall, openBox } from "./loop";

/**
 * A point is centred when the δ of `centrality` is below this. It is then about that many Dikin radii from the centre.
 */
const PROXIMITY = 1e-3;
/** Cuts that this many Newton steps cannot centre are taken to leave no interior. */
const MOST_STEPS = 60;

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

  /** Adds the rows, or, if they would leave no interior, changes nothing and returns false. */
  add(rows: readonly Row[]): boolean {
    const { master } = this;
    const { iterate } = master;
    const cuts = sidesOf(rows);
    if (cuts.length === 0) return true;
    master.evict(0);
    const restore = iterate.save();
    master.admit(cuts);
    if (this.centre()) return true;
    master.dismiss(cuts);
    restore();
    this.centre();
    return false;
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
      const { primalStep, dualResidual } = master.step();
      if (primalStep === 1 && dualResidual === 0 && centrality(master).proximity < PROXIMITY) {
        return !master.held.some((cut) => cut.touches(master.y));
      }
      if (dualResidual > 1 && largestBall(master.held, master.weights(), this.box) < 0) break;
    }
    return false;
  }
}
