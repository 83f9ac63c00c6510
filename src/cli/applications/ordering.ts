import { sum } from "../../applications/common/structures/lists";
import { readOrdering } from "../../applications/ordering/read";
import { type OrderingProblem, solveOrdering } from "../../applications/ordering/solve";
import { largest } from "../../numeric/numbers";
import type { CommandContext, Outcome } from "../command";
import { heatMap } from "../report/charts";
import type { Markup } from "../report/markup";
import { figure, table } from "../report/page";
import { fromOne } from "../text";

function orderedMatrix({ weights }: OrderingProblem, order: readonly number[]): Markup {
  const sizes = order.flatMap((i) => order.map((j) => (i === j ? 0 : Math.abs(weights[i][j]))));
  const most = largest(sizes);
  const shades = sizes.map((size) => Math.cbrt(size / most));
  return heatMap("The ordered matrix", order.length, shades, (row, column) => (row < column ? 0 : 1));
}

export default async function run({ args: [path], options, read }: CommandContext): Promise<Outcome> {
  const problem = read(path, readOrdering);
  const result = await solveOrdering(problem, options);
  const { order } = result;
  const rows = order.map((item, k) => {
    const weightTo = (others: number[]) => sum(others, (other) => problem.weights[item][other]);
    return [k + 1, item + 1, weightTo(order.slice(k + 1)), weightTo(order.slice(0, k))];
  });
  return {
    result,
    details: { order: fromOne(order) },
    facts: { "above the diagonal": sum(rows, (row) => row[2]), "below it": sum(rows, (row) => row[3]) },
    text: [fromOne(order).join(" ")],
    page: () => ({
      subtitle: "Linear ordering, by triangle inequalities",
      sections: [
        figure(
          "The matrix in order",
          orderedMatrix(problem, order),
          "Blue entries count and orange ones do not. Stronger is heavier.",
        ),
        table("The order", ["place", "item", "weight to later items", "weight to earlier items"], rows),
      ],
    }),
  };
}
