/** Builds dist/script/: files for a plain `<script>` tag or `importScripts`, each of which sets one global. */
import { build } from "esbuild";
import { LIBRARY } from "./bundling.js";

/** The stand-ins use the globals of their originals. */
const SCRIPTS = [
  { file: "dikin", entry: "index", global: "dikin", imported: "* as library" },
  { file: "yalps", entry: "yalps", global: "YALPS", imported: "* as library" },
  { file: "javascript-lp-solver", entry: "javascript-lp-solver", global: "solver", imported: "library" },
  { file: "highs", entry: "highs", global: "Module", imported: "library" },
  { file: "glpk", entry: "glpk-web", global: "GLPK", imported: "library" },
];

export async function buildScripts() {
  for (const { file, entry, global, imported } of SCRIPTS) {
    const contents = `import ${imported} from ${JSON.stringify(LIBRARY[entry])}; globalThis.${global} = library;`;
    await build({
      stdin: { contents, resolveDir: process.cwd() },
      outfile: `dist/script/${file}.js`,
      bundle: true,
      minify: true,
      target: "es2022",
    });
  }
}
