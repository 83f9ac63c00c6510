// The imports among the project's TypeScript files. Imports of types count like any other.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

/** The type of one of Node's modules is no import of it: `typeof import("node:os")`. */
const IMPORT = /(?:(?:\{([^{}]*)\} )?\bfrom |^import |(?<!typeof (?=import\("node:))\bimport\()"([^"]+)"/gm;

export function sourcesIn(folders) {
  return folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
    .filter((file) => file.endsWith(".ts") && !/\/(generated|node_modules|dist)\//.test(file))
    .sort();
}

/** The names between the braces of an import or an export, as the other file knows them. */
const namesIn = (list = "") => Array.from(list.matchAll(/(?:^|,)\s*(?:type )?(\w+)/g), ([, name]) => name);

/** What a file imports or exports from others. `target` is a path in the project, or undefined for a package. */
export function importsOf(file) {
  return Array.from(readFileSync(file, "utf8").matchAll(IMPORT), ([, list, specifier]) => {
    const path = specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : undefined;
    const target = path && ([`${path}.ts`, `${path}/index.ts`].find((candidate) => existsSync(candidate)) ?? path);
    return { file, specifier, target, names: namesIn(list) };
  });
}

/** The names that a file exports, with those that it takes over by `export *`. */
export function exportsOf(file) {
  const text = readFileSync(file, "utf8");
  const declared = text.matchAll(/^export (?:async )?(?:function\*?|class|const|interface|type) (\w+)/gm);
  const listed = text.matchAll(/^export (?:type )?\{([^}]*)\}/gm);
  const starred = importsOf(file).filter(({ specifier }) => text.includes(`export * from "${specifier}"`));
  return [
    ...Array.from(declared, ([, name]) => name),
    ...Array.from(listed, ([, list]) => namesIn(list)).flat(),
    ...starred.flatMap(({ target }) => exportsOf(target)),
  ];
}

/**
 * Circles, each as the list of imports that closes it. Within a folder, each file is a node and so is each subfolder as
 * a whole. An import is an edge in the deepest folder that holds both of its ends. A circle of files in any folders is
 * then a circle of nodes in one, and so is a circle of folders that no files follow all the way round.
 */
export function circlesIn(imports) {
  const edges = new Map();
  for (const edge of imports.filter(({ file, target }) => target && target !== file)) {
    const ends = [edge.file.split("/"), edge.target.split("/")];
    const depth = ends[0].findIndex((part, k) => part !== ends[1][k]);
    const [from, to] = ends.map((parts) => parts.slice(0, depth + 1).join("/"));
    edges.set(from, (edges.get(from) ?? new Map()).set(to, edge));
  }
  const circles = [];
  const finished = new Set();
  const visit = (node, path) => {
    const start = path.findIndex((step) => step.node === node);
    if (start >= 0) circles.push(path.slice(start).map(({ edge }) => edge));
    if (start >= 0 || finished.has(node)) return;
    for (const [next, edge] of edges.get(node) ?? []) visit(next, [...path, { node, edge }]);
    finished.add(node);
  };
  for (const node of edges.keys()) visit(node, []);
  return circles;
}
