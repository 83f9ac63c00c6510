import { marketSplit } from "../integer/models";
import { seeded } from "../support/random";

/** Points are found at once, and a proof would take years. */
export function endless() {
  return marketSplit(seeded(1), 9, 80);
}
