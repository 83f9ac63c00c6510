// Every way in which today's output may differ from a release's, beyond those that differences.ts allows everywhere.
// Where several answers are optimal, the status and the objective are still compared.
import type { Exception } from "./differences";

export const EXCEPTIONS: readonly Exception[] = [
  { of: "tour ", at: ".json.tour", because: "a tour is as short backwards" },
  { of: "tour-1", at: ".0.1", because: "a tour is as short backwards" },
  { of: "flow ", at: ".json.routes", because: "the routes of one pair of nodes come in no promised order" },
  ...[1, 2, 3, 4].map((line) => ({
    of: "cutstock-1",
    at: `.${line}`,
    because: "many sets of patterns use the fewest rolls",
  })),
  { of: "lagrangian-1", at: ".0.1", because: "the best multipliers are not unique; the manual stated only the bound" },
];
