import * as now from "dikin/cluster";
import type * as then from "./cluster.js";
export type { ClusterError, ClusterOptions, ClusterWorker, solveDecomposed, solveStochastic, startWorker } from "dikin/cluster";
(now.ClusterError) satisfies typeof then.ClusterError;
(now.solveDecomposed<import("./index.js").Model>) satisfies typeof then.solveDecomposed<import("./index.js").Model>;
(now.solveDecomposed<import("./index.js").ArrayModel>) satisfies typeof then.solveDecomposed<import("./index.js").ArrayModel>;
(now.solveDecomposed<{ objective: { a: 1 }; constraints: { row: { terms: { b: 1 }; max: 1 } }; variables: { c: { max: 1 } } }>) satisfies typeof then.solveDecomposed<{ objective: { a: 1 }; constraints: { row: { terms: { b: 1 }; max: 1 } }; variables: { c: { max: 1 } } }>;
(now.solveStochastic) satisfies typeof then.solveStochastic;
(now.startWorker) satisfies typeof then.startWorker;
