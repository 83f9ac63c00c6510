// A linear program by decomposition: the master's answer, restated in the original rows and variables and checked
// there.

import { graceAfter, type Run } from "../../coroutine/run";
import { WRITTEN_TOLERANCE } from "../../input/options";
import type { Answer } from "../../model/answer";
import type { Program } from "../../model/program";
import { clamp } from "../../numeric/numbers";
import type { ColumnAnswer } from "../../oracles/columns/loop";
import { judgeFarkas, judgePoint, judgeRay, noAnswer } from "../../proof/judge";
import { dualBound, objectiveOf, primalViolation } from "../../proof/measure";
import type { Column } from "./master";
import { groupBlocks, type Pricer } from "./pricing";
import { recombine, suitsRecombining } from "./recombine";
import { BlockRelaxation } from "./relaxation";

function scatter(target: Float64Array, at: readonly number[], values: Float64Array): void {
  // The rows that tie copies of a linking variable lie beyond the target. Their multipliers cancel over the copies.
  for (let k = 0; k < at.length; k++) if (at[k] < target.length) target[at[k]] = values[k];
}

class Translation {
  constructor(
    private readonly program: Program,
    private readonly pricer: Pricer,
    private readonly relaxation: BlockRelaxation,
    private readonly run: Run,
  ) {}

  /** What the master's answer proves about the program. */
  async judge(answer: ColumnAnswer<Column>): Promise<Answer> {
    const { program, relaxation } = this;
    const { status, columns, certificate, method } = answer;
    const trouble = noAnswer("numerical-trouble", method);
    if (status === "infeasible") {
      const y = await this.farkas(certificate);
      return (y && judgeFarkas(program, y, method)) ?? trouble;
    }
    const own = (x: Float64Array): Float64Array => x.slice(0, program.matrix.cols);
    const x = answer.x && this.withinBounds(own(relaxation.master.point({ columns, weights: answer.x })));
    if (status !== "unbounded") return this.judgePoint(answer, x);
    const ray = certificate && own(relaxation.master.direction({ columns, weights: certificate }));
    return (x && ray && judgeRay(program, x, ray, this.feasibility, method)) ?? trouble;
  }

  /** The same for an answer in the decomposition's variables. */
  judgeRecombined(answer: Answer): Promise<Answer> {
    if (answer.status === "infeasible") return this.judge({ ...answer, columns: [] });
    return this.judgePoint(answer, answer.x && this.withinBounds(answer.x.slice(0, this.program.matrix.cols)));
  }

  private get feasibility(): number {
    return Math.min(this.run.tolerance, WRITTEN_TOLERANCE);
  }

  /** Mixing points leaves rounding errors on both sides of a bound. */
  private withinBounds(x: Float64Array): Float64Array {
    const { min, max } = this.program;
    for (let j = 0; j < x.length; j++) x[j] = clamp(x[j], min[j], max[j]);
    return x;
  }

  private async judgePoint({ status, y, method }: Answer, point: Float64Array | undefined): Promise<Answer> {
    const { program, relaxation, run } = this;
    const otherwise = status === "optimal" ? "numerical-trouble" : status;
    const x = point && primalViolation(program, point).error <= this.feasibility ? point : undefined;
    let best: Answer = { ...noAnswer(otherwise, method), x, objective: x ? objectiveOf(program, x) : Infinity };
    for (const prices of [relaxation.bound > -Infinity ? relaxation.prices : undefined, y]) {
      const duals = prices && best.status !== "optimal" ? await this.multipliers(prices, false) : undefined;
      if (!duals) continue;
      const judged = x
        ? judgePoint(program, { x, y: duals }, run.tolerance, method, otherwise)
        : this.boundBy(duals, best);
      if (judged.status === "optimal" || judged.bound > best.bound) best = judged;
    }
    return best;
  }

  private boundBy(y: Float64Array, answer: Answer): Answer {
    const { bound, error } = dualBound(this.program, y, this.feasibility);
    return error <= this.feasibility ? { ...answer, y, bound } : answer;
  }

  private async farkas(certificate: Float64Array | undefined): Promise<Float64Array | undefined> {
    const { empty } = this.relaxation;
    if (!empty) return certificate && this.multipliers(certificate, true);
    const y = new Float64Array(this.program.matrix.rows);
    if (empty.reply.y) scatter(y, this.pricer.decomposition.blocks[empty.block].rows, empty.reply.y);
    return y;
  }

  /** The master's multipliers for the coupling rows, and with them each block's own duals at those prices. */
  private async multipliers(masterY: Float64Array, farkas: boolean): Promise<Float64Array | undefined> {
    const { blocks, couplingRows } = this.pricer.decomposition;
    const { families } = this.relaxation.master.grouping;
    const { monitor } = this.run;
    const prices = masterY.slice(0, couplingRows.length);
    const pricingMonitor = monitor.interruption() ? graceAfter(this.run) : monitor;
    const replies = await this.pricer.price(families, { prices, farkas, wantsDuals: true }, pricingMonitor);
    const y = new Float64Array(this.program.matrix.rows);
    scatter(y, couplingRows, prices);
    for (const [family, reply] of replies.entries()) {
      if (reply.status !== "optimal" || !reply.y) return undefined;
      for (const block of families[family].blocks) scatter(y, blocks[block].rows, reply.y);
    }
    return y;
  }
}

/** `pricer` is over a decomposition of the program. */
export async function solveLinear(program: Program, pricer: Pricer, run: Run): Promise<Answer> {
  const relaxation = new BlockRelaxation(pricer, groupBlocks(pricer.decomposition), run);
  const translation = new Translation(program, pricer, relaxation, run);
  let found = await relaxation.solve({ leaves: (calls) => suitsRecombining(pricer, relaxation, calls) });
  if (found.status === "iteration-limit" && run.monitor.oracleCalls < (run.maxCalls ?? Infinity)) {
    const recombined = await translation.judgeRecombined(await recombine(pricer, relaxation, run));
    if (recombined.status !== "numerical-trouble") return recombined;
    found = await relaxation.solve();
  }
  const answer = await translation.judge(found);
  if (answer.status !== "numerical-trouble") return answer;
  // A vertex of the master has exact duals, which a block with a ray may need.
  return translation.judge(await relaxation.solve({ method: "simplex" }));
}
