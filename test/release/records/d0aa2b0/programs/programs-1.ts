import { readModel, solve } from "dikin";
import loadGlpk, { type LP } from "dikin/glpk";

for (const glpk of [await loadGlpk(), loadGlpk()]) {
  const vars = (a: number, b: number) => [
    { name: "bun", coef: a },
    { name: "roll", coef: b },
  ];
  const lp: LP = {
    name: "bakery",
    objective: { direction: glpk.GLP_MAX, name: "profit", vars: vars(3, 2) },
    subjectTo: [{ name: "oven", vars: vars(2, 1), bnds: { type: glpk.GLP_UP, ub: 12.5 } }],
    bounds: [{ name: "roll", type: glpk.GLP_DB, lb: 0, ub: 4 }],
  };
  const text: string = glpk.write(lp);
  console.log(typeof text, text === glpk.write(lp), solve(readModel(text)).objective);
  console.log(glpk.version, glpk.solve(lp, { rows: true }).result);
  console.log((await glpk.solve({ ...lp, generals: ["bun", "roll"] }, glpk.GLP_MSG_OFF)).result);
  glpk.terminate();
}
