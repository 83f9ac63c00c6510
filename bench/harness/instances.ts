// The models of a comparison, from files or from generators.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkModel } from "../../src/check/model";
import { readModel } from "../../src/io/read-model";
import type { Model } from "../../src/model/model";
import { type CheckedModel, inSense } from "../../src/model/program";
import { dataPath, hasData, references } from "../../test/support/data";

const MODEL_FILE = /\.(mps|lp)(\.gz)?$/i;

export interface Instance {
  readonly name: string;
  /** With the known optimum of the program: Infinity if it is infeasible and −Infinity if it is unbounded. */
  load(): CheckedModel & { readonly optimum?: number };
}

export function generated(models: Record<string, () => Model>): Instance[] {
  return Object.entries(models).map(([name, make]) => ({ name, load: () => checkModel(make()) }));
}

function knownOptimum({ program, sense }: CheckedModel, reference: Record<string, string>): number | undefined {
  const answer = program.integer ? reference.integer_objective : reference.objective || reference.status;
  if (answer === "infeasible") return Infinity;
  if (answer === "unbounded") return -Infinity;
  return answer ? inSense(sense, Number(answer)) : undefined;
}

/** Every MPS and LP file in a folder. Those of the public data come with their answers. */
export function inFolder(folder: string): Instance[] {
  const known = references("lp");
  const files = readdirSync(folder).filter((file) => MODEL_FILE.test(file));
  return files.sort().map((file) => ({
    name: file.replace(/\.gz$/i, "").replace(/\.mps$/i, ""),
    load() {
      const model = checkModel(readModel(readFileSync(join(folder, file))));
      const reference = known.find((row) => dataPath(`lp/${row.file}`) === resolve(folder, file));
      return { ...model, optimum: reference && knownOptimum(model, reference) };
    },
  }));
}

/** A folder of the public data, or these models in its place where that is absent. */
export function publicOr(folder: string, models: Record<string, () => Model>): [title: string, Instance[]] {
  return hasData
    ? [folder, inFolder(dataPath(`lp/${folder}`))]
    : [`generated in place of ${folder}`, generated(models)];
}
