// Whatever the manual points to exists: the pages and headings of its links, the files that it names, and the glossary's names.
import { existsSync, readdirSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { fileBlocksIn, PAGES, ROOT, textOf } from "./support/manual";

const FENCED = /^ *```[\s\S]*?^ *```/gm;
const SOURCE_FOLDERS = ["src", "assembly", "bench", "test", "scripts", "web", "examples", ".ci"];
/** Written by a build or a benchmark, so a clone may lack them. */
const GENERATED = /^(src\/kernel\/generated|bench\/results|web\/dist)\b/;

const pages = [...PAGES, join("bench", "README.md")];
const sources = SOURCE_FOLDERS.flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((name) =>
    join(folder, name).replaceAll(sep, "/"),
  ),
).filter((path) => !GENERATED.test(path));

const captures = (text: string, pattern: RegExp): string[] => Array.from(text.matchAll(pattern), (match) => match[1]);
const proseOf = (page: string): string => textOf(page).replace(FENCED, "");

/** By GitHub's rule. */
function anchorsOf(page: string): string[] {
  return captures(proseOf(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function linksOf(page: string): { link: string; target: string; anchor?: string }[] {
  const links = captures(proseOf(page), /\]\(([^)\s]+)\)/g).filter((link) => !/^https?:/.test(link));
  return links.map((link) => {
    const [path, anchor] = link.split("#");
    return { link, target: path ? join(dirname(page), path) : page, anchor };
  });
}

test("every link leads to a file, and to a heading if it names one", () => {
  const links = pages.flatMap((page) => linksOf(page).map((link) => ({ page, ...link })));
  const broken = links.filter(
    ({ target, anchor }) => !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  expect(broken.map(({ page, link }) => `${page}: ${link}`)).toEqual([]);
});

test("every page is listed in the README, or with the applications", () => {
  const listed = ["README.md", join("docs/applications/README.md")].flatMap(linksOf).map(({ target }) => target);
  expect(PAGES.filter((page) => page !== "README.md" && !listed.includes(page))).toEqual([]);
});

test("every source file or folder that is named exists", () => {
  const named = pages.flatMap((page) => {
    const added = fileBlocksIn(textOf(page)).filter(({ language }) => language === "ts");
    return captures(proseOf(page), /`([\w./-]+)`/g)
      .filter((path) => !GENERATED.test(path) && !added.some((block) => block.path === path))
      .map((path) => ({ page, path: path.replace(/\/$/, "") }));
  });
  const fromRoot = named.filter(({ path }) => path.includes("/") && SOURCE_FOLDERS.includes(path.split("/")[0]));
  // A page may leave out the folder that it has just named. "name.ts" stands for any file.
  const short = named.filter((each) => !fromRoot.includes(each) && /^(?!name\.).*\.ts$/.test(each.path));
  const missing = [
    ...fromRoot.filter(({ path }) => !sources.includes(path)),
    ...short.filter(({ path }) => !sources.some((source) => source.endsWith(`/${path}`))),
  ];
  expect(fromRoot.length).toBeGreaterThan(pages.length);
  expect(missing.map(({ page, path }) => `${page}: ${path}`)).toEqual([]);
});

test("the code has each name that the glossary gives", () => {
  const files = sources.filter((path) => /^(src|assembly)\/.*\.ts$/.test(path));
  const withoutComments = files.map((path) => textOf(path).replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, ""));
  const words = new Set(withoutComments.flatMap((code) => code.match(/\w+/g) ?? []));
  const names = captures(textOf(join("docs", "glossary.md")), /`(\w+)`/g);
  expect(names).toContain("Program");
  expect(names.filter((name) => !words.has(name))).toEqual([]);
});
