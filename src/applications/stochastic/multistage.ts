// A program of more than two stages, written out: each node of the scenario tree has a copy of its stage's variables
// and rows, and those rows use the copies at the node's ancestors.
import { InputError } from "../../index";
import { type CheckedModel, columnLabel, type Program, type SparseMatrix } from "../../model/program";
import { MatrixBuilder, transpose } from "../../model/sparse";
import { range, sum } from "../common/structures/lists";
import { entryAt, withPlacesFor } from "./formulate";
import type { StochasticProblem } from "./problem";
import { type Sampling, sourcesOf } from "./scenarios";
import { type Target, Targets } from "./targets";
import { type FactorTree, growTree, type Timing } from "./tree";

/** Beyond this many entries the written program would not fit in the kernel's memory. */
const MOST_ENTRIES = 3e7;

export interface WrittenTree {
  /** Its first variables are those of the first stage. */
  readonly program: Program;
  readonly probabilities: Float64Array;
  readonly sampled: boolean;
  /** What each scenario's later stages cost at a point of the program. */
  scenarioCosts(x: Float64Array): Float64Array;
}

/** Where a node's variables begin and end in the written program. */
interface TreeNode {
  readonly first: number;
  readonly end: number;
}

/** The last stage of each row's variables. */
function stagesOfRows({ rows, cols, start, index }: SparseMatrix, columnStages: Int32Array): Int32Array {
  const stages = new Int32Array(rows);
  for (let j = 0; j < cols; j++) {
    for (let p = start[j]; p < start[j + 1]; p++) stages[index[p]] = Math.max(stages[index[p]], columnStages[j]);
  }
  return stages;
}

class TreeWriter {
  private readonly matrix = new MatrixBuilder();
  private readonly written = { cost: [], min: [], max: [], rowMin: [], rowMax: [] } as Record<
    Exclude<Target["field"], "coefficient">,
    number[]
  >;
  private readonly weights: number[] = [];
  private readonly integer: number[] = [];
  /** The model's numbers in the scenario at hand. */
  private readonly numbers: Record<Target["field"], Float64Array>;
  private readonly byRow: SparseMatrix;
  private readonly places: readonly number[];
  private readonly usual: readonly number[];
  /** By stage, and each variable's place among those of its stage. */
  private readonly rows: number[][];
  private readonly columns: number[][];
  private readonly offsets: Int32Array;
  private entries = 0;

  constructor(
    private readonly program: Program,
    private readonly targets: readonly Target[],
    private readonly columnStages: Int32Array,
    rowStages: Int32Array,
    stages: number,
  ) {
    const { cost, min, max, rowMin, rowMax } = program;
    this.byRow = transpose(withPlacesFor(program.matrix, targets));
    const limits = { min: min.slice(), max: max.slice(), rowMin: rowMin.slice(), rowMax: rowMax.slice() };
    this.numbers = { ...limits, cost: cost.slice(), coefficient: this.byRow.value };
    this.places = targets.map(({ field, row, column }) =>
      field === "coefficient" ? entryAt(this.byRow, column, row) : Math.max(row, column),
    );
    this.usual = targets.map(({ field }, k) => this.numbers[field][this.places[k]]);
    this.rows = range(stages).map(() => []);
    this.columns = range(stages).map(() => []);
    for (const [i, stage] of rowStages.entries()) this.rows[stage].push(i);
    this.offsets = columnStages.map((stage, j) => this.columns[stage].push(j) - 1);
  }

  /** Takes on the scenario that these assignments make. */
  load(assignments: readonly (readonly number[])[]): void {
    const set = (target: number, value: number) => {
      this.numbers[this.targets[target].field][this.places[target]] = value;
    };
    for (const [target, value] of this.usual.entries()) set(target, value);
    for (const pairs of assignments) for (let k = 0; k < pairs.length; k += 2) set(pairs[k], pairs[k + 1]);
  }

  /** Writes the next node on a path from the root. */
  add(ancestors: readonly TreeNode[], probability: number): TreeNode {
    const { written, numbers, matrix, columnStages, offsets } = this;
    const { start, index, value } = this.byRow;
    const stage = ancestors.length;
    const first = written.cost.length;
    for (const j of this.columns[stage]) {
      for (const field of ["cost", "min", "max"] as const) written[field].push(numbers[field][j]);
      this.weights.push(probability);
      this.integer.push(this.program.integer?.[j] ?? 0);
    }
    for (const i of this.rows[stage]) {
      for (const field of ["rowMin", "rowMax"] as const) written[field].push(numbers[field][i]);
      for (let p = start[i]; p < start[i + 1]; p++) {
        const j = index[p];
        if (value[p] !== 0) matrix.add((ancestors[columnStages[j]]?.first ?? first) + offsets[j], value[p]);
      }
      matrix.endColumn();
      this.entries += start[i + 1] - start[i] + 1;
    }
    if (this.entries + first > MOST_ENTRIES) {
      throw new InputError(
        `the scenario tree has over ${MOST_ENTRIES} entries, too many to hold: ask for fewer samples`,
      );
    }
    return { first, end: written.cost.length };
  }

  costOf({ first, end }: TreeNode, x: Float64Array): number {
    return sum(x.subarray(first, end), (value, k) => value * this.written.cost[first + k]);
  }

  finish(): Program {
    const { cost, min, max, rowMin, rowMax } = this.written;
    return {
      matrix: transpose(this.matrix.build(cost.length)),
      cost: Float64Array.from(cost, (value, j) => value * this.weights[j]),
      offset: this.program.offset,
      min: new Float64Array(min),
      max: new Float64Array(max),
      rowMin: new Float64Array(rowMin),
      rowMax: new Float64Array(rowMax),
      integer: this.program.integer && new Uint8Array(this.integer),
    };
  }
}

/** Every choice of one outcome from each factor. The last factor changes fastest. */
function* choices(factors: readonly FactorTree[]): Generator<readonly number[]> {
  const chosen = factors.map(() => 0);
  for (let k = 0; k >= 0; ) {
    yield chosen;
    for (k = factors.length - 1; k >= 0 && ++chosen[k] === factors[k].outcomes.length; k--) chosen[k] = 0;
  }
}

export function writeTree(
  problem: StochasticProblem,
  model: CheckedModel,
  columnStages: Int32Array,
  sampling: Sampling,
  warnings: string[],
  checkpoint: () => void,
): WrittenTree {
  const { program } = model;
  const stages = 2 + (problem.laterStages?.length ?? 0);
  const targets = new Targets(model, new Uint8Array(columnStages.length));
  const rowStages = stagesOfRows(program.matrix, columnStages);
  const timing: Timing = {
    stages,
    usual(target) {
      const { field, row, column } = targets.list[target];
      if (field !== "coefficient") return program[field][Math.max(row, column)];
      return program.matrix.value[entryAt(program.matrix, row, column)] ?? 0;
    },
    due(target) {
      const { row, column } = targets.list[target];
      return Math.max(rowStages[row] ?? 0, columnStages[column] ?? 0);
    },
  };
  const { factors, sampled } = growTree(sourcesOf(problem, targets, warnings), targets, timing, sampling, warnings);
  // A row waits until its numbers are known. A variable cannot.
  for (const [target, stage] of factors.flatMap(({ settled }) => [...settled])) {
    const { row, column } = targets.list[target];
    if (row >= 0) rowStages[row] = Math.max(stage, timing.due(target));
    else if (stage > columnStages[column]) {
      const when = `is chosen in stage ${columnStages[column] + 1}, but its cost or bound is known only in stage ${stage + 1}`;
      throw new InputError(`${columnLabel(model, column)} ${when}`);
    }
  }

  const writer = new TreeWriter(program, targets.list, columnStages, rowStages, stages);
  const nodes = new Map<string, TreeNode>();
  const scenarios: { probability: number; path: TreeNode[] }[] = [];
  for (const chosen of choices(factors)) {
    checkpoint();
    writer.load(factors.map(({ outcomes }, k) => outcomes[chosen[k]].assignment));
    const path: TreeNode[] = [];
    let probability = 1;
    for (let stage = 0; stage < stages; stage++) {
      const groups = factors.map((factor, k) => factor.groups[stage][chosen[k]]);
      probability = factors.reduce((product, factor, k) => product * factor.probabilities[stage][groups[k]], 1);
      const key = `${stage}:${groups}`;
      const node = nodes.get(key) ?? writer.add(path, probability);
      nodes.set(key, node);
      path.push(node);
    }
    scenarios.push({ probability, path });
  }
  return {
    program: writer.finish(),
    probabilities: Float64Array.from(scenarios, ({ probability }) => probability),
    sampled,
    scenarioCosts: (x) =>
      Float64Array.from(scenarios, ({ path }) => sum(path.slice(1), (node) => writer.costOf(node, x))),
  };
}
