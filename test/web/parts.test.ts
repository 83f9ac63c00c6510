// The parts of the playground that need no browser.
import { randomBytes } from "node:crypto";
import { deflateSync, gzipSync } from "node:zlib";
import { type FileModel, readModel, solve } from "dikin";
import { afterEach, describe, expect, test, vi } from "vitest";
import { formatNumber } from "../../web/format";
import { readText } from "../../web/page/models/file-text";
import { fromFragment, toFragment } from "../../web/page/models/link";
import { Shelf } from "../../web/page/models/shelf";
import { conflictOf, relaxationOf } from "../../web/worker/conflict";
import { pageOf } from "../../web/worker/listing";

const TEXT = "Maximize\n größe\nSubject To\n größe <= 3\nEnd\n";

test.for([
  [8150, "8,150"],
  [-52525360.16, "−52,525,360.16"],
  [12345678901.5, "12,345,678,901.5"],
  [123456789012345, "123,456,789,012,345"],
  [1.23456789012e18, "1.23456789012e18"],
  [0.000123456789012, "0.000123456789012"],
  [-1.23456789e-7, "−1.23456789e−7"],
  [0.1 + 0.2, "0.3"],
  [-0, "0"],
] as const)("%d is shown as %s", ([value, text]) => {
  expect(formatNumber(value)).toBe(text);
});

describe("a file's text", () => {
  const wide = Buffer.from(`\ufeff${TEXT}`, "utf16le");
  const encodings = {
    "UTF-8": Buffer.from(TEXT),
    "a mark and CRLF": Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`),
    "Latin-1": Buffer.from(TEXT, "latin1"),
    "UTF-16": wide,
    "big-endian UTF-16 without a mark": Buffer.from(wide.subarray(2)).swap16(),
  };

  test.for(Object.entries(encodings))("is the same from %s, however it is packed", async ([, bytes]) => {
    const twoMembers = Buffer.concat([gzipSync(bytes.subarray(0, 9)), gzipSync(bytes.subarray(9))]);
    for (const content of [bytes, gzipSync(bytes), twoMembers, Buffer.concat([gzipSync(bytes), Buffer.alloc(512)])]) {
      expect(await readText(new Blob([content]), 1000)).toEqual({
        text: TEXT,
        isWhole: true,
        isPacked: content !== bytes,
      });
    }
  });

  test("is its start if it is long, even where that ends within a character", async () => {
    const text = "ö".repeat(1e6);
    for (const content of [text, gzipSync(text)]) {
      expect(await readText(new Blob([content]), 1001)).toMatchObject({ text: "ö".repeat(500), isWhole: false });
    }
  });

  test("is nothing for what is not text", async () => {
    for (const content of ["PK\x03\x04\0\0", gzipSync("ab\0c"), Buffer.from([0x1f, 0x8b, 7, 7])]) {
      expect(await readText(new Blob([content]), 1000)).toBeUndefined();
    }
  });
});

describe("a link", () => {
  const model = { name: "größe 木", text: TEXT, method: "simplex", relax: true } as const;
  const holding = (json: string) => `#model=1.${deflateSync(json).toString("base64url")}`;

  test("gives back its model, also at the end of a sentence", async () => {
    const fragment = await toFragment(model);
    expect(fragment).toMatch(/^#model=1\.[\w-]+$/);
    for (const each of [fragment, `${fragment}).`]) expect(await fromFragment(each)).toEqual(model);
  });

  test("of version 1 opens for ever", async () => {
    expect(await fromFragment(holding(JSON.stringify(model)))).toEqual(model);
  });

  test("is refused when it is cut or changed anywhere", async () => {
    const fragment = await toFragment(model);
    // The last character also has bits that mean nothing.
    for (let k = "#model=1.".length; k < fragment.length - 1; k++) {
      const changed = fragment.slice(0, k) + (fragment[k] === "A" ? "g" : "A") + fragment.slice(k + 1);
      for (const each of [fragment.slice(0, k), changed]) await expect(fromFragment(each)).rejects.toThrow("damaged");
    }
  });

  test.for([
    ["another version", "#model=2.abcd", "has version 2"],
    ["no model", holding("null"), "damaged"],
    ["a number for a text", holding('{"name":"a","text":1}'), "damaged"],
    ["too much when unpacked", holding(" ".repeat(5e6)), "holds more than"],
    ["too many characters", `#model=1.${"A".repeat(1e5)}`, "holds more than"],
  ])("with %s is refused", async ([, fragment, message]) => {
    await expect(fromFragment(fragment)).rejects.toThrow(message);
  });

  test("is not made if it could not be opened", async () => {
    for (const text of [randomBytes(50_000).toString("hex"), " ".repeat(2e6)]) {
      await expect(toFragment({ name: "", text })).rejects.toThrow("too large for a link");
    }
  });
});

describe("the shelf", () => {
  /** A stand-in for localStorage, whose own keys are its entries. It refuses a value longer than its room. */
  function stubStorage(room = Infinity) {
    const entries: Record<string, string> = Object.create({
      getItem: (key: string) => entries[key] ?? null,
      removeItem: (key: string) => delete entries[key],
      setItem(key: string, value: string) {
        if (value.length > room) throw new Error("full");
        entries[key] = value;
      },
    });
    vi.stubGlobal("localStorage", entries);
    return entries;
  }
  const texts = (shelf: Shelf) =>
    shelf
      .list()
      .map(({ text }) => text)
      .sort();
  afterEach(() => void vi.unstubAllGlobals());

  test("reads version 1, and leaves alone what it cannot read", () => {
    const unread = { "dikin:model:b": '{"version":2,"name":"b","text":"later"}', "dikin:model:c": "{", other: "1" };
    const entries = Object.assign(stubStorage(), unread);
    entries["dikin:model:a"] = '{"version":1,"name":"a","text":"kept","edited":5}';
    const shelf = new Shelf([]);
    expect(shelf.list()).toEqual([{ id: "a", name: "a", text: "kept", edited: 5 }]);
    shelf.save({ id: "b", name: "b", text: "mine", edited: 6 });
    shelf.remove("c");
    expect({ ...entries }).toMatchObject(unread);
  });

  test("does not delete what another tab has made of a model", () => {
    stubStorage();
    const [first, second] = [new Shelf([]), new Shelf([])];
    const model = first.save(first.create("plan", "one"));
    second.open(model.id);
    second.save({ ...model, text: "two" });
    first.remove(model.id);
    expect(texts(first)).toEqual(["two"]);
  });

  test("holds what outgrows the storage, and stores it once it fits again", () => {
    stubStorage(100);
    const shelf = new Shelf([]);
    const model = shelf.save(shelf.create("plan", "short"));
    const long = shelf.save({ ...model, text: "long".repeat(50) });
    const reloaded = new Shelf(shelf.unsaved);
    expect([reloaded.list(), reloaded.open(model.id), texts(new Shelf([]))]).toEqual([[long], long, ["short"]]);
    reloaded.save({ ...long, text: "shorter" });
    expect([reloaded.unsaved, texts(new Shelf([]))]).toEqual([[], ["shorter"]]);
  });
});

describe("a conflict", () => {
  function listed(model: FileModel) {
    const { tables } = conflictOf(model, {}) ?? {};
    const query = { of: "variables", search: "", hideZeros: true, from: 0, count: 10 } as const;
    return [tables?.constraints, tables?.variables].flatMap((table) =>
      pageOf(table, query).rows.map((row) => row.join(": ").replaceAll("\u00a0", " ")),
    );
  }

  test("is written out, with no more terms than fit a line", () => {
    const bounds = [..."abcdefgh"].map((name) => `${name} <= 1`).join("\n");
    const model = readModel(
      `min a\nst\n spare: a + b <= 9\n need: -a - 2.5 b - c - d - e - f - g - h <= -1200\nbounds\n${bounds}\nend`,
    );
    expect(listed(model)).toEqual([
      "need: − a − 2.5 b − c − d − e − f + (2 more terms) ≤ −1,200",
      ...[..."abcdefgh"].map((name) => `${name}: ${name} ≤ 1`),
    ]);
  });

  test("has an equation once, though both of its sides take part", () => {
    const model = readModel("min x\nst\n odd: 2 x - 4 y = 1\ngeneral\n x y\nend");
    expect(listed(model)).toEqual(["odd: 2 x − 4 y = 1"]);
  });

  test("is sought in the model that was solved, with its integers and switches or without", () => {
    const model = readModel("min x\nst\n on: b = 1 -> x >= 5\n half: 2 b >= 1\nbounds\n x <= 2\nbinary\n b\nend");
    expect(listed(model)).toEqual(["on: x ≥ 5, if b = 1", "half: 2 b ≥ 1", "x: x ≤ 2"]);
    expect(solve(relaxationOf(model)).objective).toBe(solve(model, { relax: true }).objective);
    expect(conflictOf(relaxationOf(model), {})).toBeUndefined();
  });
});
