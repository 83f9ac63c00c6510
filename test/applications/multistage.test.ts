import { readStochastic, type Scenario, solveStochastic } from "dikin/applications";
import { expect, test } from "vitest";
import { range, sum } from "../../src/applications/common/structures/lists";
import { seeded } from "../support/random";

// Stock is bought in the first two periods and sold in the last two. What is not sold in the second is kept.
const core = `NAME store
ROWS
 N COST
 E KEEP
 L WANT2
 L STOCK
 L WANT3
COLUMNS
    BUY1 COST 1 KEEP 1
    SELL2 COST -3 KEEP -1
    SELL2 WANT2 1
    BUY2 COST 2 KEEP 1
    KEPT KEEP -1 STOCK -1
    SELL3 COST -3 STOCK 1
    SELL3 WANT3 1
RHS
    RHS WANT2 2 WANT3 1
ENDATA
`;
const time = "TIME store\nPERIODS\n BUY1 COST ONE\n SELL2 KEEP TWO\n SELL3 STOCK THREE\nENDATA\n";
const read = (...lines: string[]) =>
  readStochastic({ core, time, stoch: `STOCH store\n${lines.join("\n")}\nENDATA\n` });

/** For each node of the second stage: its demand, and its equally likely demands in the third. */
type Tree = readonly (readonly [number, readonly number[]])[];

/** By backward induction over whole amounts, among which the optimum lies. */
function byEnumeration(tree: Tree, firstPrice = 1): number {
  const least = (cost: (amount: number) => number) => Math.min(...range(20).map(cost));
  const mean = <T>(items: readonly T[], cost: (item: T) => number) => sum(items, cost) / items.length;
  const atNode = (bought: number, [now, later]: Tree[number]) =>
    least((sold) =>
      sold > now
        ? Infinity
        : least(
            (kept) =>
              2 * Math.max(0, sold + kept - bought) - 3 * sold - 3 * mean(later, (wanted) => Math.min(kept, wanted)),
          ),
    );
  return least((bought) => firstPrice * bought + mean(tree, (node) => atNode(bought, node)));
}

test.for(range(6))("independent demands, as INDEP and as BLOCKS, seed %i", async (seed) => {
  const random = seeded(seed);
  const [early, late] = [2, 4].map((count) => range(count).map(() => random.integer(0, 9)));
  const expected = byEnumeration(early.map((demand) => [demand, late]));
  const independent = [
    "INDEP DISCRETE",
    ...late.map((demand) => ` RHS WANT3 ${demand} 0.25`),
    ...early.map((demand) => ` RHS WANT2 ${demand} TWO 0.5`),
  ];
  const blocks = [
    "BLOCKS DISCRETE",
    ...early.map((demand) => ` BL A TWO 0.5\n RHS WANT2 ${demand}`),
    ...late.map((demand) => ` BL B THREE 0.25\n RHS WANT3 ${demand}`),
  ];
  for (const lines of [independent, blocks]) {
    const { status, objective, x, probabilities, scenarioCosts } = await solveStochastic(read(...lines));
    expect([status, objective, probabilities.length]).toEqual(["optimal", expect.closeTo(expected, 6), 8]);
    expect(x[0] + sum(scenarioCosts, (cost, k) => cost * probabilities[k])).toBeCloseTo(expected, 6);
  }
});

test("scenarios branch where the file says, even if their numbers agree there", async () => {
  const problem = read(
    "SCENARIOS DISCRETE",
    " SC A ROOT 0.25 ONE\n BUY1 COST 1.9\n RHS WANT3 0",
    " SC B A 0.25 THREE\n RHS WANT3 1",
    " SC C A 0.25 TWO\n RHS WANT3 8",
    " SC D C 0.25 THREE\n RHS WANT3 9",
  );
  const told = byEnumeration(
    [
      [2, [0, 1]],
      [2, [8, 9]],
    ],
    1.9,
  );
  const untold = byEnumeration([[2, [0, 1, 8, 9]]], 1.9);
  expect(told).toBeLessThan(untold - 1);
  expect((await solveStochastic(problem)).objective).toBeCloseTo(told, 6);

  const [factor] = problem.factors as { scenarios: Scenario[] }[];
  const scenarios = factor.scenarios.map(({ probability, changes }) => ({ probability, changes }));
  expect((await solveStochastic({ ...problem, factors: [{ scenarios }] })).objective).toBeCloseTo(untold, 6);
  await expect(solveStochastic(problem, { samples: 9 })).rejects.toThrow("over several stages");
});

test("a sample is a tree, in which no stage knows its future", async () => {
  const result = await solveStochastic(read("INDEP UNIFORM", " RHS WANT2 2 2", " RHS WANT3 0 12", " BUY2 COST 1 1"), {
    samples: 2500,
  });
  expect(result).toMatchObject({ status: "optimal", sampled: true, scenarios: 2500 });
  // Keeping 8 earns 8. With foresight it would be 12.
  expect(Math.abs(result.objective + 4 + 8)).toBeLessThan(2.5);
});

test("refuses a cost that is known too late, and an unknown period", async () => {
  const late = read("INDEP DISCRETE", " BUY2 COST 1 THREE 0.5", " BUY2 COST 3 THREE 0.5");
  await expect(solveStochastic(late)).rejects.toThrow(/BUY2.* stage 2, but .* only in stage 3/);
  expect(() => read("BLOCKS DISCRETE", " BL A THRE 1")).toThrow('line 3: the time file has no period "THRE"');
});
