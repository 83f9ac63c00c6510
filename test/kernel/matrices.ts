// Large matrices, for the tests of analysis and threads and for the benchmark.
import { MatrixBuilder } from "../../src/model/sparse";
import { seeded } from "../support/random";

/** Each column has one entry in each of `length` equal bands of the rows. */
export function randomMatrix(rows: number, cols: number, length: number) {
  const random = seeded(rows);
  const band = Math.floor(rows / length);
  const builder = new MatrixBuilder();
  for (let j = 0; j < cols; j++) {
    for (let k = 0; k < length; k++) builder.add(k * band + random.integer(0, band - 1), random.between(-1, 1));
    builder.endColumn();
  }
  return builder.build(rows);
}

/** The incidence matrix of a cubic grid, whose A·Aᵀ is the grid's Laplacian. */
export function gridMatrix(side: number, dimension: number) {
  const rows = side ** dimension;
  const builder = new MatrixBuilder();
  for (let i = 0; i < rows; i++) {
    for (let step = 1; step < rows; step *= side) {
      if (Math.floor(i / step) % side === side - 1) continue;
      builder.add(i, 1);
      builder.add(i + step, -1);
      builder.endColumn();
    }
  }
  return builder.build(rows);
}
