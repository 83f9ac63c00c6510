// The simplex tableau of a basis, and ranging.
//
// Variables are numbered columns first, then rows. As in HiGHS, the basis matrix B takes its columns from [A I], so a
// row's variable is minus its activity. Systems in B are solved as linear programs that start from their only basis.
import { createSolver, type Solver } from "../../../api/create-solver";
import { InputError } from "../../../input/errors";
import type { SparseMatrix } from "../../../model/program";
import { MatrixBuilder, multiplyTransposed } from "../../../model/sparse";
import type { Result } from "../../../result/result";
import { CONSTANTS } from "../constants";
import type { RangingRecord, RangingResult, Solution } from "../types";
import type { Line, Problem } from "./problem";

const { basic, lower: atLower, upper: atUpper } = CONSTANTS.basisStatus;
/** A smaller entry of the tableau is taken for rounding error, and is no pivot. */
const LEAST_PIVOT = 1e-9;

export class Tableau {
  /** The variable in each position of the basis. */
  readonly basic: number[];
  readonly lines: readonly Line[];
  private readonly matrix: SparseMatrix;
  private readonly system: Solver;

  constructor(private readonly problem: Problem) {
    const { columns, rows } = problem;
    this.lines = [...columns, ...rows];
    this.basic = [...this.lines.keys()].filter((k) => this.lines[k].status === basic);
    if (this.basic.length !== rows.length) throw new InputError("the model has no basis");
    this.matrix = problem.matrix();
    const builder = new MatrixBuilder();
    for (const k of this.basic) {
      if (k >= columns.length) builder.add(k - columns.length, 1);
      for (const [p, i] of columns[k]?.rows.entries() ?? []) builder.add(i, columns[k].values[p]);
      builder.endColumn();
    }
    this.system = createSolver({
      cost: rows.map(() => 0),
      matrix: builder.build(rows.length),
      min: -Infinity,
      rowMin: 0,
      rowMax: 0,
    });
    this.system.setBasis({ columns: rows.map(() => "basic"), rows: rows.map(() => "min") });
  }

  unit(position: number): Float64Array {
    const vector = new Float64Array(this.basic.length);
    if (position >= vector.length) throw new InputError(`the index ${position} is outside the basis`);
    return vector.fill(1, position, position + 1);
  }

  /** B⁻¹·rhs */
  solve(rhs: ArrayLike<number>): Float64Array {
    for (let i = 0; i < rhs.length; i++) this.system.setLimits(i, { equal: rhs[i] });
    return this.solved().x;
  }

  /** B⁻ᵀ·rhs */
  solveTransposed(rhs: ArrayLike<number>): Float64Array {
    this.system.setCosts(rhs);
    return this.solved().y;
  }

  /** A variable's column of B⁻¹·[A I]. */
  column(variable: number): Float64Array {
    const { columns } = this.problem;
    if (variable >= columns.length) return this.solve(this.unit(variable - columns.length));
    const dense = new Float64Array(this.basic.length);
    for (const [p, i] of columns[variable].rows.entries()) dense[i] = columns[variable].values[p];
    return this.solve(dense);
  }

  /** A position's row of B⁻¹·[A I]. */
  row(position: number): Float64Array {
    const inverse = this.solveTransposed(this.unit(position));
    return Float64Array.from([...multiplyTransposed(this.matrix, inverse), ...inverse]);
  }

  private solved(): Result {
    const result = this.system.solve();
    if (result.status !== "optimal") throw new InputError("the basis is singular");
    return result;
  }
}

type Direction = 1 | -1;

/** How far a ratio test lets something move, and the variable that then blocks it; −1 for none. */
interface Step {
  readonly length: number;
  readonly variable: number;
  /** In a dual test: how fast the basic variable follows the one that enters. */
  readonly rate: number;
}

const UNBLOCKED: Step = { length: Infinity, variable: -1, rate: 0 };

type Entry = [value: number, objective: number, entering: number, leaving: number];

function record(entries: readonly Entry[]): RangingRecord {
  const field = (k: number): number[] => entries.map((entry) => entry[k]);
  return {
    value: Float64Array.from(field(0)),
    objective: Float64Array.from(field(1)),
    inVariable: Int32Array.from(field(2)),
    outVariable: Int32Array.from(field(3)),
  };
}

/**
 * For each cost and each value: how far it can move before the basis changes, the objective there, and the change. It
 * takes one solve with B for each variable. See Chvátal, Linear Programming (1983), chapter 10.
 */
export function rangeAll(problem: Problem, solution: Solution, objective: number): RangingResult {
  const tableau = new Tableau(problem);
  const { lines } = tableau;
  const { columns, sense } = problem;
  const values = [...solution.colValue, ...solution.rowValue];
  const duals = [...solution.colDual, ...solution.rowDual];
  /** From an entry of the tableau to d(basic) / d(nonbasic), with each row's variable as its activity. */
  const rateOf = (entry: number, basicOne: number, nonbasic: number): number =>
    basicOne < columns.length === nonbasic < columns.length ? -entry : entry;

  const primal = lines.map(({ status }, k) => {
    const steps = { 1: UNBLOCKED, [-1]: UNBLOCKED };
    for (const [position, entry] of status === basic ? [] : tableau.column(k).entries()) {
      const variable = tableau.basic[position];
      for (const direction of Math.abs(entry) > LEAST_PIVOT ? ([1, -1] as const) : []) {
        const rate = direction * rateOf(entry, variable, k);
        const length = Math.max(
          0,
          ((rate > 0 ? lines[variable].upper : lines[variable].lower) - values[variable]) / rate,
        );
        if (length < steps[direction].length) steps[direction] = { length, variable, rate };
      }
    }
    return steps;
  });
  // For a basic variable that is to move in a direction: the nonbasic one that moves it at the least cost.
  const dual = new Map(
    tableau.basic.map((k, position) => {
      const steps = { 1: UNBLOCKED, [-1]: UNBLOCKED };
      for (const [variable, entry] of tableau.row(position).entries()) {
        const { status, lower, upper } = lines[variable];
        if (status === basic || lower === upper || Math.abs(entry) <= LEAST_PIVOT) continue;
        const rate = rateOf(entry, k, variable);
        const length = Math.abs(duals[variable] / rate);
        for (const direction of [1, -1] as const) {
          const mayMove = status !== (direction * rate > 0 ? atUpper : atLower);
          if (mayMove && length < steps[direction].length) steps[direction] = { length, variable, rate };
        }
      }
      return [k, steps];
    }),
  );
  /** A nonbasic variable that moves into its range may reach its other bound first. */
  const entering = (k: number, direction: Direction): Step => {
    const { lower, upper, status } = lines[k];
    const isInward = status === (direction > 0 ? atLower : atUpper);
    return isInward && upper - lower < primal[k][direction].length
      ? { length: upper - lower, variable: k, rate: 1 }
      : primal[k][direction];
  };
  const along = (slope: number, length: number): number => (slope === 0 ? objective : objective + slope * length);

  const costEntry = (k: number, direction: Direction): Entry => {
    // A cost that rises in a minimisation pushes its variable down.
    const push = (-direction * sense) as Direction;
    const { status, lower, upper } = lines[k];
    const isHeld = lower === upper || status === (push > 0 ? atUpper : atLower);
    const step = dual.get(k)?.[push] ?? (isHeld ? UNBLOCKED : { length: Math.abs(duals[k]), variable: k, rate: 1 });
    const leaving = step.variable < 0 ? -1 : entering(step.variable, Math.sign(push * step.rate) as Direction).variable;
    return [
      columns[k].cost + direction * step.length,
      along(direction * values[k], step.length),
      step.variable,
      leaving,
    ];
  };
  const boundEntry = (k: number, direction: Direction): Entry => {
    const { variable, rate } = dual.get(k)?.[direction] ?? { variable: k, rate: 1 };
    if (variable < 0) return [values[k], objective, -1, -1];
    const way = Math.sign(direction * rate) as Direction;
    const { length, variable: leaving, rate: blocking } = entering(variable, way);
    // A basic variable that is driven to its bound comes back by the cheapest way.
    const replacement = variable === k ? dual.get(leaving)?.[blocking > 0 ? -1 : 1].variable : undefined;
    return [
      values[k] + way * rate * length,
      along(way * duals[variable], length),
      replacement ?? (leaving < 0 ? -1 : variable),
      leaving,
    ];
  };
  const [cols, rows] = [[...columns.keys()], problem.rows.map((_, i) => columns.length + i)];
  const over = (variables: number[], entry: typeof costEntry, direction: Direction) =>
    record(variables.map((k) => entry(k, direction)));
  return {
    colCostUp: over(cols, costEntry, 1),
    colCostDown: over(cols, costEntry, -1),
    colBoundUp: over(cols, boundEntry, 1),
    colBoundDown: over(cols, boundEntry, -1),
    rowBoundUp: over(rows, boundEntry, 1),
    rowBoundDown: over(rows, boundEntry, -1),
  };
}
