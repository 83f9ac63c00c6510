// The public instances against their references, and generated ones against known answers.
import { approximate, createEstimator, designFilter, solveFlow } from "../../src/applications";
import { range } from "../../src/applications/common/structures/lists";
import type { Summary } from "../../src/index";
import { arcFormulation } from "../../test/applications/arc-flow";
import { published } from "../../test/applications/published";
import { solveWithHighs } from "../../test/support/highs";
import { city } from "../generators/city";
import { boundedSamples } from "../generators/signals";
import type { Settings } from "../harness/compare";
import type { Table } from "../table";

const COLUMNS = ["instance", "status", "objective", "bound", "reference", "calls", "nodes", "seconds"];
const digits = (value: number) => String(Number(value.toPrecision(10)));

/** A true optimum lies between the bound and the objective. A best known value need only not be below the bound. */
function checkedRow(name: string, result: Summary, reference?: number, bestKnown = false): Table["rows"][number] {
  const { status, objective, bound, oracleCalls, nodes, seconds } = result;
  const [low, high] = [Math.min(objective, bound), bestKnown ? Infinity : Math.max(objective, bound)];
  if (reference !== undefined && (reference < low * (1 - 1e-7) || reference > high * (1 + 1e-7))) {
    throw new Error(`${name}: ${reference} is not between the bound ${bound} and the objective ${objective}`);
  }
  const known = reference === undefined ? "" : digits(reference);
  return [name, status, digits(objective), digits(bound), known, oracleCalls, nodes, seconds];
}

async function publicInstances({ models = /./, timeLimit }: Settings): Promise<Table[]> {
  const titles = {
    lolib: "Linear ordering",
    maxcut: "Ising ground states",
    tsplib: "Tours",
    crew: "Crew scheduling",
    binpacking: "Bin packing, against the best known counts",
  };
  const tables: Table[] = [];
  for (const [folder, title] of Object.entries(titles)) {
    const rows = [];
    for (const { name, reference, solve } of published(models).filter(({ name }) => name.startsWith(folder))) {
      rows.push(checkedRow(name.split("/")[1], await solve({ timeLimit }), reference, folder === "binpacking"));
    }
    if (rows.length > 0) tables.push({ title, columns: COLUMNS, rows });
  }
  return tables;
}

async function flows(): Promise<Table> {
  const linear = { ...city({ side: 10, pairs: 200, load: 0.4 }), delay: "linear" } as const;
  const rows = [
    checkedRow(
      "linear, 100 nodes, 200 pairs",
      await solveFlow(linear),
      solveWithHighs(arcFormulation(linear)).objective,
    ),
    checkedRow("Kleinrock, 100 nodes, 200 pairs", await solveFlow({ ...linear, delay: "kleinrock" })),
    checkedRow("BPR, 400 nodes, 1,400 pairs", await solveFlow(city())),
  ];
  return { title: "Flows in generated cities", columns: COLUMNS, rows };
}

async function minimax(): Promise<Table> {
  const rows = [];
  for (const n of [5, 10, 20]) {
    const result = await approximate({ target: (x) => x ** n, over: [-1, 1], degree: n - 1 });
    rows.push(checkedRow(`x^${n} by lower degrees`, result, 2 ** (1 - n)));
  }
  const bands = [
    { over: [0, 0.2] as const, gain: 1 },
    { over: [0.24, 0.5] as const, gain: 0 },
  ];
  rows.push(checkedRow("low-pass filter, 101 taps", await designFilter({ taps: 101, bands })));
  return { title: "Minimax approximation", columns: COLUMNS, rows };
}

function estimation(): Table {
  const [parts, length] = [5, 20_000];
  const rows = [1, 0.5].map((share) => {
    const { truth, samples, error } = boundedSamples({ dimension: 5, count: parts * length, share });
    const estimator = createEstimator({ dimension: 5, error });
    const times = range(parts).map((part) => {
      const started = performance.now();
      for (const sample of samples.slice(part * length, (part + 1) * length)) estimator.add(sample);
      return (1000 * (performance.now() - started)) / length;
    });
    if (estimator.intervals().some(({ min, max }, j) => truth[j] < min || truth[j] > max)) {
      throw new Error("a true parameter is outside its interval");
    }
    return [`${100 * share}% of the bound`, ...times];
  });
  const columns = ["errors fill", ...range(parts).map((part) => `to ${((part + 1) * length).toLocaleString("en-US")}`)];
  return { title: "Estimating 5 parameters: microseconds for each sample", columns, rows };
}

export default async function run(settings: Settings): Promise<Table[]> {
  const tables = await publicInstances(settings);
  return settings.models ? tables : [...tables, await flows(), await minimax(), estimation()];
}
