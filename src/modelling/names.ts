// The names of a builder's variables or constraints: "ship(Leeds,York)" for a member of a family, which both file
// formats can spell, and names with "#" for what the builder adds itself.
import { vouchForNames } from "../check/arrays";
import { InputError } from "../input/errors";
import { describe, refuse } from "../input/values";

export type Key = string | number;
/** A name, or a name and keys: ["cap", "Leeds", 3] is "cap(Leeds,3)". */
export type Name = string | readonly [string, ...Key[]];

/** Keys that could be taken for two are quoted, so that different keys give different names. */
export function spellKey(stem: string, key: unknown): string {
  if (typeof key === "string") return /[,()"]/.test(key) ? JSON.stringify(key) : key;
  return Number.isFinite(key) ? String(key) : refuse(`A key of ${describe(stem)}`, "a string or a number", key);
}

export function spellMember(stem: string, keys: readonly unknown[]): string {
  return keys.length === 0 ? stem : `${stem}(${keys.map((key) => spellKey(stem, key)).join()})`;
}

/** Refuses a name that is taken, without hashing those of a family's members, which differ by their keys. */
export class Namespace {
  private readonly singles = new Set<string>();
  /** For each stem that has members: whether they came as one family. */
  private readonly stems = new Map<string, boolean>();
  /** Whether a user's name could be a member's, or one of the builder's own. */
  private mayCollide = false;

  constructor(private readonly kind: "variable" | "constraint") {}

  /** Makes something under a name, which stays free if that fails. */
  single<T>(name: Name, make: (name: string) => T): T {
    const [stem, ...keys] = Array.isArray(name) ? name : [name];
    const whole = spellMember(this.checkStem(stem), keys);
    if (this.singles.has(whole) || (keys.length > 0 && this.stems.get(stem))) this.refuseTaken(whole);
    const made = make(whole);
    this.singles.add(whole);
    if (keys.length > 0) this.stems.set(stem, false);
    return made;
  }

  family(stem: string): void {
    if (this.stems.has(this.checkStem(stem))) this.refuseTaken(stem);
    this.stems.set(stem, true);
  }

  /** A copy for a model. Names that may collide are left to the solver's check. */
  publish(names: readonly string[]): readonly string[] {
    return this.mayCollide ? names.slice() : vouchForNames(names.slice());
  }

  private checkStem(stem: unknown): string {
    if (typeof stem !== "string" || stem === "") refuse(`A ${this.kind}'s name`, "a string that is not empty", stem);
    this.mayCollide ||= /[(#]/.test(stem);
    return stem;
  }

  private refuseTaken(name: string): never {
    throw new InputError(`The model already has a ${this.kind} called ${JSON.stringify(name)}`);
  }
}
