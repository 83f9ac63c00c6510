import { putLp } from "../kernel/transfer";
import type { Workspace } from "../kernel/workspace";
import { type CheckedModel, vectorInSense } from "../model/program";
import type { Monitor } from "../monitor/monitor";
import type { Ranges, Ranging } from "../result/result";
import { SimplexSolver } from "./solver";

/** The ranges of an optimal basis, in the user's sense. Undefined if the monitor stops the work. */
export function rangeBasis(
  workspace: Workspace,
  { program, sense }: CheckedModel,
  basis: Uint8Array,
  monitor: Monitor,
): Ranging | undefined {
  const { kernel } = workspace;
  const solver = new SimplexSolver(workspace, putLp(workspace, program));
  const each = (range: typeof kernel.simplexRangeCost, count: number): Ranges | undefined => {
    const [min, max] = [kernel.newF64(count), kernel.newF64(count)];
    for (let k = 0; k < count; k++) {
      if (monitor.interruption()) return undefined;
      range(solver.ref, k, min, max);
    }
    return { min: workspace.f64(min).slice(), max: workspace.f64(max).slice() };
  };
  solver.setBasis(basis);
  solver.refresh();
  const costs = each(kernel.simplexRangeCost, solver.cols);
  const limits = each(kernel.simplexRangeLimit, solver.rows);
  solver.release();
  if (!costs || !limits) return undefined;
  if (sense === "min") return { costs, limits };
  return { costs: { min: vectorInSense(sense, costs.max), max: vectorInSense(sense, costs.min) }, limits };
}
