// The one place where input is decoded. Every reader sees UTF-8 with "\n" line ends and no byte-order mark.

import { refuse } from "../../input/values";
import { FileError } from "../file-error";
import { NEWLINE, RETURN } from "./ascii";
import { type Encoding, fromBytes, toUtf8 } from "./encodings";
import { gunzip, isGzip } from "./gzip";

/** A file's text, or its bytes, gzipped or not. */
export type FileContent = string | Uint8Array | ArrayBuffer;

/** The largest file, once it is unpacked. */
const MOST_BYTES = 2 ** 30;
/** V8's longest string is just under 512 MiB. This limits only what has to pass through one. */
const MOST_TEXT_BYTES = 500 * 2 ** 20;

/** Formats that are mistaken for text, by their first bytes. */
const FOREIGN_FORMATS: readonly [RegExp, string][] = [
  [/^PK[^ -~]{2}/, "a zip archive or a spreadsheet"],
  [/^BZh\d1AY/, "packed with bzip2"],
  [/^\xfd7zXZ/, "packed with xz"],
  [/^\x28\xb5\x2f\xfd/, "packed with zstd"],
];

function checkSize(size: number, most: number): void {
  if (size > most) throw new FileError(`the file is larger than the limit of ${most / 2 ** 20} MiB`);
}

/** Refuses a file by its size alone, so that a caller need not load it first. */
export function checkFileSize(size: number): void {
  checkSize(size, MOST_BYTES);
}

function unpack(input: Exclude<FileContent, string>): Uint8Array {
  const isBuffer = Object.prototype.toString.call(input) === "[object ArrayBuffer]";
  if (!isBuffer && !ArrayBuffer.isView(input)) refuse("A file's content", "a string or bytes", input);
  // A plain view, even of a Buffer: the readers' loops then see one kind of array.
  const bytes = ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);
  checkFileSize(bytes.length);
  const head = String.fromCharCode(...bytes.subarray(0, 8));
  const foreign = FOREIGN_FORMATS.find(([signature]) => signature.test(head));
  if (foreign) throw new FileError(`the file is ${foreign[1]}; only text and gzipped text can be read`);
  return isGzip(bytes) ? gunzip(bytes, MOST_BYTES) : bytes;
}

/** UTF-16 shows itself by its mark, or by the zero half of a first character from ASCII. */
function wideEncoding([first, second]: Uint8Array): Encoding | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

function isAscii(bytes: Uint8Array): boolean {
  const head = Math.min(bytes.length, -bytes.byteOffset & 3);
  const count = (bytes.length - head) >>> 2;
  let bits = 0;
  if (count > 0) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset + head, count);
    for (let k = 0; k < count; k++) bits |= words[k];
  }
  for (let p = 0; p < head; p++) bits |= bytes[p];
  for (let p = head + 4 * count; p < bytes.length; p++) bits |= bytes[p];
  return (bits & 0x80808080) === 0;
}

function toText(bytes: Uint8Array): string {
  checkSize(bytes.length, MOST_TEXT_BYTES);
  try {
    return fromBytes(bytes, wideEncoding(bytes), !wideEncoding(bytes));
  } catch {
    return fromBytes(bytes, "latin1");
  }
}

function plainText(text: string): string {
  const zero = text.indexOf("\0");
  if (zero >= 0)
    throw new FileError("the file is not text: it has a zero byte", text.slice(0, zero).split("\n").length);
  return text
    .replace(/^\ufeff+/, "")
    .replace(/\r\n?/g, "\n")
    .replaceAll("\u00a0", " ");
}

export function decodeText(input: FileContent): string {
  return plainText(typeof input === "string" ? input : toText(unpack(input)));
}

function withPlainLineEnds(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(RETURN)) return bytes;
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let p = 0; p < bytes.length; p++) {
    if (bytes[p] !== RETURN) plain[length++] = bytes[p];
    else if (bytes[p + 1] !== NEWLINE) plain[length++] = NEWLINE;
  }
  return plain.subarray(0, length);
}

/** The same text as `decodeText` gives, in UTF-8. A file in ASCII never becomes a string. */
export function decodeBytes(input: FileContent): Uint8Array {
  if (typeof input === "string") return toUtf8(plainText(input));
  const bytes = unpack(input);
  return isAscii(bytes) && !bytes.includes(0) ? withPlainLineEnds(bytes) : decodeBytes(toText(bytes));
}

/** Far longer than any name, keyword or number. It keeps a file without spaces from becoming one huge string. */
const LONGEST_EXCERPT = 2 ** 20;

/** A piece of what `decodeBytes` gave. */
export function textOf(bytes: Uint8Array, from: number, to: number): string {
  let text = "";
  for (let p = from; p < to; p++) {
    if (bytes[p] > 127 || p - from > 64) {
      return fromBytes(bytes.subarray(from, Math.min(to, from + LONGEST_EXCERPT)));
    }
    text += String.fromCharCode(bytes[p]);
  }
  return text;
}

export function endOfLine(bytes: Uint8Array, from: number): number {
  const end = bytes.indexOf(NEWLINE, from);
  return end < 0 ? bytes.length : end;
}
