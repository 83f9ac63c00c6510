// Neither format can spell every name. A writer replaces such a name and records the original in a comment at the top
// of the file. Other programs see a valid file, and `readModel` puts the original back.

import { vouchForNames } from "../model/check-arrays";
import { BACKSLASH, STAR } from "./ascii";
import { endOfLine, textOf } from "./decode";
import type { FileModel } from "./draft";
import { FileError } from "./file-error";

const NOTE = /^[*\\] dikin: (row|variable|model) (\S+) is (".*")\s*$/;
const LONGEST_STEM = 200;

export function aliasNote(kind: "row" | "variable" | "model", alias: string, name: string): string {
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

/** The names as a file will spell them. A note is added for each that had to change. */
export function spell(
  kind: "row" | "variable",
  names: readonly string[],
  isLegal: (name: string) => boolean,
  notes: string[],
): string[] {
  const fresh = freshNames(names);
  return names.map((name) => {
    if (isLegal(name)) return name;
    const stem = name.slice(0, LONGEST_STEM).replace(/\W/g, "_");
    const alias = fresh(isLegal(stem) ? stem : `_${stem}`);
    notes.push(aliasNote(kind, alias, name));
    return alias;
  });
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

export function restoreNames(model: FileModel, bytes: Uint8Array): FileModel {
  const originals = { row: new Map<string, string>(), variable: new Map<string, string>(), model: new Map() };
  for (let from = 0, line = 1; bytes[from] === STAR || bytes[from] === BACKSLASH; line++) {
    const to = endOfLine(bytes, from);
    const note = NOTE.exec(textOf(bytes, from, to));
    if (note) originals[note[1] as keyof typeof originals].set(note[2], unquote(note[3], line));
    from = to + 1;
  }
  return {
    ...model,
    ...(originals.model.has("name") ? { name: originals.model.get("name") } : {}),
    rowNames: restored(model.rowNames, originals.row),
    columnNames: restored(model.columnNames, originals.variable),
  };
}
