import { type FlowProblem, type FlowResult, solveFlow } from "dikin/applications";
import { describe, expect, it } from "vitest";
import { city } from "../../bench/generators/city";
import { gradientProjection } from "../../bench/peers/gradient-projection";
import { range, sum } from "../../src/applications/common/structures/lists";
import { solveWithHighs } from "../support/highs";
import { seeded } from "../support/random";
import { arcFormulation } from "./arc-flow";

/** A link that takes fixed + slope·flow. */
const road = (from: number, to: number, fixed: number, slope: number) => ({
  from,
  to,
  toll: fixed - 1e-8,
  time: 1e-8,
  capacity: 1,
  b: slope * 1e8,
  power: 1,
});
const BRAESS = [road(0, 2, 1e-8, 10), road(0, 3, 50, 1), road(2, 1, 50, 1), road(3, 1, 1e-8, 10), road(2, 3, 10, 1)];

function expectRoutesMeetDemand({ links, demands }: FlowProblem, { routes, flows }: FlowResult) {
  for (const route of routes) {
    expect([...route.links.map((link) => links[link].from), route.to]).toEqual([
      route.from,
      ...route.links.map((link) => links[link].to),
    ]);
  }
  for (const { from, to, amount } of demands) {
    expect(sum(routes, (route) => (route.from === from && route.to === to ? route.flow : 0))).toBeCloseTo(amount, 6);
  }
  flows.forEach((flow, link) => {
    expect(sum(routes, (route) => (route.links.includes(link) ? route.flow : 0))).toBeCloseTo(flow, 6);
  });
}

describe("solveFlow", () => {
  it("shows Braess's paradox: a new road takes everyone from 83 to 92", async () => {
    const demands = [{ from: 0, to: 1, amount: 6 }];
    const before = await solveFlow({ nodes: 4, links: BRAESS.slice(0, 4), demands });
    const after = await solveFlow({ nodes: 4, links: BRAESS, demands });
    expect([...before.flows]).toEqual([3, 3, 3, 3].map((flow) => expect.closeTo(flow, 6)));
    expect([...after.flows]).toEqual([4, 2, 2, 4, 2].map((flow) => expect.closeTo(flow, 6)));
    expect(before.times[0] + before.times[2]).toBeCloseTo(83, 5);
    expect(after.times[0] + after.times[2]).toBeCloseTo(92, 5);
    expect(after).toMatchObject({ status: "optimal", objective: expect.closeTo(386, 5) });
    expect(after.bound).toBeLessThanOrEqual(386 + 1e-6);
  });

  it.for(range(10))("with linear costs equals the arc formulation, or is as infeasible, seed %i", async (seed) => {
    const problem = { ...city({ side: 5, pairs: 25, load: 0.25 + 0.02 * seed, seed }), delay: "linear" } as const;
    const peer = solveWithHighs(arcFormulation(problem));
    const result = await solveFlow(problem);
    expect(result.status).toBe(peer.status);
    if (peer.status !== "optimal") return;
    expect(result.objective / peer.objective).toBeCloseTo(1, 5);
    expect(result.bound).toBeLessThanOrEqual(peer.objective * (1 + 1e-9));
    expect(result.flows.every((flow, link) => flow <= problem.links[link].capacity + 1e-5)).toBe(true);
    expectRoutesMeetDemand(problem, result);
  });

  it.for([1, 2, 3])("leaves nobody in a city a quicker route, seed %i", async (seed) => {
    const problem = city({ side: 6, pairs: 60, seed });
    const result = await solveFlow(problem, { tolerance: 1e-8 });
    const times = problem.links.map(
      ({ time, capacity }, link) => time * (1 + 0.15 * (result.flows[link] / capacity) ** 4),
    );
    const least = solveWithHighs(
      arcFormulation({
        ...problem,
        links: problem.links.map((link, k) => ({ ...link, time: times[k], capacity: Infinity })),
      }),
    );
    expect(result.status).toBe("optimal");
    expect(sum(times, (time, link) => time * result.flows[link]) / least.objective).toBeCloseTo(1, 4);
    expectRoutesMeetDemand(problem, result);
  });

  it("splits a flow over two queues by the square-root rule, and knows when they cannot carry it", async () => {
    const links = [9, 4].map((capacity) => ({ from: 0, to: 1, time: 0, capacity }));
    const carry = (amount: number) =>
      solveFlow({ nodes: 2, links, demands: [{ from: 0, to: 1, amount }], delay: "kleinrock" });
    for (const spare of [5, 0.05]) {
      const { status, flows } = await carry(13 - spare);
      expect([status, ...flows]).toEqual([
        "optimal",
        expect.closeTo(9 - 0.6 * spare, 6),
        expect.closeTo(4 - 0.4 * spare, 6),
      ]);
    }
    expect((await carry(14)).status).toBe("infeasible");
  });

  it("keeps routes out of zones, and names the demands that then have none", async () => {
    const links = [road(0, 1, 1, 1), road(1, 2, 1, 1)];
    const demands = [{ from: 0, to: 2, amount: 1 }];
    expect((await solveFlow({ nodes: 3, links, demands })).status).toBe("optimal");
    expect(await solveFlow({ nodes: 3, links, demands, firstThroughNode: 2 })).toMatchObject({
      status: "infeasible",
      unreachable: demands,
    });
  });

  it.for(["auto", "interior", "simplex"] as const)(
    "reaches the flows of textbook gradient projection by %s",
    async (method) => {
      const problem = city({ side: 6, pairs: 80, seed: 4 });
      const peer = gradientProjection(problem, 1e-10, 5);
      const result = await solveFlow(problem, { method, tolerance: 1e-8 });
      expect(result).toMatchObject({ status: "optimal", method: method === "auto" ? "projection" : method });
      expect(result.bound).toBeLessThanOrEqual(peer.objective * (1 + 1e-12));
      expect([...result.flows]).toEqual([...peer.flows].map((flow) => expect.closeTo(flow, -1)));
    },
  );

  it.for(range(8))("agrees with its master on odd powers, free links and queues, seed %i", async (seed) => {
    const random = seeded(seed);
    const base = city({ side: 5, pairs: 30, load: seed % 2 ? 0.3 : 1.5, seed });
    const links = base.links.map((link) => ({
      ...link,
      time: random.chance(0.1) ? 0 : link.time,
      power: [0, 0.5, 1, 2.5, 7][random.integer(0, 4)],
      capacity: seed % 2 && random.chance(0.03) ? 0 : link.capacity,
    }));
    const problem = { ...base, links, delay: seed % 2 ? "kleinrock" : "bpr" } as const;
    const [projected, generated] = [await solveFlow(problem), await solveFlow(problem, { method: "simplex" })];
    expect(projected.status).toBe(generated.status);
    if (generated.status === "infeasible") return;
    expect(projected.objective / generated.objective).toBeCloseTo(1, 5);
    expect(projected.bound).toBeLessThanOrEqual(generated.objective * (1 + 1e-12));
    expectRoutesMeetDemand(problem, projected);
  });

  it("returns better flows the later it is stopped", async () => {
    const problem = city({ side: 8, pairs: 300 });
    const stopAt = (calls: number) => solveFlow(problem, { onProgress: ({ oracleCalls }) => oracleCalls < calls });
    const [early, late] = [await stopAt(1), await stopAt(3)];
    expect([early.status, late.status]).toEqual(["aborted", "aborted"]);
    expect(late.objective).toBeLessThan(early.objective);
    expect(late.excess).toBeLessThan(early.excess);
    expectRoutesMeetDemand(problem, late);
  });

  it("has flows and a bound when there is no time", async () => {
    const problem = city({ side: 5, pairs: 30 });
    const [rushed, best] = [await solveFlow(problem, { timeLimit: 0 }), await solveFlow(problem)];
    expect(rushed.status).toBe("time-limit");
    expect(rushed.bound <= best.objective && best.objective < rushed.objective).toBe(true);
    expectRoutesMeetDemand(problem, rushed);
  });
});
