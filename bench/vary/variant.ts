// dikin with one constant changed. It is built in a temporary copy of the project, so a tuned number stays a constant
// that the compilers fold, and the working tree is left as it is.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { dataPath } from "../../test/support/data";
import type { Table } from "../table";
import { type Constant, findConstant, ROOT, splitValues } from "./constants";

/** What the builds and the suites read. src/ holds the compiled kernel, which is reused unless assembly/ changes. */
const COPIED = ["assembly", "bench", "scripts", "src", "test", "web", "asconfig.json", "package.json", "tsconfig.json"];

/** Hidden folders are the scratch space of tests, which may be running. */
const isSource = (path: string): boolean => !basename(path).startsWith(".");

/** AssemblyScript infers a type from the literal, so a constant that was written as a float must stay one. */
function spelling({ file, value: original, hasType }: Constant, value: string): string {
  const isInferredFloat = file.startsWith("assembly/") && !hasType && /\d\.|\de/.test(original);
  return isInferredFloat && /^-?\d+$/.test(value) ? `${value}.0` : value;
}

export class Variant {
  readonly name: string;
  private copy: string | undefined;

  constructor(
    private readonly constant: Constant,
    private readonly value: string,
  ) {
    this.name = `${constant.name}=${value}`;
  }

  /** The root of the copy, which is made at first use. */
  get root(): string {
    if (this.copy) return this.copy;
    const copy = mkdtempSync(join(tmpdir(), "dikin-variant-"));
    this.copy = copy;
    for (const entry of COPIED) cpSync(join(ROOT, entry), join(copy, entry), { recursive: true, filter: isSource });
    symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"), "junction");
    const { file, offset, value } = this.constant;
    const text = readFileSync(join(copy, file), "utf8");
    const [before, after] = [text.slice(0, offset), text.slice(offset + value.length)];
    writeFileSync(join(copy, file), before + spelling(this.constant, this.value) + after);
    return copy;
  }

  /** Builds the kernel and the workers' programs. Without WebAssembly, which is the slow part, this takes a second. */
  build(needsWasm: boolean): void {
    console.error(`building with ${this.name}`);
    this.node(["scripts/build-kernel.js", ...(needsWasm ? [] : ["--js"])], "the build");
  }

  /** Runs a whole suite in the copy, with these flags of the command. */
  runSuite(suite: string, flags: string[]): Table[] {
    this.build(true);
    const usesPackage = readFileSync(join(ROOT, `bench/suites/${suite}.ts`), "utf8").includes("dist/");
    if (usesPackage) this.node(["scripts/build-package.js"], "the build");
    const out = join(this.root, "bench/results");
    this.node(["--import", "tsx", "bench/main.ts", suite, ...flags, "--out", out], "the suite");
    const tables: Table[] = JSON.parse(readFileSync(join(out, `${suite}.json`), "utf8")).tables;
    return tables.map((table) => ({ ...table, title: `With ${this.name}. ${table.title}` }));
  }

  remove(): void {
    if (this.copy) rmSync(this.copy, { recursive: true, force: true });
    this.copy = undefined;
  }

  /** How the variant is recorded with the results. */
  toJSON(): string {
    return `${this.constant.file}:${this.name}`;
  }

  private node(args: string[], purpose: string): void {
    const env = { ...process.env, DIKIN_DATA: dataPath("") };
    const { status } = spawnSync(process.execPath, args, { cwd: this.root, env, stdio: ["ignore", "ignore", 2] });
    if (status !== 0) throw new Error(`${purpose} failed with ${this.name}`);
  }
}

/** Reads `path/to/file.ts:NAME=v1,v2`, and gives a variant for each value. */
export function parseVariants(text: string): Variant[] {
  const [, file, name, values] = /^([^=]+):(\w+)=(.+)$/.exec(text) ?? [];
  if (!file) throw new Error("It must have the form path/to/file.ts:NAME=value,value.");
  const constant = findConstant(file, name);
  return splitValues(values).map((value) => new Variant(constant, value));
}
