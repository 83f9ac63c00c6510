interface Term {
    name: string;
    coef: number;
}
interface Bounds {
    type: number;
    lb?: number;
    ub?: number;
}
interface LP {
    name: string;
    objective: {
        direction: number;
        name: string;
        vars: Term[];
    };
    subjectTo: {
        name: string;
        vars: Term[];
        bnds: Bounds;
    }[];
    bounds?: (Bounds & {
        name: string;
    })[];
    binaries?: string[];
    generals?: string[];
    options?: Options;
}
interface Options {
    mipgap?: number;
    tmlim?: number;
    msglev?: number;
    presol?: boolean;
    rows?: boolean;
    cb?: {
        call(result: Result["result"]): void;
        each: number;
    };
}
interface Result {
    name: string;
    time: number;
    result: {
        status: number;
        z: number;
        vars: Record<string, number>;
        dual?: Record<string, number>;
        rows?: Record<string, number>;
    };
}
declare const CONSTANTS: {
    GLP_MIN: number;
    GLP_MAX: number;
    GLP_FR: number;
    GLP_LO: number;
    GLP_UP: number;
    GLP_DB: number;
    GLP_FX: number;
    GLP_MSG_OFF: number;
    GLP_MSG_ERR: number;
    GLP_MSG_ON: number;
    GLP_MSG_ALL: number;
    GLP_MSG_DBG: number;
    GLP_UNDEF: number;
    GLP_FEAS: number;
    GLP_INFEAS: number;
    GLP_NOFEAS: number;
    GLP_OPT: number;
    GLP_UNBND: number;
};
type Immediate<T> = T & Promise<T>;
interface GLPK extends Readonly<typeof CONSTANTS> {
    readonly version: string;
    solve(lp: LP, options?: number | Options): Immediate<Result>;
    write(lp: LP): string;
    terminate(cleanup?: boolean): void;
}
declare function loadGlpk(): Immediate<GLPK>;
export { GLPK, LP, Options, Result, loadGlpk as default };
