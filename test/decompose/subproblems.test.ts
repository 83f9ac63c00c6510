import { expect, test } from "vitest";
import { supplyNetwork } from "../../bench/generators/supply";
import { torusFlow } from "../../bench/generators/torus";
import { prepare } from "../../src/applications/stochastic/solve";
import { checkModel } from "../../src/check/model";
import { bundlesOf } from "../../src/decompose/benders/recourse";
import { SCENARIOS } from "../../src/decompose/benders/subproblem";
import { split } from "../../src/decompose/blocks/split";
import { BLOCKS } from "../../src/decompose/blocks/subproblem";
import { Monitor } from "../../src/monitor/monitor";
import {
  type Protocol,
  type SubproblemData,
  SubproblemHost,
  type SubproblemKind,
} from "../../src/parallel/subproblems";
import { seeded } from "../support/random";

/** One host for all members, against a host for each, with everything cloned on its way. */
function expectSameApart<P extends Protocol>(
  kind: SubproblemKind<P>,
  data: SubproblemData<P>,
  ask: () => P["query"],
  task: P["task"],
) {
  const monitor = new Monitor({});
  const together = new SubproblemHost(kind, data, "wasm");
  const apart = data.members.map(
    (member) => new SubproblemHost(kind, structuredClone({ ...data, members: [member] }), "wasm"),
  );
  for (let round = 0; round < 4; round++) {
    const query = ask();
    const replies = apart.flatMap((host) =>
      host.solve(structuredClone({ query, tasks: [{ member: 0, task }] }), monitor),
    );
    const tasks = data.members.map((_, member) => ({ member, task }));
    expect(structuredClone(replies)).toEqual(together.solve({ query, tasks }, monitor));
  }
  for (const host of [together, ...apart]) host.close();
}

test("blocks reply the same however they are grouped", () => {
  const random = seeded(1);
  const { model, blocks } = torusFlow({ side: 4, commodities: 5 });
  const { shapes } = split(checkModel(model).program, blocks);
  const prices = () => Float64Array.from({ length: 64 }, () => random.between(-9, 0));
  const ask = () => ({ prices: prices(), perturbed: prices(), farkas: false, wantsDuals: true });
  expectSameApart(BLOCKS, { shared: null, members: shapes }, ask, { bounds: undefined, cutoff: Infinity });
});

test("scenarios reply the same however they are grouped", () => {
  const random = seeded(1);
  const { stages } = prepare(supplyNetwork({ plants: 3, markets: 4, scenarios: 70 }));
  const ask = () => ({ x: Float64Array.from({ length: 3 }, () => random.between(0, 99)), mode: "relaxed" as const });
  expectSameApart(SCENARIOS, { shared: stages.second, members: bundlesOf(stages) }, ask, null);
});
