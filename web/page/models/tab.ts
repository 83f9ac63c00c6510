// What one tab remembers through a reload. It is the state of the tab's history entry, which a browser keeps even where
// storage is full or forbidden.
import type { Settings } from "./settings";
import type { OwnModel } from "./shelf";

/** A model from a file or a link. It joins the visitor's own when it is edited. */
export interface Guest {
  readonly name: string;
  readonly text: string;
}

export interface TabState {
  /** The model in the editor: an example by its title, one of the visitor's own by its id, or a guest. */
  readonly open: { readonly example?: string; readonly id?: string; readonly guest?: Guest };
  readonly settings: Settings;
  readonly unsaved: readonly OwnModel[];
}

const VERSION = 1;
/** Safari allows 100 changes of the history in 30 seconds. */
const PAUSE_MILLISECONDS = 400;

export function recall(): TabState | undefined {
  return history.state?.version === VERSION ? history.state : undefined;
}

export class TabMemory {
  private timer: number | undefined;

  constructor(private readonly state: () => TabState) {
    // A move to another view starts a new entry, or returns to an outdated one.
    addEventListener("hashchange", () => this.write());
    addEventListener("beforeunload", (event) => {
      if (this.timer !== undefined) this.write();
      // Closing the tab would lose them, so the browser asks first.
      if (state().unsaved.length > 0) event.preventDefault();
    });
  }

  write(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      history.replaceState({ version: VERSION, ...this.state() }, "");
    } catch {
      // Too large or too soon. The models are still in memory, and the browser asks before it drops unsaved ones.
    }
  }

  /** For changes that come as fast as keys are pressed. */
  writeSoon(): void {
    this.timer ??= window.setTimeout(() => this.write(), PAUSE_MILLISECONDS);
  }
}
