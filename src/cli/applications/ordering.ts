import { basename } from "node:path";
import { largest, sum } from "../../applications/common/lists";
import { readOrdering } from "../../applications/ordering/read";
import { solveOrdering } from "../../applications/ordering/solve";
import type { Run } from "../command";
import { formatNumber } from "../format";
import { figure, heatMap, renderReport, table } from "../report";
import { fromOne } from "./text";

const run: Run = async ({ args: [path], flags: { relax }, options, read }) => {
  const { weights } = read(path, readOrdering);
  const result = await solveOrdering({ weights }, { ...options, relax });
  const { order, weight } = result;
  const total = sum(order, (i) => sum(order, (j) => (i === j ? 0 : weights[i][j])));
  return {
    result,
    details: { order: fromOne(order) },
    facts: [["above the diagonal", `${formatNumber(weight)} of ${formatNumber(total)}`]],
    text: [fromOne(order).join(" ")],
    report(progress) {
      const sizes = order.flatMap((i) => order.map((j) => (i === j ? 0 : Math.abs(weights[i][j]))));
      const most = largest(sizes);
      const shades = sizes.map((size) => Math.cbrt(size / most));
      const picture = heatMap("The ordered matrix", order.length, shades, (row, column) => (row < column ? 0 : 1));
      const rows = order.map((item, k) => [
        k + 1,
        item + 1,
        sum(order.slice(k + 1), (later) => weights[item][later]),
        sum(order.slice(0, k), (earlier) => weights[item][earlier]),
      ]);
      return renderReport({
        title: basename(path),
        subtitle: "Linear ordering, by triangle inequalities",
        summary: result,
        progress,
        facts: { items: order.length, "weight above the diagonal": weight, "weight below": total - weight },
        sections: [
          figure("The matrix in order", picture, "Blue entries count and orange ones do not. Stronger is heavier."),
          table("The order", ["place", "item", "weight to later items", "weight to earlier items"], rows),
        ],
      });
    },
  };
};

export default run;
