// Which model is open: an example, a file, a link, or one of the visitor's own. Editing any of the others makes it one
// of the visitor's own, and those are saved at every key, so opening another model never loses anything.
import { EXAMPLES, type Example } from "../../examples";
import type { Source } from "../../worker/solving";
import { byId, create, download, setTexts } from "../dom";
import { EDITABLE_LENGTH, Editor, preview } from "./editor";
import { readText } from "./file-text";
import { fromFragment, isModelLink, LinkError, TOO_LARGE, toFragment } from "./link";
import { showNotice } from "./notice";
import { readSettings, type Settings, showSettings } from "./settings";
import { type OwnModel, Shelf } from "./shelf";
import { recall, TabMemory, type TabState } from "./tab";

interface OpenModel {
  readonly name: string;
  /** Absent if the page does not hold it: the model is generated, or its file is large or is not text. */
  readonly text?: string | undefined;
  /** What the editor shows then. */
  readonly description?: string;
  /** What the solver reads, if not the text. */
  readonly source?: Source;
  /** Whether the text was unpacked and may be damaged, so that it must not stand in for the file after a reload. */
  readonly isPacked?: boolean | undefined;
  readonly example?: Example;
  readonly own?: OwnModel;
}

interface Listeners {
  /** A model was opened, and is ready to solve. */
  onOpen(): void;
  /** The model or an option is no longer what was solved. */
  onChange(): void;
}

const BLANK: OpenModel = { name: "Untitled", text: "" };
/** The menu's value for a model that is neither an example nor on the shelf. */
const GUEST = "guest";

function fromExample(example: Example): OpenModel {
  const { title: name, text, generated } = example;
  if (!generated) return { name, text, example };
  return { name, description: `${text}\n\n\\ Generated, and too large to edit.`, source: { generated }, example };
}

function fromShelf(own: OwnModel): OpenModel {
  return { name: own.name, text: own.text, own };
}

async function fromFile(file: File): Promise<OpenModel> {
  const read = await readText(file, EDITABLE_LENGTH);
  const description = read ? preview(read.text) : `${file.name} is not text, so it is not shown.`;
  return {
    name: file.name,
    text: read?.isWhole ? read.text : undefined,
    description,
    source: { file },
    isPacked: read?.isPacked,
  };
}

function group(label: string, options: readonly HTMLOptionElement[]): HTMLElement[] {
  return options.length > 0 ? [Object.assign(create("optgroup", ...options), { label })] : [];
}

export class ModelPanel {
  readonly editor = new Editor({
    onEdit: (text) => this.edit(text),
    onLongPaste: (text) => this.open(fromShelf(this.shelf.save(this.shelf.create("Pasted model", text)))),
  });
  private readonly recalled = recall();
  private readonly shelf = new Shelf(this.recalled?.unsaved ?? []);
  private readonly memory = new TabMemory(() => this.tabState());
  private readonly menu = byId<HTMLSelectElement>("example");
  private model = BLANK;
  /** Counts what the visitor does, so that a file or a link that is slow to read cannot replace a later choice. */
  private actions = 0;

  constructor(private readonly listeners: Listeners) {
    const picker = byId<HTMLInputElement>("file");
    picker.onchange = () => {
      if (picker.files?.[0]) this.openFile(picker.files[0]);
      picker.value = "";
    };
    this.menu.onchange = () => this.openChosen();
    byId("new").onclick = () => this.openBlank();
    byId("open").onclick = () => picker.click();
    byId("save").onclick = () => this.saveFile();
    byId("share").onclick = () => this.share();
    byId("delete").onclick = () => this.delete();
    byId("settings").onchange = () => {
      showNotice();
      this.memory.write();
      listeners.onChange();
    };
    addEventListener("storage", () => this.drawMenu());
    addEventListener("hashchange", () => isModelLink(location.hash) && this.openLink());
  }

  get source(): Source {
    return this.model.source ?? { text: this.model.text ?? "" };
  }

  /** The start of the names of the model's files. */
  get stem(): string {
    return this.model.name.replace(/(\.(mps|lp))?(\.gz)?( \(edited\).*)?$/i, "") || "model";
  }

  /** Opens the model of the page's link. Without one, what this tab had open, or the visitor's latest, or an example. */
  start(): void {
    const { open: { example, id, guest } = {}, settings } = this.recalled ?? {};
    const chosen = EXAMPLES.find(({ title }) => title === example);
    const own = this.shelf.open(id ?? "") ?? this.shelf.open(this.shelf.list()[0]?.id ?? "");
    const model = guest ?? (own && !chosen ? fromShelf(own) : fromExample(chosen ?? EXAMPLES[0]));
    if (isModelLink(location.hash)) {
      // It is not solved, or its answer could be taken for that of a link that fails to open.
      this.show(model, settings);
      this.openLink();
    } else this.open(model, settings);
  }

  async openFile(file: File): Promise<void> {
    const action = ++this.actions;
    const model = await fromFile(file);
    if (action === this.actions) this.open(model);
  }

  private async openLink(): Promise<void> {
    const action = ++this.actions;
    const fragment = location.hash;
    // The address would go on naming this model after an edit. The tab remembers it instead.
    history.replaceState(history.state, "", "#solve");
    try {
      const { name, text, method, relax } = await fromFragment(fragment);
      if (action === this.actions) this.open({ name, text }, { method, relax });
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      showNotice({ text: error.message, isProblem: true });
    }
  }

  private openChosen(): void {
    const { value } = this.menu;
    const example = EXAMPLES.find(({ title }) => title === value);
    const own = example ? undefined : this.shelf.open(value);
    if (example) this.open(fromExample(example));
    else if (own) this.open(fromShelf(own));
    else this.drawMenu();
  }

  private openBlank(): void {
    this.open(BLANK);
    this.editor.focus();
  }

  private open(model: OpenModel, settings?: Partial<Settings>): void {
    this.show(model, settings);
    if (model.text === "" && !model.source) this.listeners.onChange();
    else this.listeners.onOpen();
  }

  private show(model: OpenModel, settings: Partial<Settings> = { method: model.example?.method }): void {
    this.actions++;
    this.model = model;
    if (model.text === undefined) this.editor.describe(model.description ?? "");
    else this.editor.edit(model.text);
    showSettings(settings);
    showNotice();
    this.drawMenu();
    this.drawKeeping();
    this.memory.write();
  }

  private edit(text: string): void {
    const { shelf, model: before } = this;
    const name = before.name === BLANK.name ? BLANK.name : `${before.name} (edited)`;
    const own = shelf.save(before.own ? { ...before.own, text, edited: Date.now() } : shelf.create(name, text));
    this.actions++;
    this.model = fromShelf(own);
    if (own.id === before.own?.id) {
      this.memory.writeSoon();
      showNotice();
    } else {
      this.memory.write();
      this.drawMenu();
      showNotice(before.own && { text: "Another tab has changed this model, so your edit is kept as a copy." });
    }
    this.drawKeeping();
    this.listeners.onChange();
  }

  private delete(): void {
    const { own } = this.model;
    if (!own) return;
    const settings = readSettings();
    this.shelf.remove(own.id);
    this.open(BLANK);
    const undo = (): void => {
      this.open(fromShelf(this.shelf.save(own)), settings);
      this.menu.focus();
    };
    showNotice({ text: `Deleted “${own.name}”.`, undo });
  }

  private saveFile(): void {
    const { text = "" } = this.model;
    download(new Blob([text]), `${this.stem}.${/^ROWS\s*$/im.test(text) ? "mps" : "lp"}`);
  }

  private async share(): Promise<void> {
    const { model } = this;
    const { method, relax } = readSettings();
    try {
      if (model.text === undefined) throw new LinkError(TOO_LARGE);
      const link = new URL(await toFragment({ name: model.name, text: model.text, method, relax }), location.href).href;
      const text = (await copy(link)) ? "The link is copied." : "Copy this link.";
      if (model === this.model) showNotice({ text: `${text} It holds the whole model.`, link });
    } catch (error) {
      if (!(error instanceof LinkError)) throw error;
      showNotice({ text: error.message, isProblem: true });
    }
  }

  private drawMenu(): void {
    const { name, example, own } = this.model;
    const shelved = this.shelf.list();
    // Another tab may have deleted the open model.
    const value = example?.title ?? shelved.find(({ id }) => id === own?.id)?.id ?? GUEST;
    this.menu.replaceChildren(
      ...group(
        "Examples",
        EXAMPLES.map(({ title }) => new Option(title)),
      ),
      ...group(
        "Your models",
        shelved.map((model) => new Option(model.name, model.id)),
      ),
      ...group("Open now", value === GUEST ? [new Option(name, GUEST)] : []),
    );
    this.menu.value = value;
  }

  /** Says where the model is kept, and offers what can be done with it. */
  private drawKeeping(): void {
    const { text, own, example } = this.model;
    const isUnsaved = this.shelf.unsaved.some(({ id }) => id === own?.id);
    const isExcerpt = text === undefined && !example;
    setTexts({ keeping: own && !isUnsaved ? "Saved in this browser" : isExcerpt ? "Not shown in full" : "" });
    byId("unsaved").hidden = !isUnsaved;
    byId<HTMLButtonElement>("delete").disabled = !own;
    byId<HTMLButtonElement>("save").disabled = !text;
    byId<HTMLButtonElement>("share").disabled = text === "" || example?.generated !== undefined;
  }

  private tabState(): TabState {
    const { name, text, example, own, isPacked } = this.model;
    const guest = !example && !own && !isPacked && text !== undefined ? { name, text } : undefined;
    const open = { example: example?.title, id: own?.id, guest };
    return { open, settings: readSettings(), unsaved: this.shelf.unsaved };
  }
}

/** Whether the browser allowed it. A page that is not served securely has no clipboard at all. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
