// A family that has only some combinations of keys, such as the arcs of a network.
import { InputError } from "../input/errors";
import { describe } from "../input/values";
import { spellMember } from "./names";
import { type Tuple, TupleList } from "./tuple-list";

/** A tuple in which null stands for any key. */
export type Pattern<T extends Tuple> = { -readonly [K in keyof T]: T[K] | null };

/** An item for each of a list of tuples. */
export interface Sparse<T extends Tuple, Item> extends Iterable<readonly [T, Item]> {
  readonly size: number;
  /** The item of one tuple, which must be there. */
  get(...keys: { -readonly [K in keyof T]: T[K] }): Item;
  /** Whether any tuple fits. */
  has(...pattern: Pattern<T>): boolean;
  /** The items of the tuples that fit: `flow.select(null, "York")`. Each key must occur somewhere in some tuple. */
  select(...pattern: Pattern<T>): Item[];
}

export class SparseFamily<Item> implements Sparse<Tuple, Item> {
  private constructor(
    private readonly tuples: TupleList,
    readonly items: readonly Item[],
  ) {}

  /** Checks the tuples, and returns a way to fill the family. */
  static over(stem: string, given: unknown) {
    const tuples = new TupleList(stem, given);
    return <Item>(make: (name: string, keys: Tuple) => Item) => {
      const items = new Array<Item>(tuples.length);
      for (let k = 0; k < items.length; k++) items[k] = make(tuples.nameAt(k), tuples.at(k));
      return new SparseFamily(tuples, items);
    };
  }

  get size(): number {
    return this.items.length;
  }

  get(...keys: unknown[]): Item {
    const [place] = keys.includes(null) ? [] : this.tuples.find(keys);
    if (place !== undefined) return this.items[place];
    const { stem } = this.tuples;
    this.tuples.checkKnown(keys);
    throw new InputError(`${spellMember(stem, keys)} is not among the tuples of ${describe(stem)}`);
  }

  has(...pattern: unknown[]): boolean {
    return this.tuples.find(pattern).length > 0;
  }

  select(...pattern: unknown[]): Item[] {
    const places = this.tuples.find(pattern);
    if (places.length === 0) this.tuples.checkKnown(pattern);
    return places.map((place) => this.items[place]);
  }

  *[Symbol.iterator](): Iterator<readonly [Tuple, Item]> {
    for (const [k, item] of this.items.entries()) yield [this.tuples.at(k), item];
  }

  map<Other>(change: (item: Item) => Other): SparseFamily<Other> {
    return new SparseFamily(
      this.tuples,
      this.items.map((item) => change(item)),
    );
  }
}
