import { checkModel } from "../model/check-model";
import { termsOf } from "../model/hessian";
import { checkChoice } from "../model/input";
import type { Model } from "../model/model";
import { inSense, vectorInSense } from "../model/program";
import type { FileModel } from "./draft";
import { lpLines } from "./lp-writer";
import { mpsLines } from "./mps-writer";

export type ModelFormat = "mps" | "lp";

function numbered(prefix: string, length: number): string[] {
  return Array.from({ length }, (_, k) => `${prefix}${k + 1}`);
}

function asFileModel(model: Model): FileModel {
  const { program, sense, name, rowNames, columnNames } = checkModel(model);
  return {
    ...program,
    name,
    sense,
    cost: vectorInSense(sense, program.cost),
    quadratic: program.hessian && termsOf(program.hessian, sense),
    offset: inSense(sense, program.offset),
    rowNames: rowNames ?? numbered("c", program.matrix.rows),
    columnNames: columnNames ?? numbered("x", program.matrix.cols),
  };
}

/** The text of a model file. `readModel` gives the same model back: every number, every name and their order. */
export function writeModel(model: Model, format: ModelFormat): string {
  checkChoice("The format", format, ["mps", "lp"]);
  return `${(format === "mps" ? mpsLines : lpLines)(asFileModel(model)).join("\n")}\n`;
}
