import { findPoint } from "dikin";

// A point within 0.5 of each of two centres.
const centres = [
  [0.4, 0.1],
  [-0.3, 0.6],
];
const result = await findPoint({
  dimension: 2,
  radius: 1e-3,
  separate: ([x, y]) =>
    centres.flatMap(([a, b]) => {
      const distance = Math.hypot(x - a, y - b);
      return distance > 0.5 ? [{ coefficients: [x - a, y - b], max: (x - a) * a + (y - b) * b + 0.5 * distance }] : [];
    }),
});
console.log(result.status, result.x); // "feasible"
