// One seed of a family, or one run of warm changes, from the model to the verdict on its results.
import { createSolver, type Result, solve } from "../../src";
import { type Random, seeded } from "../support/random";
import { bestKnown, falseClaim } from "./audit";
import { type Draft, decimal, toModel } from "./draft";
import { FAMILIES } from "./families";
import { judge } from "./judge";
import { excludingStep } from "./witness";

export interface Trial {
  status: Result["status"];
  /** What is wrong with the result, if anything. */
  fault?: string;
}

const LINEAR_OPTIONS = [{}, {}, { method: "interior" }, { method: "interior", crossover: false }] as const;
const WARM_FAMILIES = ["ordinary", "farBounds", "penalties", "mixedUnits"];
const WARM_CHANGES = 40;

export function drawn(family: string, seed: number) {
  const random = seeded(seed);
  const draft = FAMILIES[family](random);
  const options = draft.integer.includes(true) ? { gap: random.pick([0, 0, undefined]) } : random.pick(LINEAR_OPTIONS);
  return { draft, options };
}

function familyTrial(family: string, seed: number, timeLimit: number): Trial {
  const { draft, options } = drawn(family, seed);
  const truth = judge(draft);
  const result = solve(toModel(draft), { ...options, timeLimit });
  const fault = falseClaim(draft, truth, result);
  const known = draft.integer.includes(true) && bestKnown(draft, truth);
  // Each proven optimum is followed, since a step that wrongly removes it is often hidden by a lucky heuristic.
  const step =
    known && (fault || truth.status === "optimal") && excludingStep(draft, known.x, known.objective, timeLimit);
  return {
    status: result.status,
    fault: step ? `${fault ?? "the answer is right"}; ${step} excludes the optimum` : fault,
  };
}

function change(random: Random, draft: Draft, solver: ReturnType<typeof createSolver>) {
  const number = () => Number((decimal(random, -9, 9, 2) * 10 ** random.pick([0, 0, 0, -3, 3])).toPrecision(3));
  const j = random.integer(0, draft.cost.length - 1);
  const kind = random.integer(0, draft.cost.length + draft.rows.length < 18 ? 9 : 7);
  if (kind < 3) {
    draft.cost[j] = number();
    solver.setCosts(j, draft.cost[j]);
  } else if (kind < 6) {
    draft.min[j] = random.pick([0, -Infinity, -1e9, -random.integer(0, 9)]);
    draft.max[j] = random.pick([Infinity, 1e9, 1e6, random.integer(9, 30)]);
    solver.setBounds(j, { min: draft.min[j], max: draft.max[j] });
  } else if (kind < 8) {
    const i = random.integer(0, draft.rows.length - 1);
    draft.rowAround([...draft.rows[i].entries()], random.pick([0, 2.5, Infinity]), random.pick([0, 0.1, Infinity]));
    draft.rows.pop();
    [draft.rowMin[i], draft.rowMax[i]] = [draft.rowMin.pop(), draft.rowMax.pop()] as number[];
    solver.setLimits(i, { min: draft.rowMin[i], max: draft.rowMax[i] });
  } else if (kind === 8) {
    const terms = [...draft.cost.keys()].filter(() => random.chance(0.5)).map((k) => [k, number()]);
    draft.rowAround(terms, random.pick([0, 1, Infinity]), random.pick([0, 3.2]));
    const [index, value] = [0, 1].map((part) => terms.map((term) => term[part]));
    solver.addRows([{ coefficients: { index, value }, min: draft.rowMin.at(-1), max: draft.rowMax.at(-1) }]);
  } else {
    const added = draft.column({ cost: number(), max: random.pick([Infinity, 10]) });
    for (const row of draft.rows) row[added] = random.chance(0.5) ? number() : 0;
    solver.addColumns([
      { coefficients: draft.rows.map((row) => row[added]), cost: draft.cost[added], max: draft.max[added] },
    ]);
  }
}

function warmTrials(seed: number, timeLimit: number): Trial[] {
  const random = seeded(seed);
  const draft = FAMILIES[random.pick(WARM_FAMILIES)](random);
  draft.integer.fill(false);
  const solver = createSolver(toModel(draft), { timeLimit });
  return Array.from({ length: WARM_CHANGES }, () => {
    change(random, draft, solver);
    const result = solver.solve();
    return { status: result.status, fault: falseClaim(draft, judge(draft), result) };
  });
}

export const KINDS = [...Object.keys(FAMILIES), "warmChanges"];

/** About this many solves, from this seed on. */
export function* trials(kind: string, count: number, firstSeed: number, timeLimit: number) {
  const isWarm = kind === "warmChanges";
  for (let seed = firstSeed; seed < firstSeed + (isWarm ? count / WARM_CHANGES : count); seed++) {
    for (const trial of isWarm ? warmTrials(seed, timeLimit) : [familyTrial(kind, seed, timeLimit)])
      yield { seed, ...trial };
  }
}
