import { approximate, designFilter, solveSemiInfinite } from "dikin/applications";
import { describe, expect, it } from "vitest";
import { range, sum } from "../../src/applications/common/structures/lists";
import { largest } from "../../src/numeric/numbers";

const grid = (from: number, to: number, steps: number) => range(steps + 1).map((k) => from + ((to - from) * k) / steps);

describe("solveSemiInfinite", () => {
  it("finds the far side of a disc from its tangents", async () => {
    const at = (angle: number) => ({ coefficients: [Math.cos(angle), Math.sin(angle)], max: 1 });
    const result = await solveSemiInfinite({
      sense: "max",
      cost: [3, 4],
      constraints: [{ over: [0, 2 * Math.PI], at }],
    });
    expect(result).toMatchObject({ status: "optimal", objective: expect.closeTo(5, 5) });
    expect(result.violation).toBeLessThan(1e-6);
    for (const { point } of result.active) expect(point[0]).toBeCloseTo(Math.atan2(4, 3), 2);
  });

  it("searches a box: the far side of a ball, below a plane", async () => {
    const at = (a: number, b: number) => ({
      coefficients: [Math.cos(a) * Math.cos(b), Math.sin(a) * Math.cos(b), Math.sin(b)],
      max: 1,
    });
    const { status, objective } = await solveSemiInfinite({
      cost: [-3, -4, -12],
      cuts: [{ coefficients: [0, 0, 1], max: 0.6 }],
      constraints: [
        {
          over: [
            [-Math.PI, Math.PI],
            [-Math.PI / 2, Math.PI / 2],
          ],
          at,
        },
      ],
    });
    expect([status, objective]).toEqual(["optimal", expect.closeTo(-(5 * 0.8 + 12 * 0.6), 4)]);
  });

  it("takes a row that vanishes at a point", async () => {
    const touching = (lift: number) => [
      { over: [0, 1] as const, at: (t: number) => ({ coefficients: [t], min: t * t + lift }) },
    ];
    expect(await solveSemiInfinite({ cost: [1], constraints: touching(0) })).toMatchObject({
      status: "optimal",
      objective: 1,
    });
    expect((await solveSemiInfinite({ cost: [1], constraints: touching(0.1) })).status).toBe("infeasible");
  });

  it("reports infeasible and unbounded programs, and the point where a family misbehaves", async () => {
    const above = (min: (t: number) => number) => [
      { over: [0, 1] as const, at: (t: number) => ({ coefficients: [1], min: min(t) }) },
    ];
    expect((await solveSemiInfinite({ cost: [1], max: 0.5, constraints: above((t) => t) })).status).toBe("infeasible");
    expect((await solveSemiInfinite({ cost: [-1], constraints: above((t) => t) })).status).toBe("unbounded");
    await expect(solveSemiInfinite({ cost: [1], constraints: above((t) => t / t) })).rejects.toThrow(
      "constraints[0].at(0).min",
    );
  });
});

describe("approximate", () => {
  it.for(range(10).map((k) => k + 1))("comes within 2^(1−n) of x^n, for n = %i", async (n) => {
    const { status, objective, bound, coefficients } = await approximate({
      target: (x) => x ** n,
      over: [-1, 1],
      degree: n - 1,
    });
    const worst = largest(grid(-1, 1, 4000).map((x) => x ** n - sum(coefficients, (term, k) => term * x ** k)));
    expect(status).toBe("optimal");
    for (const error of [objective, bound, worst]) expect(Math.abs(error / 2 ** (1 - n) - 1)).toBeLessThan(1e-6);
    expect(bound).toBeLessThanOrEqual(2 ** (1 - n));
  });

  it("has an error that alternates at degree + 2 points, with a weight and off centre", async () => {
    const result = await approximate({ target: Math.sqrt, weight: (x) => x ** -0.5, over: [1, 4], degree: 5 });
    const relative = (x: number) => 1 - sum(result.coefficients, (term, k) => term * x ** k) / Math.sqrt(x);
    const swings = result.extrema.map(({ point }, k) => ((-1) ** k * relative(point[0])) / relative(1));
    expect(swings).toEqual(range(7).map(() => expect.closeTo(1, 5)));
    expect(Math.abs(relative(1)) / result.objective).toBeCloseTo(1, 5);
  });

  it("handles a kink, a target that it can match, and a basis on a square", async () => {
    expect((await approximate({ target: Math.abs, over: [-1, 1], degree: 2 })).objective).toBeCloseTo(1 / 8, 6);
    const exact = await approximate({ target: (x) => 2 - x * x, over: [0, 3], degree: 3 });
    expect([exact.status, ...exact.coefficients]).toEqual([
      "optimal",
      ...[2, 0, -1, 0].map((term) => expect.closeTo(term, 9)),
    ]);
    const plane = await approximate({
      target: (x, y) => x * y,
      over: [
        [0, 1],
        [0, 1],
      ],
      basis: (x, y) => [1, x, y],
    });
    expect(plane.objective).toBeCloseTo(1 / 4, 6);
  });
});

describe("nearly dependent terms", () => {
  it.for([11, 13, 20])("give no bound that a better basis beats, with powers up to %i", async (degree) => {
    const problem = { target: (x: number) => 1 / (1 + x), over: [0, 1] } as const;
    const powers = await approximate({ ...problem, basis: (x) => range(degree + 1).map((k) => x ** k) });
    const { objective: least } = await approximate({ ...problem, degree });
    expect(powers.bound).toBeLessThanOrEqual(least);
    if (powers.objective > 1.001 * least + 1e-14) expect(powers.status).toBe("feasible");
  });
});

describe("designFilter", () => {
  it.for([101, 40])("makes a low-pass filter of %i taps equiripple on a fine grid", async (taps) => {
    const bands = [
      { over: [0, 0.2] as const, gain: 1, weight: 1 },
      { over: [0.24, 0.5] as const, gain: 0, weight: 3 },
    ];
    const { status, objective, weights } = await designFilter({ taps, bands });
    const gain = (f: number) => sum(weights, (weight, k) => weight * Math.cos(2 * Math.PI * f * (k - (taps - 1) / 2)));
    const errors = bands.flatMap((band) => grid(...band.over, 10_000).map((f) => band.weight * (gain(f) - band.gain)));
    const signs = errors.filter((error) => Math.abs(error) > 0.999 * objective).map(Math.sign);
    expect(status).toBe("optimal");
    expect(largest(errors) / objective).toBeCloseTo(1, 6);
    // By the alternation theorem, one swing more than there are free weights proves that no filter does better.
    expect(signs.filter((sign, k) => sign !== signs[k - 1]).length).toBeGreaterThan(Math.ceil(taps / 2));
  });

  it("refuses frequencies beyond half the sampling rate", async () => {
    await expect(designFilter({ taps: 9, bands: [{ over: [0, 1] as const, gain: 1 }] })).rejects.toThrow(
      "bands[0].over[1] must be from 0 to 0.5",
    );
  });
});
