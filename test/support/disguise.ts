import type { Program } from "../../src/model/program";
import { MatrixBuilder } from "../../src/model/sparse";
import type { Random } from "./random";

/** The same linear program with its rows and columns shuffled, and each rescaled by up to this factor either way. */
export function disguised(program: Program, random: Random, factor = 100): Program {
  const { rows, cols, start, index, value } = program.matrix;
  const scales = (length: number) => Array.from({ length }, () => factor ** random.between(-1, 1));
  const [rowOrder, columnOrder] = [random.permutation(rows), random.permutation(cols)];
  const [rowScale, columnScale] = [scales(rows), scales(cols)];
  const newRow = new Int32Array(rows);
  for (const [at, i] of rowOrder.entries()) newRow[i] = at;
  const builder = new MatrixBuilder();
  for (const j of columnOrder) {
    for (let p = start[j]; p < start[j + 1]; p++) {
      builder.add(newRow[index[p]], value[p] * rowScale[index[p]] * columnScale[j]);
    }
    builder.endColumn();
  }
  return {
    matrix: builder.build(rows),
    offset: program.offset,
    cost: Float64Array.from(columnOrder, (j) => program.cost[j] * columnScale[j]),
    min: Float64Array.from(columnOrder, (j) => program.min[j] / columnScale[j]),
    max: Float64Array.from(columnOrder, (j) => program.max[j] / columnScale[j]),
    rowMin: Float64Array.from(rowOrder, (i) => program.rowMin[i] * rowScale[i]),
    rowMax: Float64Array.from(rowOrder, (i) => program.rowMax[i] * rowScale[i]),
  };
}
