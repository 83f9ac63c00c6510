// The convex test functions of Lemaréchal and Mifflin (1978) and Lukšan and Vlček (2000), with their published minima.
import { dot } from "../../src/model/sparse";

type Piece = { value: number; subgradient: number[] };
export type Evaluate = (x: Float64Array) => Piece;
export type TestFunction = { name: string; start: number[]; minimum: number; evaluate: Evaluate };

const range = (n: number) => Array.from({ length: n }, (_, i) => i);
const piece = (value: number, ...subgradient: number[]): Piece => ({ value, subgradient });
const highest = (...pieces: Piece[]) => pieces.reduce((best, other) => (other.value > best.value ? other : best));
const times = (k: number, { value, subgradient }: Piece) => piece(k * value, ...subgradient.map((g) => k * g));
const plus = (a: Piece, b: Piece) => piece(a.value + b.value, ...a.subgradient.map((g, i) => g + b.subgradient[i]));
const absolute = (p: Piece) => times(p.value < 0 ? -1 : 1, p);
const linear = (x: Float64Array, slope: number[], constant = 0) => piece(dot(slope, x) + constant, ...slope);
const unit = (x: Float64Array, i: number) => range(x.length).map((k) => (k === i ? 1 : 0));
const positive = (...pieces: Piece[]) => highest(times(0, pieces[0]), ...pieces);
/** Σ squares·x² + slope·x + constant */
const separable = (x: Float64Array, squares: number[], slope: number[], constant = 0) =>
  piece(
    squares.reduce((sum, q, i) => sum + (q * x[i] + slope[i]) * x[i], constant),
    ...squares.map((q, i) => 2 * q * x[i] + slope[i]),
  );
const hilbert = (x: Float64Array) =>
  range(50).map((i) =>
    absolute(
      linear(
        x,
        range(50).map((j) => 1 / (i + j + 1)),
      ),
    ),
  );
const charalambous = (x: Float64Array, first: Piece) =>
  highest(first, separable(x, [1, 1], [-4, -4], 8), times(2 * Math.exp(x[1] - x[0]), piece(1, -1, 1)));
const circle = (x: Float64Array) => positive(separable(x, [1, 1], [0, 0], -1));

const SHOR_WEIGHTS = [1, 5, 10, 2, 4, 3, 1.7, 2.5, 6, 3.5];
const SHOR_CENTRES = "00000 21113 12112 14122 32101 02101 11111 10121 00210 11200"
  .split(" ")
  .map((digits) => [...digits].map(Number));
const MAXQUAD = [1, 2, 3, 4, 5].map((k) => {
  const off = (i: number, j: number) =>
    i === j ? 0 : Math.exp(Math.min(i, j) / Math.max(i, j)) * Math.cos(i * j) * Math.sin(k);
  const ten = range(10).map((i) => i + 1);
  const diagonal = (i: number) => ten.reduce((sum, j) => sum + Math.abs(off(i, j)), (i / 10) * Math.abs(Math.sin(k)));
  return {
    a: ten.map((i) => ten.map((j) => (i === j ? diagonal(i) : off(i, j)))),
    b: ten.map((i) => Math.exp(i / k) * Math.sin(i * k)),
  };
});
const ALTERNATING = range(20).map((i) => (i < 10 ? i + 1 : -i - 1));
const define = (name: string, start: number[], minimum: number, evaluate: Evaluate) => ({
  name,
  start,
  minimum,
  evaluate,
});

export const NONSMOOTH: TestFunction[] = [
  define("CB2", [1, -0.1], 1.9522245, (x) => charalambous(x, piece(x[0] ** 2 + x[1] ** 4, 2 * x[0], 4 * x[1] ** 3))),
  define("CB3", [2, 2], 2, (x) => charalambous(x, piece(x[0] ** 4 + x[1] ** 2, 4 * x[0] ** 3, 2 * x[1]))),
  define("DEM", [1, 1], -3, (x) => highest(linear(x, [5, 1]), linear(x, [-5, 1]), separable(x, [1, 1], [0, 4]))),
  define("QL", [-1, 5], 7.2, (x) =>
    plus(separable(x, [1, 1], [0, 0]), times(10, positive(linear(x, [-4, -1], 4), linear(x, [-1, -2], 6)))),
  ),
  define("LQ", [-0.5, -0.5], -Math.SQRT2, (x) => plus(linear(x, [-1, -1]), circle(x))),
  define("Mifflin1", [0.8, 0.6], -1, (x) => plus(linear(x, [-1, 0]), times(20, circle(x)))),
  define("Rosen-Suzuki", [0, 0, 0, 0], -44, (x) => {
    const excess = positive(
      separable(x, [1, 1, 1, 1], [1, -1, 1, -1], -8),
      separable(x, [1, 2, 1, 2], [-1, 0, 0, -1], -10),
      separable(x, [1, 1, 1, 0], [2, -1, 0, -1], -5),
    );
    return plus(separable(x, [1, 1, 2, 1], [-5, -5, -21, 7]), times(10, excess));
  }),
  define("Shor", [0, 0, 0, 0, 1], 22.600162, (x) =>
    highest(
      ...SHOR_CENTRES.map((a, i) =>
        times(
          SHOR_WEIGHTS[i],
          separable(
            x,
            [1, 1, 1, 1, 1],
            a.map((v) => -2 * v),
            dot(a, a),
          ),
        ),
      ),
    ),
  ),
  define("MAXQUAD", range(10).fill(1), -0.8414083, (x) =>
    highest(
      ...MAXQUAD.map(({ a, b }) => {
        const image = a.map((row) => dot(row, x));
        return piece(dot(image, x) - dot(b, x), ...image.map((v, i) => 2 * v - b[i]));
      }),
    ),
  ),
  define("MAXQ", ALTERNATING, 0, (x) => highest(...range(20).map((i) => separable(x, unit(x, i), range(20).fill(0))))),
  define("MAXL", ALTERNATING, 0, (x) => highest(...range(20).map((i) => absolute(linear(x, unit(x, i)))))),
  define(
    "Goffin",
    range(50).map((i) => i - 24.5),
    0,
    (x) =>
      linear(
        x,
        unit(x, x.indexOf(Math.max(...x))).map((e) => 50 * e - 1),
      ),
  ),
  define("MXHILB", range(50).fill(1), 0, (x) => highest(...hilbert(x))),
  define("L1HILB", range(50).fill(1), 0, (x) => hilbert(x).reduce(plus)),
];

export function tr48({ s, d, a }: { s: number[]; d: number[]; a: number[][] }): TestFunction {
  return define("TR48", range(48).fill(0), -638565, (x) => {
    const subgradient = s.map((supply) => -supply);
    let value = dot(subgradient, x);
    d.forEach((demand, j) => {
      const i = range(48).reduce((best, k) => (x[k] - a[k][j] > x[best] - a[best][j] ? k : best));
      value += demand * (x[i] - a[i][j]);
      subgradient[i] += demand;
    });
    return { value, subgradient };
  });
}
