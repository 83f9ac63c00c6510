// Column generation: minimises a linear program, most of whose columns only an oracle, the pricer, knows.
//
// 1. Price at centres of the dual (centres.ts), until the columns found and the bound are within the tolerance.
// 2. Cross over from there to a vertex of the program of those columns.
// 3. Price at the vertex's duals and solve again, while the gap is open. If the columns cannot meet the rows, price at
//    the certificate of infeasibility instead (Farkas pricing).
//
// The method "simplex" has only step 3, which is that of Gilmore and Gomory, "A linear programming approach to the
// cutting-stock problem" (1961).

import { graceAfter, Halt, haltIf, type Run, untilHalt } from "../../coroutine/run";
import { type Halfspace, type MasterColumn, VIOLATION } from "../../cuts/cut";
import { matrixOf, product, termSize } from "../../cuts/entries";
import type { Method } from "../../input/options";
import { putLp, putSolution } from "../../kernel/transfer";
import { type Answer, type Point, relativeGap } from "../../model/answer";
import type { Program } from "../../model/program";
import type { Monitor } from "../../monitor/monitor";
import { noAnswer } from "../../proof/judge";
import { objectiveOf, primalViolation } from "../../proof/measure";
import type { SimplexSolver } from "../../simplex/solver";
import { padded } from "../../structures/arrays";
import { openSimplex } from "../../vertex/restricted";
import { runInSlices } from "../../vertex/sliced-simplex";
import { CentralColumns } from "./centres";
import { type ColumnLoop, type ColumnProgram, dualCuts, Pricing } from "./pricing";

export interface ColumnAnswer<Column> extends Answer {
  /** Every column known. `x` and a ray follow this order. */
  readonly columns: Column[];
  /** What the oracle did wrong, if that ended the run. */
  readonly fault?: string | undefined;
}

/** A bound this many tolerances above a feasible cost is wrong, not inexact. */
const CONTRADICTION = 100;
/** To load a simplex and start its crossover takes about this long for each row and each column. */
const LOADING_SECONDS = 5e-6;

/** With `polish`, one more call tries the vertex's own multipliers, which leave no gap at all if they pass. */
export function* columnLoop<Column extends MasterColumn>(
  program: ColumnProgram<Column>,
  run: Run,
  method: Method = "auto",
  polish = false,
): ColumnLoop<ColumnAnswer<Column>, Column> {
  const { rowMin, rowMax } = program;
  const pricing = new Pricing(program, run);
  const first = pricing.pool.learn(dualCuts(program.columns));
  if (method === "simplex" || rowMin.length === 0 || rowMin.some((min, i) => min > rowMax[i])) {
    return yield* new VertexColumns(pricing, first, polish).solve();
  }
  const centres = new CentralColumns(pricing, first);
  const { newtonSteps } = run.monitor;
  const halt = yield* untilHalt(centres.search());
  const { cuts, point } = centres.release();
  // A run that is out of time gets no vertex if it has not taken a step, or if the grace could not even load a simplex.
  const isTooLarge = LOADING_SECONDS * (rowMin.length + cuts.length) > graceAfter(run).remaining;
  if (halt?.status === "time-limit" && (run.monitor.newtonSteps === newtonSteps || isTooLarge)) {
    return { ...noAnswer(halt.status, "interior"), bound: pricing.bound, y: pricing.y, columns: [] };
  }
  const vertices = new VertexColumns(pricing, cuts, polish, point);
  if (halt) return { ...vertices.interrupted(halt), method: "interior" };
  const { bound } = pricing;
  const answer = yield* vertices.solve();
  const { status, objective } = answer;
  const confirmed =
    centres.closed && status === "optimal" && relativeGap(objective, Math.min(objective, bound)) <= run.tolerance;
  return { ...answer, method: confirmed ? "interior" : "simplex" };
}

/** Column generation on the warm simplex. */
class VertexColumns<Column extends MasterColumn> {
  private readonly solver: SimplexSolver;
  private readonly nested: Monitor;
  private answer: Answer | undefined;
  /** The last multipliers that no column outside the simplex improved on. */
  private cleared: Float64Array | undefined;

  constructor(
    private readonly pricing: Pricing<Column>,
    private held: Halfspace<Column>[],
    private polish: boolean,
    /** Where the centres ended, until the simplex has crossed over from it. */
    private interior?: Point,
  ) {
    this.solver = openSimplex(pricing.run, this.restricted());
    this.nested = pricing.run.monitor.nested();
  }

  *solve(): ColumnLoop<ColumnAnswer<Column>, Column> {
    const halt = yield* untilHalt(this.rounds());
    return this.answer ? this.finish(this.answer) : this.interrupted(halt ?? new Halt("numerical-trouble"));
  }

  /** The best that the columns so far can do, and the bound. */
  interrupted({ status, fault }: Halt): ColumnAnswer<Column> {
    const { pricing, solver } = this;
    const restricted = this.restricted();
    const grace = graceAfter(pricing.run);
    this.crossOver(grace);
    solver.run(grace);
    const x = solver.x();
    const feasible = primalViolation(restricted, x).error <= pricing.run.tolerance;
    const objective = feasible ? objectiveOf(restricted, x) : Infinity;
    const bound = Math.min(pricing.bound, objective);
    const answer = { ...noAnswer(status, "simplex"), objective, bound, x: feasible ? x : undefined, y: pricing.y };
    return { ...this.finish(answer), fault };
  }

  private finish(answer: Answer): ColumnAnswer<Column> {
    this.solver.release();
    this.pricing.run.monitor.takeCounts(this.nested);
    const columns = [...this.held, ...this.pricing.pool.waiting].flatMap(({ source }) => source ?? []);
    const { x, certificate, status } = answer;
    const ray = status === "unbounded" && certificate;
    return {
      ...answer,
      columns,
      basis: undefined,
      x: x && padded(x, columns.length),
      certificate: ray ? padded(ray, columns.length) : certificate,
    };
  }

  private restricted(): Program {
    const { rowMin, rowMax, offset = 0 } = this.pricing.program;
    return { ...asColumns(rowMin.length, this.held), rowMin, rowMax, offset };
  }

  private crossOver(monitor: Monitor): void {
    const { workspace } = this.pricing.run;
    if (this.interior === undefined) return;
    this.solver.crossover(putSolution(workspace, putLp(workspace, this.restricted()), this.interior), monitor);
    this.interior = undefined;
  }

  private *rounds(): ColumnLoop<void, Column> {
    const { solver, pricing, nested } = this;
    const { monitor, tolerance } = pricing.run;
    this.crossOver(nested);
    while (this.answer === undefined) {
      if ((yield* runInSlices(solver, nested)) === "optimal") {
        const objective = solver.objective();
        haltIf(monitor.report(objective, Math.min(objective, pricing.bound)));
        if (yield* this.improve(pricing.signed(solver.y()), objective)) continue;
      }
      const answer = solver.prove(this.restricted(), Math.min(tolerance, VIOLATION), nested);
      if (answer.status === "unbounded") this.answer = answer;
      else if (answer.status === "infeasible" && answer.certificate)
        yield* this.priceFarkas(answer, answer.certificate);
      else if (answer.status === "optimal" && answer.y) yield* this.conclude(answer, pricing.signed(answer.y));
      else haltIf(answer.status);
    }
  }

  /** Adds columns that improve on the vertex, unless the gap is closed without them. Says whether it did. */
  private *improve(y: Float64Array, objective: number): ColumnLoop<boolean, Column> {
    const { pricing } = this;
    const { monitor, maxCalls } = pricing.run;
    const closed = pricing.closes(objective);
    if (closed && !(this.polish && pricing.bound < objective && monitor.oracleCalls !== maxCalls)) return false;
    if (closed) this.polish = false;
    if (yield* this.enter(y, false, (cut) => cut.excludes(y, VIOLATION))) return true;
    this.cleared = y;
    return false;
  }

  /** A proven vertex is optimal if the bound says so, or if no column improves on its multipliers. */
  private *conclude(answer: Answer, y: Float64Array): ColumnLoop<void, Column> {
    const { pricing } = this;
    const { objective } = answer;
    const isCleared = (): boolean => this.cleared?.every((value, i) => value === y[i]) ?? false;
    if (!isCleared() && (yield* this.improve(y, objective))) return;
    if (isCleared()) pricing.record(y, answer.bound);
    if (pricing.bound - objective > CONTRADICTION * pricing.run.tolerance * Math.max(1, Math.abs(objective))) {
      throw new Halt("aborted", `the bound ${pricing.bound} is above the cost ${objective} of a feasible solution`);
    }
    if (!pricing.closes(objective)) haltIf("numerical-trouble");
    this.answer = { ...answer, y: pricing.y, bound: Math.min(pricing.bound, objective) };
  }

  /** Farkas pricing: looks for columns that spoil the certificate. Without any, it holds for the whole program. */
  private *priceFarkas(answer: Answer, y: Float64Array): ColumnLoop<void, Column> {
    if (!(yield* this.enter(y, true, (cut) => product(cut, y) > VIOLATION * termSize(cut, y)))) this.answer = answer;
  }

  /** Adds columns that pass the test, from the pool or else from the pricer. Says whether there were any. */
  private *enter(
    y: Float64Array,
    farkas: boolean,
    test: (cut: Halfspace<Column>) => boolean,
  ): ColumnLoop<boolean, Column> {
    const { pricing, solver } = this;
    const { pool } = pricing;
    const wanted = (cut: Halfspace<Column>): boolean => cut.source !== undefined && test(cut);
    let entering = pool.recall(y, wanted);
    while (entering.length === 0) {
      const { cuts, complete } = yield* pricing.price({ y, farkas, needsBound: true }, () => false);
      entering = pool.sift(cuts, y, wanted);
      if (complete && entering.length === 0) return false;
    }
    const { matrix, cost, min, max } = asColumns(solver.rows, entering);
    solver.addColumns(matrix, cost, min, max);
    this.held = this.held.concat(entering);
    return true;
  }
}

function asColumns(
  rows: number,
  cuts: readonly Halfspace<unknown>[],
): Pick<Program, "matrix" | "cost" | "min" | "max"> {
  return {
    matrix: matrixOf(rows, cuts),
    cost: Float64Array.from(cuts, (cut) => cut.limit),
    min: new Float64Array(cuts.length),
    max: new Float64Array(cuts.length).fill(Infinity),
  };
}
