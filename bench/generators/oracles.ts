// Problems that are known through an oracle.
import type { Column, Cut } from "../../src";
import { dot } from "../../src/model/sparse";
import { seeded } from "../../test/support/random";

/** The maximum of random convex quadratics xᵀBᵀBx/n + b·x + c. */
export function maxOfQuadratics(dimension: number, count: number, seed = 1) {
  const random = seeded(seed);
  const normals = () => Float64Array.from({ length: dimension }, random.normal);
  const pieces = Array.from({ length: count }, () => {
    const root = Array.from({ length: dimension }, normals);
    const square = root.map((row) => Float64Array.from(root, (other) => dot(row, other) / dimension));
    return { square, linear: normals(), constant: random.normal() };
  });
  return (x: Float64Array) => {
    let value = -Infinity;
    let best = pieces[0];
    for (const piece of pieces) {
      let sum = piece.constant;
      for (let i = 0; i < dimension; i++) sum += x[i] * (dot(piece.square[i], x) + piece.linear[i]);
      if (sum > value) [value, best] = [sum, piece];
    }
    return { value, subgradient: best.linear.map((entry, i) => entry + 2 * dot(best.square[i], x)) };
  };
}

/** The tangent plane of a ball that faces x, if x is outside. */
export function separateBall(center: ArrayLike<number>, radius: number) {
  return (x: Float64Array): Cut[] => {
    const away = x.map((value, i) => value - center[i]);
    const distance = Math.sqrt(dot(away, away));
    return distance <= radius ? [] : [{ coefficients: away, max: dot(away, center) + radius * distance }];
  };
}

/** Rolls of one width, to be cut into pieces of distinct sizes. The pricer is an exact knapsack, and gives one column. */
export function cuttingStock(count: number, width: number, seed = 1) {
  const random = seeded(seed);
  const smallest = Math.ceil(width / 20);
  const sizes = random
    .permutation(Math.floor(width / 2) - smallest)
    .slice(0, count)
    .map((offset) => smallest + offset);
  const demand = sizes.map(() => random.integer(1, 100));
  const columns: Column[] = sizes.map((size, i) => ({
    cost: 1,
    coefficients: { index: [i], value: [Math.floor(width / size)] },
  }));
  const worth = new Float64Array(width + 1);
  const last = new Int32Array(width + 1);
  const bySize = Array.from(sizes.keys()).sort((a, b) => sizes[a] - sizes[b]);
  function price(duals: ArrayLike<number>) {
    worth.fill(0);
    for (const i of bySize) {
      const size = sizes[i];
      const dual = duals[i];
      if (dual <= worth[size]) continue;
      for (let room = size; room <= width; room++) {
        if (worth[room - size] + dual <= worth[room]) continue;
        worth[room] = worth[room - size] + dual;
        last[room] = i;
      }
    }
    const pattern = new Array<number>(count).fill(0);
    for (let room = width; worth[room] > 0; room -= sizes[last[room]]) pattern[last[room]]++;
    const found = worth[width] > 1 + 1e-9 ? [{ cost: 1, coefficients: pattern }] : [];
    return { columns: found, bound: dot(demand, duals) / Math.max(1, worth[width]) };
  }
  return { sizes, demand, columns, price };
}
