import { createAdaptiveFilter } from "dikin/applications";

const filter = createAdaptiveFilter({ taps: 3 });
const line = [0, 0, 0];
for (let step = 0; step < 40; step++) {
  line.unshift(Math.sin(step * step));
  const echo = 0.8 * line[0] - 0.3 * line[2];
  filter.step(line[0], echo); // returns the output, then learns
}
console.log(filter.weights); // 0.8, 0, -0.3
