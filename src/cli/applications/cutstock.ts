import { basename } from "node:path";
import { sum } from "../../applications/common/structures/lists";
import { readCuttingStock } from "../../applications/cutstock/read";
import { type CuttingPattern, type CuttingStockProblem, solveCuttingStock } from "../../applications/cutstock/solve";
import { InputError } from "../../input/errors";
import { describe, suggestion } from "../../input/values";
import type { CommandContext, Outcome } from "../command";
import { color, html, type Markup, svg, WIDTH } from "../report/markup";
import { figure, table } from "../report/page";
import { formatValue } from "../report/typography";
import { counted, tabulated } from "../text";

const MOST_DRAWN = 60;
const ROW = 18;
const LEFT = 56;

function rolls(capacity: number, patterns: readonly CuttingPattern[]): Markup {
  const scale = (WIDTH - LEFT) / capacity;
  const sizes = [...new Set(patterns.flatMap((pattern) => pattern.sizes))].sort((a, b) => b - a);
  const rows = patterns.slice(0, MOST_DRAWN).map((pattern, k) => {
    const y = ROW * k;
    let x = LEFT;
    const pieces = pattern.sizes.map((size) => {
      const [from, width, label] = [x, size * scale, formatValue(size)];
      x += width;
      const text =
        width > 7 * label.length && html`<text class="inside" x="${from + width / 2}" y="${y + 11.5}">${label}</text>`;
      const hue = Math.floor((sizes.indexOf(size) * Math.min(7, sizes.length)) / sizes.length);
      return html`<rect class="${color(hue)}" x="${from}" y="${y}" width="${Math.max(0.5, width - 1.5)}" height="${ROW - 2}" rx="2"/>${text}`;
    });
    return html`<text x="${LEFT - 8}" y="${y + 12}" text-anchor="end">${formatValue(pattern.rolls, 3)} ×</text>
<rect class="backdrop" x="${LEFT}" y="${y}" width="${WIDTH - LEFT}" height="${ROW - 2}"/>${pieces}`;
  });
  return svg("The patterns", ROW * rows.length, rows);
}

function choose(problems: readonly CuttingStockProblem[], instance: string): CuttingStockProblem {
  const found = problems.find(({ name }) => name === instance);
  if (found) return found;
  const names = problems.flatMap(({ name }) => name ?? []);
  const first = names.length > 0 ? ` The first is ${describe(names[0])}.` : " Its one instance has no name.";
  throw new InputError(`the file has no instance ${describe(instance)}.${suggestion(instance, names) || first}`);
}

export default async function run({
  args: [path],
  flags: { instance },
  options,
  read,
  note,
}: CommandContext<{ instance?: string }>): Promise<Outcome> {
  const problems = read(path, readCuttingStock);
  const problem = instance === undefined ? problems[0] : choose(problems, instance);
  const { name = basename(path), capacity, items, bestKnown } = problem;
  if (instance === undefined && problems.length > 1) {
    note(`Solving ${name}, the first of ${counted(problems.length, "instance")}. --instance chooses another.`);
  }
  const result = await solveCuttingStock(problem, options);
  const { patterns } = result;
  const columns = ["rolls", "waste", "pieces"];
  const rows = patterns.map((pattern) => [pattern.rolls, pattern.waste, pattern.sizes.join(" + ")]);
  const caption = patterns.length > MOST_DRAWN ? `The first ${MOST_DRAWN} of ${patterns.length} patterns.` : undefined;
  const answer = () => [figure("The rolls", rolls(capacity, patterns), caption), table("Patterns", columns, rows)];
  const oversize = items.find(({ size, count }) => size > capacity && count !== 0);
  return {
    result,
    details: { instance: name, bestKnown, patterns },
    facts: {
      instance: name,
      pieces: sum(items, ({ count = 1 }) => count),
      capacity,
      ...(!oversize && { waste: sum(patterns, (pattern) => pattern.rolls * pattern.waste) }),
      ...(bestKnown !== undefined && { "best known": bestKnown }),
    },
    text: oversize ? [`A piece of ${oversize.size} is longer than the roll.`] : tabulated(columns, rows),
    page: () => ({
      title: name,
      subtitle: "Cutting stock, by knapsack pricing",
      sections: patterns.length > 0 ? answer() : [],
    }),
  };
}
