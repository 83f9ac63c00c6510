// Models with a full matrix, where the time goes into dense linear algebra.
import { basisPursuit, minimaxFit } from "../generators/dense";
import { compare, type Settings } from "../harness/compare";
import { generated } from "../harness/instances";
import type { Table } from "../table";

export default function run(settings: Settings): Promise<Table[]> {
  const models = generated({
    "basis pursuit 300 × 2,000": () => basisPursuit(300, 2000),
    "minimax fit 3,000 × 100": () => minimaxFit(3000, 100),
    // The best error is below the solvers' tolerances, so every row is degenerate.
    "exact fit of Runge's function": () => minimaxFit(3000, 100, (u) => 1 / (1 + 25 * u * u)),
  });
  return compare("dense", models, settings);
}
