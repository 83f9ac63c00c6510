// Whole solves on two threads beside one.
import { readModel, type Summary, solve, solveDecomposed } from "../../src";
import { solveStochastic } from "../../src/applications";
import { hasData, readData } from "../../test/support/data";
import { minimaxFit } from "../generators/dense";
import { planning } from "../generators/sparse";
import { supplyNetwork } from "../generators/supply";
import { torusFlow } from "../generators/torus";
import type { Table } from "../table";

/** Each case is run in pairs, one of each, at least this often and then until it has had this long. */
const LEAST_PAIRS = 6;
const SECONDS_A_CASE = 4;

type Case = (threads: number) => Summary | Promise<Summary>;

function bind<Problem>(
  solver: (problem: Problem, options: { threads: number }) => ReturnType<Case>,
  problem: Problem,
): Case {
  return (threads) => solver(problem, { threads });
}

function cases(): [string, Case][] {
  const netlib = (name: string): [string, Case] => [name, bind(solve, readModel(readData(`lp/netlib/${name}.mps.gz`)))];
  const written: [string, Case][] = hasData
    ? ["qap12", "dfl001"].map(netlib)
    : [["a dense fit, 2,000 × 400", bind(solve, minimaxFit(2000, 400))]];
  return [
    ...written,
    ["1,000 scenarios, 10 plants and 20 markets", bind(solveStochastic, supplyNetwork())],
    ["1,000 scenarios, 15 plants and 40 markets", bind(solveStochastic, supplyNetwork({ plants: 15, markets: 40 }))],
    ["small: a written model", bind(solve, planning(10, 5))],
    ["small: 10 scenarios", bind(solveStochastic, supplyNetwork({ plants: 3, markets: 5, scenarios: 10 }))],
    ["small: 6 blocks", bind(solveDecomposed, torusFlow({ side: 4, commodities: 6 }))],
  ];
}

/** The best times in milliseconds, on one thread and on two. */
async function measure(name: string, run: Case): Promise<[number, number]> {
  let [one, two] = [Infinity, Infinity];
  const end = performance.now() + 1000 * SECONDS_A_CASE;
  for (let pairs = 0; pairs < LEAST_PAIRS || performance.now() < end; pairs++) {
    const [alone, together] = [await run(1), await run(2)];
    if (together.status !== "optimal" || together.objective !== alone.objective) {
      throw new Error(`${name}: ${together.status} at ${together.objective} on two threads, ${alone.objective} on one`);
    }
    one = Math.min(one, 1000 * alone.seconds);
    two = Math.min(two, 1000 * together.seconds);
  }
  return [one, two];
}

export default async function run(): Promise<Table[]> {
  const rows: Table["rows"] = [];
  for (const [name, run] of cases()) {
    const [one, two] = await measure(name, run);
    rows.push([name, one, two, one / two]);
  }
  return [{ title: "Two threads against one", columns: ["model", "one ms", "two ms", "speed-up"], rows }];
}
