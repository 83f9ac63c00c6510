// Blocks as subproblems: prices on the coupling rows go in, and the blocks' best points at those prices come out.

import type { Region } from "../../cuts/region";
import type { Workspace } from "../../kernel/workspace";
import type { Status } from "../../model/answer";
import { REPRESENTATION, ROUNDING } from "../../model/tolerance";
import type { Monitor } from "../../monitor/monitor";
import type { Subproblem, SubproblemKind } from "../../parallel/subproblems";
import { BlockSolver } from "./solver";
import type { Shape } from "./split";

/** A point or a ray of a block. */
export interface Proposal {
  readonly ray: boolean;
  /** Its entries that are not zero. */
  readonly index: readonly number[];
  readonly value: readonly number[];
  readonly cost: number;
  /** What it adds to the coupling rows. */
  readonly rows: readonly number[];
  readonly use: readonly number[];
}

export interface BlockQuery {
  readonly prices: Float64Array;
  /** Leave out the blocks' own costs, as a proof of infeasibility does. */
  readonly farkas: boolean;
  /** Slightly perturbed prices. Solving for them too finds another optimal vertex, if there is one. */
  readonly tilted: Float64Array | undefined;
  readonly wantsDuals: boolean;
  /** Whether the bounds must hold as they are. Otherwise they only guide a search whose end is checked. */
  readonly checked?: boolean;
}

export interface BlockTask {
  readonly bounds: Region | undefined;
  /** Points that cost this much or more, at the prices, are of no use. */
  readonly cutoff: number;
}

export interface BlockReply {
  /** "optimal" also when no point is below the cutoff. */
  readonly status: Status;
  /** No point of the block costs less at the prices. */
  readonly bound: number;
  /** The best comes first. */
  readonly proposals: readonly Proposal[];
  /** The duals of the block's rows if they were wanted, or the proof that a continuous block is infeasible. */
  readonly y: Float64Array | undefined;
  readonly pivots: number;
}

export interface BlockProtocol {
  shared: null;
  member: Shape;
  query: BlockQuery;
  task: BlockTask;
  reply: BlockReply;
}

/** A value below this is what rounding left of zero. As an entry of the master it would spoil its certificates. */
const NOISE = 1e-12;

// Scratch for all blocks, zero between uses: for each coupling row, a sum and the size of its terms.
let sums = new Float64Array(0);
let sizes = new Float64Array(0);

class PricedBlock implements Subproblem<BlockProtocol> {
  private readonly solver: BlockSolver;
  private readonly cost: Float64Array;
  /** The size of the terms that each cost was formed from, when bounds are checked. */
  private readonly costSize: Float64Array;
  /** For each entry of the coupling rows. Most columns have none or one, so a loop over entries is the faster. */
  private readonly columnOf: Int32Array;

  constructor(
    private readonly shape: Shape,
    workspace: Workspace,
  ) {
    this.solver = new BlockSolver(workspace, shape.program);
    this.cost = new Float64Array(shape.program.cost.length);
    this.costSize = new Float64Array(this.cost.length);
    const { cols, start } = shape.coupling;
    this.columnOf = new Int32Array(start[cols]);
    for (let j = 0; j < cols; j++) for (let p = start[j]; p < start[j + 1]; p++) this.columnOf[p] = j;
  }

  solve(
    { prices, farkas, tilted, wantsDuals, checked = false }: BlockQuery,
    { bounds, cutoff }: BlockTask,
    monitor: Monitor,
  ): BlockReply {
    const proposals: Proposal[] = [];
    const onPoint = (x: Float64Array): void => void proposals.unshift(this.propose(x, false));
    const solveAt = (y: Float64Array) =>
      this.solver.solve(
        { cost: this.costAt(y, farkas, checked), bounds, cutoff, wantsDuals, checked, onPoint },
        monitor,
      );

    const { status, bound, x, y, certificate } = solveAt(prices);
    const error = checked && x && status === "optimal" ? this.roundingAt(x) : 0;
    if (x && (status === "optimal" || status === "unbounded")) onPoint(x);
    if (status === "unbounded" && certificate) proposals.unshift(this.propose(certificate, true));
    const alternate = status === "optimal" && tilted ? solveAt(tilted) : undefined;
    if (alternate?.status === "optimal" && alternate.x) proposals.push(this.propose(alternate.x, false));
    return {
      status: status === "infeasible" && bound < Infinity ? "optimal" : status,
      bound: bound - error,
      proposals,
      y: status === "infeasible" ? certificate : wantsDuals ? y : undefined,
      pivots: monitor.pivots,
    };
  }

  /** cost − Aᵀ·prices */
  private costAt(prices: Float64Array, farkas: boolean, checked: boolean): Float64Array {
    const { cost, costSize, columnOf } = this;
    const { index, value } = this.shape.coupling;
    if (farkas) cost.fill(0);
    else cost.set(this.shape.program.cost);
    for (let p = 0; p < columnOf.length; p++) cost[columnOf[p]] -= value[p] * prices[index[p]];
    if (!checked) return cost;
    for (let j = 0; j < cost.length; j++) costSize[j] = Math.abs(cost[j]);
    for (let p = 0; p < columnOf.length; p++) costSize[columnOf[p]] += Math.abs(value[p] * prices[index[p]]);
    // A check would take what rounding left of a cost for a cost, and find a ray wherever a variable has no bound.
    for (let j = 0; j < cost.length; j++) if (Math.abs(cost[j]) <= ROUNDING * costSize[j]) cost[j] = 0;
    return cost;
  }

  /** How far the cost of x may be off, because the costs were rounded or taken for zero. */
  private roundingAt(x: Float64Array): number {
    const { cost, costSize } = this;
    let error = 0;
    for (let j = 0; j < x.length; j++)
      error += (cost[j] === 0 ? ROUNDING : REPRESENTATION) * costSize[j] * Math.abs(x[j]);
    return error;
  }

  private propose(x: Float64Array, ray: boolean): Proposal {
    const { program, coupling } = this.shape;
    const index: number[] = [];
    const value: number[] = [];
    const rows: number[] = [];
    const use: number[] = [];
    if (sums.length < coupling.rows) [sums, sizes] = [new Float64Array(coupling.rows), new Float64Array(coupling.rows)];
    let cost = 0;
    for (let j = 0; j < x.length; j++) {
      if (Math.abs(x[j]) <= (ray ? 0 : NOISE)) continue;
      index.push(j);
      value.push(x[j]);
      cost += program.cost[j] * x[j];
      for (let p = coupling.start[j]; p < coupling.start[j + 1]; p++) {
        const row = coupling.index[p];
        if (sizes[row] === 0) rows.push(row);
        sums[row] += coupling.value[p] * x[j];
        sizes[row] += Math.abs(coupling.value[p] * x[j]);
      }
    }
    let kept = 0;
    for (const row of rows) {
      if (Math.abs(sums[row]) > ROUNDING * sizes[row]) {
        rows[kept++] = row;
        use.push(sums[row]);
      }
      sums[row] = sizes[row] = 0;
    }
    rows.length = kept;
    return { ray, index, value, cost, rows, use };
  }
}

export const BLOCKS: SubproblemKind<BlockProtocol> = {
  name: "blocks",
  create: (_, shape, workspace) => new PricedBlock(shape, workspace),
};
