import { buildSync } from "esbuild";

/**
 * The source of a module with the given functions and classes of another, which starts only when one is first called.
 * With `asText` it is not even parsed until then. That needs `new Function`, which a web page may forbid.
 */
export function deferred(from, names, { asText = false } = {}) {
  const { outputFiles } = buildSync({
    stdin: { contents: `export { ${names} } from ${JSON.stringify(from)};`, resolveDir: process.cwd() },
    bundle: true,
    minify: asText,
    format: "iife",
    globalName: "module",
    target: "es2022",
    write: false,
  });
  const body = `"use strict"; ${outputFiles[0].text} return module;`;
  return `
    let loaded;
    function defer(name) {
      return function (...args) {
        loaded ??= (${asText ? `new Function(${JSON.stringify(body)})` : `() => { ${body} }`})();
        return new.target ? new loaded[name](...args) : loaded[name](...args);
      };
    }
    ${names.map((name) => `export const ${name} = /* @__PURE__ */ defer("${name}");`).join("\n")}`;
}
