// An independent truth for tests: the `highs` package.
import { highs, statusFromHighs, toHighs } from "../../bench/peers/highs";
import { checkModel } from "../../src/check/model";
import type { Status } from "../../src/model/answer";
import type { Model } from "../../src/model/model";
import { inSense, type Program, relaxed, vectorInSense } from "../../src/model/program";

/** Options of HiGHS, by its own names. */
type Settings = Record<string, string | number | boolean>;

/** Our status codes by those of HiGHS: lower, basic, upper, zero. */
const BASIS_CODES = [1, 0, 2, 3];

function run(program: Program, settings: Settings) {
  return highs.withModel(toHighs(program), (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, ...settings });
    model.raw.run();
    const status = statusFromHighs(model.getModelStatus());
    if (status !== "optimal") return { status };
    const { colValue: x, rowDual: y } = model.getSolution();
    const objective = program.matrix.cols > 0 ? model.getObjectiveValue() : program.offset;
    if (program.integer || model.info.get("basis_validity") !== 1) return { status, objective, x, y };
    const { colStatus, rowStatus } = model.getBasis();
    const basis = Uint8Array.from([...colStatus, ...rowStatus], (code) => BASIS_CODES[code]);
    return { status, objective, x, y, basis };
  });
}

/** HiGHS may confuse a model without a point and one without a bound, so a second solve, without costs, decides. */
function statusWithoutOptimum(program: Program, settings: Settings, status: Status): Status {
  if (status === "time-limit") return status;
  const search = run({ ...program, cost: new Float64Array(program.cost.length) }, settings).status;
  return search === "optimal" ? "unbounded" : search;
}

export function solveProgramWithHighs(program: Program, settings: Settings = {}) {
  const { status: first, objective, x, y, basis } = run(program, settings);
  const status = first === "optimal" ? first : statusWithoutOptimum(program, settings, first);
  return { status, objective: objective ?? (status === "unbounded" ? -Infinity : Infinity), x, y, basis };
}

/** The status and, in the model's own sense, the objective. An optimum comes with its point. */
export function solveWithHighs(model: Model, { relax, ...settings }: Settings = {}) {
  const { program, sense } = checkModel(model);
  const answer = solveProgramWithHighs(relax ? relaxed(program) : program, settings);
  return { ...answer, objective: inSense(sense, answer.objective), y: answer.y && vectorInSense(sense, answer.y) };
}
