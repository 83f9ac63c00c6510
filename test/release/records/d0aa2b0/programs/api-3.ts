import { solve, verify } from "dikin";

const model = { objective: { a: 1 }, constraints: { enough: { terms: { a: 2 }, min: 3 } } };
const result = solve(model);
console.log(verify(model, result).ok); // true
console.log(verify(model, { ...result, objective: 1 }).problems); // ["the objective is given as 1, but x has 1.5", …]
