// The built package, as Node resolves it, still has all that each release exported.
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportsOf } from "./observe";
import { recordOf, releases } from "./records";

test.for(releases())("every export of %s is there, and of the same kind", (release) => {
  const { specifiers, kinds } = recordOf(release, "exports");
  expect(Object.keys(kinds).length).toBeGreaterThan(2 * specifiers.length);
  expect(exportsOf(join(import.meta.dirname, "../.."), specifiers)).toMatchObject(kinds);
});
