import { solveAsync } from "dikin";

const result = await solveAsync(
  {
    sense: "max",
    objective: { tables: 1200, dressers: 1600 },
    constraints: {
      wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
      labor: { terms: { tables: 5, dressers: 10 }, max: 110 },
    },
  },
  { signal: AbortSignal.timeout(60_000), onProgress: ({ objective, bound }) => console.log(objective, bound) },
);
console.log(result.status, result.backend, result.values);
