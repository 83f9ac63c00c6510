import { lessEq, solve } from "dikin/yalps";

const { status, result, variables } = solve({
  objective: "profit",
  constraints: { wood: lessEq(300), labor: lessEq(70) },
  variables: {
    tables: { wood: 30, labor: 5, profit: 1200 },
    dressers: { wood: 20, labor: 10, profit: 1600 },
  },
  integers: true,
});
console.log(status, result, variables); // optimal 14400 [["tables", 8], ["dressers", 3]]
