// A two-stage program: first-stage variables x, then in each scenario a recourse  min q·y  over limits on T x + W y.
import type { Program, SparseMatrix } from "../../model/program";
import { MatrixBuilder } from "../../model/sparse";

/** A number that differs between scenarios: an array of the second stage, and a place in it. */
export interface Slot {
  readonly field: "rowMin" | "rowMax" | "cost" | "min" | "max" | "technology" | "recourse";
  readonly at: number;
}

/** What all scenarios share. The matrices have an entry, perhaps zero, for each of their slots. */
export interface SecondStage {
  /** W, q and the limits when x = 0. */
  readonly recourse: Program;
  /** T */
  readonly technology: SparseMatrix;
  readonly slots: readonly Slot[];
}

export interface Scenarios {
  readonly probability: Float64Array;
  /** The slots' values in the first scenario, then in the second, and so on. */
  readonly values: Float64Array;
}

export interface TwoStage {
  readonly first: Program;
  readonly second: SecondStage;
  readonly scenarios: Scenarios;
}

/** A copy of the second stage that takes on one scenario after another. */
export class Realization {
  readonly recourse: Program;
  readonly technology: SparseMatrix;
  private readonly targets: Float64Array[];

  constructor(private readonly second: SecondStage) {
    const { recourse, technology, slots } = second;
    const own = (field: Slot["field"], values: Float64Array): Float64Array =>
      this.varies(field) ? values.slice() : values;
    const arrays = {
      rowMin: own("rowMin", recourse.rowMin),
      rowMax: own("rowMax", recourse.rowMax),
      cost: own("cost", recourse.cost),
      min: own("min", recourse.min),
      max: own("max", recourse.max),
    };
    this.recourse = {
      ...recourse,
      ...arrays,
      matrix: { ...recourse.matrix, value: own("recourse", recourse.matrix.value) },
    };
    this.technology = { ...technology, value: own("technology", technology.value) };
    const fields = { ...arrays, recourse: this.recourse.matrix.value, technology: this.technology.value };
    this.targets = slots.map(({ field }) => fields[field]);
  }

  varies(field: Slot["field"]): boolean {
    return this.second.slots.some((slot) => slot.field === field);
  }

  load({ values }: Scenarios, scenario: number): void {
    const { targets } = this;
    const { slots } = this.second;
    for (let k = 0, first = scenario * slots.length; k < slots.length; k++) targets[k][slots[k].at] = values[first + k];
  }
}

/** The whole program, written out: the first stage, then each scenario's variables and rows. */
export function extensiveForm({ first, second, scenarios }: TwoStage): Program {
  const realization = new Realization(second);
  const { recourse, technology } = realization;
  const { rows, cols } = recourse.matrix;
  const count = scenarios.probability.length;
  const matrix = new MatrixBuilder();
  const addEntries = ({ start, index, value }: SparseMatrix, j: number, firstRow: number): void => {
    for (let p = start[j]; p < start[j + 1]; p++) matrix.add(firstRow + index[p], value[p]);
  };
  const inEach = (visit: (scenario: number, firstRow: number) => void): void => {
    for (let scenario = 0; scenario < count; scenario++) {
      realization.load(scenarios, scenario);
      visit(scenario, first.matrix.rows + scenario * rows);
    }
  };
  for (let j = 0; j < first.matrix.cols; j++) {
    addEntries(first.matrix, j, 0);
    inEach((_, firstRow) => addEntries(technology, j, firstRow));
    matrix.endColumn();
  }
  inEach((_, firstRow) => {
    for (let j = 0; j < cols; j++) {
      addEntries(recourse.matrix, j, firstRow);
      matrix.endColumn();
    }
  });
  const stacked = (head: ArrayLike<number>, part: (scenario: number) => ArrayLike<number>): Float64Array => {
    const { length } = part(0);
    const values = new Float64Array(head.length + count * length);
    values.set(head);
    inEach((scenario) => values.set(part(scenario), head.length + scenario * length));
    return values;
  };
  const flags = ({ integer, cost }: Program): Uint8Array => integer ?? new Uint8Array(cost.length);
  return {
    matrix: matrix.build(first.matrix.rows + count * rows),
    cost: stacked(first.cost, (scenario) => recourse.cost.map((cost) => cost * scenarios.probability[scenario])),
    offset: first.offset,
    rowMin: stacked(first.rowMin, () => recourse.rowMin),
    rowMax: stacked(first.rowMax, () => recourse.rowMax),
    min: stacked(first.min, () => recourse.min),
    max: stacked(first.max, () => recourse.max),
    integer: (first.integer ?? recourse.integer) && new Uint8Array(stacked(flags(first), () => flags(recourse))),
  };
}
