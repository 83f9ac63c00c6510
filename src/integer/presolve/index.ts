// Presolve for integer programs: the linear reductions and these rules in turn, while they find something.

import type { Program } from "../../model/program";
import { hasCrossedLimits } from "../../proof/certificates";
import { rowsOf, withRows } from "../../vertex/restricted";
import { compose, linearlyPresolved, type Reduction } from "../reformulate/reformulation";
import { Scheduler } from "../scheduler";
import type { SearchState } from "../state";
import { cliqueMerging } from "./cliques";
import { coefficientTightening } from "./coefficients";
import { dominatedColumns, dualSubstitution } from "./dual-reductions";
import { impliedIntegers } from "./implied-integers";
import type { Rule } from "./rule";
import { subsetSums } from "./subset-sums";

const RULES: readonly Rule[] = [
  impliedIntegers,
  dominatedColumns,
  dualSubstitution,
  subsetSums,
  coefficientTightening,
  cliqueMerging,
];
const QUICK_RULES = RULES.filter(({ isCostly }) => !isCostly);
/** The most rounds of the rules, each of which is followed by the linear presolve. */
const ROUNDS = 3;
/** The counted work, in about nanoseconds, that a rule takes for each entry of the matrix. */
const ENTRY_WORK = 30;

/** The program after each rule has had a turn, or undefined if none changed it. */
function afterRules(program: Program, rules: readonly Rule[], scheduler: Scheduler): Program | undefined {
  const { cost, min, max, matrix, integer } = program;
  if (!integer?.includes(1) || hasCrossedLimits(program)) return undefined;
  const editable = {
    cost,
    min: min.slice(),
    max: max.slice(),
    integer: integer.slice(),
    rows: rowsOf(program),
    matrix,
  };
  let changed: Program | undefined;
  for (const { name, apply } of rules) {
    const succeeded = scheduler.run(name, () => {
      scheduler.outsideWork += ENTRY_WORK * matrix.start[matrix.cols];
      return apply(editable);
    });
    if (!succeeded) continue;
    changed = { ...withRows({ ...program, ...editable }, editable.rows), integer: editable.integer };
    editable.matrix = changed.matrix;
  }
  return changed;
}

/** Not for a program whose rows are yet to come, as it keeps only some of the feasible points. */
export function presolved(program: Program, state: SearchState, isQuick: boolean): Reduction {
  return isQuick ? inRounds(program, state, QUICK_RULES, 1) : inRounds(program, state, RULES, ROUNDS);
}

function inRounds(program: Program, state: SearchState, rules: readonly Rule[], rounds: number): Reduction {
  const { workspace, monitor, parameters } = state;
  const first = linearlyPresolved(program, workspace, monitor);
  const changed =
    rounds > 0 &&
    !monitor.interruption() &&
    afterRules(first.program, rules, new Scheduler(parameters, monitor.ledger));
  if (!changed) return first;
  const rest = inRounds(changed, state, rules, rounds - 1);
  return {
    ...compose(first, rest),
    rows: rest.rows.map((i) => first.rows[i]),
    release() {
      first.release();
      rest.release();
    },
  };
}
