export { readBlocks } from "../io/blocks";
export type { FileModel } from "../io/draft/file-model";
export { FileError } from "../io/file-error";
export { readModel } from "../io/read-model";
export { readSolution, writeSolution } from "../io/solution";
export type { FileContent } from "../io/text/decode";
export { writeModel } from "../io/write-model";
