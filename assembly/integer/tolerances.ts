/** A relaxed value this close to an integer is not branched on. The rounded point is checked on its own afterwards. */
export const INTEGRALITY: f64 = 1e-6;
/** A row must be missed by this much before a subproblem is given up: well above what a returned point may miss by. */
export const FEASIBILITY: f64 = 1e-6;
/** The share of a sum's terms that its rounding errors stay below. Deductions are loosened by it. */
export const ROUNDOFF: f64 = 1e-13;
/** The same for a short sum. Cuts are loosened by it. */
export const SUM_ERROR: f64 = 2e-15;
/** A sum that keeps less than this share of its terms was meant to cancel. */
export const CANCELLED: f64 = 1e-11;
/** A cut must lie this far from the point to be worth a row. */
export const LEAST_EFFICACY: f64 = 1e-5;
