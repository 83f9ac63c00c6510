import { solveStochastic } from "dikin/applications";

// A bakery bakes in the morning, sells what the day's demand allows, and gets a little for the rest.
const result = await solveStochastic({
  model: {
    sense: "max",
    objective: { baked: -1, sold: 3, leftover: 0.25 },
    constraints: {
      loaves: { terms: { sold: 1, leftover: 1, baked: -1 }, equal: 0 },
      demand: { terms: { sold: 1 }, max: 100 },
    },
  },
  firstStage: ["baked"],
  scenarios: [
    { probability: 0.3, changes: [{ row: "demand", max: 60 }] },
    { probability: 0.5, changes: [] },
    {
      probability: 0.2,
      changes: [
        { row: "demand", max: 180 },
        { variable: "sold", cost: 3.5 },
      ],
    },
  ],
});
console.log(result.status, result.values.baked, result.objective);
