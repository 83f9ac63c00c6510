import { a as SolveOptions, n as CommonOptions } from "./options-Cv5zLJ1d.js";
import { N as Cut, a as Reference, it as Summary, q as FileModel, st as FileContent } from "./index-BRlekNpj.js";
import { c as Sense, o as Model, p as Limits } from "./model-Bqz3g2In.js";
import { a as Factor, i as Change, n as StochasticResult, o as Scenario, r as solveStochastic, s as StochasticProblem, t as StochasticOptions } from "./solve-BuUhBSGg.js";
interface IntegerOptions extends CommonOptions {
    readonly relax?: boolean;
    readonly gap?: number;
}
interface Pairing {
    readonly cost: number;
    readonly tasks: readonly number[];
}
interface ListedCrewProblem {
    readonly tasks: number;
    readonly pairings: readonly Pairing[];
    readonly crews?: number;
}
interface TimetableCrewProblem {
    readonly tasks: readonly {
        readonly start: number;
        readonly finish: number;
    }[];
    readonly connections: readonly {
        readonly from: number;
        readonly to: number;
        readonly cost: number;
    }[];
    readonly maxDuty: number;
    readonly crews?: number;
}
type CrewProblem = ListedCrewProblem | TimetableCrewProblem;
declare function readCrew(content: FileContent): CrewProblem;
interface ChosenPairing extends Pairing {
    readonly value: number;
}
interface CrewResult extends Summary {
    readonly pairings: ChosenPairing[];
}
declare function solveCrew(problem: CrewProblem, options?: IntegerOptions): Promise<CrewResult>;
interface CuttingStockProblem {
    readonly name?: string;
    readonly capacity: number;
    readonly items: readonly {
        readonly size: number;
        readonly count?: number;
    }[];
    readonly bestKnown?: number;
}
interface CuttingPattern {
    readonly sizes: number[];
    readonly rolls: number;
    readonly waste: number;
}
interface CuttingStockResult extends Summary {
    readonly patterns: CuttingPattern[];
}
declare function solveCuttingStock(problem: CuttingStockProblem, options?: IntegerOptions): Promise<CuttingStockResult>;
declare function readCuttingStock(content: FileContent): CuttingStockProblem[];
interface Sample {
    readonly inputs: ArrayLike<number>;
    readonly output: number;
    readonly error?: number;
}
interface ParameterInterval {
    readonly min: number;
    readonly max: number;
}
interface SampleFile {
    readonly samples: Sample[];
    readonly inputs: string[];
    readonly output: string;
    readonly ignored: readonly string[];
    readonly lines: readonly number[];
}
interface SampleColumns {
    readonly output?: string;
    readonly inputs?: readonly string[];
}
declare function readSamples(content: FileContent, columns?: SampleColumns): SampleFile;
interface EstimatorSetup {
    readonly dimension: number;
    readonly error?: number;
    readonly min?: Limits;
    readonly max?: Limits;
}
interface Estimator {
    readonly center: Float64Array;
    readonly conflict: number[];
    add(sample: Sample): boolean;
    intervals(): ParameterInterval[];
}
interface EstimationProblem extends Omit<EstimatorSetup, "dimension"> {
    readonly samples: readonly Sample[];
}
interface EstimationResult extends Summary {
    readonly center: Float64Array;
    readonly intervals: ParameterInterval[];
    readonly conflict: number[];
    readonly history: {
        readonly samples: number;
        readonly intervals: ParameterInterval[];
    }[];
}
declare function createEstimator(setup: EstimatorSetup, options?: Pick<CommonOptions, "backend">): Estimator;
declare function estimateParameters(problem: EstimationProblem, options?: CommonOptions): EstimationResult;
interface SignalColumns {
    readonly input?: string;
    readonly desired?: string;
}
declare function readSignals(content: FileContent, columns?: SignalColumns): {
    input: Float64Array;
    desired: Float64Array;
};
interface FilterSetup {
    readonly taps: number;
    readonly memory?: number;
}
interface AdaptiveFilter {
    readonly weights: Float64Array;
    step(input: number, desired?: number): number;
}
interface FilterProblem extends FilterSetup {
    readonly input: ArrayLike<number>;
    readonly desired: ArrayLike<number>;
}
interface FilterResult extends Summary {
    readonly weights: Float64Array;
    readonly errors: Float64Array;
    readonly meanSquaredError: number;
    readonly changes: number[];
}
declare function createAdaptiveFilter(setup: FilterSetup, options?: Pick<CommonOptions, "backend">): AdaptiveFilter;
declare function adaptFilter(problem: FilterProblem, options?: CommonOptions): FilterResult;
interface FlowLink {
    readonly from: number;
    readonly to: number;
    readonly time: number;
    readonly capacity: number;
    readonly toll?: number;
    readonly b?: number;
    readonly power?: number;
}
interface FlowDemand {
    readonly from: number;
    readonly to: number;
    readonly amount: number;
}
declare const DELAYS: readonly [
    "bpr",
    "kleinrock",
    "linear"
];
interface FlowProblem {
    readonly nodes: number;
    readonly links: readonly FlowLink[];
    readonly demands: readonly FlowDemand[];
    readonly delay?: (typeof DELAYS)[number];
    readonly firstThroughNode?: number;
}
type TntpName = "network" | "trips";
declare function readFlow(files: Readonly<Record<TntpName, FileContent>>): FlowProblem;
interface FlowRoute {
    readonly from: number;
    readonly to: number;
    readonly links: readonly number[];
    readonly flow: number;
}
interface FlowResult extends Summary {
    readonly flows: Float64Array;
    readonly times: Float64Array;
    readonly routes: FlowRoute[];
    readonly excess: number;
    readonly unreachable: FlowDemand[];
}
declare function solveFlow(problem: FlowProblem, options?: CommonOptions): Promise<FlowResult>;
interface Edge {
    readonly from: number;
    readonly to: number;
}
interface Bond extends Edge {
    readonly weight: number;
}
interface IsingProblem {
    readonly nodes: number;
    readonly edges: readonly Bond[];
}
interface IsingResult extends Summary {
    readonly spins: number[];
    readonly energy: number;
}
declare function solveIsing(problem: IsingProblem, options?: IntegerOptions): Promise<IsingResult>;
declare function readIsing(content: FileContent): IsingProblem;
interface LagrangianProblem {
    readonly model: Model;
    readonly rows: ArrayLike<Reference>;
}
interface LagrangianOptions extends CommonOptions, Pick<SolveOptions, "relax"> {
}
interface LagrangianResult extends Summary {
    readonly y: Float64Array;
    readonly duals: Readonly<Record<string, number>>;
    readonly blocks: number;
}
declare function solveLagrangian(problem: LagrangianProblem, options?: LagrangianOptions): Promise<LagrangianResult>;
interface OrderingProblem {
    readonly weights: readonly ArrayLike<number>[];
}
interface OrderingResult extends Summary {
    readonly order: number[];
}
declare function solveOrdering(problem: OrderingProblem, options?: IntegerOptions): Promise<OrderingResult>;
declare function readOrdering(content: FileContent): OrderingProblem;
type Interval = readonly [
    from: number,
    to: number
];
interface IndexedRow {
    readonly coefficients: ArrayLike<number>;
    readonly min?: number;
    readonly max?: number;
}
interface ConstraintFamily {
    readonly over: Interval | readonly Interval[];
    readonly at: (...point: number[]) => IndexedRow | readonly IndexedRow[];
    readonly gridLines?: number;
}
interface Extremum {
    readonly point: readonly number[];
    readonly error: number;
}
interface ApproximationProblem extends Pick<ConstraintFamily, "over" | "gridLines"> {
    readonly target: (...point: number[]) => number;
    readonly degree?: number;
    readonly basis?: (...point: number[]) => ArrayLike<number>;
    readonly weight?: (...point: number[]) => number;
}
interface ApproximationResult extends Summary {
    readonly coefficients: Float64Array;
    readonly chebyshev?: Float64Array;
    readonly extrema: Extremum[];
}
declare function approximate(problem: ApproximationProblem, options?: CommonOptions): Promise<ApproximationResult>;
interface FilterBand {
    readonly over: Interval;
    readonly gain: number;
    readonly weight?: number;
}
interface FilterDesignProblem {
    readonly taps: number;
    readonly bands: readonly FilterBand[];
}
interface FilterDesignResult extends Summary {
    readonly weights: Float64Array;
    readonly extrema: Extremum[];
}
declare function designFilter(problem: FilterDesignProblem, options?: CommonOptions): Promise<FilterDesignResult>;
interface OrdinaryPart {
    readonly sense?: Sense;
    readonly cost: ArrayLike<number>;
    readonly min?: Limits;
    readonly max?: Limits;
    readonly cuts?: readonly Cut[];
}
interface ActivePoint {
    readonly constraint: number;
    readonly point: readonly number[];
    readonly weight: number;
}
interface Exchanged extends Summary {
    readonly x: Float64Array;
    readonly active: ActivePoint[];
}
interface SemiInfiniteProblem extends OrdinaryPart {
    readonly constraints: readonly ConstraintFamily[];
}
interface SemiInfiniteResult extends Exchanged {
    readonly violation: number;
}
declare function solveSemiInfinite(problem: SemiInfiniteProblem, options?: CommonOptions): Promise<SemiInfiniteResult>;
type SmpsName = "core" | "time" | "stoch";
declare function readStochastic(files: Readonly<Record<SmpsName, FileContent>>): StochasticProblem<FileModel>;
interface TourProblem {
    readonly name?: string;
    readonly cities: number;
    readonly distance: (i: number, j: number) => number;
    readonly points?: readonly (readonly [
        x: number,
        y: number
    ])[];
}
interface TourResult extends Summary {
    readonly tour: number[];
}
declare function solveTour(problem: TourProblem, options?: IntegerOptions): Promise<TourResult>;
declare function readTour(content: FileContent): TourProblem;
export { type AdaptiveFilter, type ApproximationProblem, type ApproximationResult, type Change, type CrewProblem, type CrewResult, type CuttingStockProblem, type CuttingStockResult, type EstimationProblem, type EstimationResult, type Estimator, type Factor, type FilterDesignProblem, type FilterDesignResult, type FilterProblem, type FilterResult, type FlowDemand, type FlowLink, type FlowProblem, type FlowResult, type IntegerOptions, type IsingProblem, type IsingResult, type LagrangianOptions, type LagrangianProblem, type LagrangianResult, type OrderingProblem, type OrderingResult, type Pairing, type Sample, type Scenario, type SemiInfiniteProblem, type SemiInfiniteResult, type StochasticOptions, type StochasticProblem, type StochasticResult, type TourProblem, type TourResult, adaptFilter, approximate, createAdaptiveFilter, createEstimator, designFilter, estimateParameters, readCrew, readCuttingStock, readFlow, readIsing, readOrdering, readSamples, readSignals, readStochastic, readTour, solveCrew, solveCuttingStock, solveFlow, solveIsing, solveLagrangian, solveOrdering, solveSemiInfinite, solveStochastic, solveTour };
