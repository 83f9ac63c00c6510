// Text for a terminal.

export type Cell = string | number;

/** A longer list is cut short, so that the summary stays on one screen. */
const MOST_LINES = 20;

/** Names come from files, and must not move the cursor or reorder the line. The escapes are valid inside JSON too. */
export function neutralize(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Twelve digits, which is more than any tolerance vouches for. --json and --solution keep them all. */
export function formatNumber(value: number): string {
  return String(Number(value.toPrecision(12)));
}

export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Files count from 1, and so does everything that the commands print. */
export function fromOne(indices: readonly number[]): number[] {
  return indices.map((index) => index + 1);
}

/** The first lines of a long list, and the flag that gives the rest. */
export function abridged(lines: readonly string[], flag = "--json"): readonly string[] {
  if (lines.length <= MOST_LINES) return lines;
  return [...lines.slice(0, MOST_LINES), `... and ${lines.length - MOST_LINES} more (${flag} has them all)`];
}

/** Cells in columns that line up. */
export function aligned(rows: readonly (readonly Cell[])[]): string[] {
  const texts = rows.map((row) => row.map((cell) => (typeof cell === "number" ? formatNumber(cell) : cell)));
  const widths = texts[0].map((_, k) => texts.reduce((widest, row) => Math.max(widest, row[k].length), 0));
  return texts.map((row) =>
    row
      .map((text, k) => text.padEnd(widths[k]))
      .join("  ")
      .trimEnd(),
  );
}

/** The first rows of a table under their headings. Nothing if it has none. */
export function tabulated(columns: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  if (rows.length === 0) return [];
  const [headings, ...lines] = aligned([columns, ...rows]);
  return [headings, ...abridged(lines)];
}
