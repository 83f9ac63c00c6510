// Pseudocosts (Bénichou and others, 1971): the mean effect of the earlier branches on a variable predicts that of the next.
/** `Means` as plain data. */
type MeansData = Readonly<Pick<Means, "mean" | "count" | "overall" | "samples">>;

export type PseudocostData = Readonly<Record<"gain" | "inferences" | "cutoffs", MeansData>>;

/** Running means for each bound: 2j for branching column j up, and 2j + 1 for branching it down. */
class Means {
  readonly mean: Float64Array;
  readonly count: Int32Array;
  overall = 0;
  samples = 0;

  constructor(cols: number) {
    this.mean = new Float64Array(2 * cols);
    this.count = new Int32Array(2 * cols);
  }

  add(boundIndex: number, sample: number): void {
    this.mean[boundIndex] += (sample - this.mean[boundIndex]) / ++this.count[boundIndex];
    this.overall += (sample - this.overall) / ++this.samples;
  }

  of(boundIndex: number): number {
    return this.count[boundIndex] > 0 ? this.mean[boundIndex] : this.overall;
  }

  save(): MeansData {
    return { mean: this.mean.slice(), count: this.count.slice(), overall: this.overall, samples: this.samples };
  }

  load({ mean, count, overall, samples }: MeansData): void {
    this.mean.set(mean);
    this.count.set(count);
    this.overall = overall;
    this.samples = samples;
  }

  /** Takes over another program's means, each with the weight of one sample. */
  inherit(other: Means, columns: Int32Array): void {
    for (let boundIndex = 0; boundIndex < this.mean.length; boundIndex++) {
      const source = 2 * columns[boundIndex >> 1] + (boundIndex & 1);
      if (other.count[source] > 0) this.add(boundIndex, other.mean[source]);
    }
  }
}

/** Maps a product of two means, relative to the usual one, into [0, 1). */
function merit(down: number, up: number, usual: number): number {
  const least = 1e-6 * usual + 1e-12;
  const product = Math.max(down, least) * Math.max(up, least);
  return product / (product + usual * usual + 1e-18);
}

/** What branching on each variable has done so far. */
export class Pseudocosts {
  /** The rise in the bound for each unit that the variable moved. */
  readonly gain: Means;
  /** The bounds that propagation then moved. */
  readonly inferences: Means;
  /** How often the child was empty. */
  readonly cutoffs: Means;
  /** The arguments of `observe`, one call after another, while another tree wants them. */
  private kept: number[] | undefined;

  constructor(cols: number) {
    this.gain = new Means(cols);
    this.inferences = new Means(cols);
    this.cutoffs = new Means(cols);
  }

  inherit(other: Pseudocosts, columns: Int32Array): void {
    this.gain.inherit(other.gain, columns);
    this.inferences.inherit(other.inferences, columns);
    this.cutoffs.inherit(other.cutoffs, columns);
  }

  save(): PseudocostData {
    return { gain: this.gain.save(), inferences: this.inferences.save(), cutoffs: this.cutoffs.save() };
  }

  load({ gain, inferences, cutoffs }: PseudocostData): void {
    this.gain.load(gain);
    this.inferences.load(inferences);
    this.cutoffs.load(cutoffs);
  }

  /** From now on, keeps what is observed until `takeSamples`. */
  keepSamples(): void {
    this.kept = [];
  }

  takeSamples(): number[] {
    return this.kept?.splice(0) ?? [];
  }

  /** Learns from another tree's samples. */
  addSamples(samples: readonly number[]): void {
    for (let k = 0; k < samples.length; k += 3) this.add(samples[k], samples[k + 1], samples[k + 2]);
  }

  /** Learns from a child whose bound rose by this much, or by Infinity if it was empty. */
  observe(boundIndex: number, distance: number, rise: number): void {
    this.kept?.push(boundIndex, distance, rise);
    this.add(boundIndex, distance, rise);
  }

  private add(boundIndex: number, distance: number, rise: number): void {
    this.cutoffs.add(boundIndex, rise === Infinity ? 1 : 0);
    if (Number.isFinite(rise)) this.gain.add(boundIndex, Math.max(0, rise) / distance);
  }

  samples(j: number): number {
    return Math.min(this.gain.count[2 * j], this.gain.count[2 * j + 1]);
  }

  /** The score of branching on a variable whose value lies this far above an integer, by its record alone. */
  expectedScore(j: number, fraction: number): number {
    return this.score(j, fraction * this.gain.of(2 * j + 1), (1 - fraction) * this.gain.of(2 * j));
  }

  /** The product rule on the two children's gains. The other records decide where the objective does not move. */
  score(j: number, down: number, up: number): number {
    const { gain, inferences, cutoffs } = this;
    return (
      merit(down, up, gain.overall) +
      1e-4 * merit(cutoffs.of(2 * j + 1), cutoffs.of(2 * j), cutoffs.overall) +
      1e-4 * merit(inferences.of(2 * j + 1), inferences.of(2 * j), inferences.overall)
    );
  }
}
