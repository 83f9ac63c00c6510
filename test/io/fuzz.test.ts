// Any input gives a valid value or a FileError. DIKIN_FUZZ sets the number of cases.
import { FileError, readBlocks, readModel, readSolution, verify, writeModel } from "dikin";
import { expect, test } from "vitest";
import { type Random, seeded } from "../support/random";
import { canonical, fixture } from "./support";

const CASES = Number(process.env.DIKIN_FUZZ ?? 3000);
const PIECES = (
  "\n| |\t|:|::|<=|>=|=|+|-|*|\\|[|$|.|0|-1|1e308|1e-400|1e30|-inf|NaN|e|é|\ufeff|free|end|st|bounds|gen|semi|RHS|RANGES|" +
  "ROWS|BOUNDS|ENDATA|OBJSENSE| N | E | BV | FR | MI |'MARKER' 'INTORG'|__proto__|BLOCK|null|{}|\"|wood|tables"
).split("|");

function mutate(text: string, random: Random) {
  const parts = text.split(random.pick([/(\s+)/, /(?<=\n)/, /(?:)/]));
  for (let edits = random.integer(1, 3); edits > 0; edits--) {
    const inserted = random.pick([[], [random.pick(PIECES)], [random.pick(parts)]]);
    parts.splice(random.integer(0, parts.length - 1), random.integer(0, 1), ...inserted);
  }
  const bytes = Buffer.from(parts.join(""));
  if (random.chance(0.1)) bytes[random.integer(0, bytes.length - 1)] = random.integer(0, 255);
  return bytes;
}

const workshop = readModel(fixture("workshop.mps"));

function checkModelFile(bytes: Buffer) {
  const model = readModel(bytes);
  // Copies of the names, which are then checked again.
  const expected = canonical({ ...model, rowNames: [...model.rowNames], columnNames: [...model.columnNames] });
  expect(canonical(readModel(writeModel(model, "lp")))).toEqual(expected);
}

function checkBlockFile(bytes: Buffer) {
  const rows = readBlocks(bytes, workshop).flat();
  expect([0, 1, 2].filter((row) => rows.includes(row))).toEqual(rows.sort());
}

test.for([
  ["MPS", fixture("workshop.mps"), checkModelFile],
  ["LP", fixture("workshop.lp"), checkModelFile],
  [".dec", "NBLOCKS\n2\nBLOCK 1\nwood\nBLOCK 2\nlabor\nMASTERCONSS\nmix\n", checkBlockFile],
  [".block", "0 1\n0\n1 2\n1 2\n", checkBlockFile],
  ["solution", fixture("workshop.v1.json"), (bytes: Buffer) => verify(workshop, readSolution(bytes))],
] as const)("damaged %s files", ([kind, text, check]) => {
  let accepted = 0;
  for (let seed = 0; seed < CASES; seed++) {
    const bytes = mutate(text, seeded(seed));
    try {
      check(bytes);
      accepted++;
    } catch (cause) {
      const located = cause instanceof FileError && (kind === "solution" || (cause.line ?? 0) > 0);
      if (!located) throw new Error(`Seed ${seed}: ${JSON.stringify(bytes.toString())}`, { cause });
    }
  }
  expect(accepted).toBeGreaterThan(CASES / 20);
  expect(accepted).toBeLessThan(CASES);
});
