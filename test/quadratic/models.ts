// Small quadratic programs in dense arrays, and their optimality conditions in plain arithmetic, apart from the solver.
import type { ArrayModel, Result } from "../../src";
import type { Random } from "../support/random";

/** Minimise c·x + ½xᵀHx over rowMin ≤ Ax ≤ rowMax and min ≤ x ≤ max. */
export interface Dense {
  readonly h: number[][];
  readonly c: number[];
  readonly a: number[][];
  readonly rowMin: number[];
  readonly rowMax: number[];
  readonly min: number[];
  readonly max: number[];
}

export const list = <T>(length: number, make: (k: number) => T): T[] => Array.from({ length }, (_, k) => make(k));
export const dot = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((sum, v, k) => sum + v * b[k], 0);
export const objectiveAt = ({ h, c }: Dense, x: ArrayLike<number>) =>
  dot(c, x) +
  dot(
    x,
    h.map((row) => dot(row, x)),
  ) /
    2;

function compressed(rows: number[][], cols: number, factor: number) {
  return {
    rows: rows.length,
    cols,
    start: list(cols + 1, (j) => j * rows.length),
    index: list(cols, () => [...rows.keys()]).flat(),
    value: list(cols, (j) => rows.map((row) => factor * row[j])).flat(),
  };
}

/** With the objective multiplied by `scale`. A negative scale gives a maximisation. */
export function toModel({ h, c, a, ...limits }: Dense, scale = 1): ArrayModel {
  const cost = c.map((entry) => scale * entry);
  return {
    sense: scale < 0 ? "max" : "min",
    cost,
    quadratic: compressed(h, c.length, scale / 2),
    matrix: compressed(a, c.length, 1),
    ...limits,
  };
}

/** H = BᵀB of any rank. Whole numbers make ties and degenerate optima common, and eighths keep a singular H exact. */
export function randomProgram(random: Random, n: number, m: number): Dense {
  const whole = random.chance(0.5);
  const number = () => (whole ? random.integer(-3, 3) : random.integer(-40, 40) / 8);
  const density = random.between(0.3, 1);
  const sparse = () => (random.chance(density) ? number() : 0);
  const b = list(random.chance(0.4) ? n + 2 : random.integer(1, n), () => list(n, sparse));
  const point = list(n, number);
  const a = list(m, () => list(n, sparse));
  if (m > 1 && random.chance(0.2)) a[0] = a[1].map((entry) => 2 * entry);
  const stray = random.chance(0.25) ? 4 : 0;
  const around = (value: number, kinds: readonly string[]) => {
    const kind = random.pick(kinds);
    const room = () => (kind === "equal" || random.chance(0.3) ? 0 : Math.abs(number()));
    return [
      kind === "max" || kind === "free" ? -Infinity : value - room(),
      kind === "min" || kind === "free" ? Infinity : value + room(),
    ];
  };
  const rows = a.map((row) => around(dot(row, point) + stray * number(), ["min", "max", "both", "equal"]));
  const bounds = point.map((value) => around(value, ["min", "min", "max", "both", "free"]));
  return {
    h: list(n, (i) => list(n, (j) => b.reduce((sum, row) => sum + row[i] * row[j], 0))),
    c: list(n, () => 3 * sparse()),
    a,
    rowMin: rows.map(([min]) => min),
    rowMax: rows.map(([, max]) => max),
    min: bounds.map(([min]) => min),
    max: bounds.map(([, max]) => max),
  };
}

export function isFeasible({ a, rowMin, rowMax, min, max }: Dense, x: ArrayLike<number>): boolean {
  const rowsHold = a.every((row, i) => dot(row, x) >= rowMin[i] - 1e-7 && dot(row, x) <= rowMax[i] + 1e-7);
  return rowsHold && min.every((bound, j) => x[j] >= bound && x[j] <= max[j]);
}

/** What is wrong with a result of `toModel(program, scale)`, or undefined. */
export function faultOf(program: Dense, result: Result, scale = 1): string | undefined {
  const { h, c, a, rowMin, rowMax, min, max } = program;
  const { status, x, certificate = [] } = result;
  const priced = (y: ArrayLike<number>) =>
    c.map((_, j) =>
      dot(
        a.map((row) => row[j]),
        y,
      ),
    );
  if (status === "infeasible") {
    const least = rowMin.reduce(
      (sum, limit, i) => sum + (certificate[i] && certificate[i] * (certificate[i] > 0 ? limit : rowMax[i])),
      0,
    );
    const most = priced(certificate).reduce(
      (sum, d, j) => sum + (Math.abs(d) < 1e-10 ? 0 : d * (d > 0 ? max[j] : min[j])),
      0,
    );
    return least > most + 1e-9 ? undefined : "the multipliers prove nothing";
  }
  if (status !== "optimal" && status !== "unbounded") return status;
  if (!isFeasible(program, x)) return "x is not feasible";
  if (status === "unbounded") {
    const isOpen = (speed: number, low: number, high: number) =>
      Math.abs(speed) < 1e-9 || !Number.isFinite(speed > 0 ? high : low);
    const isRay =
      a.every((row, i) => isOpen(dot(row, certificate), rowMin[i], rowMax[i])) &&
      min.every((low, j) => isOpen(certificate[j], low, max[j]));
    const isFlat = h.every((row) => isOpen(dot(row, certificate), 0, 0));
    return isRay && isFlat && dot(c, certificate) < -1e-9 ? undefined : "the ray proves nothing";
  }
  const y = result.y.map((dual) => dual / scale);
  const slack = 1e-7 * Math.max(1, ...x.map(Math.abs), ...y.map(Math.abs));
  const d = priced(y).map((price, j) => c[j] + dot(h[j], x) - price);
  if (d.some((own, j) => Math.abs(own - result.reducedCosts[j] / scale) > slack)) return "a reduced cost is wrong";
  if (d.some((own, j) => Math.abs(own) > slack && x[j] !== (own > 0 ? min[j] : max[j])))
    return "a variable is not on the bound that it presses";
  if (y.some((dual, i) => Math.abs(dual) > slack && Math.abs(dot(a[i], x) - (dual > 0 ? rowMin[i] : rowMax[i])) > 1e-7))
    return "a slack row has a price";
  const value = objectiveAt(program, x);
  return Math.abs(result.objective / scale - value) <= slack * Math.max(1, Math.abs(value))
    ? undefined
    : "the objective is wrong";
}
