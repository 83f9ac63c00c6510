// Neither format has soft rows. A writer gives each side of one a column that makes up its miss, so that any program
// solves the same problem, and names those columns in comments. `readModel` folds them back.

import type { CheckedObjective } from "../../model/extensions";
import { type CheckedModel, inSense } from "../../model/program";
import { padded } from "../../structures/arrays";
import { withMissColumns } from "../../transform/restate";
import { freshNames } from "./aliases";
import type { FileModel } from "./file-model";

const PLAIN_RANK = { priority: 0, weight: 1, offset: 0, absoluteTolerance: 0, relativeTolerance: 0 };

export type NamedChecked = CheckedModel & Pick<FileModel, "rowNames" | "columnNames">;

/** An objective that is not yet among the model's several. */
export function furtherObjective(
  others: readonly CheckedObjective[],
  stem: string,
  fields: Pick<CheckedObjective, "cost"> & Partial<CheckedObjective>,
): CheckedObjective {
  return { name: freshNames(others.map(({ name }) => name))(stem), ...PLAIN_RANK, ...fields };
}

/** The model with its miss columns last, and their number. Among several objectives, their prices are the last. */
export function withMissesWritten(model: NamedChecked): [NamedChecked, number] {
  const { soft, semicontinuous, objectives, ...others } = model.extensions ?? {};
  if (!soft) return [model, 0];
  const [program, misses] = withMissColumns(model.program, soft);
  const { cols } = program.matrix;
  const fresh = freshNames(model.columnNames);
  const names = misses.map(({ row, sign }) => fresh(`${sign > 0 ? "short" : "over"}_${model.rowNames[row]}`));
  const flags = semicontinuous && Uint8Array.from(program.cost, (_, j) => semicontinuous[j] ?? 0);
  const longer = objectives?.map((objective) => ({ ...objective, cost: padded(objective.cost, cols) }));
  longer?.push(
    furtherObjective(longer, "penalty", {
      cost: program.cost.map((price) => inSense(model.sense, price)),
      priority: longer.reduce((highest, { priority }) => Math.max(highest, priority), -Infinity),
    }),
  );
  const written = {
    ...model,
    program: longer ? { ...program, cost: new Float64Array(cols) } : program,
    columnNames: [...model.columnNames, ...names],
    extensions: { ...others, semicontinuous: flags, objectives: longer },
  };
  return [written, misses.length];
}

/** The prices of the rows, if the columns from `first` on are just what a writer makes of soft rows. */
function pricesOf(model: FileModel, costs: Float64Array, first: number): Float64Array | undefined {
  const { matrix, rowMin, rowMax, sense } = model;
  const soft = new Float64Array(matrix.rows).fill(Infinity);
  const sides = new Set<number>();
  for (let j = first; j < matrix.cols; j++) {
    const p = matrix.start[j];
    const [row, sign, price] = [matrix.index[p], matrix.value[p], inSense(sense, costs[j])];
    const isPlain = model.min[j] === 0 && model.max[j] === Infinity && !model.integer?.[j];
    const isMiss = isPlain && matrix.start[j + 1] === p + 1 && Math.abs(sign) === 1 && price >= 0;
    if (!isMiss || (soft[row] < Infinity && soft[row] !== price)) return undefined;
    soft[row] = price;
    sides.add(sign * (row + 1));
  }
  const isWhole = (price: number, i: number): boolean =>
    price === Infinity ||
    ((rowMin[i] === -Infinity || sides.has(i + 1)) && (rowMax[i] === Infinity || sides.has(-i - 1)));
  return soft.every(isWhole) ? soft : undefined;
}

/** Whether nothing but the matrix and the prices refers to the columns from `first` on. */
function areApart({ quadratic, sos, objectives, cost }: FileModel, first: number): boolean {
  if (quadratic?.index.some((i) => i >= first) || (quadratic && quadratic.start[first] < quadratic.value.length))
    return false;
  if (sos?.some(({ columns }) => columns.some((j) => j >= first))) return false;
  if (!objectives) return true;
  const [others, penalty] = [objectives.slice(0, -1), objectives[objectives.length - 1]];
  const highest = others.reduce((most, { priority }) => Math.max(most, priority), -Infinity);
  const { priority, weight, offset, absoluteTolerance, relativeTolerance } = penalty;
  const isPlain = priority === highest && weight === 1 && !(offset || absoluteTolerance || relativeTolerance);
  const unused = [cost, penalty.cost.subarray(0, first), ...others.map((each) => each.cost.subarray(first))];
  return isPlain && !unused.some((costs) => costs.some(Boolean));
}

/**
 * Undoes `withMissesWritten`. Columns that an edit has made into something else stay, as any other program reads them.
 */
export function withMissesFolded(model: FileModel, misses: ReadonlySet<string>): FileModel {
  const { matrix, quadratic, integer, semicontinuous, objectives, columnNames } = model;
  const cols = matrix.cols - misses.size;
  if (misses.size === 0 || cols < 0 || !columnNames.slice(cols).every((name) => misses.has(name))) return model;
  const soft = areApart(model, cols) && pricesOf(model, objectives?.at(-1)?.cost ?? model.cost, cols);
  if (!soft) return model;
  const [start, entries] = [matrix.start.slice(0, cols + 1), matrix.start[cols]];
  return {
    ...model,
    soft,
    cost: model.cost.slice(0, cols),
    matrix: { ...matrix, cols, start, index: matrix.index.slice(0, entries), value: matrix.value.slice(0, entries) },
    min: model.min.slice(0, cols),
    max: model.max.slice(0, cols),
    columnNames: columnNames.slice(0, cols),
    ...(quadratic && { quadratic: { ...quadratic, rows: cols, cols, start: quadratic.start.slice(0, cols + 1) } }),
    ...(integer && { integer: integer.slice(0, cols) }),
    ...(semicontinuous && { semicontinuous: semicontinuous.slice(0, cols) }),
    ...(objectives && {
      objectives: objectives.slice(0, -1).map((each) => ({ ...each, cost: each.cost.slice(0, cols) })),
    }),
  };
}
