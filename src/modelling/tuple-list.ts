// Distinct tuples of keys, to be searched by any of their positions. Each key is numbered once, so that a search hashes
// numbers and builds no string.
import { InputError } from "../input/errors";
import { describe, refuse, suggestion } from "../input/values";
import { type Key, spellKey } from "./names";

export type Tuple = readonly Key[];

/** The positions of a pattern are the bits of a small integer. */
const MOST_KEYS = 30;
/** 2³² over the golden ratio, which spreads consecutive numbers evenly over the top bits of a product. */
const GOLDEN_RATIO = 0x9e3779b1;

/** The tuples that agree in some positions, as linked lists in rising order. */
interface Index {
  /** The first of each list, by open addressing, and at most half full. −1 in an empty slot. */
  readonly first: Int32Array;
  /** −1 at the end of a list. */
  readonly next: Int32Array;
}

export class TupleList {
  readonly length: number;
  private readonly width: number;
  /** The number of each key of each tuple, a tuple at a time. */
  private readonly ids: number[] = [];
  private readonly keys: Key[] = [];
  private readonly spellings: string[] = [];
  /** For each position, the piece of a name that each key makes there. Names share them. */
  private readonly pieces: string[][];
  /** By the key as text, since 1 and "1" are one key in a name. */
  private readonly idByText = new Map<string, number>();
  private readonly idByKey = new Map<unknown, number>();
  /** By the positions that are given, as bits. */
  private readonly indexes = new Map<number, Index>();

  constructor(
    readonly stem: string,
    given: unknown,
  ) {
    const place = `The tuples of ${describe(stem)}`;
    if (typeof given !== "object" || given === null || !(Symbol.iterator in given)) refuse(place, "a list", given);
    let width = 0;
    for (const tuple of given as Iterable<unknown>) {
      if (!Array.isArray(tuple) || tuple.length === 0)
        refuse(`A tuple of ${describe(stem)}`, "an array of keys", tuple);
      width ||= tuple.length;
      if (tuple.length !== width) throw new InputError(`${place} differ in length`);
      for (let k = 0; k < width; k++) this.ids.push(this.idByKey.get(tuple[k]) ?? this.number(tuple[k]));
    }
    if (width > MOST_KEYS) throw new InputError(`${place} have more than the limit of ${MOST_KEYS} keys`);
    this.width = width;
    this.pieces = Array.from({ length: width }, () => new Array(this.keys.length));
    this.length = width && this.ids.length / width;
    const twice = this.index(2 ** width - 1).next.findIndex((next) => next >= 0);
    if (twice >= 0) throw new InputError(`${place} list ${this.nameAt(twice)} twice`);
  }

  at(place: number): Tuple {
    const tuple = new Array<Key>(this.width);
    for (let k = 0; k < tuple.length; k++) tuple[k] = this.keys[this.ids[place * tuple.length + k]];
    return tuple;
  }

  nameAt(place: number): string {
    const { stem, width, ids, spellings, pieces } = this;
    let name = "";
    for (let k = 0; k < width; k++) {
      const id = ids[place * width + k];
      pieces[k][id] ??= (k === 0 ? `${stem}(` : "") + spellings[id] + (k + 1 < width ? "," : ")");
      name += pieces[k][id];
    }
    return name;
  }

  /** The places of the tuples that fit a pattern, in which null stands for any key. */
  find(pattern: readonly unknown[]): number[] {
    if (this.length === 0) return [];
    if (pattern.length !== this.width) {
      throw new InputError(`${describe(this.stem)} takes ${this.width} keys, not ${pattern.length}`);
    }
    const ids = pattern.map((key) => (key === null ? 0 : this.idOf(key)));
    if (ids.includes(-1)) return [];
    const given = pattern.reduce((bits: number, key, k) => (key === null ? bits : bits | (1 << k)), 0);
    const { first, next } = this.index(given);
    const places: number[] = [];
    for (let place = first[this.slotOf(first, given, ids, 0)]; place >= 0; place = next[place]) places.push(place);
    return places;
  }

  /** Refuses a key that no tuple has in any position. An empty list, as of a day without jobs, refuses none. */
  checkKnown(pattern: readonly unknown[]): void {
    const key = pattern.find((each) => each !== null && this.idOf(each) < 0);
    if (key === undefined || this.length === 0) return;
    const hint = suggestion(String(key), this.idByText.keys());
    throw new InputError(`${describe(this.stem)} has no key ${describe(key)}.${hint}`);
  }

  private number(key: unknown): number {
    const spelling = spellKey(this.stem, key);
    const id = this.idByText.get(String(key)) ?? this.keys.length;
    if (id === this.keys.length) {
      this.keys.push(key as Key);
      this.spellings.push(spelling);
    }
    this.idByText.set(String(key), id);
    this.idByKey.set(key, id);
    return id;
  }

  /** −1 for a key that no tuple has. */
  private idOf(key: unknown): number {
    const id = this.idByKey.get(key);
    if (id !== undefined) return id;
    spellKey(this.stem, key);
    return this.idByText.get(String(key)) ?? -1;
  }

  /** The slot of the list whose given keys are those in `sought` from `from` on, or the empty one where it would be. */
  private slotOf(first: Int32Array, given: number, sought: readonly number[], from: number): number {
    const { width, ids } = this;
    let hash = 0;
    for (let k = 0; k < width; k++) {
      if (given & (1 << k)) hash = Math.imul((hash ^ (hash >>> 15)) + sought[from + k], GOLDEN_RATIO);
    }
    const mask = first.length - 1;
    for (let slot = hash >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
      if (first[slot] < 0) return slot;
      let k = 0;
      while (k < width && (!(given & (1 << k)) || ids[first[slot] * width + k] === sought[from + k])) k++;
      if (k === width) return slot;
    }
  }

  private index(given: number): Index {
    const known = this.indexes.get(given);
    if (known) return known;
    // One position has no more lists than there are keys, and a small table stays in the cache.
    const lists = (given & (given - 1)) === 0 ? Math.min(this.keys.length, this.length) : this.length;
    const first = new Int32Array(2 ** (33 - Math.clz32(lists))).fill(-1);
    const next = new Int32Array(this.length);
    for (let place = this.length - 1; place >= 0; place--) {
      const slot = this.slotOf(first, given, this.ids, place * this.width);
      next[place] = first[slot];
      first[slot] = place;
    }
    this.indexes.set(given, { first, next });
    return { first, next };
  }
}
