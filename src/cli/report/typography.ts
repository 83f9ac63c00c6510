// Numbers and names as a page shows them. A terminal's, in ../text.ts, are plain enough to paste into a program.

/** A number for reading: grouped digits, no trailing zeros, and an exponent only where it is needed. */
export function formatValue(value: number, digits = 10): string {
  if (Number.isNaN(value)) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  const text =
    size !== 0 && (size < 1e-4 || size >= 1e12)
      ? Number(size.toPrecision(digits)).toExponential()
      : size.toLocaleString("en-US", Number.isInteger(size) ? {} : { maximumSignificantDigits: digits });
  return (value < 0 ? "−" : "") + text.replace("e-", "e−").replace("e+", "e");
}

export function shorten(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : text;
}
