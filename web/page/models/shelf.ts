// The visitor's own models. Each has a key of its own in localStorage, so saving one cannot harm another.

export interface OwnModel {
  readonly id: string;
  readonly name: string;
  readonly text: string;
  /** When, in milliseconds since 1970. */
  readonly edited: number;
}

const PREFIX = "dikin:model:";
/** An entry of any other version is neither shown nor touched. */
const VERSION = 1;

/** Even naming `localStorage` throws where it is forbidden, and writing throws where it is full. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function entryOf(id: string): string | undefined {
  return withStorage((storage) => storage.getItem(PREFIX + id)) ?? undefined;
}

function parse(id: string, entry = ""): OwnModel | undefined {
  try {
    const { version, name, text, edited } = JSON.parse(entry);
    const isSound = version === VERSION && typeof name === "string" && typeof text === "string";
    return isSound ? { id, name, text, edited: Number(edited) || 0 } : undefined;
  } catch {
    return undefined;
  }
}

function newId(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

export class Shelf {
  /** The models that storage has refused. The tab holds them in its place. */
  private readonly refused = new Map<string, OwnModel>();
  /** Each entry as this tab last opened or wrote it. If storage has another, a second tab has been at work. */
  private readonly seen = new Map<string, string | undefined>();

  constructor(unsaved: readonly OwnModel[]) {
    for (const model of unsaved) {
      this.refused.set(model.id, model);
      // An earlier entry is this tab's own, from before storage filled up.
      const entry = entryOf(model.id);
      if ((parse(model.id, entry)?.edited ?? Infinity) <= model.edited) this.seen.set(model.id, entry);
    }
  }

  get unsaved(): OwnModel[] {
    return [...this.refused.values()];
  }

  /** The last edited comes first. */
  list(): OwnModel[] {
    const ids = (withStorage(Object.keys) ?? []).flatMap((key) =>
      key.startsWith(PREFIX) ? key.slice(PREFIX.length) : [],
    );
    const stored = ids.flatMap((id) => (this.refused.has(id) ? [] : (parse(id, entryOf(id)) ?? [])));
    return [...stored, ...this.unsaved].sort((a, b) => b.edited - a.edited);
  }

  open(id: string): OwnModel | undefined {
    if (this.refused.has(id)) return this.refused.get(id);
    this.seen.set(id, entryOf(id));
    return parse(id, this.seen.get(id));
  }

  /** A model that is not on the shelf yet, with a name that no other has. */
  create(name: string, text: string): OwnModel {
    const names = new Set(this.list().map((model) => model.name));
    let unique = name;
    for (let count = 2; names.has(unique); count++) unique = `${name} ${count}`;
    return { id: newId(), name: unique, text, edited: Date.now() };
  }

  /** Gives the model as it was saved, which is as a copy if another tab has changed it. */
  save(given: OwnModel): OwnModel {
    const model = this.isChangedElsewhere(given.id) ? this.create(`${given.name} (copy)`, given.text) : given;
    const { id, ...fields } = model;
    const entry = JSON.stringify({ version: VERSION, ...fields });
    this.refused.delete(given.id);
    withStorage((storage) => storage.setItem(PREFIX + id, entry));
    if (entryOf(id) === entry) this.seen.set(id, entry);
    else this.refused.set(id, model);
    return model;
  }

  /** What another tab has made of the model stays. */
  remove(id: string): void {
    this.refused.delete(id);
    if (!this.isChangedElsewhere(id)) withStorage((storage) => storage.removeItem(PREFIX + id));
  }

  private isChangedElsewhere(id: string): boolean {
    const entry = entryOf(id);
    return entry !== undefined && entry !== this.seen.get(id);
  }
}
