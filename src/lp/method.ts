// Which methods solve a linear program, and in what order. With `method: "auto"`:
//
// 1. A dense model goes to the dense simplex for a while, and then to the interior method alone.
// 2. A very wide model is sifted for a while.
// 3. A model that looks quick goes to the simplex first, for a short time.
// 4. Otherwise, if the analysis for the interior method will be long, the simplex has a turn before it.
// 5. The interior method runs, and the simplex takes turns between its steps.
// 6. After numerical trouble the simplex runs to its end, and as a last resort on the model without presolve.
//
// The predictions come from sizes and the analysis, never from a clock, so a model is always solved the same way.

import { MemoryError } from "../input/errors";
import { type Answer, isAnswered } from "../model/answer";
import { byExplicitInverse, explicitAllowance, isDense } from "./by-explicit";
import { byInterior } from "./by-interior";
import { withoutPresolve } from "./by-simplex";
import { ConcurrentSimplex } from "./concurrent-simplex";
import type { PresolvedLp } from "./presolved-lp";
import { bySifting, isWide } from "./sifting";

/** Before the analysis has run, the interior solve is predicted to take this many times as long as the analysis. */
const SOLVE_PER_ANALYSIS = 1.5;
/** A simplex run that goes well takes about this many seconds, times the rows, times the entries of the matrix. */
const SIMPLEX_SECONDS = 2.5e-9;
/** Below this predicted time the simplex wins, since the interior method still has to analyse and to cross over. */
const QUICK_SECONDS = 3e-3;
/** The simplex has a turn before an analysis that takes longer than this. */
const LONG_ANALYSIS_SECONDS = 0.023;
/** How long the simplex may try a model that the interior method has no room for, before the model is refused. */
const LAST_CHANCE_SECONDS = 2;

type Attempt = Answer | undefined;

function* throughInterior(lp: PresolvedLp, simplex: ConcurrentSimplex, isRace: boolean): Generator<Attempt> {
  const formulation = lp.formulation();
  const interruption = lp.monitor.interruption();
  if (interruption) yield simplex.interruptedAnswer(interruption);
  yield byInterior(lp, formulation, isRace ? simplex : undefined);
  if (!formulation.fitsInMemory) {
    if (isRace) yield simplex.advance(LAST_CHANCE_SECONDS);
    throw new MemoryError(formulation.bytes, 'method: "simplex" needs far less, though it may be slow.');
  }
}

/** Lazy: each attempt runs only if the one before gave no answer, or ended in numerical trouble. */
function* attempts(lp: PresolvedLp, simplex: ConcurrentSimplex): Generator<Attempt> {
  const { method = "auto" } = lp.settings;
  const dense = method !== "interior" && isDense(lp);
  const allowance = dense ? explicitAllowance(lp) : 0;
  if (allowance > 0) yield lp.monitor.phase("dense simplex", () => byExplicitInverse(lp, allowance), isAnswered);
  if (method !== "interior" && !dense && isWide(lp)) {
    yield lp.monitor.phase("sifting", () => bySifting(lp, SOLVE_PER_ANALYSIS * lp.analysisSeconds), isAnswered);
  }
  // Where the dense simplex is too slow, the sparse one has no chance.
  const isRace = method === "auto" && !dense;
  if (isRace) {
    const { rows, nonzeros } = lp.size;
    if (SIMPLEX_SECONDS * rows * nonzeros < QUICK_SECONDS) yield simplex.advance(QUICK_SECONDS);
    else if (lp.analysisSeconds > LONG_ANALYSIS_SECONDS) {
      yield simplex.takeTurn(SOLVE_PER_ANALYSIS * lp.analysisSeconds, lp.analysisSeconds);
    }
  }
  if (method !== "simplex") yield* throughInterior(lp, simplex, isRace);
  yield simplex.advance(Infinity);
}

/** The first answer that is not trouble. */
export function solvePresolved(lp: PresolvedLp): Answer {
  const simplex = new ConcurrentSimplex(lp);
  try {
    for (const answer of attempts(lp, simplex)) if (answer && answer.status !== "numerical-trouble") return answer;
  } finally {
    simplex.release();
  }
  return lp.monitor.phase("simplex without presolve", () => withoutPresolve(lp), isAnswered);
}
