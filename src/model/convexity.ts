// Whether ½xᵀHx is convex, but for the rounding of H's entries, and if not, which variables show that.
//
// 1. A negative diagonal entry settles it at once, and so does a dominant diagonal.
// 2. Otherwise raise the diagonal by what rounding could have taken, and try a Cholesky factorisation.
// 3. A pivot that is not positive gives a direction in which the objective curves down.
import { diagonalOf } from "./hessian";
import { type CheckedModel, columnLabel, type SparseMatrix } from "./program";
import { eliminate, type Square } from "./squares";

/** Each entry may be off by this share of itself, as it is when written with six digits. */
const ENTRY_ROUNDING = 5e-6;
/** The most variables that a message lists. */
const MOST_NAMED = 5;
/** A variable is named if it has this share of the largest part in the direction that curves the wrong way. */
const NAMED_SHARE = 1e-3;

/** Σᵢ |hᵢⱼ| / √(hᵢᵢhⱼⱼ) for each j: the sizes of the rows, once the diagonal is scaled to 1. */
function scaledRowSizes({ start, index, value }: SparseMatrix, diagonal: Float64Array): Float64Array {
  const scale = diagonal.map((entry) => 1 / Math.sqrt(entry));
  return scale.map((own, j) => {
    let sum = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) sum += Math.abs(value[p]) * scale[index[p]] * own;
    return sum;
  });
}

/** Gershgorin's test, which settles a diagonal H and most penalties on differences without a factor. */
function isDominant({ start, value }: SparseMatrix, diagonal: Float64Array): boolean {
  return diagonal.every((own, j) => {
    let sum = 0;
    for (let p = start[j], end = start[j + 1]; p < end; p++) sum += Math.abs(value[p]);
    return sum <= 2 * own;
  });
}

/**
 * The variables of a direction of negative curvature. It moves the failed pivot's variable and is orthogonal to each
 * earlier square.
 */
function negativeCurvatureVariables(hessian: SparseMatrix, raised: Float64Array, pivot: number): number[] {
  const squares: Square[] = [];
  eliminate(hessian, raised, { onSquare: (square) => squares.push(square) });
  const direction = new Float64Array(hessian.cols);
  direction[pivot] = 1;
  for (const { index, value } of squares.reverse()) {
    for (let k = 1; k < index.length; k++) direction[index[0]] -= (value[k] * direction[index[k]]) / value[0];
  }
  const parts = direction.map((entry, j) => Math.abs(entry) * Math.sqrt(raised[j]));
  const ranked = [...parts.keys()].sort((a, b) => parts[b] - parts[a]);
  return ranked.filter((j) => parts[j] >= NAMED_SHARE * parts[ranked[0]]);
}

/** The variables of a direction along which H curves down, the most involved first. None if it is convex. */
function concaveVariables(hessian: SparseMatrix, shouldStop?: () => unknown): number[] | "stopped" {
  const { cols, start, index } = hessian;
  const diagonal = diagonalOf(hessian);
  for (let j = 0; j < cols; j++) {
    if (diagonal[j] < 0) return [j];
    if (diagonal[j] === 0 && start[j] < start[j + 1]) return [j, index[start[j]]];
  }
  if (isDominant(hessian, diagonal)) return [];
  // By Gershgorin's theorem again, this much on the diagonal outweighs any rounding of the entries.
  const raised = scaledRowSizes(hessian, diagonal).map(
    (size, j) => diagonal[j] * (1 + ENTRY_ROUNDING * Math.min(size, cols)) || 1,
  );
  const result = eliminate(hessian, raised, { shouldStop });
  if (result.outcome === "indefinite") return negativeCurvatureVariables(hessian, raised, result.pivot);
  return result.outcome === "stopped" ? "stopped" : [];
}

export type Convexity = "convex" | "stopped" | { readonly fault: string };

export function convexityOf(model: CheckedModel, shouldStop?: () => unknown): Convexity {
  const { hessian } = model.program;
  const variables = hessian ? concaveVariables(hessian, shouldStop) : [];
  if (variables === "stopped") return variables;
  if (variables.length === 0) return "convex";
  const named = variables
    .slice(0, MOST_NAMED)
    .sort((a, b) => a - b)
    .map((j) => columnLabel(model, j));
  const more = variables.length > MOST_NAMED ? ` and ${variables.length - MOST_NAMED} more` : "";
  const [shape, bend] = model.sense === "max" ? ["concave, so maximising it is not convex", "up"] : ["convex", "down"];
  return {
    fault: `objective is not ${shape}: it curves ${bend} along a direction that moves ${named.join(", ")}${more}`,
  };
}
