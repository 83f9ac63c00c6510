import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FileError, type Model } from "dikin";
import { checkModel } from "../../src/check/model";
import { transpose } from "../../src/model/sparse";

export const fixturePath = (name: string) => join(import.meta.dirname, "fixtures", name);
export const fixture = (name: string) => readFileSync(fixturePath(name), "utf8");

/** A form in which equal models are equal values. */
export function canonical(model: Model) {
  const { program, ...rest } = checkModel(model);
  const { matrix, offset, ...vectors } = program;
  const { start, index, value } = transpose(matrix);
  const plain = Object.entries({ ...vectors, start, index, value }).map(([key, v]) => [key, v?.map((a) => a + 0)]);
  return { ...rest, offset, ...Object.fromEntries(plain) };
}

/** The FileError that the action must throw. */
export function refusal(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof FileError) return error;
    throw error;
  }
  throw new Error("The input was accepted");
}
