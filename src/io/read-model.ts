import { allocating } from "../input/errors";
import { describe } from "../input/values";
import { readNotes, restoreNames } from "./draft/aliases";
import type { FileModel } from "./draft/file-model";
import { withMissesFolded } from "./draft/soft-rows";
import { FileError } from "./file-error";
import { readLp, sectionNamed } from "./lp/reader";
import { Cards } from "./mps/cards";
import { isMpsHeading, readMps } from "./mps/reader";
import { decodeBytes, type FileContent } from "./text/decode";

/** lp_solve's files end in .lp too, but are another language. */
const LP_SOLVE_OPENING = /^(\/[*/]|(max|min)\w*\s*:)/i;

function readEitherFormat(bytes: Uint8Array): FileModel {
  const cards = new Cards(bytes);
  if (!cards.next()) throw new FileError("the file holds no model", Math.max(cards.line, 1));
  const word = cards.keyword(0);
  if (isMpsHeading(word)) return readMps(bytes).model;
  if (LP_SOLVE_OPENING.test(cards.rest(0))) {
    throw new FileError(
      "this is lp_solve's LP format. dikin reads CPLEX's, and MPS, which lp_solve can write",
      cards.line,
    );
  }
  if (word.startsWith("\\") || word === "SUBJECT" || sectionNamed(word.split(/[^A-Z.]/, 1)[0]))
    return readLp(bytes).model;
  const hint = /^\S+\.(mps|lp|gz)$/i.test(cards.rest(0)) ? ". Pass the file's content, not its name" : "";
  throw new FileError(
    `an MPS file starts with NAME or ROWS and an LP file with Minimize or Maximize, but found ${describe(cards.rest(0))}${hint}`,
    cards.line,
  );
}

/** Reads a model in the MPS (fixed or free) or CPLEX LP format, gzipped or not. Throws a `FileError` if it is wrong. */
export function readModel(content: FileContent): FileModel {
  return allocating(() => {
    const bytes = decodeBytes(content);
    const model = readEitherFormat(bytes);
    const notes = readNotes(bytes);
    return withMissesFolded(restoreNames(model, notes), new Set(notes("miss").values()));
  });
}
