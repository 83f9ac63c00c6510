import type { Constraint, NamedModel, Variable } from "dikin";
import { seeded } from "../support/random";

/** Cornuéjols and Dawande's market split, with slacks: points are found at once, and a proof would take years. */
export function marketSplit(rows = 9): NamedModel {
  const random = seeded(1);
  const names = Array.from({ length: 10 * (rows - 1) }, (_, j) => `x${j}`);
  const variables: Record<string, Variable> = Object.fromEntries(
    names.map((name) => [name, { max: 1, integer: true }]),
  );
  const objective: Record<string, number> = {};
  const constraints: Record<string, Constraint> = {};
  for (let i = 0; i < rows; i++) {
    const shares = names.map(() => random.integer(0, 99));
    const terms = {
      ...Object.fromEntries(names.map((name, j) => [name, shares[j]])),
      [`under${i}`]: 1,
      [`over${i}`]: -1,
    };
    constraints[`split${i}`] = { terms, equal: Math.floor(shares.reduce((sum, share) => sum + share) / 2) };
    objective[`under${i}`] = objective[`over${i}`] = 1;
  }
  return { objective, constraints, variables };
}
