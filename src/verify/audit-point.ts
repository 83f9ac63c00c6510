import type { Solution } from "../input/options";
import { relativeGap } from "../model/answer";
import { type CheckedModel, columnLabel, inSense, type Program, rowLabel } from "../model/program";
import { multiply } from "../model/sparse";
import { objectiveScale, ROUNDING } from "../model/tolerance";
import { objectiveOf, primalViolation, type Violation, withinBounds } from "../proof/measure";
import { extrasAt } from "../result/present";
import type { Result } from "../result/result";
import type { Restatement } from "../transform/restate";

type Vector = "x" | "y" | "reducedCosts" | "activities" | "certificate";

/** What is claimed of one point. */
export type PointClaims = Pick<Solution, "objective"> &
  Partial<Omit<Solution, "x">> & { readonly x?: ArrayLike<number> };

/** The parts of a result that make claims. Another solver's answer can be put in this shape. */
export type Claims = PointClaims &
  Pick<Result, "status"> &
  Partial<Pick<Result, "bound" | "gap" | "duals" | "basis" | "relaxed" | "gapLimit">> & {
    readonly [Field in Vector]?: ArrayLike<number>;
  } & { readonly solutions?: readonly PointClaims[] };

/** Works in the program's own sense, on points that have the misses of soft rows appended. */
export class PointAudit {
  readonly problems: string[] = [];
  readonly unchecked: string[] = [];
  protected readonly program: Program;
  /** The number of the model's own variables. */
  protected readonly cols: number;

  constructor(
    protected readonly model: CheckedModel,
    protected readonly restated: Restatement,
    protected readonly claims: Claims,
    protected readonly tolerance: number,
  ) {
    this.program = restated.program;
    this.cols = model.program.matrix.cols;
  }

  protected vector(field: Vector, length: number): Float64Array | undefined {
    const values = this.claims[field] ?? [];
    if (values.length === length) return Float64Array.from(values, (entry) => entry ?? Number.NaN);
    this.problems.push(`${field} has ${values.length} entries, but the model needs ${length}`);
    return undefined;
  }

  protected differs(a: number, b: number): boolean {
    return !(relativeGap(a, b) <= this.tolerance);
  }

  /** As `differs`, for values of the objective, which may all be tiny. */
  protected isApart(a: number, b: number, tolerance = this.tolerance): boolean {
    const scale = objectiveScale(this.program, a);
    return a !== b && !(Number.isFinite(a) && Math.abs(a - b) <= tolerance * scale);
  }

  protected place({ kind, at }: Violation): string {
    return kind === "row" ? rowLabel(this.model, at) : columnLabel(this.model, at);
  }

  protected named(field: "values" | "duals", names: readonly string[] | undefined, vector: ArrayLike<number>): void {
    const record = this.claims[field];
    const name = record && names?.find((key, k) => this.differs(vector[k], record[key]));
    if (name !== undefined) this.problems.push(`${field} disagrees with its vector at ${JSON.stringify(name)}`);
  }

  protected point(ray?: Float64Array): Float64Array | undefined {
    const own = this.vector("x", this.cols);
    if (!own) return undefined;
    const x = this.withMisses(own);
    const piece = this.restated.pieceAt(x, ray);
    const worst = primalViolation(piece, x);
    if (worst.kind === "integer") this.problems.push(`${this.place(worst)} is ${x[worst.at]}, which is not an integer`);
    else if (worst.error > this.tolerance) {
      this.problems.push(`x violates ${this.rule(worst, x)} by ${worst.miss.toPrecision(3)}`);
    }
    this.named("values", this.model.columnNames, x);
    // A result of row generation is verified against the model with its cuts, for which it has no activities.
    if (this.claims.activities?.length === this.program.matrix.rows) this.activities(own);
    return withinBounds(piece, x);
  }

  /** What a violation breaks. Within its own bounds, a variable can break only a switch. */
  private rule(violation: Violation, x: Float64Array): string {
    const { kind, at } = violation;
    const isInside = kind === "bound" && x[at] >= this.program.min[at] && x[at] <= this.program.max[at];
    if (!isInside) return `the limits of ${this.place(violation)}`;
    const sets = this.restated.switches?.sos.filter(({ columns }) => columns.includes(at)) ?? [];
    const rules = sets.map(({ name }) => `the set ${JSON.stringify(name)}`);
    if (this.model.extensions?.semicontinuous?.[at]) rules.push("semi-continuity");
    return `${rules.join(" or ")} at ${this.place(violation)}`;
  }

  /** The misses that are claimed count, as far as they are true. A row is judged with them as any other is. */
  private withMisses(own: Float64Array): Float64Array {
    const x = this.restated.withMisses(own);
    const { missed } = this.claims;
    if (!missed) return x;
    const actual = this.restated.missesByRow(x);
    const unmatched = new Map(Object.entries(missed));
    const claimed = actual.map((miss, i) => {
      const key = this.model.rowNames?.[i] ?? String(i);
      const given = unmatched.get(key) ?? 0;
      unmatched.delete(key);
      if (!this.differs(miss, given)) return given;
      this.problems.push(`${rowLabel(this.model, i)} is said to be missed by ${given}, but x misses it by ${miss}`);
      return miss;
    });
    for (const key of unmatched.keys()) this.problems.push(`missed has ${JSON.stringify(key)}, which is not a row`);
    for (const { row, column } of this.restated.misses) if (x[column] > 0) x[column] = Math.max(claimed[row], 0);
    return x;
  }

  private activities(x: Float64Array): void {
    const { matrix } = this.model.program;
    const actual = multiply(matrix, x);
    const sizes = multiply({ ...matrix, value: matrix.value.map(Math.abs) }, x.map(Math.abs));
    const isWrong = (given: number, i: number): boolean =>
      this.differs(actual[i], given) && !(Math.abs(actual[i] - given) <= ROUNDING * sizes[i]);
    const wrong = this.vector("activities", matrix.rows)?.findIndex(isWrong) ?? -1;
    if (wrong >= 0) this.problems.push(`the activity of ${rowLabel(this.model, wrong)} is not its value at x`);
  }

  protected objective(x: Float64Array): void {
    const { objective, bound, gap, penalty, objectives } = this.claims;
    const extras = extrasAt(this.model, x.subarray(0, this.cols), this.restated.missesByRow(x));
    if (penalty !== undefined && this.differs(extras.penalty ?? 0, penalty)) {
      this.problems.push(`the penalty is given as ${penalty}, but x has ${extras.penalty ?? 0}`);
    }
    for (const [name, value] of Object.entries(objectives ?? {})) {
      const actual = extras.objectives?.[name] ?? Number.NaN;
      if (!this.differs(actual, value)) continue;
      this.problems.push(`the objective ${JSON.stringify(name)} is given as ${value}, but x has ${actual}`);
    }
    const actual = inSense(this.model.sense, objectiveOf(this.program, x));
    if (this.isApart(actual, objective))
      this.problems.push(`the objective is given as ${objective}, but x has ${actual}`);
    if (bound !== undefined && gap !== undefined && this.differs(relativeGap(objective, bound), gap)) {
      this.problems.push(`the gap is given as ${gap}, but is ${relativeGap(objective, bound)}`);
    }
  }
}
