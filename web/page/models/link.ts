// A model in the fragment of a link, which a browser sends to no server: "#model=", a version, a dot, and then JSON
// that is packed by zlib and written in base64url. zlib's checksum shows any damage.
import type { Method } from "dikin";

export interface SharedModel {
  readonly name: string;
  readonly text: string;
  readonly method?: Method;
  readonly relax?: boolean;
}

const PREFIX = "#model=";
const VERSION = 1;
/** Every browser opens a link this long. */
const LONGEST_FRAGMENT = 60_000;
/** Deflate can expand a thousand times, so a short link could otherwise fill the memory. */
const MOST_BYTES = 2 ** 20;
const LONGEST_NAME = 80;

const DAMAGED = "This link is damaged or cut short, so its model cannot be opened. Ask for it again, or for a file.";
const OVERSIZED = "This link holds more than the page will open. Ask for the model as a file.";
export const TOO_LARGE = "This model is too large for a link. Send it as a file.";

/** Its message is for the visitor. */
export class LinkError extends Error {}

export function isModelLink(fragment: string): boolean {
  return fragment.startsWith(PREFIX);
}

/** Nothing if the result has more than so many bytes. */
async function transform(input: Blob, through: GenericTransformStream, mostBytes: number): Promise<Blob | undefined> {
  const reader = input.stream().pipeThrough<Uint8Array<ArrayBuffer>>(through).getReader();
  const pieces: BlobPart[] = [];
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > mostBytes) return reader.cancel().then(() => undefined);
    pieces.push(piece.value);
  }
  return new Blob(pieces);
}

function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
}

export async function toFragment(model: SharedModel): Promise<string> {
  const json = new Blob([JSON.stringify(model)]);
  const packed = json.size <= MOST_BYTES && (await transform(json, new CompressionStream("deflate"), LONGEST_FRAGMENT));
  const fragment = packed && `${PREFIX}${VERSION}.${toBase64Url(new Uint8Array(await packed.arrayBuffer()))}`;
  if (!fragment || fragment.length > LONGEST_FRAGMENT) throw new LinkError(TOO_LARGE);
  return fragment;
}

async function unpack(payload: string): Promise<SharedModel> {
  const json = await transform(new Blob([fromBase64Url(payload)]), new DecompressionStream("deflate"), MOST_BYTES);
  if (!json) throw new LinkError(OVERSIZED);
  const { name, text, method, relax } = JSON.parse(await json.text());
  if (typeof name !== "string" || typeof text !== "string") throw new LinkError(DAMAGED);
  return { name: name.slice(0, LONGEST_NAME), text, method, relax };
}

export async function fromFragment(fragment: string): Promise<SharedModel> {
  if (fragment.length > LONGEST_FRAGMENT) throw new LinkError(OVERSIZED);
  // A link in a sentence often takes the full stop or the bracket after it along.
  const [, version, payload] = /^(\d{1,4})\.([\w-]+)[.,;:!?)\]]*$/.exec(fragment.slice(PREFIX.length)) ?? [];
  if (payload === undefined) throw new LinkError(DAMAGED);
  if (Number(version) !== VERSION) {
    throw new LinkError(`This link has version ${version}, and this playground reads version ${VERSION}.`);
  }
  return unpack(payload).catch((error) => {
    throw error instanceof LinkError ? error : new LinkError(DAMAGED);
  });
}
