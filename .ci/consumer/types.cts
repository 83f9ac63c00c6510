import { solve } from "dikin";
import loadHighs from "dikin/highs";
import solver, { type Model } from "dikin/javascript-lp-solver";

solve({ objective: { tables: 1 } }).values.tables satisfies number;
const model: Model = { optimize: "gain", constraints: {}, variables: {} };
solver.Solve(model).result satisfies number;
loadHighs().then((highs) => highs.solve("").ObjectiveValue satisfies number);
