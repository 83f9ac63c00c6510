import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { gzipSync } from "node:zlib";
import { allocating, InputError } from "../input/errors";
import { FileError } from "../io/file-error";
import { checkFileSize } from "../io/text/decode";

/** Bytes read from a pipe at a time, which is what a pipe usually holds. */
const CHUNK = 2 ** 16;
/** The pause before an empty pipe is read again. */
const PIPE_WAIT_MILLISECONDS = 5;

/** Runs an action on a file, and restates what is wrong with the file under its name. */
function withPath<T>(path: string, action: () => T): T {
  try {
    return allocating(action);
  } catch (error) {
    if (error instanceof FileError && error.line) throw new InputError(`${path}, ${error.message}`);
    if (error instanceof InputError) throw new InputError(`${path}: ${error.message}`);
    const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
    throw cause ? new InputError(`${path}: ${cause}`) : error;
  }
}

function readChunk(descriptor: number): Uint8Array {
  const chunk = new Uint8Array(CHUNK);
  for (;;) {
    try {
      return chunk.slice(0, fs.readSync(descriptor, chunk));
    } catch (error) {
      // A pipe that does not block has nothing yet.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PIPE_WAIT_MILLISECONDS);
    }
  }
}

function readAll(descriptor: number): Uint8Array {
  const stats = fs.fstatSync(descriptor);
  if (stats.isDirectory()) throw new InputError("this is a folder, not a file");
  checkFileSize(stats.size);
  if (stats.isFile()) return fs.readFileSync(descriptor);
  const chunks: Uint8Array[] = [];
  for (let size = 0, chunk = readChunk(descriptor); chunk.length > 0; chunk = readChunk(descriptor)) {
    size += chunk.length;
    checkFileSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function readFile<T>(path: string, parse: (bytes: Uint8Array) => T): T {
  if (path === "-") return withPath("standard input", () => parse(readAll(0)));
  return withPath(path, () => {
    const descriptor = fs.openSync(path, "r");
    try {
      return parse(readAll(descriptor));
    } finally {
      fs.closeSync(descriptor);
    }
  });
}

function statOf(path: string): fs.Stats | undefined {
  return fs.statSync(path, { throwIfNoEntry: false });
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => withPath(path, () => statOf(path)));
  return !!first?.isFile() && first.ino === second?.ino && first.dev === second.dev;
}

/** Refuses a path that cannot be written, before the work whose result would go there. */
export function checkWritable(path: string): void {
  withPath(path, () => {
    const existing = statOf(path);
    if (existing?.isDirectory()) throw new InputError("this is a folder, not a file");
    if (existing) fs.accessSync(path, fs.constants.W_OK);
    if (!existing || existing.isFile()) fs.accessSync(dirname(path), fs.constants.W_OK);
  });
}

/** Writes beside the target and then renames, so that a crash or a full disk leaves the old file. Packs a ".gz". */
export function writeFile(path: string, text: string): void {
  checkWritable(path);
  const content = /\.gz$/i.test(path) ? gzipSync(text) : text;
  withPath(path, () => {
    const existing = statOf(path);
    // A device or a pipe must not be replaced.
    if (existing && !existing.isFile()) return fs.writeFileSync(path, content);
    const target = existing ? fs.realpathSync(path) : path;
    const temporary = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomUUID()}.tmp`);
    try {
      fs.writeFileSync(temporary, content, { flag: "wx", flush: true, mode: existing?.mode });
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}
