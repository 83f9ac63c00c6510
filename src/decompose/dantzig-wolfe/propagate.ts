import type { Region } from "../../cuts/region";
import { Relaxation } from "../../integer/relaxation";
import type { SearchState } from "../../integer/state";
import { indices } from "../../structures/arrays";
import { Restrictor } from "../../transform/restrict";

/** Bound propagation through the coupling rows alone, since each block sees its own. */
export class Propagator {
  private readonly domain: Relaxation;
  private readonly feasible: boolean;

  constructor(state: SearchState, couplingRows: readonly number[]) {
    const coupling = new Restrictor(state.program).program(couplingRows, indices(state.program.matrix.cols));
    this.domain = new Relaxation(coupling, state.workspace, state);
    this.feasible = this.domain.propagate();
    this.domain.commit();
  }

  /** Tightens the bounds of the integer variables, in place. False if no point is left. */
  tighten({ min, max }: Region): boolean {
    const { domain } = this;
    const whole = domain.program;
    if (!this.feasible) return false;
    for (let j = 0; j < min.length; j++) {
      if (min[j] > whole.min[j]) domain.tighten(2 * j, min[j]);
      if (max[j] < whole.max[j]) domain.tighten(2 * j + 1, max[j]);
    }
    const feasible = domain.propagate();
    const tightened = domain.restricted();
    min.set(tightened.min);
    max.set(tightened.max);
    domain.undo(0);
    return feasible;
  }
}
