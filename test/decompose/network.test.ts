import { expect, test } from "vitest";
import { checkModel } from "../../src/check/model";
import { NetworkSolver } from "../../src/decompose/blocks/network";
import { withWorkspace } from "../../src/kernel/workspace";
import { multiply } from "../../src/model/sparse";
import { Monitor } from "../../src/monitor/monitor";
import { judgePoint } from "../../src/proof/judge";
import { solveProgramWithHighs } from "../support/highs";
import { BACKENDS, matrixOf } from "../support/models";
import { type Random, seeded } from "../support/random";

/** A network with reflected rows, inequalities, lower bounds, parallel arcs and arcs with one end or none. */
function randomNetwork(random: Random) {
  const [nodes, arcs] = [random.integer(1, 12), random.integer(1, 40)];
  const sign = Array.from({ length: nodes + 1 }, () => random.pick([1, -1]));
  const dense = sign.map(() => new Array<number>(arcs).fill(0));
  for (let arc = 0; arc < arcs; arc++) {
    const [tail, head] = [random.integer(0, nodes), random.integer(0, nodes)];
    dense[tail][arc] += sign[tail];
    dense[head][arc] -= sign[head];
  }
  const matrix = matrixOf(dense.slice(0, nodes));
  const unit = random.pick([1, 0.1]);
  const flow = Array.from({ length: arcs }, () => unit * random.integer(-1, 4));
  const activity = multiply(matrix, flow).map((value) => value + (random.chance(0.03) ? 9 : 0));
  const open = Array.from(activity, () => random.pick(["none", "none", "below", "above", "range"]));
  return checkModel({
    cost: flow,
    matrix,
    min: flow.map((value) => value - unit * random.integer(0, 2)),
    max: flow.map((value) => (random.chance(0.3) ? Infinity : value + unit * random.integer(0, 2))),
    rowMin: activity.map((value, i) => (open[i] === "below" ? -Infinity : open[i] === "range" ? value - 1 : value)),
    rowMax: activity.map((value, i) => (open[i] === "above" ? Infinity : value)),
  }).program;
}

test.each(BACKENDS)("proves its optima from warm trees, and gives up only when there is none (%s)", (backend) => {
  let optima = 0;
  for (let seed = 0; seed < 150; seed++) {
    const random = seeded(seed);
    const network = randomNetwork(random);
    withWorkspace(backend, (workspace) => {
      const solver = NetworkSolver.for(workspace, network);
      if (!solver) return expect.unreachable("a network was not recognised");
      for (let round = 0; round < 5; round++) {
        const program = { ...network, cost: network.cost.map(() => random.integer(-2, 8) / 3) };
        const x = new Float64Array(program.cost.length);
        if (solver.solve(program.cost, x, new Monitor({}))) {
          expect(judgePoint(program, { x, y: solver.y() }, 1e-11, "simplex", "aborted").status).toBe("optimal");
          optima++;
        } else expect(solveProgramWithHighs(program).status).not.toBe("optimal");
      }
    });
  }
  expect(optima).toBeGreaterThan(400);
});

test.each([
  ["a gain", "2,-1"],
  ["three entries", "1,-1,1"],
  ["an odd cycle", "1,1,0 0,1,1 1,0,1"],
])("a matrix with %s is no network", (_, columns) => {
  const entries = columns.split(" ").map((column) => column.split(",").map(Number));
  const matrix = matrixOf(entries[0].map((_, i) => entries.map((column) => column[i])));
  const { program } = checkModel({ cost: entries.map(() => 1), matrix, rowMax: 1 });
  expect(withWorkspace("js", (workspace) => NetworkSolver.for(workspace, program))).toBeUndefined();
});
