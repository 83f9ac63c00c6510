// Reductions of a whole reformulation that need its domain, or a search of their own. Each is followed by a restart. They discard
// points for the sake of others, so like presolve they are only for a program that has all its rows.
import type { MasterRow } from "../../cuts/cut";
import type { Program } from "../../model/program";
import { withMoreRows } from "../added-rows";
import { independentParts } from "../presolve/parts";
import type { SearchProblem } from "../problem/problem";
import { SearchState } from "../state";
import { Symmetry } from "../symmetry/breaking";
import { Detector } from "../symmetry/detection";

const PARTS = "independent parts";
/** Equivalent binaries are worth a restart once they are this share of the columns. */
const TWIN_SHARE = 0.05;

/**
 * Solves the independent parts but the largest, and fixes their integer variables. Says whether there were any.
 * `settle` searches a state, and says whether it came to the end.
 */
export function fixParts(
  { state, relaxation, scheduler, reformulation }: SearchProblem,
  settle: (part: SearchState) => boolean,
): boolean {
  const { workspace, monitor, settings, parameters } = state;
  let isFixed = false;
  for (const { program, columns } of scheduler.isOn(PARTS)
    ? independentParts(reformulation.program).slice(0, -1)
    : []) {
    const part = new SearchState(
      program,
      workspace,
      monitor.nested(),
      { tolerance: settings.tolerance, gap: 0, parameters },
      false,
    );
    const isSettled = scheduler.run(PARTS, () => settle(part) && part.unsettledBound === Infinity);
    monitor.pivots += part.monitor.pivots;
    if (!isSettled || !part.x) break;
    for (const [k, j] of columns.entries()) {
      if (program.integer?.[k]) for (const boundIndex of [2 * j, 2 * j + 1]) relaxation.tighten(boundIndex, part.x[k]);
    }
    isFixed = true;
  }
  return isFixed;
}

export function findSymmetry({ state, scheduler, reformulation }: SearchProblem, work: number): Symmetry | undefined {
  let symmetry: Symmetry | undefined;
  scheduler.run("symmetry", () => {
    const detector = new Detector(reformulation.program);
    const generators = detector.generators(work, () => state.checkpoint());
    scheduler.outsideWork += detector.work;
    if (generators.length > 0) symmetry = new Symmetry(reformulation.program, generators);
    return generators.length > 0;
  });
  return symmetry;
}

/** Says whether orbital fixing has changed the domain. */
export function fixOrbits({ relaxation, scheduler }: SearchProblem, symmetry: Symmetry): boolean {
  return scheduler.run("orbital fixing", () => {
    const fixings = symmetry.fixings(relaxation);
    for (const j of fixings) relaxation.tighten(2 * j, 1);
    return fixings.length > 0;
  });
}

/** If probing has found many binaries to be equal or opposite: the program with equations that presolve can use. */
export function withTwinsEquated({ relaxation, scheduler }: SearchProblem): Program | undefined {
  const equations: MasterRow[] = [];
  const areMany = scheduler.run("equivalent binaries", () => {
    const { twins } = relaxation;
    for (const [j, boundIndex] of twins.entries()) {
      const sum = boundIndex & 1;
      if (boundIndex >= 0)
        equations.push({
          index: Int32Array.of(j, boundIndex >> 1),
          value: Float64Array.of(1, 2 * sum - 1),
          min: sum,
          max: sum,
        });
    }
    return equations.length > TWIN_SHARE * twins.length;
  });
  return areMany ? withMoreRows(relaxation.restricted(), equations) : undefined;
}
