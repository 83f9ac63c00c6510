import type { CommonOptions } from "../../index";
import { checkKeys, refuse } from "../../model/input";
import { COMMON_CHECKS, checkOptions } from "../../model/options";
import { checkEach, checkNotEmpty } from "../common/checks";
import { exchange, type OrdinaryPart, type SemiInfiniteResult } from "./exchange";
import { type ConstraintFamily, type SampledFamily, sampleFamily } from "./family";

export interface SemiInfiniteProblem extends OrdinaryPart {
  readonly constraints: readonly ConstraintFamily[];
}

/** A linear program with a constraint for every point of an interval or a box. */
export async function solveSemiInfinite(
  problem: SemiInfiniteProblem,
  options: CommonOptions = {},
): Promise<SemiInfiniteResult> {
  checkKeys("The problem", problem, ["sense", "cost", "min", "max", "cuts", "constraints"]);
  checkOptions(options, COMMON_CHECKS);
  const { cost, cuts = [], constraints } = problem;
  checkNotEmpty("cost", cost, "number");
  if (!Array.isArray(cuts)) refuse("cuts", "an array", cuts);
  const families: SampledFamily[] = [];
  checkEach("constraints", constraints, ["over", "at", "gridLines"], (family, place) => {
    families.push(sampleFamily(place, family, cost.length));
  });
  return exchange(problem, families, options);
}
