// Neither format can spell every name. A writer replaces such a name and records the original in a comment at the top
// of the file. Other programs see a valid file, and `readModel` puts the original back.

import { vouchForNames } from "../../check/arrays";
import { FileError } from "../file-error";
import { BACKSLASH, STAR } from "../text/ascii";
import { endOfLine, textOf } from "../text/decode";
import type { FileModel } from "./file-model";

const NOTE = /^[*\\] dikin: (row|variable|set|objective|model|miss) (\S+) is (".*")\s*$/;
/** An alias keeps this many characters of its name, which leaves room for a number within the formats' limit of 255. */
const LONGEST_STEM = 200;

/** "miss" is for a variable that stands for what a soft row is missed by. Its note has the variable's own name. */
type Kind = "row" | "variable" | "set" | "objective" | "model" | "miss";

export function aliasNote(kind: Kind, alias: string, name: string): string {
  const escaped = JSON.stringify(name).replace(/[^ -~]/g, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return `dikin: ${kind} ${alias} is ${escaped}`;
}

/** Hands out names that differ from the given ones and from each other. */
export function freshNames(names: Iterable<string | undefined>): (stem: string) => string {
  const taken = new Set(names);
  let count = 1;
  return (stem) => {
    let name = stem;
    while (taken.has(name)) name = `${stem}_${++count}`;
    taken.add(name);
    return name;
  };
}

/** Gives each entry without a name, or with that of an earlier one, a name that no other has. */
export function distinctNames(labels: readonly (string | undefined)[], prefix: string): string[] {
  const unclaimed = new Set(labels);
  const fresh = freshNames(labels);
  return labels.map((label, k) =>
    label !== undefined && unclaimed.delete(label) ? label : fresh(label ?? `${prefix}${k + 1}`),
  );
}

/** The names as a file will spell them. A note is added for each that had to change. */
function spell(
  kind: Kind,
  names: readonly string[],
  isLegal: (name: string) => boolean,
  notes: string[],
  others: readonly string[] = [],
): string[] {
  const taken = new Set(others);
  const fresh = freshNames([...names, ...others]);
  return names.map((name) => {
    if (isLegal(name) && !taken.has(name)) return name;
    const stem = name.slice(0, LONGEST_STEM).replace(/\W/g, "_");
    const alias = fresh(isLegal(stem) ? stem : `_${stem}`);
    notes.push(aliasNote(kind, alias, name));
    return alias;
  });
}

/** The names of a model as a file will spell them. Its last `misses` variables stand for the misses of soft rows. */
export function spellModel(model: FileModel, misses: number, isLegal: (name: string) => boolean, notes: string[]) {
  const { rowNames, columnNames, sos = [], objectives = [] } = model;
  const rows = spell("row", rowNames, isLegal, notes);
  const columns = spell("variable", columnNames, isLegal, notes);
  const sets = spell(
    "set",
    sos.map(({ name }) => name),
    isLegal,
    notes,
  );
  // In MPS an objective is a row.
  const ranked = spell(
    "objective",
    objectives.map(({ name }) => name),
    isLegal,
    notes,
    objectives.length > 0 ? rows : [],
  );
  for (let j = columns.length - misses; j < columns.length; j++)
    notes.push(aliasNote("miss", columns[j], columnNames[j]));
  return { rows, columns, sets, ranked };
}

function unquote(text: string, line: number): string {
  try {
    return JSON.parse(text);
  } catch {
    throw new FileError("the original name in this comment is not a JSON string", line);
  }
}

function restored(names: readonly string[], originals: Map<string, string>): readonly string[] {
  if (originals.size === 0) return names;
  const result = names.map((name) => originals.get(name) ?? name);
  if (new Set(result).size < names.length) throw new FileError("the comments at the top give one name twice", 1);
  return vouchForNames(result);
}

/** For each kind, the original names by their aliases. */
export type Notes = (kind: Kind) => Map<string, string>;

export function readNotes(bytes: Uint8Array): Notes {
  const originals: Record<string, Map<string, string>> = {};
  const notes = (kind: string): Map<string, string> => (originals[kind] ??= new Map());
  for (let from = 0, line = 1; bytes[from] === STAR || bytes[from] === BACKSLASH; line++) {
    const to = endOfLine(bytes, from);
    const note = NOTE.exec(textOf(bytes, from, to));
    if (note) notes(note[1]).set(note[2], unquote(note[3], line));
    from = to + 1;
  }
  return notes;
}

export function restoreNames(model: FileModel, notes: Notes): FileModel {
  const { sos, objectives } = model;
  const renamed = <T extends { readonly name: string }>(kind: Kind, list: readonly T[]): T[] =>
    restored(
      list.map(({ name }) => name),
      notes(kind),
    ).map((name, k) => ({ ...list[k], name }));
  return {
    ...model,
    ...(notes("model").has("name") ? { name: notes("model").get("name") } : {}),
    rowNames: restored(model.rowNames, notes("row")),
    columnNames: restored(model.columnNames, notes("variable")),
    ...(sos && { sos: renamed("set", sos) }),
    ...(objectives && { objectives: renamed("objective", objectives) }),
  };
}
