// A file's text for the editor, in the encodings that `readModel` takes. Only the start of a large file is touched.
// Until the text is edited the solver reads the file itself, and so it is the solver that reports any damage.
import { Gunzip } from "fflate";

export interface FileText {
  readonly text: string;
  /** Otherwise the text is how the file starts. */
  readonly isWhole: boolean;
  /** Then the text may be damaged without a sign of it here, as fflate checks no checksum. */
  readonly isPacked: boolean;
}

/** Deflate expands at most 1032 times, so a step overshoots the limit by a megabyte at worst. */
const STEP = 1024;

function unpack(packed: Uint8Array, mostBytes: number): Blob {
  const pieces: BlobPart[] = [];
  let size = 0;
  const stream = new Gunzip((piece) => {
    pieces.push(piece as Uint8Array<ArrayBuffer>);
    size += piece.length;
  });
  try {
    for (let p = 0; p < packed.length && size <= mostBytes; p += STEP) stream.push(packed.subarray(p, p + STEP));
  } catch {
    // Padding after the end, or damage. Either way, what came before it can be shown.
  }
  return new Blob(pieces);
}

/** UTF-16 shows itself by its mark, or by the zero half of a first character from ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff ? second === 0xfe : first > 0 && second === 0) return "utf-16le";
  if (first === 0xfe ? second === 0xff : first === 0 && second > 0) return "utf-16be";
  return "utf-8";
}

function decode(bytes: Uint8Array, isWhole: boolean): string {
  const encoding = encodingOf(bytes);
  try {
    // The start of a file may end within a character.
    return new TextDecoder(encoding, { fatal: encoding === "utf-8" }).decode(bytes, { stream: !isWhole });
  } catch {
    return new TextDecoder("latin1").decode(bytes);
  }
}

async function startOf(file: Blob, count: number): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, count).arrayBuffer());
}

/** Nothing for what is not text, or cannot be read, as a folder cannot. */
export async function readText(file: Blob, mostBytes: number): Promise<FileText | undefined> {
  const start = await startOf(file, mostBytes).catch(() => undefined);
  if (!start) return undefined;
  const content = start[0] === 0x1f && start[1] === 0x8b ? unpack(start, mostBytes) : file;
  const isWhole = Math.max(file.size, content.size) <= mostBytes;
  const text = decode(await startOf(content, mostBytes), isWhole).replace(/\r\n?/g, "\n");
  return text.includes("\0") || (text === "" && file.size > 0)
    ? undefined
    : { text, isWhole, isPacked: content !== file };
}
