import type { Kernel, RefFrom } from "../../../kernel/engine";
import type { Workspace } from "../../../kernel/workspace";

/** The kernel's dense rows G and their Gram matrix GᵀWG: see assembly/cutting/gram.ts. Use each view at once. */
export class Gram {
  private readonly kernel: Kernel;
  private readonly ref: RefFrom<"createGram">;

  constructor(
    private readonly workspace: Workspace,
    private readonly dimension: number,
  ) {
    this.kernel = workspace.kernel;
    this.ref = workspace.keep(this.kernel.createGram(dimension));
  }

  /** A number for each coordinate: what `append`, `project` and `reweigh` read, and what `combine` writes. */
  get vector(): Float64Array {
    return this.workspace.f64(this.kernel.gramVector(this.ref)).subarray(0, this.dimension);
  }

  /** A number for each row: what `combine` reads, and what `append` and `project` write. */
  get values(): Float64Array {
    return this.workspace.f64(this.kernel.gramValues(this.ref));
  }

  get diagonal(): Float64Array {
    return this.workspace.f64(this.kernel.gramDiagonal(this.ref));
  }

  get groups(): Int32Array {
    return this.workspace.i32(this.kernel.gramGroups(this.ref));
  }

  get side(): Float64Array {
    return this.workspace.f64(this.kernel.gramSide(this.ref));
  }

  /** Says whether it had to grow, which loses the factor. */
  reserve(count: number): boolean {
    if (count <= this.side.length) return false;
    this.kernel.gramReserve(this.ref, count);
    return true;
  }

  append(): Float64Array {
    this.kernel.gramAppend(this.ref);
    return this.values;
  }

  blend(into: number, from: number, share: number): void {
    this.kernel.gramBlend(this.ref, into, from, share);
  }

  remove(row: number): void {
    this.kernel.gramRemove(this.ref, row);
  }

  combine(): Float64Array {
    this.kernel.gramCombine(this.ref);
    return this.vector;
  }

  project(): Float64Array {
    this.kernel.gramProject(this.ref);
    return this.values;
  }

  reweigh(): void {
    this.kernel.gramReweigh(this.ref);
  }

  factor(scale: number, groups: number): number {
    return this.kernel.gramFactor(this.ref, scale, groups);
  }

  solve(): Float64Array {
    this.kernel.gramSolve(this.ref);
    return this.side;
  }

  release(): void {
    this.workspace.drop(this.ref);
  }
}
