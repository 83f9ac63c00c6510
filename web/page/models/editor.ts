// The text area. It shows a model whole, or the start of one that is too long to lay out.
import { byId } from "../dom";

/** Much more text than this makes every key slow. */
export const EDITABLE_LENGTH = 100_000;
const PREVIEW_LENGTH = 2000;

/** The first lines of a long text. */
export function preview(text: string): string {
  const start = text.slice(0, PREVIEW_LENGTH);
  return `${start.slice(0, start.lastIndexOf("\n") + 1) || start}…`;
}

interface Listeners {
  onEdit(text: string): void;
  /** In place of pasting it. */
  onLongPaste(text: string): void;
}

export class Editor {
  private readonly area = byId<HTMLTextAreaElement>("editor");
  private readonly unfold = byId("unfold");

  constructor({ onEdit, onLongPaste }: Listeners) {
    this.area.oninput = () => onEdit(this.area.value);
    this.area.onpaste = (event) => {
      const text = event.clipboardData?.getData("text") ?? "";
      if (text.length <= EDITABLE_LENGTH) return;
      event.preventDefault();
      onLongPaste(text);
    };
  }

  /** Shows text to edit. A long one waits behind a button. */
  edit(text: string): void {
    const isLong = text.length > EDITABLE_LENGTH;
    this.fill(isLong ? preview(text) : text, isLong);
    this.unfold.hidden = !isLong;
    this.unfold.onclick = () => {
      this.fill(text, false);
      this.focus();
    };
  }

  /** Shows text that only describes the model. */
  describe(text: string): void {
    this.fill(text, true);
  }

  focus(): void {
    this.area.focus();
  }

  /** Selects a line, counted from 1, and brings it into view. */
  pointAt(line: number): void {
    const { area } = this;
    const lines = area.value.split("\n");
    if (area.readOnly || line > lines.length) return;
    const start = lines.slice(0, line - 1).reduce((sum, text) => sum + text.length + 1, 0);
    area.setSelectionRange(start, start + lines[line - 1].length);
    area.focus();
    area.scrollTo(0, Number.parseFloat(getComputedStyle(area).lineHeight) * line - area.clientHeight / 2);
  }

  private fill(text: string, readOnly: boolean): void {
    Object.assign(this.area, { value: text, readOnly });
    this.area.setSelectionRange(0, 0);
    this.area.scrollTo(0, 0);
    this.unfold.hidden = true;
  }
}
