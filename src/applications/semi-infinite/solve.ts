import { checkKeys, refuse } from "../../input/values";
import { checkEach, checkNotEmpty } from "../common/input/checks";
import { type ApplicationOptions, checkApplicationOptions } from "../common/input/options";
import { type Exchanged, exchange, type OrdinaryPart } from "./exchange";
import { type ConstraintFamily, type SampledFamily, sampleFamily } from "./family";

export interface SemiInfiniteProblem extends OrdinaryPart {
  readonly constraints: readonly ConstraintFamily[];
}

export interface SemiInfiniteResult extends Exchanged {
  /** The worst violation at `x` that the search finds; 0 if it finds none. */
  readonly violation: number;
}

/** A linear program with a constraint for every point of an interval or a box. */
export async function solveSemiInfinite(
  problem: SemiInfiniteProblem,
  options: ApplicationOptions = {},
): Promise<SemiInfiniteResult> {
  checkKeys("The problem", problem, ["sense", "cost", "min", "max", "cuts", "constraints"]);
  checkApplicationOptions(options);
  const { cost, cuts = [], constraints } = problem;
  checkNotEmpty("cost", cost, "number");
  if (!Array.isArray(cuts)) refuse("cuts", "an array", cuts);
  const families: SampledFamily[] = [];
  checkEach("constraints", constraints, ["over", "at", "gridLines"], (family, place) => {
    families.push(sampleFamily(place, family, cost.length));
  });
  const result = await exchange(problem, families, options);
  if (result.x.length === 0) return { ...result, violation: Infinity };
  const peaks = families.flatMap((family) => family.worstPoints(result.x));
  return { ...result, violation: peaks.reduce((worst, { height }) => Math.max(worst, height), 0) };
}
