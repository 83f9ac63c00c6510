import { createEstimator, estimateParameters, type Sample } from "dikin/applications";
import { describe, expect, it } from "vitest";
import { boundedSamples } from "../../bench/generators/signals";
import { range, sum } from "../../src/applications/common/structures/lists";
import { dot } from "../../src/model/sparse";
import { solveWithHighs } from "../support/highs";

function extremeByHighs(samples: readonly Sample[], error: number, j: number, sense: "min" | "max") {
  const rows = samples.map(({ inputs, output }) => ({
    terms: Object.fromEntries(Array.from(inputs, (input, k) => [`p${k}`, input])),
    min: output - error,
    max: output + error,
  }));
  const variables = Object.fromEntries(Array.from(samples[0].inputs, (_, k) => [`p${k}`, { min: -Infinity }]));
  return solveWithHighs({
    sense,
    objective: { [`p${j}`]: 1 },
    variables,
    constraints: Object.fromEntries(rows.entries()),
  });
}

const worstResidual = (samples: readonly Sample[], point: Float64Array) =>
  Math.max(...samples.map(({ inputs, output }) => Math.abs(output - dot(inputs, point))));

describe("estimateParameters", () => {
  it.for(range(8))("has the intervals of linear programming, around the truth, seed %i", (seed) => {
    const { truth, samples, error } = boundedSamples({
      dimension: 1 + (seed % 5),
      count: 20 + 60 * seed,
      share: seed % 2 ? 1 : 0.4,
      seed,
    });
    const { status, intervals } = estimateParameters({ samples, error });
    expect(status).toBe("feasible");
    intervals.forEach((interval, j) => {
      expect(interval.min <= truth[j] && truth[j] <= interval.max).toBe(true);
      for (const end of ["min", "max"] as const)
        expect(interval[end]).toBeCloseTo(extremeByHighs(samples, error, j, end).objective, 7);
    });
  });

  it("returns the point where the pulls of all samples cancel", () => {
    const { samples, error } = boundedSamples({ dimension: 3, count: 300 });
    const { center } = estimateParameters({ samples, error });
    const pulls = samples.map(({ inputs, output }) => {
      const residual = output - dot(inputs, center);
      return inputs.map((input) => input * (1 / (error - residual) - 1 / (error + residual)));
    });
    for (const j of range(3)) {
      expect(Math.abs(sum(pulls, (pull) => pull[j]))).toBeLessThan(
        3e-3 * Math.sqrt(sum(pulls, (pull) => pull[j] ** 2)),
      );
    }
  });

  it("gives the same answer in any units", () => {
    const { samples, error } = boundedSamples({ dimension: 3, count: 200 });
    const units = [1e6, 1, 1e-5];
    const scaled = samples.map(({ inputs, output }) => ({
      inputs: inputs.map((input, j) => input * units[j]),
      output: output * 1e-9,
    }));
    const [plain, small] = [
      estimateParameters({ samples, error }),
      estimateParameters({ samples: scaled, error: error * 1e-9 }),
    ];
    expect(small.intervals.map(({ max }, j) => max * units[j] * 1e9)).toEqual(
      plain.intervals.map(({ max }) => expect.closeTo(max, 7)),
    );
  });

  it.for([0, 7, 150])("names samples in conflict, of which none can be spared, for an outlier at %i", (at) => {
    const { samples, error } = boundedSamples({ dimension: 3, count: 200 });
    samples[at].output += 5 * error;
    const { status, conflict } = estimateParameters({ samples, error });
    const statusOf = (chosen: number[]) =>
      extremeByHighs(
        chosen.map((k) => samples[k]),
        error,
        0,
        "min",
      ).status;
    expect([status, statusOf(conflict)]).toEqual(["infeasible", "infeasible"]);
    expect(conflict).toContain(at);
    for (const spared of conflict) expect(statusOf(conflict.filter((k) => k !== spared))).not.toBe("infeasible");
  });

  it("leaves open what the samples cannot tell, unless it is known beforehand", () => {
    const samples = [1, 2, 3].map((t) => ({ inputs: [t, t, 0], output: 4 * t }));
    const open = estimateParameters({ samples, error: 0.3 });
    expect(open.intervals).toEqual(range(3).map(() => ({ min: -Infinity, max: Infinity })));
    expect(worstResidual(samples, open.center)).toBeLessThan(0.3);
    const { intervals } = estimateParameters({ samples, error: 0.3, min: [0, 1, 2], max: [9, 1, 5] });
    expect(intervals).toEqual([
      { min: expect.closeTo(2.9, 8), max: expect.closeTo(3.1, 8) },
      { min: 1, max: 1 },
      { min: 2, max: 5 },
    ]);
  });

  it("takes a sample whose inputs are all 0, which can only contradict itself", () => {
    const including = (output: number) =>
      estimateParameters({
        samples: [
          { inputs: [2], output: 4 },
          { inputs: [0], output },
        ],
        error: 1,
      });
    expect(including(1).center[0]).toBeCloseTo(2, 2);
    expect(including(1.1).conflict).toEqual([1]);
  });

  it("keeps the truth when errors at their very bound leave a single point", () => {
    const { truth, samples, error } = boundedSamples({ dimension: 2, count: 60, share: 0 });
    const extreme = samples.map(({ inputs, output }, k) => ({ inputs, output: output + (k % 2 ? error : -error) }));
    const { status, intervals, center } = estimateParameters({ samples: extreme, error });
    expect([status, ...center]).toEqual(["feasible", ...truth.map((value) => expect.closeTo(value, 8))]);
    expect(intervals.every(({ min, max }, j) => min <= truth[j] && truth[j] <= max)).toBe(true);
  });

  it("works little harder for ten times the samples", () => {
    const [few, many] = [500, 5000].map((count) => {
      const { samples, error } = boundedSamples({ dimension: 3, count });
      return estimateParameters({ samples, error });
    });
    expect(many.newtonSteps + many.pivots).toBeLessThan(2 * (few.newtonSteps + few.pivots));
  });
});

describe("createEstimator", () => {
  it("has a consistent centre and true intervals after every sample, and goes on after refusing one", () => {
    const { truth, samples, error } = boundedSamples({ dimension: 3, count: 150 });
    const estimator = createEstimator({ dimension: 3, error });
    samples.forEach((sample, k) => {
      if (k === 60) {
        expect(estimator.add({ ...sample, output: sample.output + 1 })).toBe(false);
        expect(estimator.conflict.at(-1)).toBe(60);
      }
      expect(estimator.add(sample)).toBe(true);
      expect(worstResidual(samples.slice(0, k + 1), estimator.center)).toBeLessThan(error);
      expect(estimator.intervals().every(({ min, max }, j) => min <= truth[j] && truth[j] <= max)).toBe(true);
    });
    expect(estimator.intervals()[0].min).toBeCloseTo(extremeByHighs(samples, error, 0, "min").objective, 7);
  });

  it("needs an error bound from somewhere", () => {
    expect(() => createEstimator({ dimension: 1 }).add({ inputs: [1], output: 1 })).toThrow("sample.error");
  });
});
