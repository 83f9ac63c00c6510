// The race between the two methods must end the same way whichever thread runs the simplex, and whenever it does.
import { afterEach, describe, expect, test, vi } from "vitest";
import { energy, lossyFlow } from "../../bench/generators/families";
import { solve, verify } from "../../src";
import { InteriorSolver } from "../../src/hsd/interior";
import { canShareMemory } from "../../src/kernel/threads";
import { BackgroundSimplex } from "../../src/simplex/background";

afterEach(() => vi.restoreAllMocks());

const flow = lossyFlow(1500, 10);
/** Every node demands more than it can get, with nothing to make up for it. */
const starved = {
  ...flow,
  max: Array.from(flow.max, (max) => (max === Infinity ? 0 : max)),
  rowMin: Array.from(flow.rowMin, (min) => min + 5),
};
/** Its cheapest arcs gain, and nothing limits them. */
const gaining = {
  ...flow,
  cost: Array.from(flow.cost, (cost) => cost - 15),
  max: Array.from(flow.max, () => Infinity),
  matrix: { ...flow.matrix, value: Array.from(flow.matrix.value, (entry) => (entry > 0 ? 1 : entry)) },
};

/** Makes a quick model's interior solve look long enough for a second thread, with steps that are short enough to go on. */
function inviteBackground(seconds: number) {
  vi.spyOn(InteriorSolver.prototype, "seconds", "get").mockReturnValue(seconds);
  vi.spyOn(InteriorSolver.prototype, "stepSeconds", "get").mockReturnValue(0);
  return vi.spyOn(BackgroundSimplex.prototype, "milestoneAfter");
}

function outcome(model, threads: number) {
  const { seconds, ...result } = solve(model, { threads });
  expect(verify(model, { seconds, ...result }).ok).toBe(true);
  return result;
}

describe.skipIf(!canShareMemory())("with the simplex on a second thread (needs shared memory)", () => {
  describe.each([
    ["the simplex finds the optimum", flow, { status: "optimal", method: "simplex" }, 2],
    ["the simplex finds no point", starved, { status: "infeasible", method: "simplex" }, 2],
    ["the simplex finds a ray", gaining, { status: "unbounded", method: "simplex" }, 2],
    ["the interior method wins", energy(10, 100), { status: "optimal", method: "interior" }, 0.16],
  ])("when %s", (_, model, expected, interiorSeconds) => {
    test("the result is that of one thread, even if the second thread is heard from only at the end", () => {
      const milestones = inviteBackground(interiorSeconds);
      const alone = outcome(model, 1);
      expect(alone).toMatchObject(expected);
      expect(milestones).not.toHaveBeenCalled();
      expect(outcome(model, 2)).toEqual(alone);
      milestones.mockClear();
      vi.spyOn(BackgroundSimplex.prototype, "hasPassed").mockReturnValue(false);
      expect(outcome(model, 2)).toEqual(alone);
      expect(milestones.mock.results.length).toBeGreaterThan(0);
      expect(milestones.mock.results.map(({ value }) => value)).not.toContain("lost");
    });
  });

  test("a second thread that is lost on the way changes nothing", () => {
    const { milestoneAfter } = BackgroundSimplex.prototype;
    const milestones = inviteBackground(2);
    const alone = outcome(flow, 1);
    milestones.mockImplementation(function (this: BackgroundSimplex, seconds, monitor) {
      return milestones.mock.calls.length > 3 ? "lost" : milestoneAfter.call(this, seconds, monitor);
    });
    expect(outcome(flow, 2)).toEqual(alone);
    expect(milestones).toHaveBeenCalledTimes(4);
  });
});
