// Twenty integer programs from MIPLIB 3.
import { facilities } from "../generators/sparse";
import { compare, type Settings } from "../harness/compare";
import { publicOr } from "../harness/instances";
import type { Table } from "../table";

export default function run(settings: Settings): Promise<Table[]> {
  const models = publicOr("mip", {
    "facilities 10 × 30": () => facilities(10, 30),
    "facilities 20 × 50": () => facilities(20, 50),
    "facilities 30 × 80": () => facilities(30, 80),
  });
  // HiGHS has one method for an integer program.
  return compare(...models, { ...settings, solvers: settings.solvers.filter((name) => !name.startsWith("highs-")) });
}
