// Which methods run, and in what order. The predictions come from sizes and the analysis, never from a clock, so a
// model is always solved the same way.

import { MemoryError } from "../input/errors";
import { type Answer, isAnswered } from "../model/answer";
import { byInterior } from "./by-interior";
import { withoutPresolve } from "./by-simplex";
import type { PresolvedLp } from "./presolved-lp";
import { Rival } from "./rival";

/** Before its analysis, an interior solve is taken to last this many times that. */
const SOLVE_PER_ANALYSIS = 1.5;
/** A simplex run that goes well takes this long for each row and each entry of the matrix. */
const SIMPLEX_SECONDS = 2.5e-9;
/** Below this predicted time the simplex wins, since the interior method still has to analyse and to cross over. */
const QUICK_SECONDS = 3e-3;
/** The simplex has a turn before an analysis that takes longer than this. */
const LONG_ANALYSIS_SECONDS = 0.023;
/** How long the simplex may try a model that the interior method has no room for, before the model is refused. */
const LAST_CHANCE_SECONDS = 2;

type Attempt = Answer | undefined;

function* throughInterior(lp: PresolvedLp, rival: Rival, isRace: boolean): Generator<Attempt> {
  const formulation = lp.formulation();
  const interruption = lp.monitor.interruption();
  if (interruption) yield rival.standing(interruption);
  yield byInterior(lp, formulation, isRace ? rival : undefined);
  if (!formulation.fitsInMemory) {
    if (isRace) yield rival.advance(LAST_CHANCE_SECONDS);
    throw new MemoryError(formulation.bytes, 'method: "simplex" needs far less, though it may be slow.');
  }
}

/** Each attempt runs only when the caller asks for it, having found the one before wanting. */
function* attempts(lp: PresolvedLp, rival: Rival): Generator<Attempt> {
  const { method = "auto" } = lp.settings;
  if (method === "auto") {
    const { rows, nonzeros } = lp.size;
    if (SIMPLEX_SECONDS * rows * nonzeros < QUICK_SECONDS) yield rival.advance(QUICK_SECONDS);
    else if (lp.analysisSeconds > LONG_ANALYSIS_SECONDS) {
      yield rival.takeTurn(SOLVE_PER_ANALYSIS * lp.analysisSeconds, lp.analysisSeconds);
    }
  }
  if (method !== "simplex") yield* throughInterior(lp, rival, method === "auto");
  yield rival.advance(Infinity);
}

/** The first answer that is not trouble. */
export function solvePresolved(lp: PresolvedLp): Answer {
  const rival = new Rival(lp);
  try {
    for (const answer of attempts(lp, rival)) if (answer && answer.status !== "numerical-trouble") return answer;
  } finally {
    rival.release();
  }
  return lp.monitor.phase("simplex without presolve", () => withoutPresolve(lp), isAnswered);
}
