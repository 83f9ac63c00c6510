// One seed of a family through a solver that never sees the model whole, and the verdict on its result.
import { generateRows, type Result, solve, solveDecomposed } from "../../src";
import { solveLagrangian, solveStochastic } from "../../src/applications";
import { type Random, seeded } from "../support/random";
import { bestKnown, falseClaim, objectiveNoise } from "./audit";
import { inBlocks, inStages, withRowsAt } from "./decomposed-models";
import { toModel } from "./draft";
import { FAMILIES } from "./families";
import { type Dense, judge } from "./judge";
import { dot, Rational } from "./rational";
import type { Trial } from "./trials";

/** The default of the solvers with oracles. */
const TOLERANCE = 1e-6;
const JUDGE_NODES = 100;

/** Trouble is a fault only if the model is not to blame. */
function needlessTrouble(model: Dense, { status }: Pick<Result, "status">, timeLimit: number) {
  if (status !== "numerical-trouble") return undefined;
  const plain = solve(toModel(model), { timeLimit }).status;
  return plain === status || plain === "time-limit" ? undefined : `trouble, but solve says ${plain}`;
}

async function blocks(family: string, random: Random, timeLimit: number): Promise<Trial> {
  const { draft, blocks } = inBlocks(family, random);
  const result = await solveDecomposed({ model: toModel(draft), blocks }, { timeLimit, gap: 0, threads: 1 });
  const fault = falseClaim(draft, judge(draft, JUDGE_NODES), result) ?? needlessTrouble(draft, result, timeLimit);
  return { status: result.status, fault };
}

async function rows(family: string, random: Random, timeLimit: number): Promise<Trial> {
  const draft = FAMILIES[family](random);
  const all = [...draft.rows.keys()];
  const shown = all.filter((i) => random.chance(0.3) || draft.rows[i].every((a) => a === 0));
  const hidden = all.filter((i) => !shown.includes(i));
  const separate = (x: Float64Array) => {
    const point = Array.from(x, Rational.binary);
    return hidden.flatMap((i) => {
      const [coefficients, min, max] = [draft.rows[i], draft.rowMin[i], draft.rowMax[i]];
      const activity = dot(coefficients.map(Rational.binary), point);
      const isBelow = min > -Infinity && activity.isBelow(Rational.binary(min));
      return isBelow || (max < Infinity && Rational.binary(max).isBelow(activity))
        ? { coefficients, min, max, data: i }
        : [];
    });
  };
  const method = random.pick(["auto", "simplex"] as const);
  const model = toModel(withRowsAt(draft, shown));
  const result = await generateRows({ model, separate }, { timeLimit, gap: 0, method });
  // The cuts in use come after the model's rows, and the other hidden rows get no weight.
  const used = result.cuts.map(({ data }) => data as number);
  const others = hidden.filter((i) => !used.includes(i));
  const continued = (own: Float64Array) =>
    Float64Array.from([...own, ...result.cuts.map(({ weight }) => weight), ...others.map(() => 0)]);
  const { status, y, certificate } = result;
  const claims = {
    ...result,
    y: continued(y),
    certificate: certificate && status === "infeasible" ? continued(certificate) : certificate,
  };
  const whole = { ...withRowsAt(draft, [...shown, ...used, ...others]), planted: draft.planted };
  const fault = falseClaim(whole, judge(draft, JUDGE_NODES), claims) ?? needlessTrouble(draft, result, timeLimit);
  return { status, fault };
}

async function stages(family: string, random: Random, timeLimit: number): Promise<Trial> {
  const { draft, written, ...problem } = inStages(family, random);
  const cuts = random.pick(["single", "multiple"] as const);
  const result = await solveStochastic({ model: toModel(draft), ...problem }, { timeLimit, cuts, threads: 1 });
  const { status, objective, bound, x } = result;
  const truth = judge(written, JUDGE_NODES);
  const known = bestKnown(written, truth);
  const fault = () => {
    if (x.some((value, j) => value < written.min[j] || value > written.max[j])) return "the plan is outside its bounds";
    if (status === "unbounded" && truth.status === "optimal") return "unbounded, but there is an optimum";
    if (truth.status === "unbounded")
      return bound > -Infinity ? `${status} at ${bound}, but it is unbounded` : undefined;
    const noise = known ? objectiveNoise(written, known) : 0;
    if (known && bound > known.objective + noise) return `the bound is ${bound}, but a point has ${known.objective}`;
    if (!Number.isFinite(objective)) return undefined;
    const scale = Math.max(Math.abs(objective), Math.min(1, Math.max(...written.cost.map(Math.abs)) || 1));
    if (status === "optimal" && objective - bound > 2 * TOLERANCE * scale)
      return `optimal at ${objective} with the bound ${bound}`;
    // The result has no second stage to check, so the plan is completed by a solve that the other families audit.
    const fixed = (limits: number[]) => limits.map((limit, j) => x[j] ?? limit);
    const plan = solve(toModel({ ...written, min: fixed(written.min), max: fixed(written.max) }), {
      timeLimit,
      gap: 0,
    });
    const isBelow = (value: number) => objective < value - noise - TOLERANCE * scale;
    const beatsTruth = truth.status === "infeasible" || (known && isBelow(known.objective));
    return isBelow(plan.bound) && beatsTruth
      ? `the plan is said to cost ${objective}, but costs ${plan.bound}`
      : undefined;
  };
  return { status, fault: fault() ?? needlessTrouble(written, result, timeLimit) };
}

async function multipliers(family: string, random: Random, timeLimit: number): Promise<Trial> {
  const draft = FAMILIES[family](random);
  const rows = [...draft.rows.keys()].filter((i) => i === 0 || random.chance(0.3));
  const { status, bound } = await solveLagrangian({ model: toModel(draft), rows }, { timeLimit, threads: 1 });
  const truth = judge(draft, JUDGE_NODES);
  const known = bestKnown(draft, truth);
  const best =
    truth.status === "unbounded" ? -Infinity : known ? known.objective + objectiveNoise(draft, known) : Infinity;
  return { status, fault: bound > best ? `the bound is ${bound}, but a point has ${best}` : undefined };
}

export const STRUCTURES = { blocks, rows, stages, multipliers };

export function structuredTrial(structure: keyof typeof STRUCTURES, family: string, seed: number, timeLimit: number) {
  return STRUCTURES[structure](family, seeded(seed), timeLimit);
}
