import { dot } from "../dense/vectors";
import { Matrix } from "../model/matrix";
import { F64, newF64 } from "../platform";

/**
 * A symmetric Q, as its diagonal and the rest. A Q that is only a diagonal just changes the weights, so the normal
 * equations still serve.
 */
export class Quadratic {
  diagonal: F64;
  /** Both triangles. */
  coupling: Matrix;
  /** Q x, for the last x that was squared. */
  image: F64;

  constructor(diagonal: F64, coupling: Matrix) {
    this.diagonal = diagonal;
    this.coupling = coupling;
    this.image = newF64(diagonal.length);
  }

  /** xᵀQx */
  square(x: F64): f64 {
    const diagonal = this.diagonal;
    const image = this.image;
    this.coupling.multiplyTransposed(x, image);
    for (let j = 0; j < image.length; j++) image[j] += diagonal[j] * x[j];
    return dot(x, image, image.length);
  }
}
