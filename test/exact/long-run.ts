// npm run test:exact -- [--models 100000] [--seed 1] [--time-limit 2] [family …]
import { parseArgs } from "node:util";
import { KINDS, trials } from "./trials";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    models: { type: "string", default: "100000" },
    seed: { type: "string", default: "1" },
    "time-limit": { type: "string", default: "2" },
  },
});
const kinds = positionals.length > 0 ? positionals : KINDS;
const MOST_TROUBLE = 1e-3;
let [solves, faults, trouble] = [0, 0, 0];

for (const kind of kinds) {
  const started = performance.now();
  const statuses: Record<string, number> = {};
  const count = Math.ceil(Number(values.models) / kinds.length);
  for (const { seed, status, fault } of trials(kind, count, Number(values.seed), Number(values["time-limit"]))) {
    statuses[status] = (statuses[status] ?? 0) + 1;
    solves++;
    if (fault) faults++;
    if (status === "numerical-trouble") trouble++;
    if (fault || status === "numerical-trouble" || status === "time-limit")
      console.log(`  ${kind} ${seed}: ${fault ?? status}`);
  }
  console.log(kind, JSON.stringify(statuses), `${((performance.now() - started) / 1000).toFixed(0)} s`);
}
console.log(`${solves} solves, ${faults} faults, ${trouble} in numerical trouble`);
process.exitCode = faults > 0 || trouble > MOST_TROUBLE * solves ? 1 : 0;
