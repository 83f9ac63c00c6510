import { solve } from "dikin";

const { ranging } = solve(
  {
    sense: "max",
    objective: { tables: 1200, dressers: 1600 },
    constraints: {
      wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
      labor: { terms: { tables: 5, dressers: 10 }, max: 110 },
    },
  },
  { ranging: true },
);
console.log(ranging?.costs.min[0], ranging?.costs.max[0]); // 800 2400: the plan holds at these prices for a table
console.log(ranging?.limits.min[0], ranging?.limits.max[0]); // 220 660: wood keeps its shadow price
