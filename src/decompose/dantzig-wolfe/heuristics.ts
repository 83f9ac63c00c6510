// Ways from a relaxation's optimum to integer points.
import { copyOf, type Region } from "../../cuts/region";
import { INTEGRALITY } from "../../integer/tolerances";
import type { Share } from "./assign";
import type { NodeSolver, Optimum } from "./node-solver";

/** The search among a point's roundings stops after this many nodes. */
const ROUNDING_NODES = 300;
/** It also stops after this much counted work, which is about half a second. */
const ROUNDING_WORK = 5e8;
/** That search is worth its cost only if at most this share of the integer variables is left to it. */
const MOST_OPEN = 0.5;

/** Holds a block's integer variables at a proposal. Says whether any was still free. */
function fix(solver: NodeSolver, { block, proposal }: Share, { min, max }: Region): boolean {
  const { program, blocks } = solver.pricer.decomposition;
  let changed = false;
  let k = 0;
  blocks[block].columns.forEach((j, own) => {
    const value = proposal.index[k] === own ? proposal.value[k++] : 0;
    if (!program.integer?.[j] || min[j] === max[j]) return;
    min[j] = max[j] = Math.round(value);
    changed = true;
  });
  return changed;
}

/**
 * Fixes blocks to their heaviest proposals, one fractional block at a time, and prices again after each.
 * `backtracks` times in all, a choice that leads nowhere is taken back in favour of the next heaviest.
 */
export async function dive(solver: NodeSolver, start: Region, from: Optimum, backtracks: number): Promise<void> {
  const { blocks } = solver.pricer.decomposition;
  let [bounds, optimum] = [copyOf(start), from];
  let left = backtracks;
  while (optimum.fractional.length > 0) {
    const fractional = new Set(optimum.fractional);
    const points = optimum.shares.filter(({ proposal }) => !proposal.ray).sort((a, b) => b.weight - a.weight);
    const choices = points.filter(({ block }) => blocks[block].columns.some((j) => fractional.has(j)));
    for (const share of points)
      if (share.weight >= 1 - INTEGRALITY && !choices.includes(share)) fix(solver, share, bounds);
    let next: Optimum | undefined;
    for (const share of choices) {
      const trial = copyOf(bounds);
      if (!fix(solver, share, trial)) continue;
      const relaxed = await solver.relax(trial, optimum.prices, "simplex");
      if (relaxed.optimum && relaxed.bound < solver.goal.cutoff) [next, bounds] = [relaxed.optimum, trial];
      if (next || left-- <= 0) break;
    }
    if (!next) return searchRoundings(solver, optimum);
    optimum = next;
  }
}

/** Looks for the best rounding of a point: its whole values stay, and the others go up or down. */
export function searchRoundings(solver: NodeSolver, { x, fractional }: Optimum): void {
  const { program } = solver.state;
  const { integer } = program;
  const integers = integer?.reduce((sum, flag) => sum + flag, 0) ?? 0;
  if (fractional.length > MOST_OPEN * integers) return;
  const min = program.min.map((bound, j) => (integer?.[j] ? Math.floor(x[j] + INTEGRALITY) : bound));
  const max = program.max.map((bound, j) => (integer?.[j] ? Math.ceil(x[j] - INTEGRALITY) : bound));
  solver.search({ min, max }, { nodeLimit: ROUNDING_NODES, workLimit: ROUNDING_WORK });
}
