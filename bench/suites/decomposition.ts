// Decomposition beside HiGHS on the whole model, with whichever of its two methods is faster.
import { type Model, readModel, solveDecomposed, verify } from "../../src";
import { solveStochastic } from "../../src/applications";
import { prepare } from "../../src/applications/stochastic/solve";
import { checkModel } from "../../src/check/model";
import { extensiveForm } from "../../src/decompose/benders/stages";
import { relativeGap } from "../../src/model/answer";
import type { Program } from "../../src/model/program";
import { objectiveOf } from "../../src/proof/measure";
import type { Summary } from "../../src/result/result";
import { publishedBlocks } from "../../test/decompose/published";
import { readData, references } from "../../test/support/data";
import { supplyNetwork } from "../generators/supply";
import { torusFlow } from "../generators/torus";
import { highsSolver } from "../peers/highs";
import type { Table } from "../table";

/** HiGHS has one thread, so dikin gets one too. */
const OPTIONS = { threads: 1, timeLimit: 60 };
/** Each solver repeats a model for this many seconds, and its best time counts. */
const REPEAT_FOR = 1.5;
/** HiGHS is stopped after this many times our own time, and the ratio shown is then a lower bound. */
const PATIENCE = 30;
const AGREEMENT = 2e-6;

interface Timed {
  readonly seconds: number;
  /** NaN without a proven optimum. */
  readonly objective: number;
}

async function fastest<T extends Timed>(attempt: () => T | Promise<T>): Promise<T> {
  let best = await attempt();
  for (let spent = best.seconds; spent < REPEAT_FOR; ) {
    const next = await attempt();
    spent += next.seconds;
    if (next.seconds < best.seconds) best = next;
  }
  return best;
}

function timeHighs(program: Program, method: string, timeLimit: number): Timed {
  const attempt = highsSolver(method)(program, { timeLimit });
  const started = performance.now();
  attempt.solve();
  const seconds = (performance.now() - started) / 1000;
  const { x } = attempt.claim();
  return { seconds, objective: x ? objectiveOf(program, Float64Array.from(x)) : Number.NaN };
}

/** The models here minimise, so that a result's objective is the program's. */
async function race(name: string, whole: Program, solve: () => Promise<Summary>): Promise<Table["rows"][number]> {
  const ours = await fastest(solve);
  const simplex = await fastest(() => timeHighs(whole, "simplex", PATIENCE * Math.max(ours.seconds, 0.1)));
  const interior = await fastest(() => timeHighs(whole, "ipm", simplex.seconds));
  const usesInterior = !Number.isNaN(interior.objective) && interior.seconds < simplex.seconds;
  const theirs = usesInterior ? interior : simplex;
  if (ours.status !== "optimal" || (theirs.objective && relativeGap(ours.objective, theirs.objective) > AGREEMENT)) {
    throw new Error(`${name}: dikin says ${ours.status} at ${ours.objective}, and HiGHS has ${theirs.objective}`);
  }
  const method = Number.isNaN(theirs.objective) ? "time limit" : usesInterior ? "interior" : "simplex";
  const times = [1000 * ours.seconds, 1000 * theirs.seconds];
  return [name, ours.oracleCalls, ours.newtonSteps, ...times, method, theirs.seconds / ours.seconds];
}

function raceBlocks(name: string, { model, blocks }: { model: Model; blocks: number[][] | "auto" }) {
  return race(name, checkModel(model).program, async () => {
    const result = await solveDecomposed({ model, blocks }, OPTIONS);
    const { problems } = verify(model, result);
    if (problems.length > 0) throw new Error(`${name}: ${problems[0]}`);
    return result;
  });
}

async function linear(): Promise<Table> {
  const rows: Table["rows"] = [];
  for (const instance of publishedBlocks("kennington/")) rows.push(await raceBlocks(instance.name, instance));
  // This one comes without a list of blocks.
  for (const { file } of references("lp", "kennington/pds-20")) {
    rows.push(await raceBlocks("pds-20", { model: readModel(readData(`lp/${file}`)), blocks: "auto" }));
  }
  for (const commodities of [40, 400]) {
    rows.push(await raceBlocks(`10 × 10 torus, ${commodities} commodities`, torusFlow({ side: 10, commodities })));
  }
  const supply = supplyNetwork({ scenarios: 1000 });
  const whole = extensiveForm(prepare(supply).stages);
  rows.push(await race("supply network, 1,000 scenarios", whole, () => solveStochastic(supply, OPTIONS)));
  const columns = ["model", "oracle calls", "Newton steps", "dikin ms", "highs ms", "highs method", "times faster"];
  return { title: "Decomposition, beside HiGHS on the whole model", columns, rows };
}

async function integer(): Promise<Table> {
  const rows: Table["rows"] = [];
  for (const { name, model, blocks, optimum } of publishedBlocks()) {
    const result = await solveDecomposed({ model, blocks }, OPTIONS);
    const { status, objective, bound, nodes, oracleCalls, seconds } = result;
    const slack = AGREEMENT * Math.max(1, Math.abs(optimum));
    const encloses = Math.min(objective, bound) <= optimum + slack && optimum - slack <= Math.max(objective, bound);
    if (!encloses || !verify(model, result).ok) throw new Error(`${name}: ${objective} and ${bound} miss ${optimum}`);
    rows.push([name, status, objective, bound, nodes, oracleCalls, seconds]);
  }
  return {
    title: "Branch and price",
    columns: ["model", "status", "objective", "bound", "nodes", "oracle calls", "seconds"],
    rows,
  };
}

export default async function run(): Promise<Table[]> {
  return [await linear(), await integer()].filter(({ rows }) => rows.length > 0);
}
