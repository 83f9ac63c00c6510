import { minimize } from "dikin";

// The point of the half-plane x + y ≤ 1 with the least total distance to three towns.
const towns = [
  [0, 0],
  [4, 0],
  [1, 3],
];
const result = await minimize({
  dimension: 2,
  separate: ([x, y]) => (x + y > 1 ? [{ coefficients: [1, 1], max: 1 }] : []),
  evaluate: ([x, y]) =>
    towns.map(([a, b]) => {
      const value = Math.hypot(x - a, y - b);
      return { value, subgradient: value > 0 ? [(x - a) / value, (y - b) / value] : [0, 0] };
    }),
});
console.log(result.status, result.x, result.objective, result.bound);
