// Convex quadratic programs: the public set beside `highs`, and dense portfolios beside `quadprog`.
import { solveQP as theirs } from "quadprog";
// The built package, as in warm-start.ts.
import { solve } from "../../dist/node/index.js";
import { solveQP } from "../../dist/node/quadprog.js";
import { dataPath, hasQuadraticData } from "../../test/support/data";
import { forQuadprog, market, portfolio } from "../generators/portfolio";
import { compare, type Settings } from "../harness/compare";
import { generated, inFolder } from "../harness/instances";
import type { Table } from "../table";

const ASSETS = [5, 20, 50, 100, 200, 500, 1000];
const CARDINALITIES = [
  [30, 5],
  [50, 10],
  [100, 10],
  [200, 10],
];
/** The solvers take each portfolio in turns, of about so many entries of the covariance. The best turn counts. */
const TURNS = 7;
const TURN_ENTRIES = 100_000;

/** Milliseconds for one call, without the making of its argument, and the objective. */
function time<T>(calls: number, make: () => T, run: (argument: T) => number): [number, number] {
  const made = Array.from({ length: calls }, make);
  const started = performance.now();
  const objectives = made.map(run);
  return [(performance.now() - started) / calls, objectives[0]];
}

function portfolioRow(assets: number, { threads }: Settings): Table["rows"][number] {
  const data = market(assets);
  const model = portfolio(data);
  const calls = Math.ceil(TURN_ENTRIES / assets ** 2);
  const turns = Array.from({ length: assets < 500 ? TURNS : 1 }, () => [
    time(
      calls,
      () => forQuadprog(data),
      (given) => theirs(...given).value[1],
    ),
    time(
      calls,
      () => model,
      (given) => solve(given, { threads }).objective,
    ),
    time(
      calls,
      () => forQuadprog(data),
      (given) => solveQP(...given).value[1],
    ),
  ]);
  const objectives = turns[0].map(([, objective]) => objective);
  if (objectives.some((objective) => !(Math.abs(objective - objectives[0]) < 1e-9))) {
    throw new Error(`${assets} assets: the objectives differ: ${objectives.join(", ")}`);
  }
  const [peer, ours, translated] = [0, 1, 2].map((k) => Math.min(...turns.map((turn) => turn[k][0])));
  return [assets, peer, ours, translated, peer / ours, peer / translated];
}

function portfolios(settings: Settings): Table[] {
  const { threads, timeLimit } = settings;
  const continuous = {
    title: "A long-only portfolio with a dense covariance",
    columns: ["assets", "quadprog ms", "solve ms", "solveQP ms", "solve, times faster", "solveQP, times faster"],
    rows: ASSETS.map((assets) => portfolioRow(assets, settings)),
  };
  const rows = CARDINALITIES.map(([assets, most]) => {
    const { status, nodes, seconds } = solve(portfolio(market(assets), most), { threads, timeLimit });
    return [assets, most, status, nodes, seconds];
  });
  return [
    continuous,
    {
      title: "The same with a limit on the assets held",
      columns: ["assets", "at most", "status", "nodes", "seconds"],
      rows,
    },
  ];
}

export default async function run(settings: Settings): Promise<Table[]> {
  // The other peers have no quadratic objective.
  const solvers = settings.solvers.filter((solver) => /^(dikin|highs$)/.test(solver));
  const [title, models] = hasQuadraticData
    ? ["Maros and Mészáros", inFolder(dataPath("wide/qp"))]
    : ["generated in place of Maros and Mészáros", generated({ "300 assets": () => portfolio(market(300)) })];
  // The portfolios have no names, so a choice of models leaves them out.
  return [
    ...(settings.models ? [] : portfolios(settings)),
    ...(await compare(title, models, { ...settings, solvers })),
  ];
}
