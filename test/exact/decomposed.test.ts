import { describe, expect, test } from "vitest";
import { solveDecomposed } from "../../src";
import { solveStochastic } from "../../src/applications";
import { seeded } from "../support/random";
import { APPLICATIONS } from "./decomposed-applications";
import { structuredTrial } from "./decomposed-trials";

/** Each seed here gives a false claim, a throw or needless trouble without one of the safeguards. */
const TELLING = [
  ["blocks", "farBounds", [197]],
  ["blocks", "penalties", [197]],
  ["blocks", "tinyUnits", [56, 71]],
  ["rows", "timestamps", [5, 9]],
  ["rows", "farBounds", [17]],
  ["rows", "thinMargins", [76, 124, 161]],
  ["stages", "bigM", [104, 132, 185]],
  ["stages", "farBounds", [9, 63, 114]],
  ["stages", "freeIntegers", [3]],
  ["stages", "penalties", [31, 61, 63, 159]],
  ["stages", "thinMargins", [118, 130, 175]],
  ["stages", "tinyUnits", [31, 63, 68, 71]],
  ["multipliers", "bigM", [30, 64]],
  ["multipliers", "tinyUnits", [51, 61, 74, 76]],
] as const;
const TIME_LIMIT = 2;

describe("against the exact judge", () => {
  test.each(TELLING)("%s of %s", async (structure, family, seeds) => {
    for (const seed of seeds) {
      expect((await structuredTrial(structure, family, seed, TIME_LIMIT)).fault, `seed ${seed}`).toBeUndefined();
    }
  });

  test("blocks that contradict their master do not abort the solve", async () => {
    for (let seed = 1; seed <= 80; seed++) {
      const { status, fault } = await structuredTrial("blocks", "tinyUnits", seed, 0.2);
      expect(fault, `seed ${seed}`).toBeUndefined();
      expect(status, `seed ${seed}`).not.toBe("aborted");
    }
  });
});

test.each(Object.entries(APPLICATIONS))("%s on decimal data agrees with enumeration", async (_, trial) => {
  for (let seed = 1; seed <= 90; seed++) expect((await trial(seeded(seed))).fault, `seed ${seed}`).toBeUndefined();
});

describe("method", () => {
  test("is not interior for an integer model whose block is empty before any centre", async () => {
    const model = {
      objective: { a: 1, b: 1 },
      variables: { a: { integer: true, max: 5 }, b: { integer: true, max: 5 } },
      constraints: { odd: { terms: { a: 2, b: 4 }, equal: 3 } },
    };
    const result = await solveDecomposed({ model, blocks: [["odd"]] });
    expect(result).toMatchObject({ status: "infeasible", blocks: 1, method: "simplex" });
  });

  test("describes the first relaxation of a two-stage integer model", async () => {
    const model = {
      objective: { stock: 1, rush: 3 },
      variables: { stock: { integer: true, max: 20 } },
      constraints: { demand: { terms: { stock: 1, rush: 1 }, min: 5 } },
    };
    const scenarios = [4.5, 9.5].map((min) => ({ probability: 0.5, changes: [{ row: "demand", min }] }));
    const result = await solveStochastic({ model, firstStage: ["stock"], scenarios });
    expect(result).toMatchObject({ status: "optimal", decomposed: true, method: "interior" });
  });
});
