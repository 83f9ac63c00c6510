// The public instances, each with its reference value. The tests run the quick ones and the benchmark all.
import * as applications from "../../src/applications";
import { readData, references } from "../support/data";

type Options = applications.IntegerOptions;

function solverFor(file: string, quantity: string) {
  const content = readData(`apps/${file}`);
  const [folder] = file.split("/");
  if (folder === "lolib") return applications.solveOrdering.bind(null, applications.readOrdering(content));
  if (folder === "maxcut") return applications.solveIsing.bind(null, applications.readIsing(content));
  if (folder === "tsplib") return applications.solveTour.bind(null, applications.readTour(content));
  if (folder === "crew") {
    const crews = Number(/crews_(\d+)/.exec(quantity)?.[1]) || undefined;
    return applications.solveCrew.bind(null, { ...applications.readCrew(content), crews });
  }
  const [problem] = applications.readCuttingStock(content).filter(({ name }) => quantity.endsWith(`_${name}`));
  return applications.solveCuttingStock.bind(null, problem);
}

/** Names are like "tsplib/ch150", "crew/csp50 27 LP" and "binpacking/binpack1 u120_00". */
export function published(pattern: RegExp) {
  return references("apps")
    .filter(({ file }) => /^(lolib|maxcut|tsplib|crew|binpacking)\//.test(file))
    .map(({ file, quantity, value }) => {
      const relax = quantity.startsWith("lp_");
      const parts = [file.replace(/\..*/, ""), /(?:crews|bins)_(.*)/.exec(quantity)?.[1], relax && "LP"];
      return {
        name: parts.filter(Boolean).join(" "),
        reference: Number(value),
        solve: (options: Options = {}) => solverFor(file, quantity)({ ...options, relax }),
      };
    })
    .filter(({ name }) => pattern.test(name));
}
