type Backend = "wasm" | "js";
type Method = "auto" | "interior" | "simplex";
interface Progress {
    readonly objective: number;
    readonly bound: number;
    readonly gap: number;
    readonly oracleCalls: number;
    readonly newtonSteps: number;
    readonly pivots: number;
    readonly nodes: number;
    readonly seconds: number;
}
interface CommonOptions {
    readonly tolerance?: number;
    readonly timeLimit?: number;
    readonly backend?: Backend;
    readonly threads?: number;
    readonly signal?: {
        readonly aborted: boolean;
    };
    readonly onProgress?: (progress: Progress) => unknown;
}
interface SolveOptions extends CommonOptions {
    readonly method?: Method;
    readonly relax?: boolean;
    readonly crossover?: boolean;
    readonly ranging?: boolean;
    readonly gap?: number;
    readonly start?: ArrayLike<number> | {
        readonly [name: string]: number;
    };
}
export { SolveOptions as a, Progress as i, CommonOptions as n, Method as r, Backend as t };
