// The sentences that describe a model and its answer.
import type { Progress } from "dikin";
import { counted, formatNumber } from "../../format";
import type { ConflictSummary } from "../../worker/conflict";
import type { Size, Solved } from "../../worker/solving";

/** "a", "a and b", or "a, b and c". */
function inWords(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} and ${items.at(-1)}` : items.join("");
}

export function describeSize({ rows, cols, nonzeros, integers }: Size): string {
  const integer = integers > 0 ? ` (${formatNumber(integers)} integer)` : "";
  return `${counted(cols, "variable")}${integer}, ${counted(rows, "constraint")}, ${counted(nonzeros, "nonzero")}`;
}

export function describeWork({
  newtonSteps,
  pivots,
  nodes,
}: Pick<Progress, "newtonSteps" | "pivots" | "nodes">): string {
  const counts = Object.entries({ "Newton step": newtonSteps, pivot: pivots, node: nodes });
  return counts.flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : [])).join(", ");
}

export function describeCheck({ summary, verification: { ok, problems, unchecked } }: Solved): string {
  const { status, objective, relaxed, reason } = summary;
  const model = relaxed ? "the model without its integrality" : "the model";
  if (!ok) return `The check against ${model} failed: ${problems.join("; ")}.`;
  if (reason) return reason;
  if (status === "infeasible") {
    return unchecked.length > 0
      ? "That rests on the search, and has no short proof."
      : `✓ The proof was checked against ${model}.`;
  }
  if (status !== "unbounded" && !Number.isFinite(objective)) return "There is no feasible point to show.";
  if (unchecked.length > 0) return `✓ The point was checked against ${model}. The bound rests on the search.`;
  return `✓ Checked against ${model}.`;
}

/** What leads up to the names of a conflict's members. */
export function describeConflict(conflict: ConflictSummary | undefined): string {
  if (!conflict) return "No point meets all the constraints. There was no time to find which of them conflict.";
  const { rows, bounds, sets } = conflict;
  const counts = Object.entries({ constraint: rows, bound: bounds, "ordered set": sets });
  const size = counts.flatMap(([noun, count]) => (count > 0 ? counted(count, noun) : []));
  return size.length > 0 ? `The conflict is in ${inWords(size)}:` : "No point meets all the constraints.";
}

export function explainConflict({ irreducible, hasIntegers }: ConflictSummary): string {
  const least = irreducible ? "Without any one of them, the others can be met." : "Fewer of them may conflict too.";
  return `No point meets these limits${hasIntegers ? " with whole values for the integer variables" : ""}. ${least}`;
}
