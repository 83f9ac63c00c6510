export * from "./outcomes";
export { Simplex, SLICE } from "./simplex";
