// The driver for assembly/simplex/explicit: the dual simplex for a matrix with few zeros.
import { getSolution } from "../kernel/transfer";
import type { Answer } from "../model/answer";
import { valueUnit } from "../model/tolerance";
import { spend } from "../monitor/clock";
import { OUTCOMES, type Outcome } from "../simplex/outcomes";
import { checkVertex } from "./by-simplex";
import type { PresolvedLp } from "./presolved-lp";

/** The method may use up this share of the tolerance on the reduced model, which leaves room for postsolve. */
const TOLERANCE_SHARE = 0.25;

/** The matrix must have this share of nonzeros, so many of them that the time matters, and a full copy that fits. */
const DENSE_SHARE = 0.25;
const LEAST_ENTRIES = 2500;
const LARGEST_AREA = 5e7;
/** An interior solve takes this long for each entry, in its analysis and crossover, and this many iterations. */
const ENTRY_SECONDS = 1e-7;
const ITERATIONS = 15;
/** An iteration takes this long for a multiply-add of its factor, for an entry in its solves, and for a row or column. */
const PACKED_PRODUCT_SECONDS = 7e-11;
const PASSES_SECONDS = 2.5e-9;
const LINE_SECONDS = 1.5e-7;
/** The simplex needs about so many pivots. Those for free columns include the time of trading rows. */
const PIVOTS_PER_EQUATION = 2;
const PIVOTS_PER_FREE_COLUMN = 14;
/** If every column has two bounds, as in the dual of a fit in absolute values, an equation takes this many more. */
const BOXED_PIVOTS = 2;
/** A multiply-add in a pivot takes this long. */
const PRODUCT_SECONDS = 3e-10;
/** It has this share of the interior method's time, and this multiple when the simplex is asked for by name. */
const SHARE = 0.7;
const FORCED_ALLOWANCE = 20;

export function isDense({ size: { rows, columns, nonzeros } }: PresolvedLp): boolean {
  return nonzeros >= Math.max(LEAST_ENTRIES, DENSE_SHARE * rows * columns) && rows * columns <= LARGEST_AREA;
}

function interiorSeconds({ size: { rows, columns, nonzeros } }: PresolvedLp): number {
  const order = Math.min(rows, columns);
  const products = order * (rows * columns + (order * order) / 3);
  const solves = PASSES_SECONDS * rows * columns + LINE_SECONDS * (rows + columns);
  return ENTRY_SECONDS * nonzeros + ITERATIONS * (PACKED_PRODUCT_SECONDS * products + solves);
}

/** Equations end up active and free columns basic, so the inverse grows at least to their number. */
function simplexSeconds({ workspace, reduced, size: { rows, columns } }: PresolvedLp): number {
  const { kernel } = workspace;
  const [min, max, rowMin, rowMax] = [kernel.lpMin, kernel.lpMax, kernel.lpRowMin, kernel.lpRowMax].map((limits) =>
    workspace.f64(limits(reduced)),
  );
  let [equations, free, boxed] = [0, 0, 0];
  for (let i = 0; i < rows; i++) if (rowMin[i] === rowMax[i]) equations++;
  for (let j = 0; j < columns; j++) if (min[j] === -Infinity && max[j] === Infinity) free++;
  for (let j = 0; j < columns; j++) if (max[j] - min[j] < Infinity) boxed++;
  const order = Math.min(Math.max(equations, free), rows, columns);
  // Four passes over the inverse, one over the active rows, and two over the basic columns in the working rows.
  const products = order * (4 * order + columns + 2 * Math.min(rows, 2 * columns));
  const perEquation = PIVOTS_PER_EQUATION + (BOXED_PIVOTS * boxed) / columns;
  return Math.max(perEquation * equations, PIVOTS_PER_FREE_COLUMN * free) * PRODUCT_SECONDS * products;
}

/** The counted seconds that the method may have: none if it is predicted to lose to the interior method. */
export function explicitAllowance(lp: PresolvedLp): number {
  const seconds = interiorSeconds(lp);
  if (lp.settings.method === "simplex") return FORCED_ALLOWANCE * seconds;
  return simplexSeconds(lp) < seconds ? SHARE * seconds : 0;
}

/** Undefined if it has no answer within so many counted seconds, or has given up. */
export function byExplicitInverse(lp: PresolvedLp, seconds: number): Answer | undefined {
  const { workspace, program, settings, monitor } = lp;
  const { kernel } = workspace;
  const tolerance = TOLERANCE_SHARE * settings.tolerance * valueUnit(program);
  const simplex = workspace.keep(kernel.createExplicit(lp.reduced, tolerance));
  let outcome: Outcome | undefined = monitor.interruption();
  while (outcome === undefined) {
    const [work, pivots] = [kernel.explicitWork(simplex), kernel.explicitPivots(simplex)];
    // A pivot takes at least one unit of work, so a slice this short cannot pass the limit on them.
    const left = Math.min(1e9 * seconds - work, monitor.iterationsLeft);
    outcome = OUTCOMES[workspace.within(monitor.remaining, () => kernel.explicitRun(simplex, left))];
    monitor.pivots += kernel.explicitPivots(simplex) - pivots;
    spend((kernel.explicitWork(simplex) - work) / 1e9);
    outcome ??= monitor.report(Infinity, -Infinity);
    if (kernel.explicitWork(simplex) >= 1e9 * seconds) outcome ??= "pivot-limit";
  }
  // After a stall the inverse may be half made, and must not be read.
  const solution = outcome === "stalled" || outcome === "pivot-limit" ? undefined : kernel.explicitSolution(simplex);
  workspace.drop(simplex);
  if (solution === undefined) return undefined;
  if (outcome === "optimal") return checkVertex(lp, solution);
  if (outcome === "infeasible") return lp.judgeFarkas(getSolution(workspace, solution).y, "simplex");
  return outcome === "time-limit" || outcome === "aborted" ? lp.judgePoint(solution, "simplex", outcome) : undefined;
}
