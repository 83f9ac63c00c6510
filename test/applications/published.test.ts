import { describe, expect, it } from "vitest";
import { needsData } from "../support/data";
import { published } from "./published";

const GROUPS = {
  orderings: /N-(t59|t70|be75eec)/,
  "spin glasses": /t2g10|t2g15_5555|t3g5_5555/,
  tours: /burma14|ulysses22|gr24|bays29|dantzig42|att48|berlin52|kroA100/,
  "crews from a list": /sppnw(4[123]|08|06)/,
  "crews from a timetable": /csp50|csp150 69/,
  "bin packings": /u120_0[0-3]|t60_00/,
};

describe("the public instances", () => {
  it.for(Object.entries(GROUPS))("%s reach their reference values", async ([, pattern], context) => {
    needsData(context);
    const instances = published(pattern);
    expect(instances.length).toBeGreaterThan(2);
    for (const { name, reference, solve } of instances) {
      const { status, objective, gap } = await solve();
      expect({ name, status, objective }).toEqual({ name, status: "optimal", objective: expect.closeTo(reference, 4) });
      expect(gap).toBeLessThanOrEqual(1e-6);
    }
  });
});
