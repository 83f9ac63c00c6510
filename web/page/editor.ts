// Where the model comes from: the text area, an example or a file.
import { EXAMPLES } from "../examples";
import type { Source } from "../worker/solving";
import { byId } from "./dom";

/** Laying out much more text than this would hold the page up. */
const EDITABLE_BYTES = 16_000;
const PREVIEW_BYTES = 2000;

export class Editor {
  /** A name for the model's files. */
  name = "model";
  private readonly area = byId<HTMLTextAreaElement>("editor");
  private readonly menu = byId<HTMLSelectElement>("example");
  /** The model, when the text area shows only a part or a description of it. */
  private held: Source | undefined;

  constructor(private readonly onLoad: () => void) {
    const { menu, area } = this;
    menu.append(...EXAMPLES.map(({ title }) => new Option(title)), new Option("Your own model"));
    menu.onchange = () => this.showExample();
    area.oninput = () => this.markAsOwn();
    area.onpaste = (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (text.length <= EDITABLE_BYTES) return;
      event.preventDefault();
      this.open(new File([text], "pasted"));
    };
    const picker = byId<HTMLInputElement>("file");
    byId("open").onclick = () => picker.click();
    picker.onchange = () => {
      if (picker.files?.[0]) this.open(picker.files[0]);
      picker.value = "";
    };
  }

  get source(): Source {
    return this.held ?? { text: this.area.value };
  }

  showExample(): void {
    const example = EXAMPLES.at(this.menu.selectedIndex);
    const { text = "", generated, method = "auto" } = example ?? {};
    this.show(generated ? `${text}\n\n\\ Generated, and too large to edit.` : text, generated && { generated });
    this.name = generated ?? "model";
    byId<HTMLSelectElement>("method").value = method;
    if (example) this.onLoad();
    else this.area.focus();
  }

  async open(file: File): Promise<void> {
    const isSmall = file.size <= EDITABLE_BYTES;
    // What cannot be read here, such as a folder, is left to the worker to explain.
    const text = await (isSmall ? file : file.slice(0, PREVIEW_BYTES)).text().catch(() => "\0");
    const isPlain = !text.includes("\0") && !text.slice(0, -1).includes("\ufffd");
    if (isSmall && isPlain) this.show(text, undefined);
    else this.show(isPlain ? `${text}\n…` : `${file.name} is not plain text, so it is not shown.`, { file });
    this.name = file.name.replace(/(\.(mps|lp))?(\.gz)?$/i, "");
    if (!this.held) this.markAsOwn();
    else this.menu.add(Object.assign(new Option(file.name, "file", false, true), { hidden: true }));
    byId<HTMLSelectElement>("method").value = "auto";
    this.onLoad();
  }

  /** Selects a line of a typed model, counted from 1. */
  pointAt(line: number): void {
    const lines = this.area.value.split("\n");
    if (this.held || line > lines.length) return;
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    this.area.setSelectionRange(start, start + lines[line - 1].length);
    this.area.focus();
  }

  private markAsOwn(): void {
    this.menu.selectedIndex = EXAMPLES.length;
  }

  private show(text: string, held: Source | undefined): void {
    this.held = held;
    this.menu.length = EXAMPLES.length + 1;
    this.area.value = text;
    this.area.readOnly = held !== undefined;
    this.area.scrollTo(0, 0);
  }
}
