import { checkChoice, checkKeys, wholeNumber } from "../../input/values";
import { checkEach, checkIndex, checkNonnegative, checkPositive, checkSize, MOST_NODES } from "../common/input/checks";

/** A one-way link. Nodes count from 0. */
export interface FlowLink {
  readonly from: number;
  readonly to: number;
  /** What a unit of flow pays on the empty link: its free-flow time, or any cost. */
  readonly time: number;
  /** Infinity for none. */
  readonly capacity: number;
  /** A cost for each unit that congestion does not multiply: 0 unless given. */
  readonly toll?: number;
  /** BPR's factor and exponent: 0.15 and 4 unless given. */
  readonly b?: number;
  readonly power?: number;
}

export interface FlowDemand {
  readonly from: number;
  readonly to: number;
  readonly amount: number;
}

const DELAYS = ["bpr", "kleinrock", "linear"] as const;

export interface FlowProblem {
  readonly nodes: number;
  readonly links: readonly FlowLink[];
  readonly demands: readonly FlowDemand[];
  /**
   * With a flow f on a link:
   * - "bpr", the default: each unit takes time·(1 + b·(f/capacity)^power), and none can do better by changing its route.
   * - "kleinrock": the total of time·f + f/(capacity − f) is least.
   * - "linear": the total of time·f is least, with f ≤ capacity.
   */
  readonly delay?: (typeof DELAYS)[number];
  /** Nodes below this are zones, where a route may begin or end but which it may not cross. 0 unless given. */
  readonly firstThroughNode?: number;
  /** What a file calls each node, if its numbers have gaps. The solver does not use it. */
  readonly nodeNumbers?: readonly number[];
}

export function checkFlowProblem(problem: FlowProblem): void {
  checkKeys("The problem", problem, ["nodes", "links", "demands", "delay", "firstThroughNode", "nodeNumbers"]);
  const { links, demands, delay = "bpr", firstThroughNode = 0 } = problem;
  const nodes = checkSize("nodes", problem.nodes, 1, MOST_NODES);
  checkChoice("delay", delay, DELAYS);
  wholeNumber("firstThroughNode", firstThroughNode);
  checkEach("links", links, ["from", "to", "time", "capacity", "toll", "b", "power"], (link, place) => {
    checkIndex(`${place}.from`, link.from, nodes);
    checkIndex(`${place}.to`, link.to, nodes);
    checkNonnegative(`${place}.time`, link.time);
    for (const key of ["toll", "b", "power"] as const) checkNonnegative(`${place}.${key}`, link[key] ?? 0);
    const dividesByIt = delay === "bpr" && link.b !== 0;
    if (link.capacity !== Infinity)
      (dividesByIt ? checkPositive : checkNonnegative)(`${place}.capacity`, link.capacity);
  });
  checkEach("demands", demands, ["from", "to", "amount"], ({ from, to, amount }, place) => {
    checkIndex(`${place}.from`, from, nodes);
    checkIndex(`${place}.to`, to, nodes);
    checkNonnegative(`${place}.amount`, amount);
  });
}
