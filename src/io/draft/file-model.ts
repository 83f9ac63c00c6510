import type { Extensions } from "../../model/extensions";
import type { ArrayModel, Sense } from "../../model/model";
import type { SparseMatrix } from "../../model/program";

/** A model from a file: the array form with every array and name present, and the extensions that it uses. */
export interface FileModel extends Omit<ArrayModel, keyof Extensions>, Extensions {
  readonly sense: Sense;
  readonly cost: Float64Array;
  /** Absent when the objective is linear. */
  readonly quadratic?: SparseMatrix;
  readonly offset: number;
  readonly matrix: SparseMatrix;
  readonly rowMin: Float64Array;
  readonly rowMax: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
  /** 1 for each integer variable. Absent when there is none. */
  readonly integer?: Uint8Array;
  readonly rowNames: readonly string[];
  readonly columnNames: readonly string[];
}
