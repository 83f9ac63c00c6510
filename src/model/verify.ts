import { Activities } from "./activities";
import { BASIS_STATUSES, relativeGap, STATUSES } from "./answer";
import { provesInfeasible, provesRay } from "./certificates";
import { checkModel } from "./check-model";
import { convexityOf } from "./convexity";
import { checkChoice, checkObject } from "./input";
import {
  dualBound,
  misplaced,
  objectiveOf,
  primalViolation,
  ReducedCost,
  slopesAt,
  type Violation,
  withinBounds,
} from "./measure";
import type { Model } from "./model";
import { COMMON_CHECKS, checkOptions, INTEGER_GAP, ORACLE_TOLERANCE } from "./options";
import { type CheckedModel, columnLabel, inSense, relaxed, rowLabel, vectorInSense } from "./program";
import type { Result } from "./result";
import { LARGEST_SCALE, objectiveScale, ROUNDING } from "./tolerance";

export interface Verification {
  /** No claim of the result was found to be false. */
  readonly ok: boolean;
  /** Each false claim, as a sentence. */
  readonly problems: readonly string[];
  /** Claims that rest on a search and have no short proof: an integer model's bound or infeasibility. */
  readonly unchecked: readonly string[];
}

export interface VerifyOptions {
  /** The gap and the infeasibility to accept: 1e-6 unless given. */
  readonly tolerance?: number;
}

/** The parts of a result that make claims. Another solver's answer can be put in this shape. */
export type Claims = Pick<Result, "status" | "objective"> &
  Partial<Pick<Result, "bound" | "gap" | "values" | "duals" | "basis" | "relaxed" | "gapLimit">> & {
    readonly [Vector in "x" | "y" | "reducedCosts" | "certificate"]?: ArrayLike<number>;
  };

/** One pass over a result's claims, in the program's own sense. */
class Audit {
  readonly problems: string[] = [];
  readonly unchecked: string[] = [];

  constructor(
    private readonly model: CheckedModel,
    private readonly claims: Claims,
    private readonly tolerance: number,
  ) {}

  run(): void {
    const { status, objective, bound } = this.claims;
    if (status === "infeasible") this.infeasible();
    else if (status === "unbounded") this.unbounded();
    else {
      const claimsPoint = status === "optimal" || status === "feasible" || Number.isFinite(objective);
      const x = claimsPoint ? this.point() : undefined;
      if (x) this.objective(x);
      if (status === "optimal" || Number.isFinite(bound)) this.bound(x);
      if (x && this.claims.basis) this.basis(x);
    }
  }

  private vector(field: "x" | "y" | "reducedCosts" | "certificate", length: number): Float64Array | undefined {
    const values = this.claims[field] ?? [];
    if (values.length === length) return Float64Array.from(values, (entry) => entry ?? Number.NaN);
    this.problems.push(`${field} has ${values.length} entries, but the model needs ${length}`);
    return undefined;
  }

  private differs(a: number, b: number): boolean {
    return !(relativeGap(a, b) <= this.tolerance);
  }

  /** As `differs`, for values of the objective, which may all be tiny. */
  private isApart(a: number, b: number, tolerance = this.tolerance): boolean {
    const scale = objectiveScale(this.model.program, a);
    return a !== b && !(Number.isFinite(a) && Math.abs(a - b) <= tolerance * scale);
  }

  private place({ kind, at }: Violation): string {
    return kind === "row" ? rowLabel(this.model, at) : columnLabel(this.model, at);
  }

  private named(field: "values" | "duals", names: readonly string[] | undefined, vector: ArrayLike<number>): void {
    const record = this.claims[field];
    const name = record && names?.find((key, k) => this.differs(vector[k], record[key]));
    if (name !== undefined) this.problems.push(`${field} disagrees with its vector at ${JSON.stringify(name)}`);
  }

  private point(): Float64Array | undefined {
    const x = this.vector("x", this.model.program.matrix.cols);
    if (!x) return undefined;
    const worst = primalViolation(this.model.program, x);
    if (worst.kind === "integer") this.problems.push(`${this.place(worst)} is ${x[worst.at]}, which is not an integer`);
    else if (worst.error > this.tolerance) {
      this.problems.push(`x violates the limits of ${this.place(worst)} by ${worst.miss.toPrecision(3)}`);
    }
    this.named("values", this.model.columnNames, x);
    return withinBounds(this.model.program, x);
  }

  private objective(x: Float64Array): void {
    const { objective, bound, gap } = this.claims;
    const actual = inSense(this.model.sense, objectiveOf(this.model.program, x));
    if (this.isApart(actual, objective))
      this.problems.push(`the objective is given as ${objective}, but x has ${actual}`);
    if (bound !== undefined && gap !== undefined && this.differs(relativeGap(objective, bound), gap)) {
      this.problems.push(`the gap is given as ${gap}, but is ${relativeGap(objective, bound)}`);
    }
  }

  private bound(x: Float64Array | undefined): void {
    const { program, sense } = this.model;
    const { status, objective, bound = objective } = this.claims;
    const exceeds = (a: number, b: number): boolean => !(inSense(sense, a) <= inSense(sense, b)) && this.isApart(a, b);
    if (exceeds(bound, objective)) this.problems.push(`the bound ${bound} lies beyond the objective ${objective}`);
    const convexity = convexityOf(this.model);
    if (typeof convexity === "object") this.problems.push(`no bound is proven, as the ${convexity.fault}`);
    if (program.integer) {
      const allowed = Math.max(INTEGER_GAP, this.claims.gapLimit ?? 0) + this.tolerance;
      if (status === "optimal" && this.isApart(objective, bound, allowed)) {
        this.problems.push(`the objective ${objective} is not optimal by the bound ${bound}`);
      }
      this.unchecked.push("the bound of an integer model rests on the solver's search");
      return;
    }
    const given = this.vector("y", program.matrix.rows);
    if (!given) return;
    const y = vectorInSense(sense, given);
    const dual = dualBound(program, y, this.tolerance, x);
    const proven = inSense(sense, dual.bound);
    if (dual.error > this.tolerance) {
      this.problems.push(`y is not dual feasible at ${this.place(dual)}, by ${dual.miss.toPrecision(3)}`);
    } else if (exceeds(bound, proven))
      this.problems.push(`the bound is given as ${bound}, but y proves only ${proven}`);
    else if (status === "optimal" && this.isApart(objective, proven)) {
      this.problems.push(`the objective ${objective} is not optimal by y, whose bound is ${proven}`);
    }
    this.named("duals", this.model.rowNames, given);
    if (this.claims.reducedCosts) this.reducedCosts(y, x);
  }

  private reducedCosts(y: Float64Array, x: Float64Array | undefined): void {
    const { program, sense } = this.model;
    const point = x ?? (program.hessian && this.vector("x", program.matrix.cols));
    const reduced = new ReducedCost(program.matrix, y, slopesAt(program, point));
    const wrong = this.vector("reducedCosts", program.matrix.cols)?.findIndex((d, j) => {
      const miss = Math.abs(inSense(sense, d) - reduced.of(j, program.cost[j]));
      return !(miss <= this.tolerance * Math.min(1 + reduced.size, LARGEST_SCALE) + ROUNDING * reduced.size);
    });
    if (wrong !== undefined && wrong >= 0) {
      this.problems.push(`the reduced cost of ${columnLabel(this.model, wrong)} is not its cost less Aᵀy`);
    }
  }

  /** A basis has one basic entry for each row, and every other entry sits where its status says. */
  private basis(x: Float64Array): void {
    const { program } = this.model;
    const { matrix } = program;
    const { columns = [], rows = [] } = this.claims.basis ?? {};
    const basic = [...columns, ...rows].filter((status) => status === "basic").length;
    if (columns.length !== matrix.cols || rows.length !== matrix.rows || basic !== matrix.rows) {
      this.problems.push(`the basis has ${basic} basic entries, but the model has ${matrix.rows} rows`);
      return;
    }
    const codes = [...columns, ...rows].map((status) => BASIS_STATUSES.indexOf(status));
    const k = misplaced(program, x, new Activities(program, x), codes, this.tolerance);
    if (k < 0) return;
    const place = k < matrix.cols ? columnLabel(this.model, k) : rowLabel(this.model, k - matrix.cols);
    this.problems.push(`${place} is not where the basis puts it`);
  }

  private infeasible(): void {
    const { program } = this.model;
    if (program.integer && !this.claims.certificate) {
      this.unchecked.push("the infeasibility of an integer model rests on the solver's search");
      return;
    }
    const y = this.vector("certificate", program.matrix.rows);
    if (y && !provesInfeasible(program, y)) this.problems.push("the certificate does not prove infeasibility");
  }

  private unbounded(): void {
    const { program } = this.model;
    this.point();
    const ray = this.vector("certificate", program.matrix.cols);
    if (ray && !provesRay(program, ray)) this.problems.push("the certificate is not a ray that improves the objective");
  }
}

/** Recomputes every claim of a result from the model alone, without the solver or its kernel. */
export function verify(model: Model, result: Claims, options: VerifyOptions = {}): Verification {
  const checked = checkModel(model);
  checkObject("The result", result);
  checkChoice("result.status", result.status, STATUSES);
  checkOptions(options, { tolerance: COMMON_CHECKS.tolerance });
  const program = result.relaxed ? relaxed(checked.program) : checked.program;
  const audit = new Audit({ ...checked, program }, result, options.tolerance ?? ORACLE_TOLERANCE);
  audit.run();
  return { ok: audit.problems.length === 0, problems: audit.problems, unchecked: audit.unchecked };
}
