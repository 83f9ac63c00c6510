// Routing and colouring with pricers that honour pairs, and cutting stock on wide rolls.
import { generateColumns, type Summary } from "../../src";
import { solveCuttingStock } from "../../src/applications";
import type { CommonOptions } from "../../src/input/options";
import { colouring, routing } from "../generators/pairs";
import { plantedOrder } from "../generators/rolls";
import type { Settings } from "../harness/compare";
import { onProcessor } from "../harness/processor-time";
import type { Table } from "../table";

const SEEDS = [11, 12, 13, 14, 15];
const FAMILIES: Record<string, (seed: number, options: CommonOptions) => Promise<Summary>> = {
  "routing, 40 customers": (seed, options) => generateColumns(routing({ seed }).problem, options),
  "colouring, 50 nodes, density 0.5": (seed, options) =>
    generateColumns({ ...colouring({ seed }).problem, wholeCosts: true }, options),
  "colouring, 50 nodes, density 0.25": (seed, options) =>
    generateColumns({ ...colouring({ seed, density: 0.25 }).problem, wholeCosts: true }, options),
  "56 wide rolls, 0.8% waste": (seed, options) => solveCuttingStock(plantedOrder({ seed }), options),
  "56 wide rolls, 0.05% waste": (seed, options) => solveCuttingStock(plantedOrder({ seed, waste: 0.0005 }), options),
  "56 wide rolls, exact triples": (seed, options) =>
    solveCuttingStock(plantedOrder({ seed, waste: 0, pieces: [3] }), options),
};

export default async function run({ models = /./, timeLimit }: Settings): Promise<Table[]> {
  const rows: Table["rows"] = [];
  for (const [name, solve] of Object.entries(FAMILIES).filter(([name]) => models.test(name))) {
    const runs: [Summary, number][] = [];
    for (const seed of SEEDS) runs.push(await onProcessor(timeLimit, (options) => solve(seed, options)));
    const seconds = runs.map(([, time]) => time).sort((a, b) => a - b);
    const proved = runs.filter(([{ status }]) => status === "optimal").length;
    const nodes = Math.max(...runs.map(([result]) => result.nodes));
    rows.push([name, `${proved} of ${runs.length}`, nodes, seconds[runs.length >> 1], seconds[runs.length - 1]]);
  }
  return [{ title: "Integer columns", columns: ["family", "proved", "most nodes", "median seconds", "slowest"], rows }];
}
