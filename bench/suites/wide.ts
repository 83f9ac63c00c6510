// Large linear programs of many kinds, against each peer's better method for the model.

import { dataPath, hasData } from "../../test/support/data";
import { energy, markovDecisions, totalVariation, valueAtRisk } from "../generators/families";
import { planning, transport } from "../generators/sparse";
import { compare, type Settings } from "../harness/compare";
import { generated, inFolder } from "../harness/instances";
import { DEFAULT_SOLVERS } from "../harness/solvers";
import { hasNativeHighs } from "../peers/native-highs";
import type { Table } from "../table";

const FAMILIES = {
  "energy, 400 hours": () => energy(10, 400),
  "energy, 4,000 hours": () => energy(10, 4000),
  "planning, 200 periods": () => planning(200, 50),
  "planning, 2,000 periods": () => planning(2000, 50),
  "transport, 100 × 300": () => transport(100, 300),
  "transport, 300 × 1,000": () => transport(300, 1000),
  "total variation, 64²": () => totalVariation(64),
  "total variation, 200²": () => totalVariation(200),
  "CVaR, 1,000 scenarios": () => valueAtRisk(100, 1000),
  "CVaR, 10,000 scenarios": () => valueAtRisk(100, 10_000),
  "Markov decisions, 600 states": () => markovDecisions(600),
  "Markov decisions, 6,000 states": () => markovDecisions(6000),
};

export default async function run(settings: Settings): Promise<Table[]> {
  const usual = ["dikin", "dikin-best", "highs-best", ...(hasNativeHighs() ? ["native-best"] : [])];
  const solvers = settings.solvers === DEFAULT_SOLVERS ? usual : settings.solvers;
  const sets = { wide: hasData ? inFolder(dataPath("wide/lp")) : [], families: generated(FAMILIES) };
  const tables: Table[] = [];
  for (const [title, instances] of Object.entries(sets)) {
    if (!instances.some(({ name }) => settings.models?.test(name) ?? true)) continue;
    tables.push(...(await compare(title, instances, { ...settings, solvers })));
  }
  return tables;
}
