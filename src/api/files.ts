export { readBlocks } from "../io/blocks";
export type { FileContent } from "../io/decode";
export type { FileModel } from "../io/draft";
export { FileError } from "../io/file-error";
export { readModel } from "../io/read-model";
export { readSolution, writeSolution } from "../io/solution";
export { writeModel } from "../io/write-model";
