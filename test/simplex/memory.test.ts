import { expect, test } from "vitest";
import { basisPursuit } from "../../bench/generators/dense";
import { checkModel } from "../../src/check/model";
import { putLp } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import { Monitor } from "../../src/monitor/monitor";
import { withSimplex } from "../../src/simplex/solver";

// Nothing is collected during a run, so what each factorisation allocates would add up to gigabytes in a long one.
test("factorising a large dense basis again allocates nothing", () => {
  const { program } = checkModel(basisPursuit(260, 1000));
  withWorkspace("wasm", (workspace) =>
    withSimplex(workspace, putLp(workspace, program), (solver) => {
      solver.setBasis(Uint8Array.from({ length: 1260 }, (_, k) => (k < 260 ? 0 : 1)));
      const factorise = () => {
        solver.sharpen(false);
        solver.refresh();
        return workspace.kernel.allocatedBytes();
      };
      const [, second, third] = [factorise(), factorise(), factorise()];
      expect(third).toBe(second);
      expect(solver.run(new Monitor({}))).toBe("optimal");
    }),
  );
});
