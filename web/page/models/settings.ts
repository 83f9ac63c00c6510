// The solver's options, as the form has them.
import type { Backend, Method } from "dikin";
import { byId } from "../dom";

export interface Settings {
  readonly method: Method;
  readonly backend?: Backend | undefined;
  readonly relax: boolean;
}

export function readSettings(): Settings {
  return {
    method: byId<HTMLSelectElement>("method").value as Method,
    backend: (byId<HTMLSelectElement>("backend").value || undefined) as Backend | undefined,
    relax: byId<HTMLInputElement>("relax").checked,
  };
}

/** A value that the menu lacks gives its first, "Automatic". */
function choose(id: string, value: unknown): void {
  const menu = byId<HTMLSelectElement>(id);
  menu.value = `${value}`;
  menu.selectedIndex = Math.max(0, menu.selectedIndex);
}

/** The backend is the visitor's choice and not the model's, so it stays unless given. */
export function showSettings({ method, relax, backend = readSettings().backend }: Partial<Settings>): void {
  choose("method", method);
  choose("backend", backend);
  byId<HTMLInputElement>("relax").checked = relax === true;
}
