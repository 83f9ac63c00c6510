// The special ordered sets of an MPS file.
import { describe } from "../../input/values";
import type { Draft } from "../draft/draft";
import type { DraftSet } from "../draft/extensions";
import { COLON } from "../text/ascii";
import type { Cards } from "./cards";

const SET_TYPE = /^S[12]$/;

/** The section SOS, as each program spells it. */
export class SetReader {
  private readonly byName = new Map<string | undefined, DraftSet>();
  private current: DraftSet | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly cards: Cards,
    private readonly draft: Draft,
  ) {}

  read(): void {
    const { cards, draft } = this;
    // A variable may be called S1 too, but is then followed by its weight.
    const isMember = this.current && cards.count === 2 && this.column(0) >= 0 && !Number.isNaN(cards.number(1));
    if (SET_TYPE.test(cards.keyword(0)) && !isMember && !this.namesSet()) {
      const field = cards.count > 2 && cards.keyword(1) === "SOS" ? 2 : 1;
      const name = field < cards.count ? cards.text(field) : undefined;
      this.current = draft.extensions.addSet(name, cards.text(0));
      this.byName.set(name, this.current);
    } else this.readMember(this.current ?? draft.fail(`expected S1 or S2, but found ${describe(cards.rest(0))}`));
  }

  private column(field: number, to = this.cards.to[field]): number {
    return this.draft.columns.find(this.cards.from[field], to);
  }

  /** Whether the line is a member that starts with its set's name, which may be "s1". */
  private namesSet(): boolean {
    const { cards } = this;
    return cards.count > 1 && this.byName.has(cards.text(0)) && (this.column(1) >= 0 || cards.text(1).includes(":"));
  }

  /** "x", "x 1" or "x:1", with or without the set's name before it. */
  private readMember(current: DraftSet): void {
    const { cards, draft } = this;
    const last = cards.count - 1;
    const colon = this.bytes.subarray(cards.from[last], cards.to[last]).lastIndexOf(COLON);
    if (colon > 0 && this.column(last) < 0) cards.splitLast(colon);
    const hasWeight = cards.count > 1 && !Number.isNaN(cards.number(cards.count - 1));
    const field = cards.count - (hasWeight ? 2 : 1);
    if (field > 1) draft.fail(`expected a variable and its weight, but found ${describe(cards.rest(0))}`);
    const column = this.column(field);
    if (column < 0) draft.fail(`the variable ${describe(cards.text(field))} is not declared in COLUMNS`);
    const set = (field === 1 && this.byName.get(cards.text(0))) || current;
    draft.extensions.addMember(set, column, hasWeight ? cards.number(field + 1) : undefined);
  }
}
