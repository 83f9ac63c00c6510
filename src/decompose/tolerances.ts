/** For blocks and scenarios. Their errors pass into the final point, which must be good to 1e-8. */
export const SUBPROBLEM_TOLERANCE = 1e-9;
