import { describe, expect, test } from "vitest";
import { basisPursuit } from "../../bench/generators/dense";
import { readModel } from "../../src";
import { checkModel } from "../../src/check/model";
import type { Backend } from "../../src/input/options";
import { putLp } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Model } from "../../src/model/model";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { SimplexSolver } from "../../src/simplex/solver";
import { needsData, readData, references } from "../support/data";
import { disguised } from "../support/disguise";
import { BACKENDS, matrixOf } from "../support/models";
import { seeded } from "../support/random";

/** The simplex alone, with no presolve to make the model easier. */
function prove(program: Program, backend: Backend) {
  return withWorkspace(backend, (workspace) => {
    const solver = new SimplexSolver(workspace, putLp(workspace, program));
    const monitor = new Monitor({});
    expect(solver.run(monitor, 1)).not.toBe("pivot-limit");
    return solver.prove(program, 1e-8, monitor);
  });
}

describe.each(BACKENDS)("the simplex on %s", (backend) => {
  const optimum = (model: Model) => prove(checkModel(model).program, backend).objective;

  test("ends on Beale's cycling example", () => {
    const rows = [
      [0.25, -60, -0.04, 9],
      [0.5, -90, -0.02, 3],
      [0, 0, 1, 0],
    ];
    expect(optimum({ cost: [-0.75, 150, -0.02, 6], matrix: matrixOf(rows), rowMax: [0, 0, 1] })).toBeCloseTo(-0.05, 9);
  });

  test("solves a Klee-Minty cube", () => {
    const size = 20;
    const each = <T>(make: (k: number) => T) => Array.from({ length: size }, (_, k) => make(k));
    const matrix = matrixOf(each((i) => each((j) => (j < i ? 2 ** (i - j + 1) : Number(i === j)))));
    const model = { cost: each((j) => -(2 ** (size - 1 - j))), matrix, rowMax: each((i) => 5 ** (i + 1)) };
    expect(optimum(model) / 5 ** size).toBeCloseTo(-1, 9);
  });

  test("solves a dense model, with an odd number of columns", () => {
    const { program } = checkModel(basisPursuit(41, 200));
    const { cost, min, max, matrix } = program;
    const [costs, mins, maxes] = [cost, min, max].map((values) => values.subarray(0, 199));
    const narrowed = { ...program, matrix: { ...matrix, cols: 199 }, cost: costs, min: mins, max: maxes };
    expect(prove(narrowed, backend).status).toBe("optimal");
  });

  test("solves public models whose rows and columns are badly scaled", (context) => {
    needsData(context);
    const most = backend === "wasm" ? 6000 : 1500;
    for (const row of [...references("lp", "netlib/"), ...references("lp", "infeasible/")]) {
      if (Number(row.nonzeros) > most) continue;
      const { program } = checkModel(readModel(readData(`lp/${row.file}`)));
      const { status, objective } = prove(disguised(program, seeded(1)), backend);
      expect(status, row.file).toBe(row.status);
      if (status === "optimal") expect(objective / Number(row.objective), row.file).toBeCloseTo(1, 6);
    }
  });
});
