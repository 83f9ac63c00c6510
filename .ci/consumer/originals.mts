// Programs that compile against the original packages' types, with the imports changed.
import GLPK, { type LP, type Options, type Result } from "dikin/glpk";
import loadForNode from "dikin/glpk/node";
import loadForPages from "dikin/glpk/web";
import loadHighs, { type Highs, type InitOptions, type ModelData, type Model as PersistentModel } from "dikin/highs";
import type { HighsLinearSolutionColumn, LegacyHighs, LegacyHighsOptions } from "dikin/highs/legacy-types";
import solver, {
  type Constraint,
  type Model,
  type SolveResult,
  type Term,
  type Variable,
} from "dikin/javascript-lp-solver";

const init: InitOptions = { print: (line: string) => void line, wasmBinary: new ArrayBuffer(8) };
const highs: Highs = await loadHighs(init);
const settings: LegacyHighsOptions = { presolve: "on", mip_max_nodes: 5 };
const solution = (highs satisfies LegacyHighs).solve("", settings);
for (const column of Object.values(solution.Columns)) if ("Dual" in column) column.Dual satisfies number;
(solution.Columns.x as HighsLinearSolutionColumn).Dual satisfies number;
declare const data: ModelData;
highs.withModel(data, (model: PersistentModel) => {
  model.run({ [highs.constants.callbackType.mipInterrupt]: (event) => void event.interrupt() });
  model.changeObjectiveSense(highs.constants.objectiveSense.maximize);
  model.exportModel("mps") satisfies Uint8Array;
  const raw = model.raw.getSolution();
  if (raw.status !== highs.constants.status.error) raw.value.colValue satisfies Float64Array;
  // @ts-expect-error: a cost is a number.
  model.changeColCost(0, "1");
  return model.getObjectiveValue();
}) satisfies number;

const glpk: GLPK = await GLPK();
declare const lp: LP;
lp.subjectTo[0].bnds.lb satisfies number;
const options: Options = { cb: { each: 1, call: (result: Result) => void result.result.z } };
glpk.solve(lp, options) satisfies Promise<Result>;
(await glpk.write(lp)) satisfies string;
(await loadForPages()).write(lp).then((text) => text.length);
(await loadForNode()).write(lp) satisfies string;

interface Plan {
  feasible: boolean;
  tables: number;
}
const json: Model = { optimize: { a: "max" }, constraints: { a: "equal", b: { max: 1, weight: 2 } }, variables: {} };
(solver.Solve(json) as Plan).tables satisfies number;
(solver.MultiObjective(json) as { midpoint: Plan }).midpoint satisfies Plan;
solver.Solve<"tables">(json) as SolveResult;
const built = new solver.Model(1e-8).maximize();
const variable: Variable = built.addVariable(3, "x", true);
const constraint: Constraint = built.smallerThan(4).addTerm(1, built.addVariable());
constraint.terms satisfies Term[];
built.solve().generateSolutionSet()[variable.id] satisfies number | undefined;
