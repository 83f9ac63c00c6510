import { APPLICATION_COMMANDS } from "../applications";
import { type Command, REDIS } from "../command";

export const COMMANDS: readonly Command[] = [
  {
    usage: "solve <file>",
    description: "solve a model in the MPS or LP format",
    integers: true,
    flags: [
      { usage: "--decompose <blocks>", description: 'solve by blocks: "auto", or a .dec or .block file' },
      REDIS,
      {
        usage: "--method <method>",
        description: "the method for a linear program",
        choices: ["auto", "interior", "simplex"],
      },
      { usage: "--stats", description: "show the time and the work of each phase" },
      { usage: "--solution <out.json>", description: "write the whole result to this file, for dikin verify" },
    ],
    load: () => import("./solve"),
  },
  {
    usage: "verify <file> <solution>",
    description: "check every claim of a solution file against the model",
    solves: false,
    flags: [
      { usage: "--tolerance <t>", description: "the gap and the infeasibility to accept", type: "number" },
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
  ...APPLICATION_COMMANDS,
  {
    usage: "worker",
    description: "solve subproblems for other commands' --redis, until Ctrl-C",
    solves: false,
    flags: [
      { usage: "--redis <url>", description: "the Redis to serve, as in redis://127.0.0.1:6379", required: true },
      { usage: "--quiet", description: "say nothing" },
    ],
    load: () => import("./worker"),
  },
];
