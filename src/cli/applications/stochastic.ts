import { existsSync } from "node:fs";
import { openStochastic } from "../../applications/stochastic/read";
import { type StochasticOptions, type StochasticResult, solveStochastic } from "../../applications/stochastic/solve";
import { InputError } from "../../input/errors";
import { wholeNumber } from "../../input/values";
import type { CommandContext, Outcome } from "../command";
import { cleanAmong } from "../noise";
import { barChart, lineChart } from "../report/charts";
import { figure, type Section, table } from "../report/page";
import { counted, tabulated } from "../text";

interface Flags extends Pick<StochasticOptions, "cuts" | "samples" | "seed"> {
  readonly time?: string;
  readonly stoch?: string;
  readonly redis?: string;
}

/** The file beside the core with one of these extensions, in either case, gzipped or not. */
function beside(core: string, flag: "time" | "stoch"): string {
  const stem = core.replace(/\.gz$/i, "").replace(/\.[^./\\]*$/, "");
  const names = [flag.slice(0, 3), flag].flatMap((end) => [`${stem}.${end}`, `${stem}.${end.toUpperCase()}`]);
  const found = names.flatMap((name) => [name, `${name}.gz`]).find((name) => existsSync(name));
  if (found === undefined) throw new InputError(`there is no ${flag} file ${names[0]}: name it with --${flag}`);
  return found;
}

/** The chance that the later stages' objective is at most each value. */
function distribution({ scenarioCosts, probabilities }: StochasticResult): Section {
  const order = [...scenarioCosts.keys()].sort((a, b) => scenarioCosts[a] - scenarioCosts[b]);
  const x = [order[0], ...order].map((scenario) => scenarioCosts[scenario]);
  const y = [0];
  for (const scenario of order) y.push(y[y.length - 1] + probabilities[scenario]);
  const series = [{ name: "scenarios", x, y, style: "steps" as const }];
  return figure(
    "After the first stage",
    lineChart({ xLabel: "objective of the later stages", yLabel: "cumulative probability", series }),
  );
}

export default async function run({
  args: [core],
  flags,
  options,
  read,
  note,
}: CommandContext<Flags>): Promise<Outcome> {
  const problem = openStochastic((file, parse) =>
    read(file === "core" ? core : (flags[file] ?? beside(core, file)), parse),
  );
  const { cuts, samples, seed, redis } = flags;
  if (seed !== undefined) wholeNumber("--seed", seed);
  const settings = { ...options, cuts, samples, seed };
  const result = await (redis === undefined
    ? solveStochastic(problem, settings)
    : (await import("../../cluster")).solveStochastic(problem, { ...settings, redis, onNote: note }));
  const { values, warnings, scenarios, sampled } = result;
  for (const warning of warnings) note(`Note: ${warning}.`);
  const stages = 2 + (problem.laterStages?.length ?? 0);
  const shown = cleanAmong(Object.values(values));
  const rows = Object.keys(values).map((name, j) => [name, shown[j]] as const);
  const plan = rows.filter(([, value]) => value !== 0);
  const columns = ["variable", "value"];
  const answer = () => [
    figure("The first stage", barChart({ labels: plan.map(([name]) => name), values: plan.map(([, value]) => value) })),
    distribution(result),
    table("Values", columns, rows),
  ];
  return {
    result,
    details: { values, warnings },
    facts: {
      stages,
      scenarios: sampled ? `a sample of ${scenarios}, with seed ${seed ?? 1}` : scenarios,
      "first stage": counted(problem.firstStage.length, "variable"),
    },
    text: tabulated(columns, plan),
    page: () => ({
      title: problem.model.name,
      subtitle: `Stochastic program of ${stages} stages, ${result.decomposed ? "by Benders decomposition" : "solved whole"}`,
      sections: result.x.length > 0 ? answer() : [],
    }),
  };
}
