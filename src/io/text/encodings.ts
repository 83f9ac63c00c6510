// Text to bytes and back, also in hosts without `TextEncoder` and `TextDecoder`, such as jsdom.

export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "latin1";

/** Code units for one call of `String.fromCharCode`, well within any engine's limit on arguments. */
const PIECE = 8192;
const LONE_SURROGATE = /\p{Surrogate}/gu;

function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = "";
  for (let p = 0; p < units.length; p += PIECE) text += String.fromCharCode(...units.subarray(p, p + PIECE));
  return text;
}

export function toUtf8(text: string): Uint8Array {
  if (typeof TextEncoder !== "undefined") return new TextEncoder().encode(text);
  const bytes = unescape(encodeURIComponent(text.replace(LONE_SURROGATE, "\ufffd")));
  return Uint8Array.from(bytes, (byte) => byte.charCodeAt(0));
}

/** A byte-order mark is kept. With `fatal`, bytes that are not UTF-8 throw. */
export function fromBytes(bytes: Uint8Array, encoding: Encoding = "utf-8", fatal = false): string {
  if (typeof TextDecoder !== "undefined") return new TextDecoder(encoding, { fatal, ignoreBOM: true }).decode(bytes);
  if (encoding === "latin1") return fromCodeUnits(bytes);
  if (encoding !== "utf-8") {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return fromCodeUnits(
      new Uint16Array(bytes.length >> 1).map((_, k) => view.getUint16(2 * k, encoding === "utf-16le")),
    );
  }
  try {
    return decodeURIComponent(escape(fromCodeUnits(bytes)));
  } catch (error) {
    if (fatal) throw error;
    return fromCodeUnits(bytes).replace(/[\x80-\xff]+/g, "\ufffd");
  }
}
