// The pages of the manual.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const ROOT = join(import.meta.dirname, "../..");

const underDocs = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" });
/** From the root of the project. */
export const PAGES = [
  "README.md",
  ...underDocs.filter((name) => name.endsWith(".md")).map((name) => join("docs", name)),
];

/** Its example needs the files that it adds to the solver, so test/docs-extending.test.ts runs it. */
export const GUIDE = join("docs", "extending.md");

export function textOf(path: string): string {
  return readFileSync(join(ROOT, path), "utf8");
}

/** A fenced block that names a file after its language: a new file in "ts", or lines to add to one in "diff". */
export interface FileBlock {
  readonly language: string;
  readonly path: string;
  readonly code: string;
}

export function fileBlocksIn(page: string): FileBlock[] {
  const blocks = page.matchAll(/^```(ts|diff) (\S+\.ts)\n([\s\S]*?)^```/gm);
  return Array.from(blocks, ([, language, path, code]) => ({ language, path, code }));
}
