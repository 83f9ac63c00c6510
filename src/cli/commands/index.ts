import { APPLICATION_COMMANDS } from "../applications";
import type { Command } from "../command";

export const COMMANDS: readonly Command[] = [
  ...APPLICATION_COMMANDS,
  {
    usage: "verify <file> <solution>",
    description: "check every claim of a solution file against the model",
    solves: false,
    flags: [
      { usage: "--tolerance <t>", description: "the relative gap and infeasibility to accept", type: "number" },
      { usage: "--json", description: "print the verdict as one JSON object" },
    ],
    load: () => import("./verify"),
  },
  {
    usage: "convert <in> <out>",
    description: "write a model as .mps or .lp, with or without .gz",
    solves: false,
    load: () => import("./convert"),
  },
];
