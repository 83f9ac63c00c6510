// Holds the sources to docs/architecture.md:
//   1. imports point down its table of layers, and only the command and the cluster import Node's modules;
//   2. no imports form a circle;
//   3. an application imports from below the public API only what its table of exceptions lists.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { circlesIn, exportsOf, importsOf, sourcesIn } from "./import-graph.js";

const NODE_ONLY = ["src/cli/", "src/cluster/"];
const ENTRY_POINT = "src/index.ts";
const APPLICATIONS = "src/applications/";

const page = readFileSync("docs/architecture.md", "utf8");

/** The first table under a heading, as the code spans in each cell of each row. */
function tableUnder(heading) {
  const [table] = page.split(`\n## ${heading}\n`)[1].match(/(^\|.*\n)+/m);
  const spans = (cell) => Array.from(cell.matchAll(/`([^`]+)`/g), ([, span]) => span);
  const rows = table.trim().split("\n").slice(2);
  return rows.map((row) => row.split("|").slice(1).map(spans));
}

function layerProblems(files, imports) {
  const layers = tableUnder("Layers").map(([[folder]]) => folder);
  const depthOf = (path) => layers.findIndex((layer) => (path === ENTRY_POINT ? "src/api/" : path).startsWith(layer));
  const problemWith = ({ file, specifier, target }) => {
    if (isBuiltin(specifier)) return NODE_ONLY.some((layer) => file.startsWith(layer)) ? undefined : "a Node module";
    const isAllowed = !target || target === "package.json" || depthOf(target) >= depthOf(file);
    return isAllowed ? undefined : "which is not below it";
  };
  return [
    ...files.filter((file) => depthOf(file) < 0).map((file) => `${file} is in no layer of docs/architecture.md`),
    ...imports.filter(problemWith).map((edge) => `${edge.file} imports "${edge.specifier}", ${problemWith(edge)}`),
  ];
}

function circleProblems(imports) {
  const describe = ({ file, target }) => `\n  ${file} imports ${target}`;
  return circlesIn(imports).map((circle) => `These imports form a circle:${circle.map(describe).join("")}`);
}

function applicationProblems(imports) {
  const publicNames = new Set(exportsOf(ENTRY_POINT));
  // A row that names no application is for all of them.
  const exceptions = tableUnder("The applications").flatMap(([users, paths]) =>
    paths.map((path) => ({ users, path: `src/${path}` })),
  );
  const unused = new Set(exceptions);
  const problems = [];
  for (const { file, target, names } of imports) {
    if (!file.startsWith(APPLICATIONS) || !target || target === ENTRY_POINT || target.startsWith(APPLICATIONS))
      continue;
    const [user] = file.slice(APPLICATIONS.length).split("/");
    const exception = exceptions.find(
      ({ users, path }) => target.startsWith(path) && (users.length === 0 || users.includes(user)),
    );
    const known = names.filter((name) => publicNames.has(name));
    if (known.length > 0) problems.push(`${file} should import ${known.join(", ")} from ${ENTRY_POINT}`);
    else if (!exception) problems.push(`${file} imports ${target}, and docs/architecture.md does not say why`);
    unused.delete(exception);
  }
  return [...problems, ...Array.from(unused, ({ path }) => `No application needs the exception for ${path}`)];
}

const files = sourcesIn(["src", "assembly"]);
const imports = files.flatMap(importsOf);
const problems = [
  ...layerProblems(files, imports),
  ...circleProblems([...imports, ...sourcesIn(["web"]).flatMap(importsOf)]),
  ...applicationProblems(imports),
];
console.log(problems.join("\n") || `${files.length} files keep to their layers, with no circle`);
process.exitCode = problems.length > 0 ? 1 : 0;
