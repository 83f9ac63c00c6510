// The kernel's whole interface. WebAssembly exports only functions, so each folder lists its own in exports.ts.

export * from "./cutting/exports";
export * from "./hsd/exports";
export * from "./integer/exports";
export * from "./model/exports";
export * from "./network/exports";
export * from "./normal/exports";
export { allocatedBytes, failedBytes, newF64, newI32, newU8, unsetF64, unsetI32 } from "./platform/arrays";
export { setDeadline } from "./platform/deadline";
export * from "./presolve/exports";
export * from "./simplex/explicit/exports";
export * from "./simplex/exports";
