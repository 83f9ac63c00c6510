// Blocks that are networks: recognising one, and solving it with the network simplex.
import type { RefFrom } from "../../kernel/engine";
import type { Workspace } from "../../kernel/workspace";
import type { Program, SparseMatrix } from "../../model/program";
import type { Monitor } from "../../monitor/monitor";

/** The outcomes of assembly/network/simplex.ts. */
const RUNNING = 0;
const OPTIMAL = 1;
/** Pivots between looks at the clock. */
const SLICE = 2000;
/** No network needs this many pivots for each arc unless it cycles. */
const PIVOTS_PER_ARC = 100;

/** A sign for each row that leaves every column with at most one +1, one −1 and nothing else, if there is one. */
function orientRows({ rows, cols, start, index, value }: SparseMatrix): Int8Array | undefined {
  // Union-find, where `sign` is relative to the parent.
  const parent = new Int32Array(rows);
  for (let i = 0; i < rows; i++) parent[i] = i;
  const sign = new Int8Array(rows).fill(1);
  const find = (row: number): number => {
    let root = row;
    let product = 1;
    for (; parent[root] !== root; root = parent[root]) product *= sign[root];
    for (let i = row; i !== root; ) {
      const above = parent[i];
      const own = sign[i];
      parent[i] = root;
      sign[i] = product;
      product *= own;
      i = above;
    }
    return root;
  };
  for (let j = 0; j < cols; j++) {
    const p = start[j];
    const length = start[j + 1] - p;
    if (length === 0) continue;
    if (length > 2 || Math.abs(value[p]) !== 1 || Math.abs(value[p + length - 1]) !== 1) return undefined;
    if (length === 1) continue;
    const first = find(index[p]);
    const second = find(index[p + 1]);
    const relative = -value[p] * sign[index[p]] * value[p + 1] * sign[index[p + 1]];
    if (first !== second) {
      parent[second] = first;
      sign[second] = relative;
    } else if (relative < 0) return undefined;
  }
  for (let i = 0; i < rows; i++) find(i);
  return sign;
}

/** The columns as arcs with flow x − min, then a slack arc for each inequality. Node `rows` is the root. */
function buildNetwork(workspace: Workspace, program: Program, sign: Int8Array): RefFrom<"networkCreate"> {
  const { matrix, min, max, rowMin, rowMax } = program;
  const { rows, cols, start, index, value } = matrix;
  let arcs = cols;
  for (let i = 0; i < rows; i++) if (rowMin[i] < rowMax[i]) arcs++;
  const tail = new Int32Array(arcs).fill(rows);
  const head = new Int32Array(arcs).fill(rows);
  const capacity = new Float64Array(arcs);
  const supply = new Float64Array(rows);
  for (let j = 0; j < cols; j++) {
    capacity[j] = max[j] - min[j];
    for (let p = start[j]; p < start[j + 1]; p++) {
      const entry = sign[index[p]] * value[p];
      (entry > 0 ? tail : head)[j] = index[p];
      supply[index[p]] -= entry * min[j];
    }
  }
  for (let i = 0, slack = cols; i < rows; i++) {
    const fromAbove = rowMax[i] < Infinity;
    supply[i] += sign[i] * (fromAbove ? rowMax[i] : rowMin[i]);
    if (rowMin[i] === rowMax[i]) continue;
    (fromAbove === sign[i] > 0 ? tail : head)[slack] = i;
    capacity[slack++] = rowMax[i] - rowMin[i];
  }
  const { kernel } = workspace;
  const [tails, heads] = [workspace.putI32(tail), workspace.putI32(head)];
  return workspace.keep(kernel.networkCreate(tails, heads, workspace.putF64(capacity), workspace.putF64(supply)));
}

export class NetworkSolver {
  private readonly network: RefFrom<"networkCreate">;
  /** Whether any flow is measured from a min other than zero. */
  private readonly shifted: boolean;

  /** A solver for the program's relaxation, if that is a network. No limits may be crossed. */
  static for(workspace: Workspace, program: Program): NetworkSolver | undefined {
    const { matrix, min, rowMin, rowMax } = program;
    if (min.includes(-Infinity) || rowMin.some((limit, i) => limit === -Infinity && rowMax[i] === Infinity)) return;
    const sign = orientRows(matrix);
    return sign && new NetworkSolver(workspace, program, sign);
  }

  private constructor(
    private readonly workspace: Workspace,
    private readonly program: Program,
    private readonly sign: Int8Array,
  ) {
    this.network = buildNetwork(workspace, program, sign);
    this.shifted = program.min.some((min) => min !== 0);
  }

  /** Writes an optimal vertex for these costs to x. False if it has none to give, for whatever reason. */
  solve(cost: Float64Array, x: Float64Array, monitor: Monitor): boolean {
    const { workspace, network } = this;
    const { kernel } = workspace;
    const { matrix, min } = this.program;
    workspace.f64(kernel.networkCost(network)).set(cost);
    kernel.networkRestart(network);
    const before = kernel.networkPivots(network);
    let outcome = kernel.networkRun(network, SLICE);
    for (let left = PIVOTS_PER_ARC * (matrix.rows + matrix.cols); outcome === RUNNING && left > 0; left -= SLICE) {
      if (monitor.interruption()) break;
      outcome = kernel.networkRun(network, SLICE);
    }
    monitor.pivots += kernel.networkPivots(network) - before;
    x.set(workspace.f64(kernel.networkFlow(network)).subarray(0, x.length));
    if (this.shifted) for (let j = 0; j < x.length; j++) x[j] += min[j];
    return outcome === OPTIMAL;
  }

  /** The rows' duals after a successful solve. */
  y(): Float64Array {
    const { workspace, sign } = this;
    const y = workspace.f64(workspace.kernel.networkPotential(this.network)).slice(0, sign.length);
    for (let i = 0; i < y.length; i++) y[i] *= sign[i];
    return y;
  }
}
