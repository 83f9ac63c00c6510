import { checkExtendedModel } from "../check/model";
import { COMMON_CHECKS, checkOptions, INTEGER_GAP, ORACLE_TOLERANCE } from "../input/options";
import { checkChoice, checkObject } from "../input/values";
import { BASIS_STATUSES, STATUSES } from "../model/answer";
import { convexityOf } from "../model/convexity";
import type { Model } from "../model/model";
import { columnLabel, inSense, rowLabel, vectorInSense } from "../model/program";
import { multiply } from "../model/sparse";
import { LARGEST_SCALE, ROUNDING } from "../model/tolerance";
import { Activities } from "../proof/activities";
import { provesInfeasible, provesRay } from "../proof/certificates";
import { dualBound, misplaced, ReducedCost, slopesAt } from "../proof/measure";
import { indices, padded } from "../structures/arrays";
import { Enlargement } from "../transform/enlarge";
import { atPriorityLevel, concession } from "../transform/priority-levels";
import { Restatement } from "../transform/restate";
import { type Claims, PointAudit, type PointClaims } from "./audit-point";

export type { Claims, PointClaims };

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

/** One pass over all of a result's claims. */
class Audit extends PointAudit {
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
      if (x && this.claims.solutions) this.solutions(this.claims.solutions);
    }
  }

  /** Each is feasible and has its objective, none is better than one before it, and their integers differ. */
  private solutions(solutions: readonly PointClaims[]): void {
    const { model, restated, tolerance } = this;
    const seen = new Set<string>();
    let before = this.claims.objective;
    for (const [k, solution] of solutions.entries()) {
      const audit = new Audit(model, restated, { ...solution, status: "feasible" }, tolerance);
      audit.run();
      const { problems } = audit;
      const { objective, x = [] } = solution;
      if (inSense(model.sense, objective - before) < 0 && this.isApart(before, objective)) {
        problems.push("it is better than the one before it");
      }
      const integers = Array.from(x).filter((_, j) => this.program.integer?.[j]);
      if (seen.size === seen.add(integers.join()).size) problems.push("it has the integer values of an earlier one");
      for (const problem of problems) this.problems.push(`in solutions[${k}], ${problem}`);
      before = objective;
    }
    if (this.program.integer) this.unchecked.push("that no better solution is missing rests on the solver's search");
  }

  private bound(x: Float64Array | undefined): void {
    const { program } = this;
    const { sense } = this.model;
    const { levels, switches } = this.restated;
    const { status, bound = this.claims.objective } = this.claims;
    const objective = this.beforeConcession(bound);
    if (levels.length > 1 && status === "optimal") {
      this.unchecked.push("that the objectives after the first are at their best rests on the solver");
    }
    const exceeds = (a: number, b: number): boolean => !(inSense(sense, a) <= inSense(sense, b)) && this.isApart(a, b);
    if (exceeds(bound, objective)) this.problems.push(`the bound ${bound} lies beyond the objective ${objective}`);
    const convexity = convexityOf({ ...this.model, program });
    if (typeof convexity === "object") this.problems.push(`no bound is proven, as the ${convexity.fault}`);
    if (program.integer || switches) {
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

  /** The objective, moved back towards the bound by as much as later objectives were allowed to take from it. */
  private beforeConcession(bound: number): number {
    const { sense } = this.model;
    const { levels } = this.restated;
    const { objective } = this.claims;
    const given = inSense(sense, objective - bound);
    if (levels.length === 1 || !(given > 0 && given < Infinity)) return objective;
    const allowed = concession(levels[0], Math.max(Math.abs(objective), Math.abs(bound)));
    return objective - inSense(sense, Math.min(given, allowed));
  }

  private reducedCosts(y: Float64Array, x: Float64Array | undefined): void {
    const { program, cols } = this;
    const { sense } = this.model;
    const point = x ?? (program.hessian && this.vector("x", cols));
    const reduced = new ReducedCost(program.matrix, y, slopesAt(program, point && padded(point, program.cost.length)));
    const wrong = this.vector("reducedCosts", cols)?.findIndex((d, j) => {
      const miss = Math.abs(inSense(sense, d) - reduced.of(j, program.cost[j]));
      return !(miss <= this.tolerance * Math.min(1 + reduced.size, LARGEST_SCALE) + ROUNDING * reduced.size);
    });
    if (wrong !== undefined && wrong >= 0) {
      this.problems.push(`the reduced cost of ${columnLabel(this.model, wrong)} is not its cost less Aᵀy`);
    }
  }

  /** A basis has one basic entry for each row, and every other entry sits where its status says. */
  private basis(point: Float64Array): void {
    const x = point.subarray(0, this.cols);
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
    const { program } = this;
    if ((program.integer || this.restated.switches) && !this.claims.certificate) {
      this.unchecked.push("the infeasibility of an integer model rests on the solver's search");
      return;
    }
    const y = this.vector("certificate", program.matrix.rows);
    if (y && !provesInfeasible(program, y)) this.problems.push("the certificate does not prove infeasibility");
  }

  /** The ray must improve one level of the objective, and make none before it worse. */
  private unbounded(): void {
    const { restated, program, cols } = this;
    const own = this.vector("certificate", cols);
    const x = this.point(own);
    if (!own) return;
    let piece = x ? restated.pieceAt(x, own) : program;
    const ray = padded(own, program.matrix.cols);
    const rises = multiply(piece.matrix, ray);
    const sizes = multiply({ ...piece.matrix, value: piece.matrix.value.map(Math.abs) }, ray.map(Math.abs));
    for (const { row, column, sign } of restated.misses) {
      const isLimited = Number.isFinite((sign > 0 ? piece.rowMin : piece.rowMax)[row]);
      if (isLimited && -sign * rises[row] > ROUNDING * sizes[row]) ray[column] = Math.abs(rises[row]);
    }
    for (const [k, level] of restated.levels.entries()) {
      if (provesRay(atPriorityLevel(piece, level), ray)) {
        if (k > 0)
          this.unchecked.push("that the objectives before the unbounded one are at their best rests on the solver");
        return;
      }
      const held = new Enlargement(piece);
      held.row(-Infinity, 0, indices(level.cost.length), level.cost);
      piece = held.build();
    }
    this.problems.push("the certificate is not a ray that improves the objective");
  }
}

/** Recomputes every claim of a result from the model alone, without the solver or its kernel. */
export function verify(model: Model, result: Claims, options: VerifyOptions = {}): Verification {
  const checked = checkExtendedModel(model);
  checkObject("The result", result);
  checkChoice("result.status", result.status, STATUSES);
  checkOptions(options, { tolerance: COMMON_CHECKS.tolerance });
  const audit = new Audit(
    checked,
    new Restatement(checked, result.relaxed),
    result,
    options.tolerance ?? ORACLE_TOLERANCE,
  );
  audit.run();
  return { ok: audit.problems.length === 0, problems: audit.problems, unchecked: audit.unchecked };
}
