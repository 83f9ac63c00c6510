// HiGHS reads the LP format more loosely than `readModel` does. A text that our reader refuses is restated for it.

import { FileError } from "../../io/file-error";
import { type LpFile, readLp, sectionNamed } from "../../io/lp/reader";
import { decodeBytes, decodeText, type FileContent } from "../../io/text/decode";
import { warn } from "../loose";

const TOKEN = new RegExp(
  [
    /(?<heading>(?:subject\s+to|such\s+that|semi-continuous)(?![^\s:]):?)/,
    /(?<label>[^\s:+\-<>=]+\s*:)/,
    /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?(?![^\s<>=]))/,
    /(?<relation>[<>=]+)/,
    /(?<sign>[+-])/,
    /(?<symbol>[*^[]|\]\s*\/?)/,
    /(?<name>(?:\[[^\s\]]*\]|[^\s+\-<>=*^[\]])+)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gi",
);

interface Token {
  readonly kind: string;
  readonly text: string;
  readonly line: number;
}

/** HiGHS takes ";" for the start of a comment, so it drops a second statement on the line. */
function withoutComment(line: string): string {
  const [kept] = line.split(/[\\;]/, 1);
  if (line[kept.length] === ";" && /[<>=]/.test(line.slice(kept.length))) {
    warn("highs", `what follows ";" is a comment, as in HiGHS: ${JSON.stringify(line.trim().slice(0, 60))}`);
  }
  return kept;
}

/** The tokens of each section, starting with its heading. What precedes the first is left out, as in HiGHS. */
function sectionsOf(text: string): Token[][] {
  const sections: Token[][] = [];
  const lines = text.replace(/\/\*[\s\S]*?\*\//g, (comment) => comment.replace(/.+/g, " ")).split("\n");
  for (const [k, line] of lines.entries()) {
    for (const { 0: found, groups = {} } of withoutComment(line).matchAll(TOKEN)) {
      const kind = Object.keys(groups).find((key) => groups[key] !== undefined) ?? "name";
      // HiGHS would take "max:" for a label, and solve without an objective.
      const isOpening = sections.length === 0 && /^(max|min)\w*\s*:$/i.test(found);
      const isHeading = kind === "heading" || isOpening || (kind === "name" && sectionNamed(found));
      if (isHeading)
        sections.push([{ kind: "heading", text: found.replace(/\s*:$/, "").replace(/\s+/, " "), line: k + 1 }]);
      else sections.at(-1)?.push({ kind, text: found, line: k + 1 });
    }
  }
  return sections;
}

/** A section as lines, each with a sign between any two terms. */
function restate([heading, ...tokens]: Token[]): Token[][] {
  const section = sectionNamed(heading.text);
  const hasSums = section === "min" || section === "max" || section === "constraints";
  if (hasSums && tokens.at(-1)?.kind === "sign") tokens.pop();
  const lines: Token[][] = [[heading], []];
  let limit: "ahead" | "next" | "behind" = "ahead";
  for (const [k, token] of tokens.entries()) {
    const last = tokens[k - 1];
    const { kind, line } = token;
    if (limit === "behind") {
      let next = k;
      while (tokens[next]?.line === line && tokens[next].kind !== "relation") next++;
      // HiGHS would take the "y" of "x <= 3 y" for a term of the next constraint.
      if (line === last.line && kind !== "label" && tokens[next]?.line !== line) {
        throw new FileError("only a number may stand on the right of a constraint", line);
      }
      lines.push([]);
      limit = "ahead";
    } else if (last && line > last.line) lines.push([]);
    const current = lines[lines.length - 1];
    const opensTerm = kind === "number" || token.text === "[" || (kind === "name" && last?.kind !== "number");
    const closedTerm = last?.kind === "name" || last?.kind === "number";
    const isPower = kind === "name" && tokens[k - 2]?.text === "^";
    const isRowStart =
      section === "constraints" &&
      (tokens[k - 2]?.kind === "relation" || (tokens[k - 2]?.kind === "sign" && tokens[k - 3]?.kind === "relation"));
    if (hasSums && closedTerm && !isRowStart && (opensTerm || isPower)) current.push({ kind: "sign", text: "+", line });
    current.push(token);
    if (section === "constraints" && kind === "relation") limit = "next";
    else if (limit === "next" && kind !== "sign") limit = "behind";
  }
  return lines.filter((line) => line.length > 0);
}

function readRestated(sections: Token[][]): LpFile {
  const isObjective = ([{ text }]: Token[]): boolean => /^m(in|ax)$/.test(sectionNamed(text) ?? "");
  const objectives = sections.filter(isObjective);
  const opening = objectives.length > 0 ? objectives : [[{ kind: "heading", text: "min", line: 1 }]];
  const lines = [...opening, ...sections.filter((section) => !isObjective(section))].flatMap(restate);
  const written = (tokens: Token[]): string =>
    (tokens[0].kind === "heading" ? "" : " ") + tokens.map(({ text }) => text).join(" ");
  try {
    return readLp(decodeBytes(lines.map(written).join("\n")));
  } catch (error) {
    if (!(error instanceof FileError && error.line)) throw error;
    throw new FileError(error.reason, lines[error.line - 1]?.[0].line);
  }
}

export function readHighsLp(content: FileContent): LpFile {
  const bytes = decodeBytes(content);
  let refusal: unknown;
  try {
    if (!bytes.includes(";".charCodeAt(0))) return readLp(bytes);
  } catch (error) {
    if (!(error instanceof FileError)) throw error;
    refusal = error;
  }
  const text = decodeText(bytes);
  const sections = sectionsOf(text.trim() === "" ? "end" : text);
  if (sections.length === 0) throw refusal ?? new FileError('the text has no section, such as "Minimize"');
  return readRestated(sections);
}
