import { generateRows } from "dikin";

// The best point with whole coordinates in a disc.
const result = await generateRows({
  model: {
    sense: "max",
    objective: { x: 3, y: 4 },
    variables: { x: { integer: true, max: 100 }, y: { integer: true, max: 100 } },
  },
  separate([x, y]) {
    const norm = Math.hypot(x, y);
    return norm > 30.5 + 1e-9 ? [{ coefficients: [x / norm, y / norm], max: 30.5 }] : [];
  },
  heuristic: (point) => point.map(Math.floor),
});
console.log(result.objective); // 152
