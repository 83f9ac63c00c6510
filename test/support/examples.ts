// The examples of a Markdown page, and the rule by which their comments state what they print.
import { formatWithOptions } from "node:util";

export interface Example {
  /** The line of the page on which the code starts. */
  readonly line: number;
  readonly code: string;
  /** Fenced "ts fragment": it cannot run alone. */
  readonly fragment: boolean;
}

const FENCED = /^ *```(?:ts|js|typescript|javascript)\b(.*)\n([\s\S]*?)^ *```/gm;
const TOKEN = /-?\d+(?:\.\d+)?(?:e[-+]?\d+)?|\p{L}[\p{L}\d]*|[^\s"']/gu;
const TYPED_ARRAY = /\b(?:Float|Int|Uint)\d+Array(?:\(\d+\))?/g;
const NUMBER = /^-?\d+(?:\.(\d+))?(?:e([-+]?\d+))?$/;
const LOG = "console.log(";
/** A number stands for itself to this relative error. */
const ROUNDING = 1e-9;
/** After "about" it is right to its last digit, and a whole number to so many decimals. */
const WHOLE_DECIMALS = 3;

export function examplesIn(page: string): Example[] {
  return Array.from(page.matchAll(FENCED), (match) => ({
    line: page.slice(0, match.index).split("\n").length + 1,
    code: match[2],
    fragment: match[1].trim() === "fragment",
  }));
}

/** A module whose export `printed` has the arguments of each `console.log`, as text, by the index of its line. */
export function recording(code: string): string {
  const lines = code.split("\n").map((line, k) => line.replaceAll(LOG, `record(${k}, `));
  const from = JSON.stringify(import.meta.filename);
  return `import { recorder } from ${from}; export const { printed, record } = recorder(); ${lines.join("\n")}`;
}

export function recorder() {
  const printed = new Map<number, string>();
  function record(line: number, ...values: unknown[]): void {
    const text = formatWithOptions({ depth: null, maxArrayLength: null, breakLength: Infinity }, ...values);
    printed.set(line, `${printed.get(line) ?? ""} ${text}`.trim());
  }
  return { printed, record };
}

function tokensOf(text: string): string[] {
  return text.replace(TYPED_ARRAY, "").match(TOKEN) ?? [];
}

function sameToken(stated: string, printed: string, about: boolean): boolean {
  const number = NUMBER.exec(stated);
  if (!number) return stated === printed;
  const [, decimals, exponent] = number;
  const places = (decimals?.length ?? (exponent ? 0 : WHOLE_DECIMALS)) - Number(exponent ?? 0);
  const allowed = about ? 10 ** -places / 2 : ROUNDING * (Math.abs(Number(stated)) || 1);
  return Math.abs(Number(printed) - Number(stated)) <= allowed;
}

/** Whether a comment states all of the text. Spaces, quotes and array types do not count, and "…" stands for anything. */
export function states(comment: string, text: string): boolean {
  const stated = tokensOf(comment);
  const printed = tokensOf(text);
  function from(i: number, j: number, about: boolean): boolean {
    if (i === stated.length) return j === printed.length;
    if (stated[i] === "about" && printed[j] !== "about") return from(i + 1, j, true);
    if (stated[i] === "…") return from(i + 1, j, about) || (j < printed.length && from(i, j + 1, about));
    return j < printed.length && sameToken(stated[i], printed[j], about) && from(i + 1, j + 1, about);
  }
  return from(0, 0, false);
}

/** The comment that ends the line, with those on the next lines that start with an arrow. */
function commentAt(lines: readonly string[], k: number): string {
  const parts = [/; \/\/ (.*)$/.exec(lines[k])?.[1] ?? ""];
  for (const line of lines.slice(k + 1)) {
    const more = /^\s*\/\/ → (.*)$/.exec(line);
    if (!more) break;
    parts.push(more[1]);
  }
  return parts.join(" ").trim();
}

/** Each `console.log` of the example that does not print what its comment says. */
export function disagreements({ code, line }: Example, printed: ReadonlyMap<number, string>): string[] {
  const lines = code.split("\n");
  return lines.flatMap((source, k) => {
    if (!source.includes(LOG)) return [];
    const comment = commentAt(lines, k);
    const text = printed.get(k);
    if (text === undefined) return [`line ${line + k} never prints`];
    if (!/[\p{L}\d]/u.test(comment)) return [`line ${line + k} states no value, and prints: ${text}`];
    return states(comment, text) ? [] : [`line ${line + k} states: ${comment}, but prints: ${text}`];
  });
}
