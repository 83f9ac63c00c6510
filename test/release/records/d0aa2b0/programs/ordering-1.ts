import { solveOrdering } from "dikin/applications";

const teams = ["Otters", "Herons", "Foxes", "Moles"];
const wins = [
  [0, 1, 3, 2],
  [3, 0, 1, 4],
  [1, 3, 0, 3],
  [2, 0, 1, 0],
];
const { status, objective, order } = await solveOrdering({ weights: wins });
const ranking = order.map((team) => teams[team]);
console.log(status, ranking, objective); // 16 of the 24 results agree with it
