import { solve } from "dikin";

const { x } = solve({
  sense: "max",
  cost: [1200, 1600],
  matrix: { rows: 2, cols: 2, start: [0, 2, 4], index: [0, 1, 0, 1], value: [30, 5, 20, 10] },
  rowMax: [300, 70],
});
console.log(x); // Float64Array [8, 3]
