// Textbook families, for warming up and for running without the public data.
import type { Constraint, NamedModel, Variable } from "../../src/model/model";
import { seeded } from "../../test/support/random";

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);

function sumOf(count: number, term: (k: number) => [string, number]): Record<string, number> {
  return Object.fromEntries(range(count).map(term));
}

/** Production over time: a stock balance for each product and period, and three machines that the products share. */
export function planning(periods: number, products: number, seed = 1): NamedModel {
  const random = seeded(seed);
  const hours = range(3).map(() => range(products).map(() => random.between(0.5, 1.5)));
  const objective: Record<string, number> = {};
  const constraints: Record<string, Constraint> = {};
  for (const t of range(periods)) {
    for (const p of range(products)) {
      const [make, buy, keep] = ["make", "buy", "keep"].map((verb) => `${verb}${t}_${p}`);
      Object.assign(objective, { [make]: random.between(2, 6), [buy]: 12, [keep]: random.between(0.1, 0.5) });
      const terms = { [make]: 1, [buy]: 1, [keep]: -1, ...(t > 0 && { [`keep${t - 1}_${p}`]: 1 }) };
      constraints[`stock${t}_${p}`] = { terms, equal: random.integer(0, 20) };
    }
    for (const [machine, needs] of hours.entries()) {
      const terms = sumOf(products, (p) => [`make${t}_${p}`, needs[p]]);
      constraints[`hours${t}_${machine}`] = { terms, max: 11 * products };
    }
  }
  return { objective, constraints };
}

/** Shipping between points of the unit square. */
export function transport(sources: number, sinks: number, seed = 1): NamedModel {
  const random = seeded(seed);
  const [from, to] = [sources, sinks].map((count) => range(count).map(() => [random.next(), random.next()]));
  const objective: Record<string, number> = {};
  const constraints: Record<string, Constraint> = {};
  for (const [s, [x, y]] of from.entries()) {
    for (const [t, [u, v]] of to.entries()) objective[`ship${s}_${t}`] = Math.hypot(x - u, y - v);
    constraints[`supply${s}`] = { terms: sumOf(sinks, (t) => [`ship${s}_${t}`, 1]), max: (20 * sinks) / sources };
  }
  for (const t of range(sinks)) {
    constraints[`demand${t}`] = { terms: sumOf(sources, (s) => [`ship${s}_${t}`, 1]), min: random.integer(5, 20) };
  }
  return { objective, constraints };
}

/** Capacitated facility location: the same shipping, from sources that cost something to open. */
export function facilities(sites: number, customers: number, seed = 1): NamedModel {
  const random = seeded(seed);
  const shipping = transport(sites, customers, seed);
  const objective = { ...shipping.objective };
  const constraints = { ...shipping.constraints };
  const variables: Record<string, Variable> = {};
  for (const s of range(sites)) {
    const capacity = (random.integer(25, 60) * customers) / sites;
    objective[`open${s}`] = capacity * random.between(0.2, 0.4);
    variables[`open${s}`] = { max: 1, integer: true };
    constraints[`supply${s}`] = { terms: { ...constraints[`supply${s}`].terms, [`open${s}`]: -capacity }, max: 0 };
  }
  return { objective, constraints, variables };
}
