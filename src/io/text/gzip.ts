import { Gunzip } from "fflate";
import { explainAllocation } from "../../input/errors";
import { FileError } from "../file-error";

/** Models shrink by a factor of 5 to 50. A file that swells more than this is refused before it fills the memory. */
const MOST_EXPANSION = 250;
/** Up to this size, any expansion is harmless. */
const SMALL_FILE = 64 * 2 ** 20;
/** Deflate expands at most 1032 times, so one step adds at most 33 MiB. */
const STEP = 2 ** 15;
/** The bytes at the end of a member: its checksum and its length. */
const TRAILER = 8;
/** A member ends in at most this many zero bytes: the trailer of an empty one, and the end of its last block. */
const MOST_OWN_ZEROS = TRAILER + 2;
const DEFLATE = 8;
const FLAGS = { headerChecksum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };
/** fflate's code for bytes that are no header. */
const INVALID_HEADER = 6;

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

/** What fflate skips in a member's header: that no reserved flag is set, and that its own checksum holds (RFC 1952). */
function isSoundHeader(member: Uint8Array, tables: Int32Array): boolean {
  const flags = member[3];
  if (!isGzip(member) || member[2] !== DEFLATE || flags & FLAGS.reserved) return false;
  if (!(flags & FLAGS.headerChecksum)) return true;
  let end = flags & FLAGS.extra ? 12 + member[10] + 256 * member[11] : 10;
  for (const text of [FLAGS.name, FLAGS.comment]) if (flags & text) end = member.indexOf(0, end) + 1;
  return (extendChecksum(0, member.subarray(0, end), tables) & 0xffff) === member[end] + 256 * member[end + 1];
}

/** Takes what zlib takes: any number of members, and then any number of zeros, as a tape or an archiver pads with. */
export function gunzip(packed: Uint8Array, mostBytes: number): Uint8Array {
  const damaged = new FileError("the gzip data is damaged or cut short");
  const view = new DataView(packed.buffer, packed.byteOffset, packed.length);
  const tables = checksumTables();
  const pieces: Uint8Array[] = [];
  let size = 0;
  let checksum = 0;
  let taken = 0;
  let sizeBefore = 0;

  const endsAt = (end: number): boolean =>
    end >= TRAILER &&
    end <= packed.length &&
    view.getInt32(end - TRAILER, true) === checksum &&
    view.getUint32(end - TRAILER / 2, true) === size - sizeBefore;
  const stream = new Gunzip((piece) => {
    size += piece.length;
    if (size > mostBytes) throw new FileError(`the file unpacks to more than the limit of ${mostBytes / 2 ** 20} MiB`);
    if (size > SMALL_FILE && size > MOST_EXPANSION * taken) {
      throw new FileError(`the file unpacks to more than the limit of ${MOST_EXPANSION} times its size`);
    }
    checksum = extendChecksum(checksum, piece, tables);
    pieces.push(piece);
  });
  stream.onmember = (start) => {
    if (!endsAt(start) || !isSoundHeader(packed.subarray(start), tables)) throw damaged;
    checksum = 0;
    sizeBefore = size;
  };
  if (!isSoundHeader(packed, tables)) throw damaged;
  let padding = packed.length;
  while (packed[padding - 1] === 0) padding--;
  let isFed = false;
  try {
    while (taken < padding) {
      const step = packed.subarray(taken, Math.min(padding, taken + STEP));
      taken += step.length;
      stream.push(step);
    }
    // fflate does not say where a member ends. It shows that the last one has, by refusing zeros as the next header.
    isFed = true;
    stream.push(new Uint8Array(2 * MOST_OWN_ZEROS));
  } catch (error) {
    if (error instanceof FileError) throw error;
    const explained = explainAllocation(error);
    if (explained !== error) throw explained;
    const { code } = error as { code?: number };
    for (let zeros = 0; isFed && code === INVALID_HEADER && zeros <= MOST_OWN_ZEROS; zeros++) {
      if (endsAt(padding + zeros)) return join(pieces, size);
    }
  }
  throw damaged;
}
