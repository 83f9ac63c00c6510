import { F64, greater, lesser } from "../platform";
import { Domain } from "./domain";
import { DECLARED } from "./trail";

function fix(domain: Domain, j: i32, value: f64): bool {
  domain.tighten(2 * j, value);
  domain.tighten(2 * j + 1, value);
  return domain.propagate();
}

/** Fixes a variable at the integer nearest its target or, if propagation refutes that, at the next one. */
function fixNear(domain: Domain, j: i32, target: f64): bool {
  const min = domain.bounds[2 * j];
  const max = domain.bounds[2 * j + 1];
  const mark = domain.mark;
  const nearest = greater(min, lesser(max, Math.floor(target + 0.5)));
  if (fix(domain, j, nearest)) return true;
  domain.undo(mark);
  if (fix(domain, j, nearest === min || (nearest < max && target > nearest) ? nearest + 1 : nearest - 1)) return true;
  domain.undo(mark);
  return false;
}

/**
 * Fixes the integer variables near their targets, propagating each. Those that the target lifts off their min go
 * first, as they decide the most, and implied integers last. A target of NaN, or one that is refuted, leaves its
 * variable free. Returns the number of those refuted, and stops once there are more than `mostRefuted`.
 */
export function fixAndPropagate(domain: Domain, target: F64, mostRefuted: i32): i32 {
  let refuted = 0;
  for (let pass = 0; pass < 4; pass++) {
    for (let j = 0; j < domain.cols && refuted <= mostRefuted; j++) {
      if (domain.integer[j] === 0 || domain.isFixed(j)) continue;
      const lift = target[j] - domain.global[2 * j];
      const turn = lift > 0.99 ? 0 : lift >= 0.5 ? 1 : lift < 0.5 ? 2 : -1;
      if (turn >= 0 && (domain.integer[j] === DECLARED ? turn : 3) === pass && !fixNear(domain, j, target[j]))
        refuted++;
    }
  }
  return refuted;
}
