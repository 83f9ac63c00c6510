// Each step that removes points, on its own, against enumeration.
import { expect, test } from "vitest";
import { withMoreRows } from "../../src/integer/added-rows";
import { cliqueMerging } from "../../src/integer/presolve/cliques";
import { coefficientTightening } from "../../src/integer/presolve/coefficients";
import { dominatedColumns, dualSubstitution } from "../../src/integer/presolve/dual-reductions";
import { subsetSums } from "../../src/integer/presolve/subset-sums";
import { inWholeNumbers } from "../../src/integer/reformulate/divisors";
import { Relaxation } from "../../src/integer/relaxation";
import { Symmetry } from "../../src/integer/symmetry/breaking";
import { Detector } from "../../src/integer/symmetry/detection";
import { withWorkspace } from "../../src/kernel/workspace";
import type { Program } from "../../src/model/program";
import { Monitor } from "../../src/monitor/monitor";
import { objectiveOf } from "../../src/proof/measure";
import { rowsOf, withRows } from "../../src/vertex/restricted";
import { BACKENDS } from "../support/models";
import { type Random, seeded } from "../support/random";
import { bestOf, boxedModel, feasiblePoints } from "./models";

const times = <T>(count: number, make: (k: number) => T) => Array.from({ length: count }, (_, k) => make(k));

function programOf(cost: number[], max: number[], rows: { terms: number[][]; min: number; max: number }[]): Program {
  const base = {
    cost: Float64Array.from(cost),
    offset: 0,
    min: new Float64Array(cost.length),
    max: Float64Array.from(max),
  };
  const lines = rows.map(({ terms, min, max }) => ({
    index: Int32Array.from(terms, ([j]) => j),
    value: Float64Array.from(terms, ([, a]) => a),
    min,
    max,
  }));
  return { ...withRows(base, lines), integer: new Uint8Array(cost.length).fill(1) };
}

/** Short rows over a few binaries: pairs that exclude each other, implications, covers and knapsacks. */
function logicModel(random: Random, cols = 9, rows = random.integer(3, 14)) {
  const row = () => {
    const columns = random.permutation(cols).slice(0, random.pick([2, 2, 3, 4]));
    const terms = columns.map((j) => [j, random.pick([1, 1, 1, 1, -1, 2, 5])]);
    return random.chance(0.75)
      ? { terms, min: -Infinity, max: random.pick([1, 1, 1, 0, 4]) }
      : { terms, min: 1, max: random.pick([1, Infinity, Infinity]) };
  };
  return programOf(
    times(cols, () => random.integer(-4, 3)),
    times(cols, () => random.pick([1, 1, 1, 1, 2])),
    times(rows, row),
  );
}

/** A grid of variables whose rules hold for every shift of its columns, or for every order of them, numbered at random. */
function symmetricModel(random: Random) {
  const [height, width] = random.pick([
    [3, 3],
    [2, 4],
    [2, 5],
    [4, 2],
  ]);
  const at = random.permutation(height * width);
  const cell = (i: number, c: number) => at[i * width + (c % width)];
  const [cost, max] = [at.map(() => 0), at.map(() => 1)];
  const rows: Parameters<typeof programOf>[2] = [];
  for (let i = 0; i < height; i++) {
    const [price, most] = [random.integer(-3, 1), i === 0 && random.chance(0.2) ? 2 : 1];
    for (let c = 0; c < width; c++) [cost[cell(i, c)], max[cell(i, c)]] = [price, most];
    rows.push({
      terms: times(width, (c) => [cell(i, c), 1]),
      min: random.pick([0, 1, 1]),
      max: random.pick([1, 1, 2]),
    });
  }
  for (const shift of random.pick([[0], [0, 0], [0, 1]])) {
    const [weights, limit] = [times(height, () => random.integer(0, 3)), random.integer(2, 4)];
    for (let c = 0; c < width; c++)
      rows.push({ terms: weights.map((a, i) => [cell(i, c + shift * i), a]), min: -Infinity, max: limit });
  }
  return programOf(cost, max, rows);
}

function withRelaxation<T>(program: Program, seed: number, use: (relaxation: Relaxation) => T) {
  return withWorkspace(BACKENDS[seed % 2], (workspace) =>
    use(new Relaxation(program, workspace, { monitor: new Monitor({}), checkpoint() {} })),
  );
}

test.for([cliqueMerging, coefficientTightening, dominatedColumns, dualSubstitution, subsetSums])(
  "$name keeps an optimum, and adds no point",
  (rule) => {
    let changes = 0;
    for (let seed = 0; seed < 250; seed++) {
      const program = inWholeNumbers(logicModel(seeded(seed), 7));
      const editable = { ...program, min: program.min.slice(), max: program.max.slice(), rows: rowsOf(program) };
      if (!rule.apply(editable)) continue;
      changes++;
      const points = feasiblePoints(program);
      const kept = feasiblePoints({ ...withRows(editable, editable.rows), integer: program.integer });
      const known = new Set(points.map(String));
      expect(
        kept.filter((x) => !known.has(String(x))),
        `seed ${seed}`,
      ).toEqual([]);
      expect(bestOf(program, kept), `seed ${seed}`).toBe(bestOf(program, points));
    }
    expect(changes).toBeGreaterThan(10);
  },
);

test("nogoods from propagation and from the relaxation keep every point below the cutoff", () => {
  let learnt = 0;
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const program = inWholeNumbers(seed % 3 ? logicModel(random, 9, 7) : boxedModel(random));
    const points = feasiblePoints(program);
    if (points.length === 0) continue;
    const cutoff = objectiveOf(program, random.pick(points)) + 1e-6;
    withRelaxation(program, seed, (relaxation) => {
      if (seed % 4 < 2) relaxation.setCutoff(cutoff);
      relaxation.propagate();
      relaxation.commit();
      for (let dive = 0; dive < 12; dive++) {
        const isEmptied = random.permutation(program.cost.length).some((j) => {
          const value = random.integer(relaxation.bounds[2 * j], relaxation.bounds[2 * j + 1]);
          relaxation.tighten(value > relaxation.bounds[2 * j] ? 2 * j : 2 * j + 1, value);
          return random.chance(0.6) && (!relaxation.propagate() || relaxation.solve(cutoff) === "empty");
        });
        if (isEmptied && relaxation.learn(100)) learnt++;
        relaxation.undo(0);
      }
      const isLost = (x: Float64Array) => {
        for (const [j, value] of x.entries()) for (const bound of [2 * j, 2 * j + 1]) relaxation.tighten(bound, value);
        const holds = relaxation.propagate();
        relaxation.undo(0);
        return !holds;
      };
      expect(
        points.filter((x) => objectiveOf(program, x) < cutoff && isLost(x)),
        `seed ${seed}`,
      ).toEqual([]);
    });
  }
  expect(learnt).toBeGreaterThan(500);
});

test("the conflict-driven search alone finds the optimum, and proves it", () => {
  for (let seed = 0; seed < 200; seed++) {
    const program = inWholeNumbers(logicModel(seeded(seed)));
    const found = withRelaxation(program, seed, (relaxation) => {
      let best = Infinity;
      relaxation.aim(program.min);
      while (relaxation.descend(Infinity) === "leaf") {
        best = objectiveOf(
          program,
          relaxation.bounds.filter((_, bound) => bound % 2 === 0),
        );
        relaxation.ascend();
        relaxation.setCutoff(best - 1);
      }
      return best;
    });
    expect(found, `seed ${seed}`).toBe(bestOf(program, feasiblePoints(program)));
  }
});

test("planted symmetry is found, and breaking it keeps an optimum among far fewer points", () => {
  let [all, ordered, fixings] = [0, 0, 0];
  for (let seed = 0; seed < 150; seed++) {
    const program = symmetricModel(seeded(seed));
    const generators = new Detector(program).generators(Infinity, () => {});
    expect(generators.length, `seed ${seed}`).toBeGreaterThan(0);
    const symmetry = new Symmetry(program, generators);
    const points = feasiblePoints(program);
    const leaders = feasiblePoints(withMoreRows(program, symmetry.orderRows()));
    const ones = withRelaxation(program, seed, (relaxation) =>
      relaxation.propagate() ? symmetry.fixings(relaxation) : [],
    );
    for (const kept of [leaders, points.filter((x) => ones.every((j) => x[j] === 1))]) {
      expect(bestOf(program, kept), `seed ${seed}`).toBe(bestOf(program, points));
    }
    all += points.length;
    ordered += leaders.length;
    fixings += ones.length;
  }
  expect(ordered).toBeLessThan(all / 3);
  expect(fixings).toBeGreaterThan(20);
});
