/** Files count from 1, and so does everything that the commands print. */
export function fromOne(indices: readonly number[]): number[] {
  return indices.map((index) => index + 1);
}

const MOST_LINES = 40;

/** The first lines of a long list, and where to find the rest. */
export function abridged(lines: readonly string[]): string[] {
  if (lines.length <= MOST_LINES) return [...lines];
  return [...lines.slice(0, MOST_LINES), `… and ${lines.length - MOST_LINES} more: --json prints them all`];
}

/** Cells in columns that line up. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, k) => rows.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  return rows.map((row) =>
    row
      .map((cell, k) => cell.padEnd(widths[k]))
      .join("  ")
      .trimEnd(),
  );
}
