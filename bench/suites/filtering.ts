// The centred filter beside LMS and RLS. It keeps its defaults; each rival gets its best setting for each task.
import { type AdaptiveFilter, createAdaptiveFilter } from "../../src/applications";
import { range, sum } from "../../src/applications/common/structures/lists";
import { lms, rls } from "../../src/applications/filter/baselines";
import { filterWith } from "../../src/applications/filter/solve";
import { equalization, identification, type Signals } from "../generators/signals";
import type { Table } from "../table";

const RUNS = 30;
const STEPS = 1000;
/** The floor is reached once the mean over this many samples, and over all the rest, is within 3 dB of it. */
const SMOOTHING = 10;
const CHECKPOINTS = [10, 20, 40, 80, 160, 320, 640];

interface Task {
  readonly name: string;
  /** Learning is counted from this step. */
  readonly from?: number;
  signals(seed: number, steps: number): Signals;
}

const TASKS: Task[] = [
  { name: "identification, white input", signals: (seed, steps) => identification({ seed, steps }) },
  {
    name: "identification, coloured input",
    signals: (seed, steps) => identification({ seed, steps, correlation: 0.8 }),
  },
  { name: "equalisation", signals: (seed, steps) => equalization({ seed, steps }) },
  {
    name: "after the system changes",
    from: 300,
    signals: (seed, steps) => identification({ seed, steps, changeAt: 300 }),
  },
];

type Maker = (taps: number) => AdaptiveFilter;
const settings = (name: string, values: number[], make: (taps: number, value: number) => AdaptiveFilter) =>
  values.map((value): [string, Maker] => [`${name} ${value}`, (taps) => make(taps, value)]);

const FILTERS: Record<string, [setting: string, Maker][]> = {
  "analytic centre": [["default", (taps) => createAdaptiveFilter({ taps })]],
  LMS: [
    ...settings("step", [0.005, 0.01, 0.02, 0.03, 0.04, 0.05, 0.07], (taps, step) => filterWith(lms(taps, step))),
    ...settings("normalised, step", [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1], (taps, step) =>
      filterWith(lms(taps, step, true)),
    ),
  ],
  RLS: settings("forgetting", [0.85, 0.9, 0.92, 0.94, 0.96, 0.98, 0.99, 1], (taps, rate) =>
    filterWith(rls(taps, rate, 1e-3)),
  ),
};

function squaredErrors({ taps, input, desired }: Signals, make: Maker): number[] {
  const filter = make(taps);
  return input.map((value, k) => (desired[k] - filter.step(value, desired[k])) ** 2);
}

const mean = (values: readonly number[]) => sum(values, (value) => value) / values.length;

/** The error of the best fixed filter, as least squares finds it on a long run that has stopped changing. */
function noiseFloor(task: Task): number {
  return mean(squaredErrors(task.signals(0, 60_000), (taps) => filterWith(rls(taps, 0.9995, 1e-3))).slice(40_000));
}

function learningCurve(runs: readonly Signals[], make: Maker, from: number): number[] {
  const errors = runs.map((signals) => squaredErrors(signals, make).slice(from));
  const curve = errors[0].map((_, k) => mean(errors.map((run) => run[k])));
  return curve.slice(0, -SMOOTHING).map((_, k) => mean(curve.slice(k, k + SMOOTHING)));
}

export default async function run(): Promise<Table[]> {
  return TASKS.map((task) => {
    const floor = noiseFloor(task);
    const runs = range(RUNS).map((seed) => task.signals(seed + 1, STEPS));
    const rows = Object.entries(FILTERS).map(([name, candidates]) => {
      const tried = candidates.map(([setting, make]) => {
        const curve = learningCurve(runs, make, task.from ?? 0);
        const reached = curve.findIndex((error, k) => error <= 2 * floor && mean(curve.slice(k)) <= 2 * floor);
        return { setting, curve, reached: reached < 0 ? Infinity : reached };
      });
      const ending = ({ curve }: (typeof tried)[number]) => mean(curve.slice(-100)) || Infinity;
      const [{ setting, curve, reached }] = tried.sort((a, b) => a.reached - b.reached || ending(a) - ending(b));
      const decibels = CHECKPOINTS.map((k) => Math.round(100 * Math.log10(curve[k] / floor)) / 10);
      return [name, setting, reached < Infinity ? reached : `over ${curve.length}`, ...decibels];
    });
    return {
      title: `Adaptive filters, ${task.name}: dB above the noise floor after so many samples, over ${RUNS} runs`,
      columns: ["filter", "setting", "samples to within 3 dB", ...CHECKPOINTS.map(String)],
      rows,
    };
  });
}
