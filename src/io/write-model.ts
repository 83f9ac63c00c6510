import { checkExtendedModel } from "../check/model";
import { InputError } from "../input/errors";
import { checkChoice } from "../input/values";
import { termsOf } from "../model/hessian";
import type { Model } from "../model/model";
import { inSense, vectorInSense } from "../model/program";
import type { FileModel } from "./draft/file-model";
import { furtherObjective, type NamedChecked, withMissesWritten } from "./draft/soft-rows";
import { lpLines } from "./lp/writer";
import { mpsLines } from "./mps/writer";

export type ModelFormat = "mps" | "lp";

function numbered(prefix: string, length: number): string[] {
  return Array.from({ length }, (_, k) => `${prefix}${k + 1}`);
}

/** In a file, several objectives all have the model's sense, and it has no objective of its own beside them. */
function withRankedObjectives(model: NamedChecked): NamedChecked {
  const { program, sense, extensions } = model;
  if (!extensions?.objectives) return model;
  if (program.hessian) throw new InputError("A file cannot hold quadratic terms together with several objectives");
  const objectives = extensions.objectives.map(({ sense: own = sense, ...objective }) =>
    own === sense ? objective : { ...objective, weight: 0 - objective.weight },
  );
  const own = { cost: vectorInSense(sense, program.cost), offset: inSense(sense, program.offset) };
  if (own.offset !== 0 || own.cost.some(Boolean)) objectives.push(furtherObjective(objectives, "obj", own));
  const cost = new Float64Array(program.cost.length);
  return { ...model, program: { ...program, cost, offset: 0 }, extensions: { ...extensions, objectives } };
}

function asFileModel({ program, sense, name, rowNames, columnNames, extensions }: NamedChecked): FileModel {
  return {
    ...program,
    ...extensions,
    name,
    sense,
    cost: vectorInSense(sense, program.cost),
    quadratic: program.hessian && termsOf(program.hessian, sense),
    offset: inSense(sense, program.offset),
    rowNames,
    columnNames,
  };
}

/** The text of a model file. `readModel` gives the same model back: every number, every name and their order. */
export function writeModel(model: Model, format: ModelFormat): string {
  checkChoice("The format", format, ["mps", "lp"]);
  const checked = checkExtendedModel(model);
  const { rows, cols } = checked.program.matrix;
  const { rowNames = numbered("c", rows), columnNames = numbered("x", cols) } = checked;
  const [written, misses] = withMissesWritten(withRankedObjectives({ ...checked, rowNames, columnNames }));
  return `${(format === "mps" ? mpsLines : lpLines)(asFileModel(written), misses).join("\n")}\n`;
}
