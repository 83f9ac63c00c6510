import { solve } from "dikin";

const result = solve({
  objective: { open: 100, made: 2, bought: 9 },
  constraints: {
    demand: { terms: { made: 1, bought: 1 }, min: 40 },
    capacity: { terms: { made: 1, open: -1e6 }, max: 0 },
  },
  variables: { open: { integer: true, max: 1 } },
});
console.log(result.status, result.objective, result.values); // optimal 180 { open: 1, made: 40, bought: 0 }
