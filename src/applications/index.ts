export type { ApplicationOptions, IntegerOptions } from "./common/input/options";
export type { CrewProblem, Pairing } from "./crew/problem";
export { readCrew } from "./crew/read";
export { type CrewResult, solveCrew } from "./crew/solve";
export { readCuttingStock } from "./cutstock/read";
export { type CuttingStockProblem, type CuttingStockResult, solveCuttingStock } from "./cutstock/solve";
export { readSamples } from "./estimate/read";
export type { Sample } from "./estimate/slab";
export {
  createEstimator,
  type EstimationProblem,
  type EstimationResult,
  type Estimator,
  estimateParameters,
} from "./estimate/solve";
export { readSignals } from "./filter/read";
export {
  type AdaptiveFilter,
  adaptFilter,
  createAdaptiveFilter,
  type FilterProblem,
  type FilterResult,
} from "./filter/solve";
export type { FlowDemand, FlowLink, FlowProblem } from "./flow/problem";
export { readFlow } from "./flow/read";
export { type FlowResult, solveFlow } from "./flow/solve";
export { readIsing } from "./ising/read";
export { type IsingProblem, type IsingResult, solveIsing } from "./ising/solve";
export {
  type LagrangianOptions,
  type LagrangianProblem,
  type LagrangianResult,
  solveLagrangian,
} from "./lagrangian/solve";
export { readOrdering } from "./ordering/read";
export { type OrderingProblem, type OrderingResult, solveOrdering } from "./ordering/solve";
export { type ApproximationProblem, type ApproximationResult, approximate } from "./semi-infinite/approximate";
export { designFilter, type FilterDesignProblem, type FilterDesignResult } from "./semi-infinite/fir";
export { type SemiInfiniteProblem, type SemiInfiniteResult, solveSemiInfinite } from "./semi-infinite/solve";
export type { Change, Factor, Scenario, StochasticProblem } from "./stochastic/problem";
export { readStochastic } from "./stochastic/read";
export { type StochasticOptions, type StochasticResult, solveStochastic } from "./stochastic/solve";
export { readTour } from "./tour/read";
export { solveTour, type TourProblem, type TourResult } from "./tour/solve";
