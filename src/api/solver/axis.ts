import { InputError } from "../../input/errors";
import { describe, refuse, suggestion } from "../../input/values";

/** Numbers that can be appended to, and read as one typed array. */
export class GrowingArray {
  private store: Float64Array;
  values: Float64Array;

  constructor(values: ArrayLike<number>) {
    this.store = new Float64Array(values);
    this.values = this.store;
  }

  push(value: number): void {
    const { length } = this.values;
    if (length === this.store.length) {
      this.store = new Float64Array(2 * length + 8);
      this.store.set(this.values);
    }
    this.store[length] = value;
    this.values = this.store.subarray(0, length + 1);
  }

  /** `places` is −1 for each value that goes. */
  remove(places: Int32Array): void {
    this.store = this.values.filter((_, k) => places[k] >= 0);
    this.values = this.store;
  }
}

/** The rows or the variables of a model that changes: their limits, and their names if they have any. */
export class Axis {
  readonly min: GrowingArray;
  readonly max: GrowingArray;
  names: string[] | undefined;
  private places: Map<string, number> | undefined;

  constructor(
    readonly kind: "row" | "variable",
    min: Float64Array,
    max: Float64Array,
    names: readonly string[] | undefined,
  ) {
    this.min = new GrowingArray(min);
    this.max = new GrowingArray(max);
    this.names = names?.slice();
    this.places = names && new Map(names.map((name, k) => [name, k]));
  }

  get length(): number {
    return this.min.values.length;
  }

  setLimits(index: number, min: number, max: number): void {
    this.min.values[index] = min;
    this.max.values[index] = max;
  }

  /** `places` is −1 for each entry that goes. */
  remove(places: Int32Array): void {
    this.min.remove(places);
    this.max.remove(places);
    this.names = this.names?.filter((_, k) => places[k] >= 0);
    this.places = this.names && new Map(this.names.map((name, k) => [name, k]));
  }

  /** The index that a name or an index stands for. Without names, an object's key "3" is the index 3. */
  find(place: string, key: unknown): number {
    if (typeof key === "string" && this.places) return this.places.get(key) ?? this.refuseName(place, key);
    const index = typeof key === "string" && /^\d+$/.test(key) ? Number(key) : key;
    if (Number.isInteger(index) && (index as number) >= 0 && (index as number) < this.length) return index as number;
    const byIndex = `the index of one of the ${this.length} ${this.kind}s`;
    return refuse(place, this.names ? `a name or ${byIndex}` : `${byIndex}, which have no names`, key);
  }

  private refuseName(place: string, name: string): never {
    const hint = suggestion(name, this.names ?? []);
    throw new InputError(`${place} names ${describe(name)}, which is not a ${this.kind} of the model.${hint}`);
  }

  /** Refuses a name for a new entry that is taken, also by the others that come with it. */
  checkNewName(place: string, name: unknown, others: Set<string>): void {
    if (name === undefined) return;
    if (typeof name !== "string") refuse(`${place}.name`, "a string", name);
    if (!this.names) throw new InputError(`${place} has a name, but the model's ${this.kind}s have none`);
    if (this.places?.has(name) || others.has(name)) {
      throw new InputError(`${place} repeats the name ${describe(name)} of another ${this.kind}`);
    }
    others.add(name);
  }

  /** Among names, an entry without one is called by its kind and index, such as "row7". */
  push(name: string | undefined, min: number, max: number, reserved: ReadonlySet<string>): void {
    if (this.names && this.places) {
      let chosen = name ?? `${this.kind}${this.length}`;
      while (name === undefined && (this.places.has(chosen) || reserved.has(chosen))) chosen += "'";
      this.places.set(chosen, this.length);
      this.names.push(chosen);
    }
    this.min.push(min);
    this.max.push(max);
  }
}
