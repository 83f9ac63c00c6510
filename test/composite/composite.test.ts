import { describe, expect, test } from "vitest";
import { hingeLoss, usualRidge } from "../../bench/generators/convex";
import { createMinimizer, minimize, solve } from "../../src";
import { dot } from "../../src/model/sparse";
import { expectClose } from "../oracles/support";
import { seeded } from "../support/random";
import { type Kind, trial } from "./models";

const range = (length: number) => Array.from({ length }, (_, i) => i);

describe("a function behind an oracle gives what it gives when written out", () => {
  // 131, 493 and 708 have equalities that leave no interior, where the multipliers are huge and cancel.
  test.for<[Kind, number[]]>([
    ["plain", range(40)],
    ["linear", [...range(40), 131, 493, 708]],
    ["diagonal", range(40)],
    ["dense", range(25)],
    ["integer", range(40)],
    ["integer quadratic", range(15)],
  ])("%s", async ([kind, seeds]) => {
    let solved = 0;
    for (const seed of seeds) {
      const { faults, result } = await trial(kind, seed);
      expect(faults, `seed ${seed}`).toEqual([]);
      if (result.status === "optimal") solved++;
    }
    expect(solved).toBeGreaterThan(0.8 * seeds.length);
  });
});

test("a written ridge gives the same minimum as one in the oracle, and a proof over all of space", async () => {
  const names = range(60).map((j) => `w${j}`);
  const model = {
    variables: Object.fromEntries(names.map((name) => [name, { min: -Infinity }])),
    quadratic: Object.fromEntries(names.map((name) => [name, { [name]: usualRidge(60) / 2 }])),
  };
  const written = await minimize({ model, evaluate: hingeLoss(60, 1, 0).evaluate });
  const hidden = await minimize(hingeLoss(60));
  expect([written.status, hidden.status]).toEqual(["optimal", "optimal"]);
  expectClose(written.objective, hidden.objective, 2e-6);
  expect(written.values.w7).toBe(written.x[7]);
  // The least of slope·x + ridge·‖x‖²/2 is −‖slope‖²/(2·ridge).
  const slope = names.map((_, j) => written.cuts.reduce((sum, cut) => sum + cut.weight * cut.coefficients[j], 0));
  const constant = written.cuts.reduce((sum, cut) => sum - cut.weight * cut.max, 0);
  expectClose(constant - dot(slope, slope) / (2 * usualRidge(60)), written.bound, 1e-9);
});

test("Benders' method for facility location, with a cut for each customer", async () => {
  const random = seeded(3);
  const [sites, customers] = [range(14), range(30)];
  const rent = sites.map(() => random.integer(80, 160));
  const cost = customers.map(() => sites.map(() => random.integer(100, 9000) / 100));
  const open = Object.fromEntries(sites.map((i) => [`open${i}`, { max: 1, integer: true }]));
  const objective = Object.fromEntries(sites.map((i) => [`open${i}`, rent[i]]));
  const some = { terms: Object.fromEntries(sites.map((i) => [`open${i}`, 1])), min: 1 };
  // A customer fills up from the nearest sites, and the last one used sets the price.
  const evaluate = (y: Float64Array) =>
    cost.map((own) => {
      let served = 0;
      const order = sites.toSorted((a, b) => own[a] - own[b]);
      const isLast = (i: number) => {
        served += y[i];
        return served >= 1 - 1e-9;
      };
      const price = own[order.find(isLast) ?? order[order.length - 1]];
      const subgradient = own.map((each) => Math.min(0, each - price));
      return { value: price + dot(subgradient, y), subgradient };
    });
  const result = await minimize({ model: { objective, variables: open, constraints: { some } }, evaluate }, { gap: 0 });
  const pairs = customers.flatMap((k) => sites.map((i) => [k, i]));
  const truth = solve({
    objective: { ...objective, ...Object.fromEntries(pairs.map(([k, i]) => [`${k}-${i}`, cost[k][i]])) },
    variables: open,
    constraints: Object.fromEntries([
      ...customers.map((k) => [
        `serve${k}`,
        { terms: Object.fromEntries(sites.map((i) => [`${k}-${i}`, 1])), equal: 1 },
      ]),
      ...pairs.map(([k, i]) => [`use${k}-${i}`, { terms: { [`${k}-${i}`]: 1, [`open${i}`]: -1 }, max: 0 }]),
    ]),
  });
  expect(result.status).toBe("optimal");
  expectClose(result.objective, truth.objective);
  expect(result.x.every(Number.isInteger)).toBe(true);
});

test("a smooth function of whole and continuous variables", async () => {
  // For each whole k the best y is known, so the minimum is found by trying every k.
  const evaluate = ([k, ...y]: Float64Array) => ({
    value: y.reduce((sum, value, j) => sum + Math.exp(value) - (k + j + 1) * value, (k - 2.4) ** 2 * 9),
    subgradient: [
      18 * (k - 2.4) - y.reduce((sum, value) => sum + value),
      ...y.map((value, j) => Math.exp(value) - k - j - 1),
    ],
  });
  // With k·y in it the function is convex only where the squares outweigh that, which these limits see to.
  const variables = { k: { max: 6, integer: true }, ...Object.fromEntries(range(8).map((j) => [`y${j}`, { max: 3 }])) };
  const result = await minimize({ model: { variables }, evaluate }, { gap: 1e-6 });
  const values = range(7).map((k) => evaluate(Float64Array.of(k, ...range(8).map((j) => Math.log(k + j + 1)))).value);
  expect(result.status).toBe("optimal");
  expectClose(result.objective, Math.min(...values), 2e-6);
});

describe("a model", () => {
  const evaluate = ([x]: Float64Array) => ({ value: Math.abs(x - 2.6), subgradient: [Math.sign(x - 2.6)] });

  test("can be asked and told", () => {
    const run = createMinimizer({ model: { variables: { x: { integer: true } } } });
    for (let x = run.ask(); x; x = run.ask()) run.tell(evaluate(x));
    expect(run.result()).toMatchObject({ status: "optimal", values: { x: 3 } });
  });

  test.for([
    { variables: { x: { min: 2, max: 1 } } },
    { variables: { x: {} }, constraints: { none: { terms: {}, min: 1 } } },
    { variables: { x: { integer: true } }, constraints: { odd: { terms: { x: 2 }, equal: 3 } } },
    { quadratic: { x: { x: 1 } }, constraints: { low: { terms: { x: 1 }, max: -1 } } },
  ])("without a point is infeasible: %j", async (model) => {
    expect(await minimize({ model, evaluate })).toMatchObject({ status: "infeasible", bound: Infinity });
  });

  test.for([
    [{ model: { sense: "max", objective: { x: 1 } } }, 'the sense "min"'],
    [{ model: { quadratic: { x: { x: -1 } } } }, "not convex"],
    [{ model: { objective: { x: 1 } }, min: 0 }, 'leave out "min"'],
  ])("is refused: %j", async ([problem, message]) => {
    await expect(minimize({ ...problem, evaluate })).rejects.toThrow(message);
  });

  test("stops at its limit of calls with its best whole point", async () => {
    const model = { variables: { x: { integer: true } } };
    const { status, x, oracleCalls } = await minimize({ model, evaluate }, { maxCalls: 3 });
    expect({ status, x: [...x], oracleCalls }).toEqual({ status: "iteration-limit", x: [0], oracleCalls: 3 });
  });
});
