// The proximal bundle method, with Kiwiel's control of the weight (1990). Its quadratic program is dikin's proximal
// subproblem with the barrier driven to a thousandth of the predicted gain, so it is a rival in calls, not in time.

import { Workspace } from "../../src/kernel/workspace";
import { dot } from "../../src/model/sparse";
import { Monitor } from "../../src/monitor/monitor";
import { norm } from "../../src/numeric/numbers";
import { ProximalNewton } from "../../src/oracles/convex/proximal/newton";
import { Row } from "../../src/oracles/convex/proximal/row";
import type { ConvexFunction } from "../generators/convex";

/** The first step's length, and the most cuts held. */
export interface BundleSettings {
  readonly firstStep: number;
  readonly size: number;
}

const EXACTNESS = 1e-3;
const SERIOUS = 0.1;
const GOOD = 0.5;

function solveExactly(program: ProximalNewton<Row>): void {
  program.refresh();
  for (let rounds = 0; rounds < 30; rounds++) {
    if (!program.centre(50)) program.reset();
    if (program.pairs * program.level <= -EXACTNESS * program.linearValue) return;
    program.level /= 10;
    program.newtonStep();
  }
}

/** The lightest cut joins the next lightest, which keeps the last solution feasible in the dual. */
function mergeLightest(program: ProximalNewton<Row>): void {
  const { rows } = program;
  const cuts = Array.from(rows.keys()).filter((i) => rows[i].group === 0);
  const [from, into] = cuts.sort((a, b) => rows[a].weight - rows[b].weight);
  program.merge(into, from);
}

/** Returns the calls made until a value is at most `target`, or Infinity after `mostCalls`. */
export function bundleCalls(
  problem: ConvexFunction,
  target: number,
  mostCalls: number,
  settings: BundleSettings,
): number {
  const { dimension, evaluate, min = -Infinity, max = Infinity, total } = problem;
  const workspace = new Workspace(undefined, 1);
  const program = new ProximalNewton<Row>({ workspace, monitor: new Monitor({}), tolerance: 0 }, dimension);
  let centre = problem.start ?? new Float64Array(dimension);
  let { value, subgradient } = evaluate(centre);
  program.z = new Float64Array(1);
  program.scale = settings.firstStep / norm(subgradient);
  program.level = settings.firstStep * norm(subgradient);
  if (total !== undefined) program.add(new Row("equality", -1, 0, 1e-10), (vector) => vector.fill(1));
  program.add(new Row("inequality", 0, 0), (vector) => vector.set(subgradient));
  program.reset();
  let streak = 0;
  try {
    for (let calls = 2; calls <= mostCalls; calls++) {
      program.min.set(centre.map((entry) => min - entry));
      program.max.set(centre.map((entry) => max - entry));
      solveExactly(program);
      const { step } = program;
      const predicted = -program.linearValue;
      const x = centre.map((entry, j) => entry + step[j]);
      const trial = evaluate(x);
      if (trial.value <= target) return calls;
      if (program.pairs >= settings.size) mergeLightest(program);
      const error = value - trial.value + dot(trial.subgradient, step);
      const ratio = (value - trial.value) / predicted;
      const fitted = 1 / (2 * Math.max(1 - ratio, 1e-9));
      // The warm start is from a point further inside.
      const rise = Math.max(1, (0.3 * predicted) / (program.pairs * program.level));
      program.level *= rise;
      for (const row of program.rows) row.slack *= rise;
      program.add(new Row("inequality", 0, error), (vector) => vector.set(trial.subgradient));
      let factor = 1;
      if (ratio >= SERIOUS) {
        if (ratio >= GOOD && streak > 0) factor = Math.min(10, fitted);
        else if (streak > 3) factor = 2;
        for (const row of program.rows) row.centreSlack += (row.group === 0 ? trial.value - value : 0) - row.activity;
        program.z[0] += value - trial.value;
        [centre, value] = [x, trial.value];
        streak = factor === 1 ? Math.max(1, streak + 1) : 1;
      } else {
        if (error > 10 * predicted && streak < -3) factor = Math.max(0.1, fitted);
        streak = factor === 1 ? Math.min(-1, streak - 1) : -1;
      }
      program.scale *= factor;
    }
    return Infinity;
  } finally {
    workspace.close();
  }
}
