// What a benchmark may vary in the integer search. A number that only makes sense inside one algorithm stays with it.

export const DEFAULT_PARAMETERS = {
  /** The names of the components that are switched off, as the statistics show them. */
  off: [] as readonly string[],
  /** Presolve runs again once this share of the integer variables is fixed at the root; more, once there is a tree. */
  restartShare: 0.15,
  lateRestartShare: 0.4,
  /** Rounds of cuts at the root, and at the root of a neighbourhood. */
  rootRounds: 50,
  innerRounds: 5,
  /** Probing stops after this much work, and a round of cuts probes its fractional variables for as much again. */
  probingWork: 1e7,
  /** Samples after which a variable's pseudocosts are trusted. */
  reliability: 2,
  /** The tree keeps no nogood with more literals. */
  longestNogood: 40,
  /** The weight of a variable's part in recent conflicts, beside 1 for its pseudocosts. */
  conflictWeight: 1e-2,
  /**
   * A search gets a second tree after this much work. On a small tree, two do up to half as much work again as one, and
   * a deterministic search has both even on one thread. So it gets one early only if its tree has so many nodes.
   */
  secondTreeWork: 1e10,
  earlySecondTreeWork: 2e8,
  secondTreeNodes: 1000,
  /** The shares of a search's work that its components may take. */
  roundingShare: 0.03,
  conflictShare: 0.1,
  regionShare: 0.05,
  localSearchShare: 0.02,
  /** Where the root is degenerate. */
  degenerateLocalSearchShare: 0.4,
  descentShare: 0.03,
  /** Where every variable is an integer and the objective has few terms. */
  favouredDescentShare: 0.7,
  divingShare: 0.03,
  neighbourhoodShare: 0.1,
  separationShare: 0.05,
  poolShare: 0.08,
  strongBranchingShare: 0.4,
};

export type Parameters = Readonly<typeof DEFAULT_PARAMETERS>;
