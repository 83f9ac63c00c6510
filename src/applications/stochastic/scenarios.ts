// From independent factors to one list of scenarios: all their combinations, or a sample.
import { InputError } from "../../index";
import { checkFunction, checkKeys, describe, refuse } from "../../input/values";
import { randomStream } from "../../numeric/random";
import { checkEach, checkNonnegative } from "../common/input/checks";
import { sum } from "../common/structures/lists";
import type { Factor, Scenario, StochasticProblem } from "./problem";
import type { Assignment, Targets } from "./targets";

/** With more combinations than this, a sample stands for them. */
const MOST_LISTED = 100_000;
/** The size of that sample, unless the user gives one. */
export const DEFAULT_SAMPLES = 1000;
/** Probabilities whose sum misses 1 by more than this get a warning. */
const SILENT_MISS = 1e-9;
/** Beyond this they are refused, since rounding to two decimals no longer explains it. */
const ALLOWED_MISS = 0.02;

export interface Sampling {
  readonly samples: number | undefined;
  readonly seed: number;
}

export interface Outcome extends Omit<Scenario, "changes"> {
  readonly assignment: Assignment;
}

/** A checked factor. */
export interface Source {
  readonly place: string;
  /** Absent if it can only be drawn from. */
  readonly outcomes?: readonly Outcome[];
  draw(random: () => number): Assignment;
}

export interface ScenarioList {
  readonly probability: Float64Array;
  /** For each scenario, what each factor sets. */
  readonly assignments: readonly (readonly Assignment[])[];
  readonly sampled: boolean;
}

function listed(
  place: string,
  name: string,
  scenarios: readonly Scenario[],
  targets: Targets,
  warnings: string[],
): Source {
  const outcomes: Outcome[] = [];
  const cumulative: number[] = [];
  checkEach(place, scenarios, ["probability", "changes", "history"], ({ probability, changes, history }, at) => {
    if (history !== undefined && !Array.isArray(history)) refuse(`${at}.history`, "an array of labels", history);
    if ((history === undefined) !== (scenarios[0].history === undefined)) {
      throw new InputError(`${at} and ${place}[0] must both have a history, or neither`);
    }
    checkNonnegative(`${at}.probability`, probability);
    outcomes.push({ probability, history, assignment: targets.assignment(`${at}.changes`, changes) });
    cumulative.push((cumulative.at(-1) ?? 0) + probability);
  });
  const total = sum(outcomes, ({ probability }) => probability);
  const finding = `the probabilities of ${name} add up to ${Number(total.toPrecision(10))}`;
  if (Math.abs(total - 1) > ALLOWED_MISS) throw new InputError(`${finding}, not to 1`);
  if (Math.abs(total - 1) > SILENT_MISS) warnings.push(`${finding}; they are used as written`);
  const draw = (random: () => number): Assignment => {
    const point = total * random();
    let [low, high] = [0, outcomes.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] > point) high = middle;
      else low = middle + 1;
    }
    return outcomes[low].assignment;
  };
  return { place: name, outcomes, draw };
}

function sourceOf(place: string, factor: Factor, targets: Targets, warnings: string[]): Source {
  checkKeys(place, factor, ["name", factor && "draw" in factor ? "draw" : "scenarios"]);
  const name = factor.name === undefined ? place : describe(factor.name);
  if (!("draw" in factor)) return listed(`${place}.scenarios`, name, factor.scenarios, targets, warnings);
  checkFunction(`${place}.draw`, factor.draw);
  return { place: name, draw: (random) => targets.assignment(`${place}.draw()`, factor.draw(random)) };
}

export function sourcesOf({ scenarios, factors }: StochasticProblem, targets: Targets, warnings: string[]): Source[] {
  if ((scenarios === undefined) === (factors === undefined)) {
    throw new InputError("The problem must have either scenarios or factors");
  }
  if (scenarios !== undefined) return [listed("scenarios", "the scenarios", scenarios, targets, warnings)];
  if (!Array.isArray(factors)) refuse("factors", "an array", factors);
  return factors.map((factor, k) => sourceOf(`factors[${k}]`, factor, targets, warnings));
}

/** Two factors that set one number would not be independent: the later would hide the earlier. */
export function checkDisjoint(
  sources: readonly Source[],
  assignments: ScenarioList["assignments"],
  targets: Targets,
  checkpoint?: () => void,
): void {
  const owner = new Int32Array(targets.list.length).fill(-1);
  for (const parts of assignments) {
    checkpoint?.();
    parts.forEach((pairs, source) => {
      for (let k = 0; k < pairs.length; k += 2) {
        const other = owner[pairs[k]];
        if (other >= 0 && other !== source) {
          throw new InputError(`${sources[other].place} and ${sources[source].place} change the same number`);
        }
        owner[pairs[k]] = source;
      }
    });
  }
}

/** The last factor changes fastest, so that neighbours are alike. */
function combinations(sources: readonly Source[]): { probability: number; parts: Assignment[] }[] {
  let combined = [{ probability: 1, parts: [] as Assignment[] }];
  for (const { outcomes = [] } of sources) {
    combined = combined.flatMap(({ probability, parts }) =>
      outcomes.map((outcome) => ({
        probability: probability * outcome.probability,
        parts: [...parts, outcome.assignment],
      })),
    );
  }
  return combined;
}

function countCombinations(sources: readonly Source[]): number {
  return sources.reduce((product, { outcomes }) => product * (outcomes?.length ?? Infinity), 1);
}

export function needsSample(sources: readonly Source[]): boolean {
  const written = sum(sources, ({ outcomes }) => outcomes?.length ?? 0);
  return countCombinations(sources) > Math.max(MOST_LISTED, written);
}

export function listScenarios(
  problem: StochasticProblem,
  targets: Targets,
  { samples, seed }: Sampling,
  warnings: string[],
  checkpoint: () => void,
): ScenarioList {
  const sources = sourcesOf(problem, targets, warnings);
  const population = countCombinations(sources);
  const sampled = samples !== undefined || needsSample(sources);
  const count = samples ?? DEFAULT_SAMPLES;
  const random = randomStream(seed);
  const scenarios = sampled
    ? Array.from({ length: count }, () => {
        checkpoint();
        return { probability: 1 / count, parts: sources.map((source) => source.draw(random)) };
      })
    : combinations(sources);
  if (sampled) {
    const whole = population === Infinity ? "a continuous distribution" : Number(population.toPrecision(7));
    warnings.push(`the answer is for a sample of ${count} scenarios from ${whole}, with seed ${seed}`);
  }
  const assignments = scenarios.map(({ parts }) => parts);
  checkDisjoint(sources, assignments, targets, checkpoint);
  return { probability: Float64Array.from(scenarios, ({ probability }) => probability), assignments, sampled };
}
