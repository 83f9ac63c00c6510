// What a page without cross-origin isolation gets: no threads, and a memory whose growth detaches its views.
import { beforeAll, expect, test, vi } from "vitest";
import { banded } from "../../bench/generators/banded";
import { solve, verify } from "../../src";
import { withWorkspace } from "../../src/kernel/workspace";

beforeAll(() => {
  vi.stubGlobal("SharedArrayBuffer", undefined);
  return () => vi.unstubAllGlobals();
});

test("views follow the memory as it grows", () => {
  withWorkspace("wasm", (workspace) => {
    const array = workspace.keep(workspace.putF64([1, 2, 3]));
    const old = workspace.f64(array);
    workspace.kernel.newF64(100_000);
    expect(old).toHaveLength(0);
    expect([...workspace.f64(array)]).toEqual([1, 2, 3]);
  });
});

test.each([
  ["simplex", 1500],
  ["interior", 5000],
] as const)("the %s method solves while the memory grows", (method, rows) => {
  const model = banded(rows);
  const result = solve(model, { method, backend: "wasm", threads: 4 });
  expect(result.status).toBe("optimal");
  expect(verify(model, result).ok).toBe(true);
});
