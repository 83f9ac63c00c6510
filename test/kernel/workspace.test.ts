import { describe, expect, test } from "vitest";
import { MemoryError } from "../../src";
import { checkModel } from "../../src/check/model";
import { getLp, putLp } from "../../src/kernel/transfer";
import { Workspace, withWorkspace } from "../../src/kernel/workspace";
import { BACKENDS, randomModel } from "../support/models";
import { seeded } from "../support/random";

describe.each(BACKENDS)("a %s workspace", (backend) => {
  test("keeps a program through other workspaces' growth and collections", () => {
    const { program } = checkModel(randomModel(seeded(1), 20));
    withWorkspace(backend, (workspace) => {
      const lp = workspace.keep(putLp(workspace, program));
      for (let round = 0; round < 20; round++) {
        withWorkspace(backend, (other) => other.f64(other.kernel.newF64(300_000)).fill(7));
      }
      expect(workspace.backend).toBe(backend);
      expect(getLp(workspace, lp)).toEqual(program);
    });
  });
});

describe("WebAssembly memory", () => {
  const bytes = (workspace) => workspace.f64(workspace.kernel.newF64(1)).buffer.byteLength;

  test("is reused from one job to the next", () => {
    const job = () => withWorkspace("wasm", (w) => w.keep(w.kernel.newF64(100_000)) && bytes(w));
    const early = Array.from({ length: 50 }, job).at(-1);
    expect(Array.from({ length: 500 }, job).at(-1)).toBe(early);
  });

  test("stays bounded when workspaces are never closed", () => {
    for (let round = 0; round < 40; round++) {
      const workspace = new Workspace("wasm");
      workspace.keep(workspace.kernel.newF64(2_000_000));
      expect(bytes(workspace)).toBeLessThan(600 * 2 ** 20);
    }
  });

  test("that runs out says how much was needed, and the next job works", () => {
    expect(() => withWorkspace("wasm", (w) => w.kernel.newF64(2 ** 28))).toThrow(MemoryError);
    expect(() => withWorkspace("wasm", (w) => w.kernel.newF64(2 ** 28))).toThrow(/at least 2\.\d+ GiB/);
    expect(withWorkspace("wasm", (w) => [...w.f64(w.putF64([1, 2]))])).toEqual([1, 2]);
  });
});
