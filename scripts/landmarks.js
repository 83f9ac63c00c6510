// The places in the kernel's binary that src/kernel/compile.ts changes at load.

const IMPORT_SECTION = 2;
const CODE_SECTION = 10;
const DATA_SECTION = 11;
const DATA_COUNT_SECTION = 12;
/** The import env.memory, up to its limits. */
const MEMORY_IMPORT = Buffer.from("\x03env\x06memory\x02");
/** f64x2.mul and local.get; after the local's number, f64x2.add. */
const MUL_GET = Buffer.from([0xfd, 0xf2, 0x01, 0x20]);
const ADD = Buffer.from([0xfd, 0xf0, 0x01]);

/** An unsigned LEB128 number, and the offset after it. */
function readNumber(bytes, at) {
  let value = 0;
  for (let shift = 0; ; shift += 7) {
    value |= (bytes[at] & 0x7f) << shift;
    if (bytes[at++] < 0x80) return [value, at];
  }
}

function findSection(bytes, id) {
  for (let start = 8; start < bytes.length; ) {
    const [size, body] = readNumber(bytes, start + 1);
    if (bytes[start] === id) return { start, body, end: body + size };
    start = body + size;
  }
  throw new Error(`The kernel has no section ${id}`);
}

/** The count of data segments is optional, and would forbid leaving them out for a helper thread. */
export function withoutDataCount(bytes) {
  const { start, end } = findSection(bytes, DATA_COUNT_SECTION);
  return Buffer.concat([bytes.subarray(0, start), bytes.subarray(end)]);
}

export function findLandmarks(bytes) {
  const memory = bytes.indexOf(MEMORY_IMPORT, findSection(bytes, IMPORT_SECTION).body) + MEMORY_IMPORT.length;
  const [initialPages] = readNumber(bytes, memory + 1);
  const dataSection = findSection(bytes, DATA_SECTION).start;
  if (!WebAssembly.validate(bytes.subarray(0, dataSection)))
    throw new Error("The kernel's code needs its data section");

  const code = findSection(bytes, CODE_SECTION);
  const multiplyAdds = [];
  for (let at = bytes.indexOf(MUL_GET, code.body); at >= 0 && at < code.end; at = bytes.indexOf(MUL_GET, at + 1)) {
    const after = at + MUL_GET.length + 1;
    if (bytes.subarray(after, after + ADD.length).equals(ADD)) multiplyAdds.push(at);
  }
  return { memoryLimits: memory, initialPages, dataSection, multiplyAdds };
}
