export type { IntegerOptions } from "./common/options";
export type { ChosenPairing } from "./crew/partition";
export type { CrewProblem, ListedCrewProblem, Pairing, TimetableCrewProblem } from "./crew/problem";
export { readCrew } from "./crew/read";
export { type CrewResult, solveCrew } from "./crew/solve";
export { readCuttingStock } from "./cutstock/read";
export {
  type CuttingPattern,
  type CuttingStockProblem,
  type CuttingStockResult,
  solveCuttingStock,
} from "./cutstock/solve";
export type { EstimatorSetup } from "./estimate/estimator";
export { readSamples, type SampleColumns, type SampleFile } from "./estimate/read";
export type { ParameterInterval, Sample } from "./estimate/slab";
export {
  createEstimator,
  type EstimationProblem,
  type EstimationResult,
  type Estimator,
  estimateParameters,
} from "./estimate/solve";
export { readSignals, type SignalColumns } from "./filter/read";
export {
  type AdaptiveFilter,
  adaptFilter,
  createAdaptiveFilter,
  type FilterProblem,
  type FilterResult,
  type FilterSetup,
} from "./filter/solve";
export type { FlowDemand, FlowLink, FlowProblem } from "./flow/problem";
export { type FlowNetwork, readNetwork, readTrips } from "./flow/read";
export { type FlowResult, type FlowRoute, solveFlow } from "./flow/solve";
export { readIsing } from "./ising/read";
export { type IsingProblem, type IsingResult, solveIsing } from "./ising/solve";
export {
  type LagrangianOptions,
  type LagrangianProblem,
  type LagrangianResult,
  lagrangianBound,
} from "./lagrangian/solve";
export { readOrdering } from "./ordering/read";
export { type OrderingProblem, type OrderingResult, solveOrdering } from "./ordering/solve";
export { type ApproximationProblem, type ApproximationResult, approximate } from "./semi-infinite/approximate";
export type { ConstraintFamily, IndexedRow } from "./semi-infinite/family";
export { designFilter, type FilterBand, type FilterDesign, type FilterDesignResult } from "./semi-infinite/fir";
export type { Extremum } from "./semi-infinite/minimax";
export {
  type ActivePoint,
  type SemiInfiniteProblem,
  type SemiInfiniteResult,
  solveSemiInfinite,
} from "./semi-infinite/solve";
export type { Change, Factor, Scenario, StochasticProblem } from "./stochastic/problem";
export { readSmps, type SmpsFiles } from "./stochastic/read";
export { type StochasticOptions, type StochasticResult, solveStochastic } from "./stochastic/solve";
export { readTour } from "./tour/read";
export { solveTour, type TourProblem, type TourResult } from "./tour/solve";
