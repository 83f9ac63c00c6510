// Scenarios as subproblems. Each member is a bundle of scenarios, with one simplex and a basis for each scenario.

import { WRITTEN_TOLERANCE } from "../../input/options";
import { solveInteger } from "../../integer/solve";
import { putLp } from "../../kernel/transfer";
import type { Workspace } from "../../kernel/workspace";
import type { Answer, Status } from "../../model/answer";
import { type Program, relaxed, withoutCosts } from "../../model/program";
import { dot, multiply, withoutZeros } from "../../model/sparse";
import { objectiveScale } from "../../model/tolerance";
import type { Monitor } from "../../monitor/monitor";
import { CompensatedSum } from "../../numeric/compensated";
import type { Subproblem, SubproblemKind } from "../../parallel/subproblems";
import { hasCrossedLimits } from "../../proof/certificates";
import { noAnswer } from "../../proof/judge";
import { SimplexSolver } from "../../simplex/solver";
import { SUBPROBLEM_TOLERANCE } from "../tolerances";
import { interceptOf } from "./intercept";
import { Realization, type Scenarios, type SecondStage } from "./stages";

export interface ScenarioQuery {
  /** The first-stage decision. */
  readonly x: Float64Array;
  /** The relaxations, the same with each optimum checked, or the integer programs, which have no slope. */
  readonly mode: "relaxed" | "checked" | "integer";
  /** Solve one scenario in this many, and give it the probability of those that are skipped after it. */
  readonly stride?: number;
}

export interface ScenarioReply {
  /** That of the first scenario without an optimum, if there is one. */
  readonly status: Status;
  /** The scenarios' costs at x, weighted by probability. */
  readonly value: number;
  /**
   * intercept + slope·x′ is nowhere above that sum, as the duals prove. When a relaxation is infeasible, it is instead
   * at most 0 for each x′ where it is not. For integer programs the intercept is a bound at x alone.
   */
  readonly intercept: number;
  readonly slope: Float64Array;
  /** Each scenario's own cost. */
  readonly costs: Float64Array;
  readonly pivots: number;
}

export interface ScenarioProtocol {
  shared: SecondStage;
  member: Scenarios;
  query: ScenarioQuery;
  task: null;
  reply: ScenarioReply;
}

/** A sum that keeps less than this share of its terms is zero: a cut should not carry rounding errors as entries. */
const CANCELLED = 1e-13;

/** A scenario's answer, with the bound that its multipliers prove when x = 0. */
interface ScenarioAnswer extends Answer {
  readonly intercept: number;
}

class ScenarioBundle implements Subproblem<ScenarioProtocol> {
  private readonly realization: Realization;
  /** The present scenario at the present x. */
  private program: Program;
  private simplex: SimplexSolver | undefined;
  private readonly bases: Uint8Array[] = [];
  /** The rows whose limits depend on the scenario or on x. */
  private readonly movingRows: readonly number[];
  private readonly randomTechnology: boolean;
  private readonly randomRecourse: boolean;

  constructor(
    private readonly second: SecondStage,
    private readonly scenarios: Scenarios,
    private readonly workspace: Workspace,
  ) {
    this.realization = new Realization(second);
    const { recourse, technology } = this.realization;
    this.program = { ...relaxed(recourse), rowMin: recourse.rowMin.slice(), rowMax: recourse.rowMax.slice() };
    const randomRows = second.slots.filter(({ field }) => field === "rowMin" || field === "rowMax");
    this.movingRows = [...new Set([...technology.index, ...randomRows.map(({ at }) => at)])];
    this.randomTechnology = this.realization.varies("technology");
    this.randomRecourse = this.realization.varies("recourse");
  }

  solve({ x, mode, stride = 1 }: ScenarioQuery, _: null, monitor: Monitor): ScenarioReply {
    const { realization, scenarios } = this;
    const costs = new Float64Array(scenarios.probability.length);
    const slope = new Float64Array(x.length);
    const size = new Float64Array(x.length);
    const reply = (status: Status, value: number, intercept: number): ScenarioReply => {
      for (let j = 0; j < x.length; j++) if (Math.abs(slope[j]) <= CANCELLED * size[j]) slope[j] = 0;
      return { status, value, intercept, slope, costs, pivots: monitor.pivots };
    };
    let total = 0;
    const intercepts = new CompensatedSum();
    let used: Float64Array | undefined;
    for (let scenario = 0; scenario < costs.length; scenario += stride) {
      realization.load(scenarios, scenario);
      if (!used || this.randomTechnology) used = multiply(realization.technology, x);
      this.place(used);
      const { status, objective, intercept, y, certificate } =
        mode === "integer"
          ? this.solveInteger(monitor)
          : this.solveRelaxed(scenario, used, mode === "checked", monitor);
      if (status !== "optimal") {
        slope.fill(0);
        size.fill(0);
        if (status !== "infeasible" || !certificate || mode === "integer") return reply(status, 1, 1);
        this.addSlope(slope, size, certificate, 1);
        return reply(status, 1, intercept);
      }
      costs[scenario] = objective;
      let weight = 0;
      for (let k = scenario; k < Math.min(scenario + stride, costs.length); k++) weight += scenarios.probability[k];
      total += weight * objective;
      intercepts.addProduct(weight, intercept);
      if (y && mode !== "integer") this.addSlope(slope, size, y, weight);
    }
    return reply("optimal", total, intercepts.value);
  }

  /** Brings `program` up to date with the realization, given T x. */
  private place(used: Float64Array): void {
    const { recourse } = this.realization;
    const { rowMin, rowMax } = this.program;
    for (const i of this.movingRows) {
      rowMin[i] = recourse.rowMin[i] - used[i];
      rowMax[i] = recourse.rowMax[i] - used[i];
    }
    if (!this.randomRecourse) return;
    this.program = { ...this.program, matrix: withoutZeros(recourse.matrix) };
    this.simplex?.release();
    this.simplex = undefined;
  }

  /** The simplex, with the numbers of `program`. */
  private loadSimplex(): SimplexSolver {
    const { workspace, program } = this;
    if (!this.simplex) {
      this.simplex = new SimplexSolver(workspace, putLp(workspace, program));
      this.simplex.setTolerance(SUBPROBLEM_TOLERANCE);
    }
    const { simplex } = this;
    for (const i of this.movingRows) simplex.setRowLimits(i, program.rowMin[i], program.rowMax[i]);
    for (const { field, at } of this.second.slots) {
      if (field === "cost") simplex.setCost(at, program.cost[at]);
      else if (field === "min" || field === "max") simplex.setBounds(at, program.min[at], program.max[at]);
    }
    return simplex;
  }

  /** Starts from the scenario's own last basis, and the first time from its predecessor's. */
  private solveRelaxed(scenario: number, used: Float64Array, checked: boolean, monitor: Monitor): ScenarioAnswer {
    const { bases, program } = this;
    if (!bases[scenario] && hasCrossedLimits(program)) return { ...noAnswer("infeasible", "simplex"), intercept: 1 };
    const simplex = this.loadSimplex();
    const basis = bases[scenario] ?? bases[scenario - 1];
    if (basis) simplex.setBasis(basis);
    const outcome = simplex.run(monitor);
    if (outcome === "time-limit" || outcome === "aborted")
      return { ...noAnswer(outcome, "simplex"), intercept: -Infinity };
    bases[scenario] = simplex.basis();
    const { recourse } = this.realization;
    if (outcome === "optimal" && !checked) {
      const [objective, y] = [simplex.objective(), simplex.y()];
      const intercept = interceptOf(recourse, y);
      const bound = intercept - dot(y, used);
      const agree = Math.abs(objective - bound) <= WRITTEN_TOLERANCE * objectiveScale(program, objective);
      if (agree) return { status: "optimal", objective, bound, intercept, y, method: "simplex" };
    }
    const answer = simplex.prove(program, WRITTEN_TOLERANCE, monitor);
    const { status, y, certificate } = answer;
    if (status !== "optimal" && status !== "infeasible") return { ...answer, intercept: -Infinity };
    const multipliers = status === "optimal" ? y : certificate;
    const intercept = multipliers
      ? interceptOf(status === "optimal" ? recourse : withoutCosts(recourse), multipliers)
      : -Infinity;
    return { ...answer, status: intercept > -Infinity ? status : "numerical-trouble", intercept };
  }

  private solveInteger(monitor: Monitor): ScenarioAnswer {
    const program = { ...this.program, integer: this.second.recourse.integer };
    const answer = solveInteger(program, this.workspace, monitor, { tolerance: WRITTEN_TOLERANCE, gap: 0 });
    return { ...answer, intercept: answer.bound };
  }

  /** slope −= weight·Tᵀy, and `size` gets the terms' sizes. */
  private addSlope(slope: Float64Array, size: Float64Array, y: Float64Array, weight: number): void {
    const { cols, start, index, value } = this.realization.technology;
    for (let j = 0; j < cols; j++) {
      for (let p = start[j]; p < start[j + 1]; p++) {
        const term = weight * value[p] * y[index[p]];
        slope[j] -= term;
        size[j] += Math.abs(term);
      }
    }
  }
}

export const SCENARIOS: SubproblemKind<ScenarioProtocol> = {
  name: "scenarios",
  create: (second, scenarios, workspace) => new ScenarioBundle(second, scenarios, workspace),
};
