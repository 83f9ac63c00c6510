import { designFilter } from "dikin/applications";

const { objective, weights } = await designFilter({
  taps: 31,
  bands: [
    { over: [0, 0.1], gain: 1 },
    { over: [0.18, 0.5], gain: 0, weight: 10 },
  ],
});
console.log(objective, weights); // the ripple in the pass band; that in the stop band is a tenth of it
