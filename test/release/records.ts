// The folders that record.ts has written, one for each release.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Model } from "dikin";
import type { Json } from "./observe";

export interface Records {
  exports: { specifiers: string[]; kinds: Record<string, string> };
  /** For each program, the arguments of each `console.log`. */
  printed: Record<string, Json[]>;
  commands: { files: Record<string, string>; calls: Record<string, Json>; parsed: string[] };
  solutions: Record<string, { model: Model; file: string }>;
}

export const RECORDS = join(import.meta.dirname, "records");

export function releases(): string[] {
  return readdirSync(RECORDS);
}

export function recordOf<Name extends keyof Records>(release: string, name: Name): Records[Name] {
  return JSON.parse(readFileSync(join(RECORDS, release, `${name}.json`), "utf8"));
}
