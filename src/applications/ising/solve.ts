// The maximum cut of a graph, by branch and cut. Each edge has a 0-1 variable that says whether it is cut. The rows are
// the cycle inequalities of cycles.ts, and spins.ts gives the first solution and rounds fractional points.
import type { Summary } from "../../index";
import { checkKeys, finiteNumber } from "../../input/values";
import { checkEach, checkIndex, checkSize, MOST_NODES } from "../common/input/checks";
import { checkIntegerOptions, type IntegerOptions } from "../common/input/options";
import { type BinaryProblem, branchAndCut } from "../common/solving/branch-and-cut";
import { SolveSeries } from "../common/solving/series";
import { sum } from "../common/structures/lists";
import { cycleOracle } from "./cycles";
import { type Bond, SpinSearch } from "./spins";

export interface IsingProblem {
  readonly nodes: number;
  /** Nodes count from 0. A positive weight wants its two spins to differ. */
  readonly edges: readonly Bond[];
}

/** `objective` is the cut: the weight of the edges whose spins differ. */
export interface IsingResult extends Summary {
  /** 1 or −1 for each node: the two sides of the cut. */
  readonly spins: number[];
  /** Σ weight·spin·spin over the edges, which the maximum cut minimises. */
  readonly energy: number;
}

/** The ground state of a spin glass, which is the maximum cut of its graph. */
export async function solveIsing(problem: IsingProblem, options: IntegerOptions = {}): Promise<IsingResult> {
  checkKeys("The problem", problem, ["nodes", "edges"]);
  checkIntegerOptions(options);
  const series = new SolveSeries(options, "max");
  const nodes = checkSize("nodes", problem.nodes, 1, MOST_NODES);
  checkEach("edges", problem.edges, ["from", "to", "weight"], ({ from, to, weight }, place) => {
    checkIndex(`${place}.from`, from, nodes);
    checkIndex(`${place}.to`, to, nodes);
    finiteNumber(`${place}.weight`, weight);
  });

  const bonds = problem.edges.filter(({ from, to, weight }) => from !== to && weight !== 0);
  series.scaleTo(bonds.map(({ weight }) => weight));
  const search = new SpinSearch(nodes, bonds);
  const cuts: BinaryProblem<Int8Array> = {
    cost: Float64Array.from(bonds, ({ weight }) => -weight),
    separate: cycleOracle(nodes, bonds, series),
    round: (x) => search.follow(x),
    encode: (spins) => Float64Array.from(bonds, ({ from, to }) => (spins[from] === spins[to] ? 0 : 1)),
  };
  const { summary, solution } = await branchAndCut(cuts, await search.anneal(series), series, options);
  const spins = Array.from(solution, (spin) => spin * solution[0]);
  return {
    ...summary,
    spins,
    energy: sum(problem.edges, ({ from, to, weight }) => weight * spins[from] * spins[to]),
  };
}
