// The two usual adaptive filters, to set beside the centred one.
import { dot } from "../../model/sparse";
import type { Adaptation } from "./centered";

/** Least mean squares. With `normalized`, the step is divided by the inputs' energy, and is stable below 2. */
export function lms(taps: number, step: number, normalized = false): Adaptation {
  const weights = new Float64Array(taps);
  return {
    weights,
    learn(inputs, _, error) {
      const gain = normalized ? step / (dot(inputs, inputs) || 1) : step;
      for (let k = 0; k < taps; k++) weights[k] += gain * error * inputs[k];
    },
  };
}

/** Recursive least squares, which starts from the inverse covariance I/regularization. */
export function rls(taps: number, forgetting: number, regularization: number): Adaptation {
  const weights = new Float64Array(taps);
  const inverse = Array.from(weights, (_, k) => weights.with(k, 1 / regularization));
  return {
    weights,
    learn(inputs, _, error) {
      const direction = inverse.map((row) => dot(row, inputs));
      const size = forgetting + dot(direction, inputs);
      inverse.forEach((row, i) => {
        weights[i] += (direction[i] * error) / size;
        for (let j = 0; j < taps; j++) row[j] = (row[j] - (direction[i] * direction[j]) / size) / forgetting;
      });
    },
  };
}
