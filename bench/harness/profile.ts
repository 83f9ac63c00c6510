// The performance profile of Dolan and Moré: the share of models that a solver finishes within τ times the best time.

const [WIDTH, HEIGHT] = [760, 400];
const PLOT = { left: 56, right: 570, top: 40, bottom: 350 };
/** The axis ends at 2 to this power. */
const DOUBLINGS = 8;
const COLOURS = ["#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73", "#cc79a7", "#555555"];

const across = (ratio: number): number => PLOT.left + ((PLOT.right - PLOT.left) * Math.log2(ratio)) / DOUBLINGS;
const up = (share: number): number => PLOT.bottom - (PLOT.bottom - PLOT.top) * share;

function escaped(content: string): string {
  return content.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${escaped(content)}</text>`;
}

function axes(): string[] {
  const ratios = Array.from({ length: DOUBLINGS + 1 }, (_, k) => 2 ** k);
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const grid = [
    ...ratios.map((ratio) => `M${across(ratio)} ${PLOT.top}V${PLOT.bottom}`),
    ...shares.map((share) => `M${PLOT.left} ${up(share)}H${PLOT.right}`),
  ];
  return [
    `<path d="${grid.join("")}" stroke="#ddd"/>`,
    ...ratios.map((ratio) => text(across(ratio), PLOT.bottom + 18, "middle", `${ratio}×`)),
    ...shares.map((share) => text(PLOT.left - 8, up(share) + 4, "end", `${100 * share}%`)),
    text((PLOT.left + PLOT.right) / 2, HEIGHT - 10, "middle", "time, as a multiple of the fastest solver's"),
  ];
}

function curve(solver: string, s: number, times: number[][]): string[] {
  const ratios = times.map((row) => row[s] / Math.min(...row)).filter((ratio) => ratio <= 2 ** DOUBLINGS);
  const steps = ratios
    .sort((a, b) => a - b)
    .map((ratio, k) => `H${across(ratio).toFixed(1)}V${up((k + 1) / times.length).toFixed(1)}`);
  const key = PLOT.top + 10 + 22 * s;
  const path = `M${PLOT.left} ${PLOT.bottom}${steps.join("")}H${PLOT.right}M${PLOT.right + 14} ${key}h22`;
  const dashes = s < COLOURS.length ? "" : ' stroke-dasharray="5 3"';
  return [
    `<path d="${path}" fill="none" stroke="${COLOURS[s % COLOURS.length]}" stroke-width="2"${dashes}/>`,
    text(PLOT.right + 42, key + 4, "start", solver),
  ];
}

/** `times` is by model, then by solver, with Infinity for a failure. */
export function performanceProfile(title: string, solvers: string[], times: number[][]): string {
  const heading = `${title}: share of ${times.length} models solved`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<title>${escaped(heading)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(PLOT.left, 24, "start", heading),
    ...axes(),
    ...solvers.flatMap((solver, s) => curve(solver, s, times)),
    "</svg>\n",
  ].join("\n");
}
