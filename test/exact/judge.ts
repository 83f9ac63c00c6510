// The exact judge: a simplex and a branch and bound in rational arithmetic, on the decimals as written. It shares no
// code with the solver. Bland's rule, the least index first, makes both phases end.
import { dot, Rational } from "./rational";

/** A small minimisation, as dense rows. */
export interface Dense {
  cost: number[];
  rows: number[][];
  rowMin: number[];
  rowMax: number[];
  min: number[];
  max: number[];
  integer: boolean[];
}

export type Truth =
  | { status: "optimal"; objective: Rational; x: Rational[] }
  | { status: "infeasible" | "unbounded" }
  /** The search ran out of nodes. It may have seen a point. */
  | { status: "unknown"; objective?: Rational; x?: Rational[] };

type Limit = Rational | undefined;

const { ZERO, ONE } = Rational;
const limitOf = (value: number): Limit => (Number.isFinite(value) ? Rational.written(value) : undefined);

/** Each basic variable as a sum of the nonbasic ones. The variables are the columns, then the rows' activities. */
class Dictionary {
  readonly min: Limit[];
  readonly max: Limit[];
  readonly value: Rational[];
  private readonly basic: number[];
  private readonly nonbasic: number[];
  /** The last is the objective. */
  private readonly rows: Rational[][];

  constructor(model: Dense) {
    this.min = [...model.min, ...model.rowMin].map(limitOf);
    this.max = [...model.max, ...model.rowMax].map(limitOf);
    this.value = this.min.map(() => ZERO);
    this.nonbasic = model.cost.map((_, j) => j);
    this.basic = model.rows.map((_, i) => model.cost.length + i);
    this.rows = [...model.rows, model.cost].map((row) => row.map(Rational.written));
  }

  solve() {
    if (this.min.some((min, k) => min && this.max[k]?.isBelow(min))) return "infeasible";
    for (const [c, k] of this.nonbasic.entries()) this.move(c, this.shortfall(k));
    return this.reachFeasible() ? this.descend() : "infeasible";
  }

  /** The step that takes a variable within its limits. */
  private shortfall(k: number) {
    const [min, max, value] = [this.min[k], this.max[k], this.value[k]];
    return min && value.isBelow(min) ? min.minus(value) : max?.isBelow(value) ? max.minus(value) : ZERO;
  }

  private room(k: number, direction: number) {
    return (direction > 0 ? this.max[k] : this.min[k])?.minus(this.value[k]);
  }

  /** The place of the first nonbasic variable that can move this sum in this direction. */
  private entering(row: Rational[], direction: number) {
    let best = -1;
    for (const [c, k] of this.nonbasic.entries()) {
      if (row[c].sign === 0 || this.room(k, direction * row[c].sign)?.sign === 0) continue;
      if (best < 0 || k < this.nonbasic[best]) best = c;
    }
    return best;
  }

  private reachFeasible() {
    for (;;) {
      const k = Math.min(...this.basic.filter((each) => this.shortfall(each).sign !== 0));
      if (k === Infinity) return true;
      const r = this.basic.indexOf(k);
      const c = this.entering(this.rows[r], this.shortfall(k).sign);
      if (c < 0) return false;
      this.move(c, this.shortfall(k).over(this.rows[r][c]));
      this.pivot(r, c);
    }
  }

  private descend() {
    for (;;) {
      const costs = this.rows[this.basic.length];
      const c = this.entering(costs, -1);
      if (c < 0) return "optimal";
      const direction = -costs[c].sign;
      let step = this.room(this.nonbasic[c], direction);
      let leaving = -1;
      for (const [r, k] of this.basic.entries()) {
        const rate = this.rows[r][c];
        const own = rate.sign === 0 ? undefined : this.room(k, direction * rate.sign)?.over(rate);
        const longer = own && step ? direction * own.minus(step).sign : -1;
        if (own && (longer < 0 || (longer === 0 && leaving >= 0 && k < this.basic[leaving])))
          [step, leaving] = [own, r];
      }
      if (!step) return "unbounded";
      this.move(c, step);
      if (leaving >= 0) this.pivot(leaving, c);
    }
  }

  private move(c: number, step: Rational) {
    if (step.sign === 0) return;
    const { value } = this;
    value[this.nonbasic[c]] = value[this.nonbasic[c]].plus(step);
    for (const [r, k] of this.basic.entries()) value[k] = value[k].plus(step.times(this.rows[r][c]));
  }

  private pivot(r: number, c: number) {
    const { rows } = this;
    const pivot = rows[r][c];
    const solved = rows[r].map((entry, k) => (k === c ? ONE : ZERO.minus(entry)).over(pivot));
    for (const [i, row] of rows.entries()) {
      if (i === r || row[c].sign === 0) continue;
      rows[i] = row.map((entry, k) => (k === c ? ZERO : entry).plus(row[c].times(solved[k])));
    }
    rows[r] = solved;
    [this.basic[r], this.nonbasic[c]] = [this.nonbasic[c], this.basic[r]];
  }
}

export function judge(model: Dense, nodes = 300): Truth {
  const dictionary = new Dictionary(model);
  const cost = model.cost.map(Rational.written);
  const { min, max, value } = dictionary;
  const root = dictionary.solve();
  if (root === "infeasible") return { status: root };
  if (root === "unbounded") {
    // With rational data, one integer point makes the model unbounded too.
    const { status } = judge({ ...model, cost: cost.map(() => 0) }, nodes);
    return { status: status === "optimal" ? "unbounded" : status };
  }
  let best: { objective: Rational; x: Rational[] } | undefined;
  const search = () => {
    if (nodes-- < 0 || dictionary.solve() === "infeasible") return;
    const x = value.slice(0, cost.length);
    const objective = dot(cost, x);
    if (best && !objective.isBelow(best.objective)) return;
    const j = x.findIndex((each, k) => model.integer[k] && each.bottom !== 1n);
    if (j < 0) best = { objective, x };
    for (const limits of j < 0 ? [] : [max, min]) {
      const old = limits[j];
      limits[j] = limits === max ? x[j].floor() : x[j].floor().plus(ONE);
      search();
      limits[j] = old;
    }
  };
  search();
  if (nodes < 0) return { status: "unknown", ...best };
  return best ? { status: "optimal", ...best } : { status: "infeasible" };
}
