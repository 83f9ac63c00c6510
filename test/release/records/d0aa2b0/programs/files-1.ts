import { readModel, readSolution, solve, verify, writeModel, writeSolution } from "dikin";

const model = readModel(`Maximize
 profit: 1200 tables + 1600 dressers
Subject To
 wood: 30 tables + 20 dressers <= 300
 labor: 5 tables + 10 dressers <= 70
End`);

const mps = writeModel(model, "mps");
const saved = writeSolution(solve(model));
console.log(verify(readModel(mps), readSolution(saved)).ok); // true
