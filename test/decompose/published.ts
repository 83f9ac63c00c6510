// The public models that come with their blocks, for the tests and the benchmark.
import { existsSync } from "node:fs";
import { readBlocks, readModel } from "../../src";
import { dataPath, readData, references } from "../support/data";

export function publishedBlocks(prefix = "blocks/") {
  return references("lp", prefix).flatMap(({ file, objective, integer_objective }) => {
    const stem = `lp/${file.replace(/\..*/, "")}`;
    const listing = [`${stem}.dec`, `${stem}.block`].find((path) => existsSync(dataPath(path)));
    if (listing === undefined) return [];
    const model = readModel(readData(`lp/${file}`));
    const blocks = readBlocks(readData(listing), model);
    return {
      name: stem.replace(/.*\//, ""),
      model,
      blocks,
      relaxed: Number(objective),
      optimum: Number(integer_objective),
    };
  });
}
