import { range, sum } from "../../src/applications/common/structures/lists";
import { type Random, seeded } from "../../test/support/random";

export interface Signals {
  readonly taps: number;
  readonly input: number[];
  readonly desired: number[];
}

const convolve = (weights: readonly number[], signal: readonly number[], step: number) =>
  sum(weights, (weight, k) => weight * (signal[step - k] ?? 0));

function unitSystem(random: Random, taps: number): number[] {
  const weights = range(taps).map((k) => random.normal() * Math.exp(-k / taps));
  return weights.map((weight) => weight / Math.hypot(...weights));
}

/**
 * System identification: an unknown FIR system, driven by noise of unit power whose successive samples have this
 * correlation, and measured with Gaussian noise. At `changeAt` another system takes its place.
 */
export function identification({
  taps = 16,
  steps = 600,
  correlation = 0,
  noise = 0.01,
  changeAt = Infinity,
  seed = 1,
} = {}) {
  const random = seeded(seed);
  const systems = [unitSystem(random, taps), unitSystem(random, taps)];
  let state = random.normal();
  const input = range(steps).map(() => {
    state = correlation * state + Math.sqrt(1 - correlation ** 2) * random.normal();
    return state;
  });
  const desired = input.map((_, k) => convolve(systems[k < changeAt ? 0 : 1], input, k) + noise * random.normal());
  return { taps, input, desired, systems };
}

/** Channel equalisation: symbols ±1 through a raised-cosine channel of three taps, to be recovered seven steps later. */
export function equalization({ steps = 600, spread = 3.3, noise = Math.sqrt(0.001), seed = 1 } = {}): Signals {
  const random = seeded(seed);
  const channel = [-1, 0, 1].map((k) => (1 + Math.cos((2 * Math.PI * k) / spread)) / 2);
  const symbols = range(steps).map(() => random.pick([-1, 1]));
  const input = symbols.map((_, k) => convolve(channel, symbols, k) + noise * random.normal());
  return { taps: 11, input, desired: symbols.map((_, k) => symbols[k - 7] ?? 0) };
}

/** Samples of a linear model whose errors are uniform over this share of their bound. */
export function boundedSamples({ dimension = 5, count = 1000, error = 0.1, share = 1, seed = 1 } = {}) {
  const random = seeded(seed);
  const truth = range(dimension).map(() => random.between(-5, 5));
  const samples = range(count).map(() => {
    const inputs = truth.map(() => random.normal());
    return { inputs, output: sum(inputs, (input, j) => input * truth[j]) + share * random.between(-error, error) };
  });
  return { truth, samples, error };
}
