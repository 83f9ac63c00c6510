// What is known when, in a program of more than two stages. Stages count from 0.
//
// At each stage a factor's outcomes fall into groups that cannot yet be told apart. A node of the scenario tree is a
// choice of one group from every factor.
import { InputError } from "../../index";
import { randomStream } from "../../numeric/random";
import { range } from "../common/structures/lists";
import { checkDisjoint, DEFAULT_SAMPLES, needsSample, type Outcome, type Sampling, type Source } from "./scenarios";
import type { Targets } from "./targets";

/** A factor, as it comes to be known. */
export interface FactorTree {
  readonly outcomes: readonly Outcome[];
  /** For each stage, the group of each outcome, and the probability of each group. */
  readonly groups: readonly (readonly number[])[];
  readonly probabilities: readonly (readonly number[])[];
  /** For each target that it sets, the first stage at which the groups settle its value. */
  readonly settled: ReadonlyMap<number, number>;
}

/** The model's side of the timing. Both take a target's number. */
export interface Timing {
  readonly stages: number;
  usual(target: number): number;
  /** The stage of its variable, or the last stage of its row's variables. */
  due(target: number): number;
}

function targetsOf(outcomes: readonly Outcome[]): number[] {
  return [...new Set(outcomes.flatMap(({ assignment }) => assignment.filter((_, k) => k % 2 === 0)))];
}

/** The same number for equal keys, counted from 0. */
function numbered(keys: readonly string[]): number[] {
  const numbers = new Map<string, number>();
  return keys.map((key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1);
}

function factorTreeOf(outcomes: readonly Outcome[], { stages, usual, due }: Timing): FactorTree {
  const targets = targetsOf(outcomes);
  const places = new Map(targets.map((target, k) => [target, k]));
  const values = outcomes.map(({ assignment }) => {
    const own = targets.map(usual);
    for (let k = 0; k < assignment.length; k += 2) own[places.get(assignment[k]) ?? 0] = assignment[k + 1];
    return own;
  });
  const dues = targets.map(due);
  const seen = (outcome: number, stage: number): string => {
    if (stage === 0) return "";
    if (stage === stages - 1) return String(outcome);
    return JSON.stringify(
      outcomes[outcome].history?.slice(0, stage) ?? values[outcome].filter((_, k) => dues[k] <= stage).join(),
    );
  };
  const groups = range(stages).map((stage) => numbered(outcomes.map((_, outcome) => seen(outcome, stage))));

  const probabilities = groups.map((group, stage) => {
    const totals: number[] = [];
    for (const [outcome, own] of group.entries()) totals[own] = (totals[own] ?? 0) + outcomes[outcome].probability;
    // Rounded probabilities that miss 1 must not weigh on the stages before the factor branches.
    return totals.length === 1 && stage < stages - 1 ? [1] : totals;
  });
  const settles = (group: readonly number[], k: number): boolean => {
    const common: number[] = [];
    return group.every((own, outcome) => {
      common[own] ??= values[outcome][k];
      return common[own] === values[outcome][k];
    });
  };
  const settled = new Map(targets.map((target, k) => [target, groups.findIndex((group) => settles(group, k))]));
  return { outcomes, groups, probabilities, settled };
}

/** The one stage at which a factor comes to be known. */
function stageOf(source: Source, timing: Timing): number {
  const { place, outcomes } = source;
  if (!outcomes) {
    const targets = targetsOf([{ probability: 1, assignment: source.draw(randomStream(0)) }]);
    return Math.max(1, Math.min(timing.stages - 1, ...targets.map(timing.due)));
  }
  const { probabilities, settled } = factorTreeOf(outcomes, timing);
  const first = probabilities.findIndex((groups) => groups.length > 1);
  if (first > 0 && [...settled.values()].some((stage) => stage > first)) {
    throw new InputError(`${place} cannot be sampled, since the outcome comes to be known over several stages`);
  }
  return Math.max(1, first);
}

/**
 * Scenarios that were drawn one by one would all differ from the second stage on, so that each would know its own
 * future. So every stage gets a few draws of its own, and the tree has all their combinations.
 */
function sampleByStage(sources: readonly Source[], timing: Timing, samples: number, seed: number): Outcome[][] {
  const random = randomStream(seed);
  const stageOfSource = sources.map((source) => stageOf(source, timing));
  const stages = [...new Set(stageOfSource)].sort((a, b) => a - b);
  const draws = Math.ceil(samples ** (1 / stages.length) - 1e-9);
  return stages.map((stage) =>
    range(draws).map((draw) => ({
      probability: 1 / draws,
      assignment: sources.flatMap((source, k) => (stageOfSource[k] === stage ? source.draw(random) : [])),
      history: range(timing.stages - 1).map((before) => (before + 1 < stage ? -1 : draw)),
    })),
  );
}

export function growTree(
  sources: readonly Source[],
  targets: Targets,
  timing: Timing,
  { samples, seed }: Sampling,
  warnings: string[],
): { factors: FactorTree[]; sampled: boolean } {
  const sampled = samples !== undefined || needsSample(sources);
  const random = randomStream(seed);
  const everything = (source: Source) =>
    source.outcomes?.flatMap(({ assignment }) => assignment) ?? source.draw(random);
  checkDisjoint(sources, [sources.map(everything)], targets);
  const lists = sampled
    ? sampleByStage(sources, timing, samples ?? DEFAULT_SAMPLES, seed)
    : sources.map(({ outcomes = [] }) => outcomes);
  if (sampled) {
    const shape = lists.map(({ length }) => length).join(" × ");
    warnings.push(`the answer is for a sampled tree of ${shape} scenarios, with seed ${seed}`);
  }
  return { factors: lists.map((outcomes) => factorTreeOf(outcomes, timing)), sampled };
}
