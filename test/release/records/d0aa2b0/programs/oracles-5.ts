import { createMinimizer } from "dikin";

const run = createMinimizer({ dimension: 1 });
for (let x = run.ask(); x; x = run.ask()) {
  run.tell({ value: Math.abs(x[0] - 3), subgradient: [Math.sign(x[0] - 3)] });
}
console.log(run.result().x);
