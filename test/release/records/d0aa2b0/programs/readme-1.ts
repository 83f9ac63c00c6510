import { solve } from "dikin";

const result = solve({
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 110 },
  },
});
console.log(result.status, result.values, result.duals); // optimal { tables: 4, dressers: 9 } { wood: 20, labor: 120 }
