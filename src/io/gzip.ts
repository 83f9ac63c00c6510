import { Gunzip } from "fflate";
import { FileError } from "./file-error";

/** Models shrink by a factor of 5 to 50. A file that swells more than this is refused before it fills the memory. */
const MOST_EXPANSION = 250;
/** Up to this size, any expansion is harmless. */
const SMALL_FILE = 64 * 2 ** 20;
/** Deflate expands at most 1032 times, so one step adds at most 33 MiB. */
const STEP = 2 ** 15;
const TRAILER = 8;

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Table k, of 256 entries, advances the checksum by a byte followed by k zero bytes. */
function checksumTables(): Int32Array {
  const tables = new Int32Array(1024);
  for (let k = 0; k < 1024; k++) {
    let crc = k < 256 ? k : tables[k - 256];
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
    tables[k] = crc;
  }
  return tables;
}

/** CRC-32, which fflate leaves unchecked: a damaged file must not become another model. */
function extendChecksum(previous: number, bytes: Uint8Array, tables: Int32Array): number {
  let crc = ~previous;
  let p = 0;
  for (; p + 4 <= bytes.length; p += 4) {
    crc ^= bytes[p] | (bytes[p + 1] << 8) | (bytes[p + 2] << 16) | (bytes[p + 3] << 24);
    crc =
      tables[768 + (crc & 255)] ^
      tables[512 + ((crc >>> 8) & 255)] ^
      tables[256 + ((crc >>> 16) & 255)] ^
      tables[crc >>> 24];
  }
  for (; p < bytes.length; p++) crc = (crc >>> 8) ^ tables[(crc ^ bytes[p]) & 255];
  return ~crc;
}

function join(pieces: readonly Uint8Array[], size: number): Uint8Array {
  const whole = new Uint8Array(size);
  let filled = 0;
  for (const piece of pieces) {
    whole.set(piece, filled);
    filled += piece.length;
  }
  return whole;
}

export function gunzip(packed: Uint8Array, mostBytes: number): Uint8Array {
  const damaged = new FileError("the gzip data is damaged or cut short");
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const tables = checksumTables();
  const pieces: Uint8Array[] = [];
  let size = 0;
  let checksum = 0;
  let taken = 0;

  const endMember = (end: number): void => {
    if (view.getInt32(end - TRAILER, true) !== checksum) throw damaged;
    checksum = 0;
  };
  const stream = new Gunzip((piece) => {
    size += piece.length;
    if (size > mostBytes) throw new FileError(`the file unpacks to more than the limit of ${mostBytes / 2 ** 20} MiB`);
    if (size > SMALL_FILE && size > MOST_EXPANSION * taken) {
      throw new FileError(`the file unpacks to more than the limit of ${MOST_EXPANSION} times its size`);
    }
    checksum = extendChecksum(checksum, piece, tables);
    pieces.push(piece);
  });
  stream.onmember = endMember;
  try {
    while (taken < packed.length) {
      const step = packed.subarray(taken, taken + STEP);
      taken += step.length;
      stream.push(step, taken === packed.length);
    }
    endMember(packed.length);
  } catch (error) {
    throw error instanceof FileError ? error : damaged;
  }
  return join(pieces, size);
}
