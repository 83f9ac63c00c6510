import { createSolver, verify } from "dikin";

const matrix = { rows: 1, cols: 2, start: [0, 1, 2], index: [0, 0], value: [1, 2] };
const solver = createSolver({ cost: [1, 1], matrix, rowMin: 4 });
solver.solve();
solver.addRows([{ coefficients: { index: [1], value: [1] }, max: 1 }]);
solver.setBounds(0, { min: 1 });
console.log(verify(solver.model(), solver.solve()));
