/** What a suite returns: the harness prints it and writes it to bench/results/. */
export interface Table {
  title: string;
  columns: string[];
  rows: (string | number)[][];
  /** An SVG picture of the same results. */
  figure?: string;
  /** It has the variants of `--vary` side by side, so the suite need not run again for each. */
  showsVariants?: boolean;
}

function formatCell(cell: string | number): string {
  if (typeof cell === "string") return cell.replaceAll("|", "\\|");
  if (Number.isInteger(cell) || Math.abs(cell) >= 1000) return Math.round(cell).toLocaleString("en-US");
  return cell.toPrecision(3);
}

/** Markdown that also lines up in a terminal. Columns that hold numbers are set to the right. */
export function formatTable({ title, columns, rows }: Table): string {
  const cells = [columns, ...rows].map((row) => columns.map((_, k) => formatCell(row[k] ?? "")));
  const widths = columns.map((_, k) => Math.max(3, ...cells.map((row) => row[k].length)));
  const numeric = columns.map((_, k) => rows.some((row) => typeof row[k] === "number"));
  const rule = widths.map((width, k) => "-".repeat(width - 1) + (numeric[k] ? ":" : "-"));
  const line = (row: string[]): string =>
    `| ${row.map((cell, k) => (numeric[k] ? cell.padStart(widths[k]) : cell.padEnd(widths[k]))).join(" | ")} |`;
  return [`### ${title}`, "", line(cells[0]), line(rule), ...cells.slice(1).map(line)].join("\n");
}
