// The examples that are too large to type.
import type { Constraint, NamedModel, Variable } from "dikin";
import type { Generated } from "../examples";

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);
const termsOf = (count: number, term: (k: number) => [string, number]) => Object.fromEntries(range(count).map(term));

/** A model under construction, with its own stream of random numbers (Park and Miller's), the same on every visit. */
class Draft implements NamedModel {
  readonly objective: Record<string, number> = {};
  readonly constraints: Record<string, Constraint> = {};
  readonly variables: Record<string, Variable> = {};
  #state = 20_250_101;

  between(low: number, high: number): number {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return low + ((high - low) * this.#state) / 2_147_483_647;
  }

  whole(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }
}

function shipping(draft: Draft, depots: number, shops: number): void {
  const [from, to] = [depots, shops].map((count) =>
    range(count).map(() => [draft.between(0, 99), draft.between(0, 99)]),
  );
  for (const [d, [x, y]] of from.entries()) {
    for (const [s, [u, v]] of to.entries()) draft.objective[`ship_${d}_${s}`] = Math.round(Math.hypot(x - u, y - v));
    draft.constraints[`depot_${d}`] = { terms: termsOf(shops, (s) => [`ship_${d}_${s}`, 1]), max: 45 };
  }
  for (const s of range(shops)) {
    draft.constraints[`shop_${s}`] = { terms: termsOf(depots, (d) => [`ship_${d}_${s}`, 1]), min: draft.whole(5, 20) };
  }
}

function warehouses(draft: Draft): void {
  shipping(draft, 30, 100);
  for (const d of range(30)) {
    const [open, capacity] = [`open_${d}`, draft.whole(80, 200)];
    draft.objective[open] = capacity * draft.whole(20, 30);
    draft.variables[open] = { max: 1, integer: true };
    draft.constraints[`depot_${d}`] = {
      terms: { ...draft.constraints[`depot_${d}`].terms, [open]: -capacity },
      max: 0,
    };
  }
}

function planning(draft: Draft): void {
  const products = 40;
  const machines = range(3).map(() => range(products).map(() => draft.between(0.5, 1.5)));
  for (const week of range(200)) {
    for (const p of range(products)) {
      const [make, buy, keep] = ["make", "buy", "keep"].map((verb) => `${verb}_${p}_week${week}`);
      Object.assign(draft.objective, { [make]: draft.between(2, 6), [buy]: 12, [keep]: draft.between(0.1, 0.5) });
      const kept = week > 0 ? { [`keep_${p}_week${week - 1}`]: 1 } : {};
      const terms = { ...kept, [make]: 1, [buy]: 1, [keep]: -1 };
      draft.constraints[`stock_${p}_week${week}`] = { terms, equal: draft.whole(0, 20) };
    }
    machines.forEach((hours, m) => {
      const terms = termsOf(products, (p) => [`make_${p}_week${week}`, hours[p]]);
      draft.constraints[`machine_${m}_week${week}`] = { terms, max: 11 * products };
    });
  }
}

function fit(draft: Draft): void {
  const [samples, cosines] = [600, 150];
  draft.objective.error = 1;
  for (const k of range(cosines)) draft.variables[`cos_${k}`] = { min: -Infinity };
  for (const i of range(samples)) {
    const angle = (Math.PI * (i + 0.5)) / samples;
    const value = Math.abs(angle - 1) + draft.between(-0.05, 0.05);
    const series = termsOf(cosines, (k) => [`cos_${k}`, Math.cos(k * angle)]);
    draft.constraints[`above_${i}`] = { terms: { ...series, error: 1 }, min: value };
    draft.constraints[`below_${i}`] = { terms: { ...series, error: -1 }, max: value };
  }
}

function split(draft: Draft): void {
  const shops = 60;
  for (const s of range(shops)) draft.variables[`shop_${s}`] = { max: 1, integer: true };
  for (const p of range(7)) {
    const sales = termsOf(shops, (s) => [`shop_${s}`, draft.whole(0, 99)]);
    const half = Math.floor(Object.values(sales).reduce((sum, sale) => sum + sale) / 2);
    draft.constraints[`product_${p}`] = { terms: { ...sales, [`short_${p}`]: 1, [`over_${p}`]: -1 }, equal: half };
    draft.objective[`short_${p}`] = draft.objective[`over_${p}`] = 1;
  }
}

const GENERATORS: Record<Generated, (draft: Draft) => void> = {
  shipping: (draft) => shipping(draft, 100, 300),
  planning,
  fit,
  warehouses,
  split,
};

export function generate(name: Generated): NamedModel {
  const draft = new Draft();
  GENERATORS[name](draft);
  return { ...draft };
}
