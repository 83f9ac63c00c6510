import { crc32, gunzipSync, gzipSync } from "node:zlib";
import { readModel } from "dikin";
import { describe, expect, test } from "vitest";
import { Cursor } from "../../src/io/text/cursor";
import { checkFileSize, decodeText } from "../../src/io/text/decode";
import { gunzip } from "../../src/io/text/gzip";
import { numberAt } from "../../src/io/text/numbers";
import { seeded } from "../support/random";
import { canonical, fixture, refusal } from "./support";

const SAVED_AS: Record<string, (text: string) => string | Uint8Array | ArrayBuffer> = {
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  "CR, in ASCII": (text) => Buffer.from(text.replaceAll("\n", "\r").replaceAll("é", "e")),
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "a string with a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  tabs: (text) => text.replace(/ +/g, "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "lower case": (text) => text.toLowerCase().replace("workshop\n", "WORKSHOP\n"),
  "no last newline": (text) => text.trimEnd(),
  "an ArrayBuffer": (text) => new TextEncoder().encode(text).buffer,
  gzip: (text) => gzipSync(text),
  "gzip in two members": (text) => Buffer.concat([gzipSync(text.slice(0, 99)), gzipSync(text.slice(99))]),
};

describe.for(["workshop.mps", "workshop.lp"])("%s", (name) => {
  test.for(Object.keys(SAVED_AS))("is the same with %s", (form) => {
    const text = form.includes("ASCII") ? fixture(name) : fixture(name).replaceAll("wood", "chéne");
    expect(canonical(readModel(SAVED_AS[form](text)))).toEqual(canonical(readModel(text)));
  });
});

describe("gzip", () => {
  const text = fixture("workshop.mps");
  const packed = gzipSync(text);

  test("is refused wherever it is cut", () => {
    for (let length = 2; length < packed.length; length++) {
      expect(refusal(() => decodeText(packed.subarray(0, length))).reason).toMatch(/damaged or cut short/);
    }
  });

  test("never gives other text after a flipped bit", () => {
    const outcomes = new Set<string>();
    for (let at = 2; at < packed.length; at++) {
      try {
        outcomes.add(decodeText(packed.map((byte, k) => (k === at ? byte ^ 1 : byte))));
      } catch (error) {
        outcomes.add(String(error));
      }
    }
    expect(outcomes).toEqual(new Set([text, "FileError: the gzip data is damaged or cut short"]));
  });

  test("is taken or refused as zlib does, with any bit flipped and any padding", () => {
    const outcome = (unpack: () => Uint8Array) => {
      try {
        return Buffer.from(unpack()).toString();
      } catch {
        return "refused";
      }
    };
    const short = gzipSync("min\n x\nend\n");
    const head = Buffer.concat([short.subarray(0, 10), Buffer.from("\x02\0abname\0note\0")]).fill(2 + 4 + 8 + 16, 3, 4);
    const headSum = Buffer.from(Uint16Array.of(crc32(head)).buffer);
    const described = Buffer.concat([head, headSum, short.subarray(10)]);
    const files = [
      short,
      described,
      gzipSync(""),
      Buffer.concat([short, described]),
      Buffer.concat([short, gzipSync("")]),
    ];
    const padded = files.flatMap((file) =>
      [1, 2, 3, 4, 9, 512, 70_000].map((zeros) => Buffer.concat([file, Buffer.alloc(zeros)])),
    );
    for (const file of [...files, ...padded]) expect(Buffer.from(gunzip(file, 1000))).toEqual(gunzipSync(file));
    const flipped = [short, described, files[3]].flatMap((file) =>
      Array.from({ length: 8 * file.length }, (_, bit) =>
        file.map((byte, k) => (k === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte)),
      ),
    );
    for (const file of [...flipped, Buffer.concat([short, Buffer.from("junk")])]) {
      expect(
        outcome(() => gunzip(file, 1000)),
        Buffer.from(file).toString("hex"),
      ).toBe(outcome(() => gunzipSync(file)));
    }
  });

  test("has limits on its size and on its expansion", () => {
    expect(refusal(() => gunzip(packed, 100)).reason).toMatch(/unpacks to more than the limit/);
    const member = gzipSync(Buffer.alloc(2 ** 22, " "));
    expect(refusal(() => decodeText(Buffer.concat(Array(1000).fill(member)))).reason).toMatch(/250 times its size/);
  });
});

test("what is not text, or is too large, is refused by name", () => {
  expect(refusal(() => readModel(Buffer.from("PK\x03\x04"))).reason).toMatch(/zip/);
  expect(refusal(() => readModel(Buffer.from("NAME\nROWS\n\0"))).message).toMatch(/line 3.*zero byte/);
  expect(refusal(() => readModel(`min\n${"x".repeat(5000)}\nend`)).message).toMatch(/line 2.*4096 bytes/);
  expect(refusal(() => checkFileSize(2 ** 31)).reason).toMatch(/1024 MiB/);
  expect(() => readModel(7 as never)).toThrow(/a string or bytes/);
});

test("numbers are rounded exactly as the language rounds them", () => {
  const random = seeded(1);
  const digits = (most: number) => Array.from({ length: random.integer(0, most) }, () => random.integer(0, 9)).join("");
  const parse = (text: string) => numberAt(Buffer.from(text), 0, text.length);
  const wrong = Array.from({ length: 50_000 }, () => {
    const exponent = random.pick(["", "", `e${random.integer(-30, 30)}`, `E+${random.integer(0, 320)}`, "e"]);
    return `${random.pick(["", "-", "+"])}${digits(10)}.${digits(12)}${exponent}`;
  }).filter((text) => !Object.is(parse(text) + 0, Number(text) + 0));
  expect(wrong).toEqual([]);
  expect(["0x10", "1.2.3", "-", "1e+", "1_0"].map(parse)).toEqual(Array(5).fill(Number.NaN));
});

test("a cursor takes fields across lines, and its errors name the line", () => {
  const file = new Cursor("2 # count\r\n\r\n1.5D1\r\nname a b\r\nx", { comment: /#.*/ });
  expect([file.integer("n"), file.number("v"), file.nextLine(), file.word("w")]).toEqual([2, 15, "name a b", "name"]);
  expect([file.rest(), file.peek(), file.line]).toEqual([["a", "b"], "x", 4]);
  expect(refusal(() => file.integer("the size")).message).toMatch(/line 5: the size must be a whole number/);
  expect(refusal(() => file.word("the rest")).message).toBe("line 5: the file ends where the rest should be");
});
