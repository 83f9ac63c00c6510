import type { StochasticProblem } from "../../src/applications/stochastic/problem";
import { MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../../test/support/random";

/** The cost of a unit of demand that is not met. Capacity and shipping together cost about a fifth of it. */
const SHORTAGE = 60;

/**
 * A two-stage program. Plants in the unit square get capacity within a budget; then the markets' demands, which
 * rise and fall together and apart, become known, and the plants ship to them.
 */
export function supplyNetwork({ plants = 10, markets = 20, scenarios = 1000, seed = 1 } = {}): StochasticProblem {
  const random = seeded(seed);
  const places = (count: number) => Array.from({ length: count }, () => [random.next(), random.next()]);
  const [from, to] = [places(plants), places(markets)];
  const usual = to.map(() => random.between(20, 80));
  const budgetRow = plants + markets;
  const matrix = new MatrixBuilder();
  const cost: number[] = [];
  const addColumn = (price: number, ...entries: [row: number, value: number][]): void => {
    for (const [row, value] of entries) matrix.add(row, value);
    matrix.endColumn();
    cost.push(price);
  };
  for (const plant of from.keys()) addColumn(random.between(4, 8), [plant, -1], [budgetRow, random.between(0.8, 1.2)]);
  for (const [market, [x, y]] of to.entries()) {
    for (const [plant, [u, v]] of from.entries())
      addColumn(20 * Math.hypot(x - u, y - v), [plant, 1], [plants + market, 1]);
    addColumn(SHORTAGE, [plants + market, 1]);
  }
  const budget = 1.15 * usual.reduce((sum, demand) => sum + demand);
  return {
    model: {
      cost,
      matrix: matrix.build(budgetRow + 1),
      rowMin: [...from.map(() => -Infinity), ...usual, -Infinity],
      rowMax: [...from.map(() => 0), ...usual, budget],
    },
    firstStage: [...from.keys()],
    scenarios: Array.from({ length: scenarios }, () => {
      const climate = 0.15 * random.normal();
      const demands = usual.map((demand) => demand * Math.exp(climate + 0.3 * random.normal()));
      return { probability: 1 / scenarios, changes: demands.map((equal, market) => ({ row: plants + market, equal })) };
    }),
  };
}
