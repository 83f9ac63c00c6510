// Imports point down the table in docs/architecture.md, and only the command and the cluster import Node's modules.
import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";

const NODE_ONLY = ["src/cli/", "src/cluster/"];
const IMPORT = /(?:\bfrom |^import |(?<!typeof )\bimport\()"([^"]+)"/gm;

const layers = Array.from(
  readFileSync("docs/architecture.md", "utf8").matchAll(/^\| `(\S+\/)` /gm),
  ([, path]) => path,
);
const depthOf = (path) =>
  layers.findIndex((layer) => `${path.replace(/^src\/index\b.*/, "src/api")}/`.startsWith(layer));

function problemWith(file, specifier) {
  if (isBuiltin(specifier)) return NODE_ONLY.some((layer) => file.startsWith(layer)) ? undefined : "a Node module";
  if (!specifier.startsWith(".")) return undefined;
  const target = posix.join(posix.dirname(file), specifier);
  return target === "package.json" || depthOf(target) >= depthOf(file) ? undefined : "which is not below it";
}

const files = ["src", "assembly"]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((file) => `${root}/${file}`))
  .filter((file) => file.endsWith(".ts") && !file.includes("/generated/"));

const problems = files.flatMap((file) => {
  if (depthOf(file) < 0) return `${file} is in no layer of docs/architecture.md`;
  return Array.from(readFileSync(file, "utf8").matchAll(IMPORT)).flatMap(([, specifier]) => {
    const problem = problemWith(file, specifier);
    return problem ? `${file} imports "${specifier}", ${problem}` : [];
  });
});
console.log(problems.join("\n") || `${files.length} files keep to ${layers.length} layers`);
process.exitCode = problems.length > 0 ? 1 : 0;
