interface HighsOptions {
    readonly time_limit?: number;
    readonly solver?: "choose" | "simplex" | "ipm" | "ipx" | "hipo" | "pdlp" | "hipdlp" | "qpasm";
    readonly solve_relaxation?: boolean;
    readonly mip_rel_gap?: number;
    readonly threads?: number;
    readonly primal_feasibility_tolerance?: number;
    readonly dual_feasibility_tolerance?: number;
    readonly mip_feasibility_tolerance?: number;
    readonly ipm_optimality_tolerance?: number;
    readonly [option: string]: string | number | boolean | undefined;
}
type HighsModelStatus = "Not Set" | "Load error" | "Model error" | "Presolve error" | "Solve error" | "Postsolve error" | "Empty" | "Optimal" | "Infeasible" | "Primal infeasible or unbounded" | "Unbounded" | "Bound on objective reached" | "Target for objective reached" | "Time limit reached" | "Iteration limit reached" | "Unknown";
type HighsBasisStatus = "FX" | "LB" | "BS" | "UB" | "FR" | "NB";
interface HighsRow {
    Index: number;
    Name: string;
    Lower: number;
    Upper: number;
}
interface HighsColumn extends HighsRow {
    Type: "Integer" | "Continuous";
}
interface HighsValue {
    Primal: number;
    Status?: HighsBasisStatus;
    Dual?: number;
}
interface Report<Word, Value> {
    Status: Word;
    ObjectiveValue: number;
    Columns: Record<string, HighsColumn & Value>;
    Rows: (HighsRow & Value)[];
}
type HighsSolution = Report<Exclude<HighsModelStatus, "Infeasible">, HighsValue> | Report<"Infeasible", Partial<HighsValue>>;
interface Highs {
    solve(problem: string, options?: HighsOptions): HighsSolution;
}
declare function loadHighs(_options?: {
    readonly locateFile?: (file: string) => string;
}): Promise<Highs>;
export { Highs, type Highs as LegacyHighs, HighsBasisStatus, HighsColumn, HighsModelStatus, type HighsOptions, type HighsOptions as LegacyHighsOptions, HighsRow, HighsSolution, type HighsSolution as LegacyHighsSolution, HighsValue, loadHighs as default };
