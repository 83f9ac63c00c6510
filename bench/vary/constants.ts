// The tuned numbers of the solver. Each is a top-level `const` beside its algorithm, so they are found in the source.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import ts from "typescript";
import type { Table } from "../table";

export const ROOT = join(import.meta.dirname, "../..");
const SOURCE_FILE = /^(src|assembly)\/(?!kernel\/generated\/).*\.ts$/;
const CONSTANT_NAME = /^[A-Z][A-Z\d_]*$/;

export interface Constant {
  /** From the root of the project. */
  readonly file: string;
  readonly name: string;
  /** The expression as it is written. */
  readonly value: string;
  /** Where `value` starts in the file. */
  readonly offset: number;
  readonly hasType: boolean;
  /** Its comment, or "as above" if it has none and directly follows a constant that has one. */
  readonly reason: string;
}

const parse = (text: string): ts.SourceFile => ts.createSourceFile("source.ts", text, ts.ScriptTarget.Latest);
const fromRoot = (path: string): string => relative(ROOT, resolve(ROOT, path)).replaceAll(sep, "/");

/** Numbers, truth values, the names that `isKnown` allows, and any arithmetic, array or record of those. */
function isNumeric(node: ts.Node, isKnown: (name: string) => boolean): boolean {
  const holds = (part: ts.Node): boolean => isNumeric(part, isKnown);
  if (ts.isIdentifier(node)) return node.text === "Infinity" || isKnown(node.text);
  if (ts.isPropertyAccessExpression(node)) return isKnown(node.name.text);
  if (ts.isPrefixUnaryExpression(node)) return holds(node.operand);
  if (ts.isBinaryExpression(node)) return holds(node.left) && holds(node.right);
  if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node)) return holds(node.expression);
  if (ts.isPropertyAssignment(node)) return holds(node.initializer);
  if (ts.isArrayLiteralExpression(node)) return node.elements.length > 0 && node.elements.every(holds);
  if (ts.isObjectLiteralExpression(node)) return node.properties.length > 0 && node.properties.every(holds);
  return ts.isNumericLiteral(node) || [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword].includes(node.kind);
}

/** The comments that stand directly above a place, with no empty line between, as one line. */
function commentAbove(text: string, statement: ts.Statement, start: number): string | undefined {
  let from = start;
  for (const { pos, end } of (ts.getLeadingCommentRanges(text, statement.pos) ?? []).reverse()) {
    if (/^\r?\n$/.test(text.slice(end, from))) from = pos;
  }
  const words = text.slice(from, start).replace(/^\s*(\/\/|\/\*+|\* )|\*\/\s*$/gm, " ");
  return words.replace(/\s+/g, " ").trim() || undefined;
}

function constantsIn(file: string): Constant[] {
  const text = readFileSync(join(ROOT, file), "utf8");
  const source = parse(text);
  const constants: Constant[] = [];
  let reason = "";
  for (const statement of source.statements) {
    const start = statement.getStart(source);
    const continuesRun = /^\r?\n$/.test(text.slice(statement.pos, start));
    const isConstant = ts.isVariableStatement(statement) && statement.declarationList.flags & ts.NodeFlags.Const;
    reason = isConstant ? (commentAbove(text, statement, start) ?? (continuesRun && reason ? "as above" : "")) : "";
    if (!isConstant) continue;
    for (const { name, type, initializer } of statement.declarationList.declarations) {
      if (!ts.isIdentifier(name) || !CONSTANT_NAME.test(name.text)) continue;
      if (!initializer || !isNumeric(initializer, (part) => CONSTANT_NAME.test(part))) continue;
      const [value, offset] = [initializer.getText(source), initializer.getStart(source)];
      constants.push({ file, name: name.text, value, offset, hasType: type !== undefined, reason });
    }
  }
  return constants;
}

/** The source files that are at a path, or anywhere below it. */
function sourcesAt(path: string): string[] {
  const place = resolve(ROOT, path);
  if (!existsSync(place)) throw new Error(`There is no ${path} in the project.`);
  const below = statSync(place).isDirectory() ? readdirSync(place, { recursive: true, encoding: "utf8" }) : [""];
  const files = below.map((file) => fromRoot(join(place, file))).filter((file) => SOURCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${path} holds no source of src/ or assembly/.`);
  return files.sort();
}

export function findConstant(path: string, name: string): Constant {
  const [file] = sourcesAt(path);
  if (file !== fromRoot(path)) throw new Error(`${path} is a folder, and not the file that declares ${name}.`);
  const constants = constantsIn(file);
  const constant = constants.find((candidate) => candidate.name === name);
  if (constant) return constant;
  const others = constants.map((other) => other.name).join(", ") || "none";
  throw new Error(`${file} declares no numeric constant ${name}. It has ${others}.`);
}

/** Splits a list such as `1e-6,2**10,[1,2]` into its values. */
export function splitValues(list: string): string[] {
  const source = parse(`[${list}]`);
  const [statement, ...rest] = source.statements;
  const array = ts.isExpressionStatement(statement) && rest.length === 0 ? statement.expression : statement;
  const values = ts.isArrayLiteralExpression(array) && isNumeric(array, () => false) ? array.elements : [];
  const texts = values.map((value) => value.getText(source));
  // The parser mends what it cannot read, such as a missing comma.
  if (texts.length > 0 && texts.join(",").replace(/\s/g, "") === list.replace(/\s/g, "")) return texts;
  throw new Error(`"${list}" is not a list of numbers, nor of arrays or records of numbers.`);
}

/** One table for each file that has constants. */
export function listConstants(paths: string[]): Table[] {
  const tables = paths.flatMap(sourcesAt).map((file) => ({
    title: file,
    columns: ["constant", "value", "reason"],
    rows: constantsIn(file).map(({ name, value, reason }) => [name, value.replace(/\s+/g, " "), reason]),
  }));
  return tables.filter(({ rows }) => rows.length > 0);
}
