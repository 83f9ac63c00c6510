import { solve } from "dikin";

const result = solve({
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 70 },
  },
  variables: { dressers: { max: 8 } },
});
console.log(result.status, result.objective); // optimal 14400
console.log(result.values.tables, result.duals.wood); // 8 20
