import type { FlowProblem } from "./problem";

/** The Bureau of Public Roads' own figures, for a link that gives none. */
const BPR = { b: 0.15, power: 4 };

/**
 * A link costs `price` for each unit, and carries at most `limit`. If it is congested it also costs a convex function
 * of its flow, whose value and slope are 0 at 0.
 */
export interface LinkCosts {
  readonly price: Float64Array;
  readonly limit: Float64Array;
  isCongested(link: number): boolean;
  /** That function. */
  cost(link: number, flow: number): number;
  /** Its slope: what one more unit pays beyond the price. */
  delay(link: number, flow: number): number;
  /** The slope's slope, where the slope is `delay`. It is finite. */
  steepness(link: number, flow: number, delay: number): number;
  /** The flow at which the slope is this, on a congested link. */
  flowAt(link: number, delay: number): number;
}

/**
 * The travel time of the Bureau of Public Roads. The cost is its integral (Beckmann), whose minimum is Wardrop's
 * equilibrium.
 */
class Bpr implements LinkCosts {
  readonly price: Float64Array;
  readonly limit: Float64Array;
  /** The delay is weight·(flow/capacity)^power. */
  private readonly weight: Float64Array;
  private readonly capacity: Float64Array;
  private readonly power: Float64Array;

  constructor({ links }: FlowProblem) {
    this.price = Float64Array.from(
      links,
      ({ time, toll = 0, b = BPR.b, power }) => toll + time * (power === 0 ? 1 + b : 1),
    );
    this.limit = this.price.map(() => Infinity);
    this.weight = Float64Array.from(links, ({ time, capacity, b = BPR.b, power }) =>
      power === 0 || capacity === Infinity ? 0 : time * b,
    );
    this.capacity = Float64Array.from(links, ({ capacity }, link) => (this.weight[link] > 0 ? capacity : Infinity));
    this.power = Float64Array.from(links, ({ power = BPR.power }) => power);
  }

  isCongested(link: number): boolean {
    return this.weight[link] > 0;
  }

  cost(link: number, flow: number): number {
    return (flow * this.delay(link, flow)) / (this.power[link] + 1);
  }

  delay(link: number, flow: number): number {
    const load = flow / this.capacity[link];
    const power = this.power[link];
    // Nearly every network has the power 4, and two products are ten times as quick as the general function.
    return this.weight[link] * (power === 4 ? load * load * (load * load) : load ** power);
  }

  steepness(link: number, flow: number, delay: number): number {
    const power = this.power[link];
    if (flow > 0) return (power * delay) / flow;
    // Below the power 1 the true figure is infinite, which would allow no step. The chord to the capacity stands in.
    return power > 1 ? 0 : this.weight[link] / this.capacity[link];
  }

  flowAt(link: number, delay: number): number {
    return this.capacity[link] * (delay / this.weight[link]) ** (1 / this.power[link]);
  }
}

/** Above this share of its capacity a queue's delay goes on along its tangent, so that an overload has a price. */
const KNEE = 1 - 1e-4;

/** Queues, each of which costs f/(c − f) = f/c + f²/(c·(c − f)). Without `queues`, links that cost only their price. */
class Capacitated implements LinkCosts {
  readonly price: Float64Array;
  readonly limit: Float64Array;

  constructor(
    { links }: FlowProblem,
    private readonly queues: boolean,
  ) {
    this.limit = Float64Array.from(links, ({ capacity }) => capacity);
    this.price = Float64Array.from(
      links,
      ({ time, toll = 0, capacity }, link) => toll + time + (this.isCongested(link) ? 1 / capacity : 0),
    );
  }

  isCongested(link: number): boolean {
    return this.queues && this.limit[link] > 0 && this.limit[link] < Infinity;
  }

  cost(link: number, flow: number): number {
    const c = this.limit[link];
    if (!this.isCongested(link)) return 0;
    return flow < c ? flow ** 2 / (c * (c - flow)) : Infinity;
  }

  delay(link: number, flow: number): number {
    if (!this.isCongested(link)) return 0;
    const c = this.limit[link];
    const f = Math.min(flow, KNEE * c);
    return (f * (2 * c - f)) / (c * (c - f) * (c - f)) + (flow - f) * this.steepness(link, f);
  }

  steepness(link: number, flow: number): number {
    const c = this.limit[link];
    const spare = c - Math.min(flow, KNEE * c);
    return this.isCongested(link) ? (2 * c) / (spare * spare * spare) : 0;
  }

  flowAt(link: number, delay: number): number {
    const c = this.limit[link];
    // Rounding must not take it to c itself, where the cost is infinite.
    return c * (1 - Math.max(1e-12, 1 / Math.sqrt(1 + c * delay)));
  }
}

export function linkCosts(problem: FlowProblem): LinkCosts {
  const { delay = "bpr" } = problem;
  return delay === "bpr" ? new Bpr(problem) : new Capacitated(problem, delay === "kleinrock");
}

/** The flow on each link, with what one more unit pays there and how fast that rises. */
export class Load {
  readonly times: Float64Array;
  readonly steepness: Float64Array;

  constructor(
    private readonly costs: LinkCosts,
    readonly flows: Float64Array,
  ) {
    this.times = new Float64Array(flows.length);
    this.steepness = new Float64Array(flows.length);
    for (let link = 0; link < flows.length; link++) this.add(link, 0);
  }

  /** Changes a link's flow, and returns its new time. */
  add(link: number, change: number): number {
    const { costs } = this;
    const flow = Math.max(0, this.flows[link] + change);
    const delay = costs.delay(link, flow);
    this.flows[link] = flow;
    this.steepness[link] = costs.steepness(link, flow, delay);
    this.times[link] = costs.price[link] + delay;
    return this.times[link];
  }
}
