import type { FlowLink, FlowProblem } from "./problem";

/** What a link costs beyond its price when empty: a convex function of its flow, with value and slope 0 at 0. */
interface Congestion {
  cost(flow: number): number;
  /** The slope: what one more unit pays. */
  delay(flow: number): number;
  /** The slope's slope. */
  steepness(flow: number): number;
  /** The flow at which the slope is this. */
  flowAt(delay: number): number;
}

/** A link costs `price` for each unit, plus its congestion, and carries at most `limit`. */
export interface LinkCost {
  readonly price: number;
  readonly limit: number;
  readonly congestion?: Congestion;
}

/** Beckmann's integral of the travel time, whose minimum is Wardrop's equilibrium. */
function bpr({ time, capacity, toll = 0, b = 0.15, power = 4 }: FlowLink): LinkCost {
  if (power === 0) return { price: toll + time * (1 + b), limit: Infinity };
  if (time * b === 0 || capacity === Infinity) return { price: toll + time, limit: Infinity };
  const delay = (flow: number) => time * b * (flow / capacity) ** power;
  const congestion: Congestion = {
    cost: (flow) => (flow * delay(flow)) / (power + 1),
    delay,
    steepness: (flow) => ((time * b * power) / capacity) * (flow / capacity) ** (power - 1),
    flowAt: (slope) => capacity * (slope / (time * b)) ** (1 / power),
  };
  return { price: toll + time, limit: Infinity, congestion };
}

/** f/(c − f) = f/c + f²/(c·(c − f)) */
function kleinrock({ time, capacity: c, toll = 0 }: FlowLink): LinkCost {
  if (c === 0 || c === Infinity) return { price: toll + time, limit: c };
  const congestion: Congestion = {
    cost: (flow) => (flow < c ? flow ** 2 / (c * (c - flow)) : Infinity),
    delay: (flow) => (flow < c ? (flow * (2 * c - flow)) / (c * (c - flow) ** 2) : Infinity),
    steepness: (flow) => (2 * c) / (c - flow) ** 3,
    // Rounding must not take it to c itself, where the cost is infinite.
    flowAt: (slope) => c * (1 - Math.max(1e-12, 1 / Math.sqrt(1 + c * slope))),
  };
  return { price: toll + time + 1 / c, limit: c, congestion };
}

function linear({ time, capacity, toll = 0 }: FlowLink): LinkCost {
  return { price: toll + time, limit: capacity };
}

export function linkCosts({ links, delay = "bpr" }: FlowProblem): LinkCost[] {
  return links.map({ bpr, kleinrock, linear }[delay]);
}
