import { adaptFilter, createAdaptiveFilter } from "dikin/applications";
import { describe, expect, it } from "vitest";
import { equalization, identification } from "../../bench/generators/signals";
import { range, sum } from "../../src/applications/common/structures/lists";
import { lms, rls } from "../../src/applications/filter/baselines";
import { filterWith } from "../../src/applications/filter/solve";

const distance = (weights: Float64Array, truth: number[]) => Math.hypot(...truth.map((value, k) => value - weights[k]));
const power = (errors: ArrayLike<number>, from: number, to: number) =>
  sum(range(to - from), (k) => errors[from + k] ** 2) / (to - from);

describe("adaptFilter", () => {
  it.for([0, 0.9])("identifies a system sooner than LMS with any step, for inputs of correlation %f", (correlation) => {
    const { systems, taps, input, desired } = identification({ taps: 8, steps: 200, correlation });
    const { status, weights, errors, changes } = adaptFilter({ taps, input, desired });
    expect([status, changes]).toEqual(["feasible", []]);
    expect(distance(weights, systems[0])).toBeLessThan(0.02);
    expect(power(errors, 25, 55)).toBeLessThan(3e-4);
    for (const step of [0.01, 0.02, 0.05, 0.1]) {
      const filter = filterWith(lms(taps, step));
      expect(
        power(
          input.map((value, k) => desired[k] - filter.step(value, desired[k])),
          25,
          55,
        ),
      ).toBeGreaterThan(3e-4);
    }
  });

  it("follows a system that changes, and ignores a single wild sample", () => {
    const { systems, taps, input, desired } = identification({ taps: 8, steps: 260, changeAt: 200 });
    desired[100] += 50;
    const { weights, errors, changes } = adaptFilter({ taps, input, desired });
    expect(changes).toEqual([200]);
    expect(power(errors, 101, 140)).toBeLessThan(2e-4);
    expect(distance(weights, systems[1])).toBeLessThan(0.02);
  });

  it("works the same in any units, and is exact without noise", () => {
    const { systems, taps, input, desired } = identification({ taps: 5, steps: 80, noise: 0 });
    const { weights } = adaptFilter({
      taps,
      input: input.map((value) => value * 1e-6),
      desired: desired.map((value) => value * 1e3),
    });
    expect(
      distance(
        weights.map((weight) => weight / 1e9),
        systems[0],
      ),
    ).toBeLessThan(1e-6);
  });

  it("waits through silence, and stops when told", () => {
    const silence = range(30).map(() => 0);
    expect([...adaptFilter({ taps: 2, input: silence, desired: silence }).weights]).toEqual([0, 0]);
    expect(adaptFilter({ taps: 2, input: silence, desired: silence }, { onProgress: () => false }).status).toBe(
      "aborted",
    );
  });
});

describe("createAdaptiveFilter", () => {
  it("equalises a channel after 60 known symbols, and then needs no more", () => {
    const { taps, input, desired } = equalization({ steps: 500 });
    const filter = createAdaptiveFilter({ taps });
    const symbols = input.map((value, k) => Math.sign(filter.step(value, k < 60 ? desired[k] : undefined)));
    expect(symbols.slice(60)).toEqual(desired.slice(60));
  });
});

describe("the baselines", () => {
  it("identify a system too", () => {
    const { systems, taps, input, desired } = identification({ taps: 6, noise: 0 });
    for (const rule of [lms(taps, 0.05), lms(taps, 1, true), rls(taps, 0.99, 1e-6)]) {
      const filter = filterWith(rule);
      for (const [k, value] of input.entries()) filter.step(value, desired[k]);
      expect(distance(filter.weights, systems[0])).toBeLessThan(1e-6);
    }
  });
});
