// The public data lives outside the project. Tests that need it skip, and say why, where it is absent.
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { TestContext } from "vitest";

const ROOT = resolve(process.env.DIKIN_DATA ?? join(import.meta.dirname, "../../../shared/data"));

export const hasData = existsSync(join(ROOT, "lp/reference.tsv"));

export const hasQuadraticData = existsSync(join(ROOT, "wide/qp"));

/** Call first in a test that reads public data. */
export function needsData(context: TestContext) {
  context.skip(!hasData, "needs the public data: set DIKIN_DATA to its folder");
}

export function dataPath(path: string) {
  return join(ROOT, path);
}

export function readData(path: string) {
  return readFileSync(dataPath(path));
}

/** The rows of lp/reference.tsv or apps/reference.tsv whose file starts with the prefix. None without the data. */
export function references(set: "lp" | "apps" | "wide", prefix = ""): Record<string, string>[] {
  if (!hasData) return [];
  const [header, ...lines] = readData(`${set}/reference.tsv`).toString().trim().split("\n");
  const fields = header.split("\t");
  return lines
    .map((line) => Object.fromEntries(line.split("\t").map((cell, k) => [fields[k], cell])))
    .filter((row) => row.file.startsWith(prefix));
}
