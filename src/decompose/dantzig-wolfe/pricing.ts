// The blocks as one oracle, with a memory of all that they have proposed.

import type { Region } from "../../cuts/region";
import { WRITTEN_TOLERANCE } from "../../input/options";
import { type Program, withoutCosts } from "../../model/program";
import { REPRESENTATION } from "../../model/tolerance";
import type { Monitor } from "../../monitor/monitor";
import { CompensatedSum } from "../../numeric/compensated";
import { sameNumbers } from "../../numeric/numbers";
import { weightOf } from "../../numeric/random";
import type { Subproblems } from "../../parallel/subproblems";
import { dualBound } from "../../proof/measure";
import { pick } from "../../structures/arrays";
import type { Decomposition } from "../blocks/split";
import type { BlockProtocol, BlockQuery, BlockReply, Proposal } from "../blocks/subproblem";

/** Proposals whose fingerprints agree to this share are the same one, with different rounding. */
const SAME_PROPOSAL = 1e-13;

/** Blocks with one shape and the same bounds. They are priced once, and share a convexity row. */
export interface Family {
  readonly shape: number;
  readonly blocks: number[];
  /** Absent when they are the shape's own. */
  readonly bounds: Region | undefined;
}

/** The model within a region: its blocks in families, and its border. */
export interface Grouping {
  readonly families: readonly Family[];
  /** The decomposition's border, with those bounds. */
  readonly border: Program;
}

function sameBounds(a: Region | undefined, b: Region | undefined): boolean {
  return a && b ? sameNumbers(a.min, b.min) && sameNumbers(a.max, b.max) : a === b;
}

export function groupBlocks({ blocks, shapes, border, looseColumns }: Decomposition, bounds?: Region): Grouping {
  const within = (columns: readonly number[]) =>
    bounds && { min: pick(bounds.min, columns), max: pick(bounds.max, columns) };
  const byShape = shapes.map((): Family[] => []);
  blocks.forEach(({ shape, columns }, block) => {
    const given = within(columns);
    const own = sameBounds(given, shapes[shape].program) ? undefined : given;
    const family = byShape[shape].find((other) => sameBounds(other.bounds, own));
    if (family) family.blocks.push(block);
    else byShape[shape].push({ shape, blocks: [block], bounds: own });
  });
  return { families: byShape.flat(), border: { ...border, ...within(looseColumns) } };
}

/** The bound that prices prove, from every family's reply to them. */
export function lagrangianValue(
  { families, border }: Grouping,
  prices: Float64Array,
  replies: readonly BlockReply[],
): number {
  const { bound, error } = dualBound(border, prices, WRITTEN_TOLERANCE);
  if (error > WRITTEN_TOLERANCE) return -Infinity;
  const sum = new CompensatedSum(bound);
  let size = Math.abs(bound);
  replies.forEach((reply, k) => {
    sum.addProduct(families[k].blocks.length, reply.bound);
    if (Number.isFinite(reply.bound)) size += families[k].blocks.length * Math.abs(reply.bound);
  });
  // Large prices make terms that cancel, and their last digits must not count as a bound.
  return sum.value - REPRESENTATION * size;
}

/** The same without costs: every point misses some coupling row by at least this much. */
export function shortfall(
  { families, border }: Grouping,
  prices: Float64Array,
  replies: readonly BlockReply[],
): number {
  const weight = prices.reduce((sum, price) => sum + Math.abs(price), 0);
  return lagrangianValue({ families, border: withoutCosts(border) }, prices, replies) / weight;
}

function fingerprint({ ray, index, value }: Proposal): number {
  let sum = 0;
  for (let k = 0; k < index.length; k++) sum += value[k] * weightOf(index[k]);
  return ray ? Math.SQRT2 * sum : sum;
}

/** The distinct proposals of one shape. */
class Proposals {
  readonly proposals: Proposal[] = [];
  private readonly fingerprints: number[] = [];

  /** The known copy of this proposal. */
  intern(proposal: Proposal): Proposal {
    const { proposals, fingerprints } = this;
    const key = fingerprint(proposal);
    const slack = SAME_PROPOSAL * Math.abs(key);
    for (let k = fingerprints.length - 1; k >= 0; k--) {
      if (Math.abs(fingerprints[k] - key) <= slack && proposals[k].ray === proposal.ray) return proposals[k];
    }
    fingerprints.push(key);
    proposals.push(proposal);
    return proposal;
  }
}

export class Pricer {
  private readonly pools: Proposals[];

  constructor(
    readonly decomposition: Decomposition,
    private readonly subproblems: Subproblems<BlockProtocol>,
    /** Whether the blocks' bounds must hold as they are. */
    private readonly checked: boolean,
  ) {
    this.pools = decomposition.shapes.map(() => new Proposals());
  }

  /** All that blocks of this shape have proposed, within any bounds. */
  known(shape: number): readonly Proposal[] {
    return this.pools[shape].proposals;
  }

  /** A reply for each family. A proposal that is made again is the same object. */
  async price(
    families: readonly Family[],
    query: Pick<BlockQuery, "prices"> & Partial<BlockQuery>,
    monitor: Monitor,
    cutoffs?: readonly number[],
  ): Promise<BlockReply[]> {
    const tasks = families.map(({ shape, bounds }, k) => ({
      member: shape,
      task: { bounds, cutoff: cutoffs?.[k] ?? Infinity },
    }));
    const round = {
      query: { farkas: false, tilted: undefined, wantsDuals: false, checked: this.checked, ...query },
      tasks,
    };
    const replies = await this.subproblems.solve(round, monitor);
    return replies.map((reply, k) => {
      const pool = this.pools[families[k].shape];
      monitor.pivots += reply.pivots;
      return { ...reply, proposals: reply.proposals.map((proposal) => pool.intern(proposal)) };
    });
  }
}
