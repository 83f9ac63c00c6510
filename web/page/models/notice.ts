// The message under the editor.
import { byId, setTexts } from "../dom";

interface Notice {
  readonly text: string;
  readonly isProblem?: boolean;
  /** Shown in a field, from which it can be copied. */
  readonly link?: string;
  readonly undo?: () => void;
}

/** Replaces the message, or removes it. */
export function showNotice(notice?: Notice): void {
  const { text = "", isProblem = false, link = "", undo = null } = notice ?? {};
  byId("notice").hidden = !notice;
  byId("notice").classList.toggle("problem", isProblem);
  setTexts({ "notice-text": text });
  const field = Object.assign(byId<HTMLInputElement>("link"), { value: link, hidden: !link });
  const button = Object.assign(byId("undo"), { onclick: undo, hidden: !undo });
  field.onfocus = () => {
    field.select();
    field.scrollLeft = 0;
  };
  if (link) field.focus();
  if (undo) button.focus();
}
