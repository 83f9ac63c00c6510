import { allocating, InputError } from "../input/errors";
import { checkChoice, checkObject, finiteNumber, refuse } from "../input/values";
import { EXTENSION_NAMES, type Extensions, inUse } from "../model/extensions";
import { hessianOf } from "../model/hessian";
import type { ArrayModel, Model } from "../model/model";
import { type CheckedModel, inSense, vectorInSense } from "../model/program";
import { checkArrayModel } from "./arrays";
import { checkConsistent } from "./extensions";
import { checkNamedModel } from "./named";

function isArrayModel(model: Model): model is ArrayModel {
  return "matrix" in model || "cost" in model;
}

/** Checks a model in either form and restates it as a minimisation over typed arrays, with its extensions beside it. */
export function checkExtendedModel(model: Model): CheckedModel {
  checkObject("The model", model);
  // A builder has no keys of its own, and would pass for an empty model.
  if ("toModel" in model) throw new InputError("The model is a builder from dikin/model: pass its toModel()");
  const { name, sense = "min", offset = 0 } = model;
  const body = allocating(() => (isArrayModel(model) ? checkArrayModel(model) : checkNamedModel(model)));
  const { rowNames, columnNames, matrix, cost, quadratic, rowMin, rowMax, min, max, integer } = body;
  checkChoice("sense", sense, ["min", "max"]);
  if (name !== undefined && typeof name !== "string") refuse("name", "a string", name);
  const program = {
    matrix,
    cost: sense === "max" ? vectorInSense(sense, cost) : cost,
    offset: inSense(sense, finiteNumber("offset", offset)),
    rowMin,
    rowMax,
    min,
    max,
    integer,
  };
  const hessian = quadratic && hessianOf(quadratic, sense);
  const plain = { program: hessian ? { ...program, hessian } : program, sense, name, rowNames, columnNames };
  const extensions = inUse(body);
  if (!extensions) return plain;
  const extended = { ...plain, extensions };
  checkConsistent(extended);
  return extended;
}

/** The same for a method that reads only the program, and so must refuse extensions. */
export function checkModel(model: Model, method = "This function"): CheckedModel {
  const checked = checkExtendedModel(model);
  if (!checked.extensions) return checked;
  const used = Object.keys(checked.extensions).map((key) => EXTENSION_NAMES[key as keyof Extensions]);
  throw new InputError(`${method} cannot take the model's ${used.join(" or ")}. solve takes those`);
}

/** The same for a method that needs a linear objective. */
export function checkLinearModel(model: Model, method: string): CheckedModel {
  const checked = checkModel(model, method);
  if (checked.program.hessian) {
    throw new InputError(`${method} needs a linear objective, but the model has quadratic terms. solve takes those`);
  }
  return checked;
}
