// Local search over points that violate rows, after feasibility jump (Luteberget and Sartor, 2023) and the tight moves
// of Lin, Zou and Cai (2024). It needs no relaxation.
//
// 1. Sample a few violated rows. For each of their variables, a move takes it just far enough to satisfy that row.
// 2. A move that would break an equation of binaries with equal coefficients is also tried as a swap within it.
// 3. Make the move that lowers the weighted violation most, unless it undoes a recent one.
// 4. If no move lowers it, the violated rows gain weight. Old weight fades.
//
// Once there is a cutoff, the objective is one more row.
import { matrixOf } from "../../cuts/entries";
import type { Program, SparseMatrix } from "../../model/program";
import { multiply, stacked, transpose } from "../../model/sparse";
import { clamp } from "../../numeric/numbers";
import { indices } from "../../structures/arrays";

const SAMPLED_ROWS = 4;
const SAMPLED_MOVES = 16;
const SAMPLED_PARTNERS = 20;
/** A move may not be undone for this many steps, and up to as many again. */
const TENURE = 2;
/**
 * Two styles take turns. A violated row costs its weight for each mean coefficient that it misses by, and `surcharge`
 * times more. Where no move helps, the least harmful one is made with the chance `uphill`. The first suits packing, and
 * the second timetables and a first point.
 */
const STYLES = [
  { surcharge: 0, uphill: 1 },
  { surcharge: 1, uphill: 0.15 },
];
/** Where no move helps, a row gains a weight of 1, and the objective this. At most so many gain at once. */
const OBJECTIVE_GAIN = 0.3;
const MOST_GAINERS = 100;
/** After this many gains, all weights fade to this share, and the style changes. */
const FADING_INTERVAL = 1000;
const FADING = 0.7;
const TOLERANCE = 1e-9;
/** About nanoseconds for each entry that is visited, and for each move that is looked at. */
const ENTRY_WORK = 8;
const MOVE_WORK = 50;
/** The same for each entry that is passed over in search of a move. */
const SCAN_WORK = 5;

export class Walk {
  readonly x: Float64Array;
  work = 0;
  private readonly byColumn: SparseMatrix;
  private readonly byRow: SparseMatrix;
  private readonly rowMin: Float64Array;
  private readonly rowMax: Float64Array;
  private readonly activity: Float64Array;
  private readonly weight: Float64Array;
  /** One over a row's mean coefficient. */
  private readonly scale: Float64Array;
  /** The violated rows, and for each row one more than its place among them. */
  private readonly violated: number[] = [];
  private readonly place: Int32Array;
  /** For each column, its shortest equation of binaries with equal coefficients, or −1. */
  private readonly group: Int32Array;
  /** The step until which column j may not rise, at 2j, or fall, at 2j + 1. */
  private readonly tabu: Float64Array;
  private steps = 0;
  private gains = 0;
  private style = STYLES[1];
  private readonly best = { gain: 0, column: -1, change: 0, partner: -1 };

  constructor(
    private readonly program: Program,
    private readonly noise: () => number,
  ) {
    const { matrix, cost, min, max, integer } = program;
    const { rows, cols } = matrix;
    this.byColumn = stacked(matrix, transpose(matrixOf(cols, [{ index: indices(cols), value: cost }])));
    this.byRow = transpose(this.byColumn);
    this.rowMin = new Float64Array(rows + 1).fill(-Infinity);
    this.rowMax = new Float64Array(rows + 1).fill(Infinity);
    this.rowMin.set(program.rowMin);
    this.rowMax.set(program.rowMax);
    this.x = new Float64Array(cols);
    this.activity = new Float64Array(rows + 1);
    this.weight = new Float64Array(rows + 1);
    this.scale = new Float64Array(rows + 1);
    this.place = new Int32Array(rows + 1);
    this.tabu = new Float64Array(2 * cols);
    this.group = new Int32Array(cols).fill(-1);
    const { start, index, value } = this.byRow;
    for (let i = 0; i <= rows; i++) {
      const length = start[i + 1] - start[i];
      let sum = 0;
      let isGroup = this.rowMin[i] === this.rowMax[i];
      for (let p = start[i]; p < start[i + 1]; p++) {
        sum += Math.abs(value[p]);
        isGroup &&=
          value[p] === value[start[i]] && integer?.[index[p]] === 1 && min[index[p]] === 0 && max[index[p]] === 1;
      }
      this.scale[i] = sum > 0 ? length / sum : 1;
      for (let p = start[i]; isGroup && p < start[i + 1]; p++) {
        const other = this.group[index[p]];
        if (other < 0 || length < start[other + 1] - start[other]) this.group[index[p]] = i;
      }
    }
  }

  /** Starts afresh near a point. NaN stands for the value nearest to zero. */
  startAt(point: Float64Array): void {
    const { min, max, integer } = this.program;
    for (let j = 0; j < point.length; j++)
      this.x[j] = clamp((integer?.[j] ? Math.round(point[j]) : point[j]) || 0, min[j], max[j]);
    this.weight.fill(1);
    this.activity.set(multiply(this.byColumn, this.x));
    for (let i = 0; i < this.activity.length; i++) this.classify(i);
    this.work += ENTRY_WORK * this.byColumn.index.length;
  }

  setCutoff(cutoff: number): void {
    const row = this.activity.length - 1;
    if (this.rowMax[row] === Infinity && cutoff < Infinity) this.style = STYLES[0];
    this.rowMax[row] = cutoff - this.program.offset;
    this.classify(row);
  }

  /** Walks until no row is violated, which it says, or until `work` has reached `end`. */
  run(end: number): boolean {
    while (this.violated.length > 0 && this.work < end) this.step();
    return this.violated.length === 0;
  }

  private step(): void {
    const { best, violated } = this;
    best.gain = -Infinity;
    this.steps++;
    this.work += MOVE_WORK;
    const first = this.below(violated.length);
    for (let k = 0; k < SAMPLED_ROWS && k < violated.length; k++) this.sample(violated[(first + k) % violated.length]);
    if (best.gain <= 0) this.reweigh(first);
    if (best.gain === -Infinity || (best.gain <= 0 && this.noise() > this.style.uphill)) return;
    this.move(best.column, best.change);
    if (best.partner >= 0) this.move(best.partner, -best.change);
  }

  private reweigh(first: number): void {
    const { violated, weight } = this;
    for (let k = 0; k < violated.length && k < MOST_GAINERS; k++) {
      const i = violated[(first + k) % violated.length];
      weight[i] += i === weight.length - 1 ? OBJECTIVE_GAIN : 1;
    }
    if (++this.gains % FADING_INTERVAL > 0) return;
    for (let i = 0; i < weight.length; i++) weight[i] = 1 + FADING * (weight[i] - 1);
    this.style = STYLES[1 - STYLES.indexOf(this.style)];
    this.work += weight.length;
  }

  private below(count: number): number {
    return Math.floor(this.noise() * count);
  }

  private sample(i: number): void {
    const { x, activity } = this;
    const { min, max, integer } = this.program;
    const { start, index, value } = this.byRow;
    const length = start[i + 1] - start[i];
    const wanted = (activity[i] > this.rowMax[i] ? this.rowMax[i] : this.rowMin[i]) - activity[i];
    let k = 0;
    for (let p = start[i] + this.below(length), tried = 0; k < length && tried < SAMPLED_MOVES; k++) {
      if (++p === start[i + 1]) p = start[i];
      const j = index[p];
      const direction = wanted * value[p];
      if (x[j] === (direction > 0 ? max[j] : min[j]) || this.isTabu(j, direction)) continue;
      const exact = wanted / value[p];
      const whole = integer?.[j] ? Math.sign(exact) * Math.max(1, Math.ceil(Math.abs(exact) - TOLERANCE)) : exact;
      this.consider(j, clamp(x[j] + whole, min[j], max[j]) - x[j]);
      tried++;
    }
    this.work += SCAN_WORK * k;
  }

  private isTabu(j: number, change: number): boolean {
    return this.tabu[change > 0 ? 2 * j : 2 * j + 1] >= this.steps;
  }

  private consider(j: number, change: number): void {
    const gain = this.gainOf(j, change);
    this.propose(gain, j, change, -1);
    const i = this.group[j];
    if (i < 0 || this.place[i] > 0) return;
    const { start, index } = this.byRow;
    const length = start[i + 1] - start[i];
    this.shift(j, change);
    let k = 0;
    for (let p = start[i] + this.below(length), tried = 0; k < length && tried < SAMPLED_PARTNERS; k++) {
      if (++p === start[i + 1]) p = start[i];
      const partner = index[p];
      if (this.x[partner] === this.x[j] || this.isTabu(partner, -change)) continue;
      this.propose(gain + this.gainOf(partner, -change), j, change, partner);
      tried++;
    }
    this.shift(j, -change);
    this.work += 2 * k;
  }

  private propose(gain: number, column: number, change: number, partner: number): void {
    const { best } = this;
    if (gain <= best.gain) return;
    best.gain = gain;
    best.column = column;
    best.change = change;
    best.partner = partner;
  }

  private gainOf(j: number, change: number): number {
    const { activity, rowMin, rowMax, weight, scale } = this;
    const { start, index, value } = this.byColumn;
    const { surcharge } = this.style;
    let gain = 0;
    for (let p = start[j]; p < start[j + 1]; p++) {
      const i = index[p];
      const now = activity[i];
      const next = now + change * value[p];
      const before = now > rowMax[i] ? now - rowMax[i] : rowMin[i] - now;
      const after = next > rowMax[i] ? next - rowMax[i] : rowMin[i] - next;
      if (before > TOLERANCE) gain += weight[i] * (surcharge + before * scale[i]);
      if (after > TOLERANCE) gain -= weight[i] * (surcharge + after * scale[i]);
    }
    this.work += MOVE_WORK + ENTRY_WORK * (start[j + 1] - start[j]);
    return gain;
  }

  private shift(j: number, change: number): void {
    const { start, index, value } = this.byColumn;
    for (let p = start[j]; p < start[j + 1]; p++) this.activity[index[p]] += change * value[p];
    this.work += 2 * (start[j + 1] - start[j]);
  }

  private move(j: number, change: number): void {
    const { start, index } = this.byColumn;
    this.x[j] += change;
    this.tabu[change > 0 ? 2 * j + 1 : 2 * j] = this.steps + TENURE + this.below(TENURE);
    this.shift(j, change);
    for (let p = start[j]; p < start[j + 1]; p++) this.classify(index[p]);
  }

  private classify(i: number): void {
    const { violated, place } = this;
    const isViolated = Math.max(this.activity[i] - this.rowMax[i], this.rowMin[i] - this.activity[i]) > TOLERANCE;
    if (isViolated === place[i] > 0) return;
    if (isViolated) place[i] = violated.push(i);
    else {
      const last = violated.pop() as number;
      if (last !== i) violated[place[i] - 1] = last;
      place[last] = place[i];
      place[i] = 0;
    }
  }
}
