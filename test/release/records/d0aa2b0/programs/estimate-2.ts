import { createEstimator } from "dikin/applications";

const estimator = createEstimator({ dimension: 2, error: 0.5 });
for (const [load, length] of [50, 53, 59, 58].entries()) {
  if (!estimator.add({ inputs: [1, load], output: length })) console.log("refused:", estimator.conflict); // [0, 1, 2]
}
console.log(estimator.center, estimator.intervals());
