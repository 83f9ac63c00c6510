// The paths that only large models take: other forms of the Newton system, and stopping in the middle.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { energy, lossyFlow, markovDecisions, totalVariation, valueAtRisk } from "../../bench/generators/families";
import { MemoryError, solve, verify } from "../../src";
import { checkModel } from "../../src/check/model";
import { Formulation } from "../../src/hsd/formulation";
import { InteriorSolver } from "../../src/hsd/interior";
import { putLp } from "../../src/kernel/transfer";
import { withWorkspace } from "../../src/kernel/workspace";
import { solveWithHighs } from "../support/highs";
import { BACKENDS } from "../support/models";

function expectOptimum(model, options) {
  const result = solve(model, { statistics: true, ...options });
  expect(result.status).toBe("optimal");
  expect(verify(model, result)).toMatchObject({ ok: true, unchecked: [] });
  expect(result.objective / solveWithHighs(model).objective).toBeCloseTo(1, 6);
  return result;
}

const alone = { method: "interior", crossover: false };

describe.each(BACKENDS)("without the simplex's help, the %s backend solves", (backend) => {
  test("long columns through the augmented system", () => {
    const { statistics, pivots } = expectOptimum(energy(4, 150), { ...alone, backend });
    expect(Object.keys(statistics)).toContainEqual(expect.stringContaining("augmented"));
    expect(pivots).toBe(0);
  });

  test.each([
    ["total variation", totalVariation(20)],
    ["value at risk", valueAtRisk(20, 300)],
  ])("the free variables of %s", (_, model) => {
    expect(expectOptimum(model, { ...alone, backend }).pivots).toBe(0);
  });
});

test("the factor of an energy system grows with its hours, not with their square", () => {
  const [short, long] = [200, 800].map((hours) => {
    const options = { method: "interior", statistics: true, onProgress: () => false };
    return solve(energy(5, hours), options).statistics.analysis.bytes;
  });
  expect(long / short).toBeGreaterThan(3);
  expect(long / short).toBeLessThan(6);
});

test("a model whose factor and bases fill in gets its vertex", () => {
  const model = markovDecisions(2500);
  const result = solve(model, { method: "interior" });
  expect(result).toMatchObject({ status: "optimal", basis: expect.anything() });
  expect(verify(model, result)).toMatchObject({ ok: true, unchecked: [] });
});

test("where the factor fills in and the bases do not, the heaviest columns do its work for a fraction", () => {
  const model = lossyFlow(2500, 8);
  const iterate = vi.spyOn(InteriorSolver.prototype, "step");
  onTestFinished(() => iterate.mockRestore());
  const counted: number[] = [];
  const onProgress = () => void counted.push((iterate.mock.contexts[0] as InteriorSolver).seconds);
  const { newtonSteps, pivots } = expectOptimum(model, { ...alone, onProgress });
  const factored = withWorkspace(undefined, (workspace) => {
    const lp = workspace.keep(putLp(workspace, checkModel(model).program));
    return new Formulation(workspace, lp, false).seconds;
  });
  expect(pivots).toBe(0);
  expect(counted.at(-1)).toBeLessThan((newtonSteps * factored) / 4);
});

describe("where the factor cannot fit", () => {
  test("conjugate gradients solve a model that suits them", () => {
    const model = markovDecisions(25_000);
    const result = solve(model, { method: "interior", statistics: true });
    expect(result.statistics.analysis).toMatchObject({ successes: 0 });
    expect(result.status).toBe("optimal");
    expect(verify(model, result)).toMatchObject({ ok: true, unchecked: [] });
  });

  test("a model that does not suit them is refused with its size", () => {
    const noRoom = vi.spyOn(Formulation.prototype, "fitsInMemory", "get").mockReturnValue(false);
    onTestFinished(() => noRoom.mockRestore());
    expect(() => solve(energy(4, 150), { method: "interior" })).toThrow(
      expect.objectContaining({ name: MemoryError.name, bytes: expect.any(Number) }),
    );
  });
});

test("statistics account for all the work, and come only when asked for", () => {
  const model = energy(4, 100);
  const { statistics, pivots, newtonSteps, seconds } = solve(model, { method: "interior", statistics: true });
  const total = (key) => Object.values(statistics).reduce((sum, phase) => sum + phase[key], 0);
  expect(total("work")).toBe(pivots + newtonSteps);
  expect(total("seconds")).toBeLessThanOrEqual(seconds);
  expect(statistics.crossover).toMatchObject({ calls: 1, successes: 1 });
  expect(statistics.presolve.rows).toBeLessThanOrEqual(model.matrix.rows);
  expect(solve(model)).not.toHaveProperty("statistics");
});

test("a stopped run returns its latest iterate, and the most by which that misses a row", () => {
  const model = energy(4, 100);
  const { matrix, rowMin, rowMax } = model;
  const misses = [2, 10].map((steps) => {
    const onProgress = ({ newtonSteps }) => newtonSteps < steps;
    const { status, x, infeasibility } = solve(model, { method: "interior", onProgress });
    expect(status).toBe("aborted");
    const activity = new Float64Array(matrix.rows);
    for (const [j, value] of x.entries()) {
      for (let p = matrix.start[j]; p < matrix.start[j + 1]; p++) activity[matrix.index[p]] += matrix.value[p] * value;
    }
    const worst = activity.reduce((most, value, i) => Math.max(most, rowMin[i] - value, value - rowMax[i]), 0);
    expect(infeasibility / worst).toBeCloseTo(1, 6);
    return worst;
  });
  expect(misses[1]).toBeLessThan(misses[0]);
});
