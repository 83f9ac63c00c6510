// Sharing a family's columns out among its identical blocks, so that whole weights give an integer point.
import { INTEGRALITY } from "../../integer/tolerances";
import type { Decomposition } from "../blocks/split";
import type { Proposal } from "../blocks/subproblem";
import { addProposal, type BlockMaster, type Mixture } from "./master";

/** The weight of a proposal in one block. */
export interface Share {
  readonly block: number;
  readonly proposal: Proposal;
  readonly weight: number;
}

/** Lexicographic, so that the proposals that must share a block agree in their first variables. */
function compare(a: Proposal, b: Proposal): number {
  for (let k = 0; k < Math.min(a.index.length, b.index.length); k++) {
    const order = a.index[k] - b.index[k] || b.value[k] - a.value[k];
    if (order !== 0) return order;
  }
  return b.index.length - a.index.length;
}

/** Whole weights get blocks of their own, and the fractions fill the other blocks one after another. */
function share(blocks: readonly number[], used: readonly Omit<Share, "block">[]): Share[] {
  const shares: Share[] = [];
  const fractions: Omit<Share, "block">[] = [];
  let next = 0;
  for (const { proposal, weight } of used) {
    const whole = proposal.ray ? 0 : Math.min(Math.floor(weight + INTEGRALITY), blocks.length - next);
    for (let k = 0; k < whole; k++) shares.push({ block: blocks[next++], proposal, weight: 1 });
    if (proposal.ray) shares.push({ block: blocks[0], proposal, weight });
    else if (weight - whole > (whole > 0 ? INTEGRALITY : 0)) fractions.push({ proposal, weight: weight - whole });
  }
  let room = 1;
  for (const { proposal, weight } of fractions.sort((a, b) => compare(a.proposal, b.proposal))) {
    for (let left = weight; left > 0 && next < blocks.length; ) {
      const taken = Math.min(left, room);
      shares.push({ block: blocks[next], proposal, weight: taken });
      left -= taken;
      room -= taken;
      if (room === 0) [next, room] = [next + 1, 1];
    }
  }
  return shares;
}

/** The point in the original variables, and what each block holds. */
export function assign({ blocks }: Decomposition, master: BlockMaster, { columns, weights }: Mixture) {
  const { families } = master.grouping;
  const used = families.map((): Omit<Share, "block">[] => []);
  const looseWeights = columns.map((column, k) => {
    if ("loose" in column) return weights[k];
    if (weights[k] > 0) used[column.family].push({ proposal: column.proposal, weight: weights[k] });
    return 0;
  });
  const x = master.point({ columns, weights: looseWeights });
  const shares = families.flatMap((family, k) => share(family.blocks, used[k]));
  for (const { block, proposal, weight } of shares) addProposal(x, blocks[block].columns, proposal, weight);
  return { x, shares };
}
