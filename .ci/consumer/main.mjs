import { solve } from "dikin";

const model = {
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 70 },
  },
  variables: { tables: { integer: true } },
};

const results = [solve(model), solve(model, { backend: "js" })];
console.log(results[0].backend);
console.log(results.map(({ objective }) => Math.round(objective)).join(" "));
