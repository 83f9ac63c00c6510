import { generateRows } from "dikin";

// The best plan inside a disc, which is infinitely many rows.
const result = await generateRows({
  model: { sense: "max", objective: { a: 3, b: 4 }, constraints: { cap: { terms: { a: 1 }, max: 2 } } },
  separate([a, b]) {
    const length = Math.hypot(a, b);
    return length > 5 ? [{ coefficients: [a / length, b / length], max: 5 }] : [];
  },
});
console.log(result.values, result.duals);
