import { createSolver } from "dikin";

const solver = createSolver({
  sense: "max",
  objective: { tables: 1200, dressers: 1600 },
  constraints: {
    wood: { terms: { tables: 30, dressers: 20 }, max: 300 },
    labor: { terms: { tables: 5, dressers: 10 }, max: 110 },
  },
});
console.log(solver.solve().objective); // 19200

solver.setBounds({ dressers: { max: 6 } });
solver.setLimits("wood", { max: 360 });
solver.setCosts({ tables: 1300 });
solver.addColumns({ stools: { cost: 250, terms: { wood: 5, labor: 2 } } });
solver.addRows({ space: { terms: { tables: 2, stools: 1 }, max: 20 } });
console.log(solver.solve().values);
