// Column generation in the model's own variables (Sadykov and Vanderbeck, 2013).
//
// A Dantzig-Wolfe master can only mix whole points of a block. With a few large blocks and hundreds of binding rows,
// that takes a call for every few rows. The model itself, restricted to the variables that some proposal uses, can
// combine a part of one proposal with a part of another, and is small where proposals are sparse.
//
//     repeat
//       solve the model over the variables in use
//       price the blocks at its duals, which gives a bound, and take in the variables of their proposals
import type { Run } from "../../coroutine/run";
import { WRITTEN_TOLERANCE } from "../../input/options";
import { solveLp } from "../../lp/solve";
import { type Answer, relativeGap } from "../../model/answer";
import { noAnswer } from "../../proof/judge";
import { indices, pick } from "../../structures/arrays";
import { Restrictor } from "../../transform/restrict";
import type { Pricer } from "./pricing";
import type { BlockRelaxation } from "./relaxation";

/** With this many coupling rows for each column that a call brings, a master would take dozens of calls or more. */
const ROWS_PER_COLUMN = 40;
/** The calls at the master's centres that collect the first variables. */
const OPENING_CALLS = 10;
/** Proposals with fewer entries than this, such as single paths, have few parts to exchange. */
const MANY_PARTS = 50;
/** A restricted model with more than this share of the variables saves too little. */
const MOST_USED = 0.5;
/** A few rounds usually do. After this many the master takes over again. */
const MOST_ROUNDS = 50;

/** Whether to leave the master, after so many calls. */
export function suitsRecombining(pricer: Pricer, { master }: BlockRelaxation, calls: number): boolean {
  if (calls !== OPENING_CALLS || master.couplingRows < ROWS_PER_COLUMN * master.grouping.families.length) return false;
  const proposals = pricer.decomposition.shapes.flatMap((_, shape) => pricer.known(shape));
  const entries = proposals.reduce((sum, { index }) => sum + index.length, 0);
  return entries >= MANY_PARTS * proposals.length && isSmall(variablesInUse(pricer), pricer);
}

function isSmall(columns: Int32Array, { decomposition }: Pricer): boolean {
  return columns.length <= MOST_USED * decomposition.program.cost.length;
}

/** The variables that some proposal uses, and those that cannot be left at zero or are in no block. */
function variablesInUse(pricer: Pricer): Int32Array {
  const { program, blocks, looseColumns } = pricer.decomposition;
  const used = program.min.map((min, j) => Number(min > 0 || program.max[j] < 0));
  for (const j of looseColumns) used[j] = 1;
  for (const { shape, columns } of blocks) {
    for (const { index } of pricer.known(shape)) for (const j of index) used[columns[j]] = 1;
  }
  return indices(used.length).filter((j) => used[j] === 1);
}

/**
 * The last feasible point, over the decomposition's variables, with the duals of the coupling rows. It is "optimal" if
 * the relaxation's bound closes its gap, and "infeasible" if the blocks bear out the restricted model's certificate.
 * Either is still to be checked. In "numerical-trouble" the master must go on.
 */
export async function recombine(pricer: Pricer, relaxation: BlockRelaxation, run: Run): Promise<Answer> {
  const { program, couplingRows } = pricer.decomposition;
  const { monitor, workspace, tolerance } = run;
  const restrictor = new Restrictor(program);
  const rows = indices(program.matrix.rows);
  const settings = { tolerance: Math.min(tolerance, WRITTEN_TOLERANCE) };
  let best = noAnswer("numerical-trouble", "simplex");
  for (let round = 0, before = 0; round < MOST_ROUNDS; round++) {
    const columns = variablesInUse(pricer);
    if (columns.length === before || !isSmall(columns, pricer)) break;
    before = columns.length;
    const nested = monitor.nested();
    const answer = solveLp(workspace, restrictor.program(rows, columns, program.offset), settings, nested);
    monitor.takeCounts(nested, "oracleCalls", "columnsGenerated");
    const { status, objective, method } = answer;
    const duals = status === "infeasible" ? answer.certificate : status === "optimal" ? answer.y : undefined;
    if (!duals) break;
    const y = pick(duals, couplingRows);
    if (status === "optimal") {
      const x = new Float64Array(program.cost.length);
      for (let k = 0; k < columns.length; k++) x[columns[k]] = answer.x?.[k] ?? 0;
      best = { ...best, objective, x, y, method };
    }
    const isClosed = (): boolean => relativeGap(best.objective, relaxation.bound) <= tolerance;
    if (!isClosed() && !(await relaxation.priceAt(y, status === "infeasible"))) break;
    if (status === "infeasible" && relaxation.shortfall > 0) return { ...noAnswer(status, method), certificate: y };
    if (isClosed()) return { ...best, status: "optimal" };
    if (monitor.report(best.objective, Math.min(best.objective, relaxation.bound))) break;
  }
  return { ...best, status: monitor.interruption() ?? best.status };
}
