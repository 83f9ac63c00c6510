export * from "./outcomes";
export { NO_LIMIT, Simplex, SLICE } from "./simplex";
