import { expect, test } from "vitest";
import { checkModel } from "../../src/check/model";
import { readModel } from "../../src/io/read-model";
import { needsData, readData, references } from "../support/data";
import { disguised } from "../support/disguise";
import { seeded } from "../support/random";
import { basisFault, solveThroughPresolve } from "./support";

const smallModels = (folder) => references("lp", folder).filter(({ nonzeros }) => Number(nonzeros) < 9000);

function bothForms(file) {
  const { program } = checkModel(readModel(readData(`lp/${file}`)));
  return [program, disguised(program, seeded(1))];
}

test("public models come back with an optimal basis, also shuffled and rescaled", (context) => {
  needsData(context);
  for (const { file, objective } of [...smallModels("netlib/"), ...smallModels("kennington/")]) {
    for (const program of bothForms(file)) {
      const { answer } = solveThroughPresolve(program);
      expect(answer?.status, file).toBe("optimal");
      expect(answer.objective / Number(objective), file).toBeCloseTo(1, 6);
      expect(basisFault(program, answer, 1e-5), file).toBeUndefined();
    }
  }
});

test("infeasible public models come back with a certificate", (context) => {
  needsData(context);
  // cplex2 misses feasibility by less than the tolerance.
  for (const { file } of smallModels("infeasible/").filter(({ file }) => !file.includes("cplex2"))) {
    for (const program of bothForms(file))
      expect(solveThroughPresolve(program).answer?.status, file).toBe("infeasible");
  }
});
