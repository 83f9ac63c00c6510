import type { Halfspace } from "../cuts/cut";
import { countEntries, type Entries } from "../cuts/entries";
import type { Kernel, RefFrom } from "../kernel/engine";
import type { Workspace } from "../kernel/workspace";
import { spend } from "../monitor/clock";
import type { Equalities } from "./equalities";

/** With its correctors and the work on the cuts, a step takes this many times what the kernel predicts. */
const STEP_OVERHEAD = 2;

/** How a Newton step ended. */
export interface Step {
  /** Its length, from 0 to 1. After a full step A x = b holds. */
  readonly primalStep: number;
  /** The largest of x·s/w and w/(x·s), over the cuts. It is 1 at the centre. */
  readonly spread: number;
  /** The largest residual of Aᵀy + s = c, as a share of its slack. Below 1, y satisfies every shifted cut. */
  readonly dualResidual: number;
}

/**
 * The kernel's iterate, addressed by cuts and by the coordinates of y. A coordinate takes part once it is activated,
 * and until then keeps its value. The pivot of an equality never takes part, and follows from the others. The vectors
 * are views of the kernel's memory: use one at once.
 */
export class Iterate {
  /** The cuts, in the order of the kernel's columns. */
  columns: Halfspace<unknown>[] = [];
  /** The coordinates that take part, in the order of the kernel's rows. */
  readonly active: number[] = [];
  private readonly rowOf: Int32Array;
  private readonly kernel: Kernel;
  private readonly ref: RefFrom<"createIterate">;
  private readonly centring: RefFrom<"createCentring">;
  private readonly dikin: RefFrom<"createDikin">;

  constructor(
    private readonly workspace: Workspace,
    /** Kept equal to the kernel's. */
    readonly y: Float64Array,
    /** The barrier parameter w. */
    level: number,
    private readonly equalities?: Equalities<unknown>,
  ) {
    this.kernel = workspace.kernel;
    this.ref = this.kernel.createIterate();
    this.centring = workspace.keep(this.kernel.createCentring(this.ref));
    this.dikin = workspace.keep(this.kernel.createDikin(this.ref));
    this.rowOf = new Int32Array(y.length).fill(-1);
    this.scaleLevel(level, 1, 1);
  }

  /** w */
  get level(): number {
    return this.kernel.iterateLevel(this.ref);
  }

  get x(): Float64Array {
    return this.workspace.f64(this.kernel.iterateX(this.ref));
  }

  get s(): Float64Array {
    return this.workspace.f64(this.kernel.iterateS(this.ref));
  }

  /** By how much each cut is relaxed at this level. */
  get shift(): Float64Array {
    return this.workspace.f64(this.kernel.iterateShift(this.ref));
  }

  get c(): Float64Array {
    return this.workspace.f64(this.kernel.iterateC(this.ref));
  }

  isActive(coordinate: number): boolean {
    return this.rowOf[coordinate] >= 0;
  }

  scaleLevel(level: number, primalShift: number, dualShift: number): void {
    this.kernel.iterateScaleLevel(this.ref, level, primalShift, dualShift);
  }

  /** Newton steps are refined until the error in A x is below this. */
  setAccuracy(accuracy: number): void {
    this.kernel.iterateSetAccuracy(this.ref, accuracy);
  }

  /** Takes the present residuals as the shift, which relaxes the cuts until the point satisfies them. */
  embed(): void {
    this.kernel.iterateEmbed(this.ref);
  }

  /** Adds a row for each coordinate, which so far must have been zero if any cut is held, and starts it at `y`. */
  activate(coordinates: readonly number[], objective: Float64Array): void {
    const first = this.active.length;
    for (const i of coordinates) this.rowOf[i] = this.active.push(i) - 1;
    const counts = new Int32Array(coordinates.length + 1);
    for (const { index } of this.columns) {
      for (const i of index) if (this.rowOf[i] >= first) counts[this.rowOf[i] - first + 1]++;
    }
    for (let r = 0; r < coordinates.length; r++) counts[r + 1] += counts[r];
    const { start, index, value } = this.room(coordinates.length, counts[coordinates.length]);
    start.set(counts);
    for (const cut of this.columns) {
      cut.index.forEach((i, p) => {
        if (this.rowOf[i] < first) return;
        const at = counts[this.rowOf[i] - first]++;
        index[at] = cut.column;
        value[at] = cut.sign * cut.value[p];
      });
    }
    this.kernel.iterateAppendRows(this.ref);
    const b = this.workspace.f64(this.kernel.iterateB(this.ref));
    const { index: used, value: gains } = this.substituted({
      index: Int32Array.from(objective.keys()),
      value: objective,
    });
    for (let p = 0; p < used.length; p++) if (this.rowOf[used[p]] >= first) b[this.rowOf[used[p]]] = gains[p];
    this.writeY();
  }

  /** √(w·aᵀM⁻¹a): the half-width of the Dikin ellipsoid across each uploaded cut, or each held one. */
  radii(of: "uploaded" | "held", count: number): number[] {
    const norms = this.workspace.f64(this.kernel.dikinNorms(this.dikin, of === "uploaded"));
    const { level } = this;
    const radii: number[] = [];
    for (let j = 0; j < count; j++) radii.push(Math.sqrt(level * norms[j]));
    return radii;
  }

  /** For these coordinates, how fast the centre moves as ln w falls. */
  tangent(coordinates: readonly number[]): number[] {
    const tangent = this.workspace.f64(this.kernel.dikinTangent(this.dikin));
    const direction = this.y.map((_, i) => tangent[this.rowOf[i]] ?? 0);
    this.equalities?.complete(direction, 0);
    return coordinates.map((i) => direction[i]);
  }

  /** Hands cuts to the kernel, to be measured and then appended. Returns their c. */
  upload(cuts: readonly Halfspace<unknown>[]): number[] {
    const columns = cuts.map((cut) => this.substituted(cut));
    const { start, index, value } = this.room(cuts.length, countEntries(columns));
    const { rowOf, y } = this;
    let next = 0;
    return cuts.map((cut, j) => {
      const column = columns[j];
      let c = cut.limit - cut.sign * (column.constant ?? 0);
      for (let p = 0; p < column.index.length; p++) {
        const row = rowOf[column.index[p]];
        const entry = cut.sign * column.value[p];
        if (row < 0) c -= entry * y[column.index[p]];
        else if (entry !== 0) {
          index[next] = row;
          value[next++] = entry;
        }
      }
      start[j + 1] = next;
      return c;
    });
  }

  /** Appends the uploaded cuts with these slacks, each at x = w/s. */
  append(cuts: readonly Halfspace<unknown>[], costs: number[], slacks: number[]): void {
    this.kernel.iterateAppendColumns(this.ref);
    const { x, s, c, shift, level } = this;
    cuts.forEach((cut, k) => {
      const j = this.columns.push(cut) - 1;
      cut.column = j;
      c[j] = costs[k];
      s[j] = slacks[k];
      x[j] = level / slacks[k];
      shift[j] = 0;
    });
  }

  remove(cuts: readonly Halfspace<unknown>[]): void {
    const keep = this.workspace.u8(this.kernel.iterateKeep(this.ref)).fill(1);
    for (const cut of cuts) {
      keep[cut.column] = 0;
      cut.column = -1;
    }
    this.kernel.iterateRemoveColumns(this.ref);
    this.columns = this.columns.filter((cut) => cut.column >= 0);
    for (let j = 0; j < this.columns.length; j++) this.columns[j].column = j;
  }

  step(correctors: number): Step {
    const { kernel, centring } = this;
    kernel.centringStep(centring, correctors);
    spend(STEP_OVERHEAD * kernel.iterateStepSeconds(this.ref));
    this.readY();
    return {
      primalStep: kernel.centringPrimalStep(centring),
      spread: kernel.centringSpread(centring),
      dualResidual: kernel.centringDualResidual(centring),
    };
  }

  /** Steps back from the one uploaded cut along the Dikin directions, by β/Δ. See assembly/cutting/dikin.ts. */
  restart(beta: number, refactor: boolean): number {
    const delta = this.kernel.dikinRestart(this.dikin, beta, refactor);
    this.readY();
    return delta;
  }

  /** Returns a function that brings this point back, once the columns are again those of now. */
  save(): () => void {
    const { level, columns } = this;
    const x = this.x.slice(0, columns.length);
    const s = this.s.slice(0, columns.length);
    const y = this.y.slice();
    return () => {
      this.x.set(x);
      this.s.set(s);
      this.y.set(y);
      this.writeY();
      this.scaleLevel(level / this.level, 1, 1);
    };
  }

  release(): void {
    this.workspace.drop(this.centring);
    this.workspace.drop(this.dikin);
  }

  private writeY(): void {
    const y = this.workspace.f64(this.kernel.iterateY(this.ref));
    for (let r = 0; r < this.active.length; r++) y[r] = this.y[this.active[r]];
  }

  private readY(): void {
    const y = this.workspace.f64(this.kernel.iterateY(this.ref));
    for (let r = 0; r < this.active.length; r++) this.y[this.active[r]] = y[r];
    this.equalities?.complete(this.y);
  }

  private substituted(entries: Entries): Entries & { readonly constant?: number } {
    return this.equalities?.substitute(entries, this.y.length) ?? entries;
  }

  private room(count: number, nonzeros: number) {
    const { kernel, workspace } = this;
    const uploaded = kernel.iterateUpload(this.ref, count, nonzeros);
    return {
      start: workspace.i32(kernel.matrixStart(uploaded)),
      index: workspace.i32(kernel.matrixIndex(uploaded)),
      value: workspace.f64(kernel.matrixValue(uploaded)),
    };
  }
}
