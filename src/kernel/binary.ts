// The kernel as the package carries it. scripts/bundling.js puts another loader here for Node, workerd and workers.
import { byRank, length, text } from "./generated/binary";

/**
 * The characters from "#" on are the digits of a byte's rank by frequency. The last two carry 90 and 180 to the next.
 */
const FIRST_DIGIT = 35;
const DIGITS = 90;

/**
 * The module's bytes, in a copy of the caller's own, or the module itself where the host must be the one to compile it.
 * A common byte is one character of the text, so gzip finds the same repeats as in the bytes. In base64 it does not,
 * and the download is a quarter larger.
 */
export function loadBinary(): Uint8Array<ArrayBuffer> | WebAssembly.Module {
  const bytes = new Uint8Array(length);
  for (let k = 0, at = 0; k < bytes.length; k++) {
    const digit = text.charCodeAt(at++) - FIRST_DIGIT;
    bytes[k] = byRank[digit < DIGITS ? digit : (digit - DIGITS + 1) * DIGITS + text.charCodeAt(at++) - FIRST_DIGIT];
  }
  return bytes;
}
