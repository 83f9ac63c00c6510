/** 0, 1, …, length − 1 */
export function range(length: number): number[] {
  return Array.from({ length }, (_, k) => k);
}

export function sum<T>(items: Iterable<T>, term: (item: T, k: number) => number): number {
  let total = 0;
  let k = 0;
  for (const item of items) total += term(item, k++);
  return total;
}

/** The items that score least, of any number offered, in memory for twice as many as are wanted. */
export class Shortlist<T> {
  private readonly entries: { item: T; score: number }[] = [];

  constructor(
    private readonly most: number,
    /** Only items that score below this count. It falls as better ones crowd the list. */
    public limit: number,
  ) {}

  offer(item: T, score: number): void {
    if (score < this.limit && this.entries.push({ item, score }) > 2 * this.most) this.trim();
  }

  /** The least first. No item that is left out scores below `limit`. */
  best(): T[] {
    this.trim();
    return this.entries.map(({ item }) => item);
  }

  private trim(): void {
    this.entries.sort((a, b) => a.score - b.score);
    this.limit = this.entries.splice(this.most)[0]?.score ?? this.limit;
  }
}
