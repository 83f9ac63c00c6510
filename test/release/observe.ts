// What a package does, as JSON. The same functions watch a release when it is recorded, and today's code in the tests.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** A value as JSON that still tells the kinds of arrays, and keeps what JSON has no word for. It uses nothing outside itself. */
export function toJson(value: unknown): Json {
  const text = JSON.stringify(value, (_, each) => {
    if (ArrayBuffer.isView(each)) return { [each.constructor.name]: Array.from(each as Float64Array) };
    if (each instanceof String) return { String: `${each}` };
    if (typeof each === "function") return "a function";
    return typeof each === "number" && !Number.isFinite(each) ? `${each}` : each;
  });
  return JSON.parse(text ?? "null");
}

/** Runs in the package's own folder, where its name resolves through its `exports`. */
const LIST_EXPORTS = `
  import { createRequire } from "node:module";
  const require = createRequire(process.cwd() + "/");
  const kindOf = (value) =>
    typeof value === "function" && value.prototype instanceof Error ? "error class"
    : typeof value === "function" && /^class\\b/.test(value) ? "class"
    : typeof value;
  const kindsIn = (value, path, depth) => [
    [path, kindOf(value)],
    ...Object.entries(depth > 0 ? Object(value) : {}).flatMap(([name, each]) => kindsIn(each, path + "." + name, depth - 1)),
  ];
  const kinds = [];
  for (const specifier of process.argv.slice(1)) {
    kinds.push(...kindsIn(await import(specifier), "import(" + specifier + ")", 2));
    kinds.push(...kindsIn(require(specifier), "require(" + specifier + ")", 2));
  }
  console.log(JSON.stringify(Object.fromEntries(kinds)));
`;

/** The kind of each export of a built package, and of the members of each. */
export function exportsOf(folder: string, specifiers: readonly string[]): Record<string, string> {
  const args = ["--input-type=module", "--eval", LIST_EXPORTS, ...specifiers];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: folder, encoding: "utf8" }));
}

type Run = (args: string[]) => Promise<{ code: number | null; stdout: string }>;

/** A model file must keep its text. A report's looks may change, and a solution file is compared as the JSON that it is. */
function contentOf(path: string): Json {
  const bytes = readFileSync(path);
  const text = `${path.endsWith(".gz") ? gunzipSync(bytes) : bytes}`;
  if (path.endsWith(".html")) return { isPage: text.trimEnd().endsWith("</html>") };
  return path.includes(".json") ? JSON.parse(text) : text;
}

/** The exit code, the output and the files of a call, whose words name files in the folder. */
export async function observeCall(call: string, folder: string, run: Run): Promise<Json> {
  const [command, ...words] = call.split(" ");
  // An output is replaced whole, so one that was written has another inode.
  const inodes = () => new Map(readdirSync(folder).map((name) => [name, statSync(join(folder, name)).ino]));
  const before = inodes();
  const args = words.map((word) => (before.has(word) || word.startsWith("out.") ? join(folder, word) : word));
  const { code, stdout } = await run([command, ...args]);
  const written = [...inodes()].filter(([name, inode]) => before.get(name) !== inode);
  return {
    code,
    ...(words.includes("--json") ? { json: JSON.parse(stdout) } : { lines: stdout.split("\n").filter(Boolean) }),
    files: Object.fromEntries(written.map(([name]) => [name, contentOf(join(folder, name))])),
  };
}
