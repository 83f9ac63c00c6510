// What the applications' file readers share.

import type { FileContent } from "../../../index";
import { FileError } from "../../../index";
import { checkKeys, describe } from "../../../input/values";
import type { Cursor, Syntax } from "../../../io/text/cursor";

/** Numbers between white space, with comments after "#", "%" or "//". */
export const PLAIN: Syntax = { comment: /(#|%|\/\/).*/ };

/** More data than the header announced means that the header, or our reading of it, is wrong. */
export function expectEnd(file: Cursor, after: string): void {
  if (!file.done) file.fail(`the file should end after ${after}, but goes on with ${describe(file.word("more"))}`);
}

/** Reads `count` things one by one, so that a wild count in a short file fails before it takes any memory. */
export function repeat<T>(count: number, read: (k: number) => T): T[] {
  const items: T[] = [];
  for (let k = 0; k < count; k++) items.push(read(k));
  return items;
}

/** Parses one of a problem's several files, and adds to any error which file it was. */
export type Opener<Name extends string> = <T>(name: Name, parse: (content: FileContent) => T) => T;

/** An opener for contents that the user has loaded. */
export function openerOf<Name extends string>(files: Record<Name, FileContent>, names: readonly Name[]): Opener<Name> {
  checkKeys("The files", files, names);
  for (const name of names) if (files[name] === undefined) throw new FileError(`the ${name} file is missing`);
  return (name, parse) => {
    try {
      return parse(files[name]);
    } catch (error) {
      throw error instanceof FileError ? new FileError(`${error.reason} (in the ${name} file)`, error.line) : error;
    }
  };
}
