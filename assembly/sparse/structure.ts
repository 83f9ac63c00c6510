import { Panel, padded } from "../dense/panel";
import { I32, maxInt, minInt, newF64, newI32, toInt } from "../platform";
import { Layout, panelWidth } from "./layout";
import { NONE, sortedByKey, startsFromCounts } from "./lists";
import { Terms } from "./terms";

/** The storage of a factor: the rows of every column, and which panels update which. */
export class Structure {
  /** The thin columns, without their unit diagonal. */
  thin: Terms;
  panels: Panel[] = [];
  /** The panel of each column that is not thin. */
  owner: I32;
  /** The panels by height in the tree: neighbours in this order seldom wait for each other. */
  schedule: I32 = newI32(0);
  /** Panel J's updates start at updateStart[J]. Each is a panel, and the range of its list that names columns of J. */
  updateStart: I32 = newI32(0);
  updates: I32 = newI32(0);

  constructor(layout: Layout, terms: Terms) {
    this.thin = new Terms(layout.size, layout.thin, toInt(layout.thinEntries));
    this.owner = newI32(layout.size);
    const list = newI32(toInt(layout.panelRows));
    const next = newI32(layout.size);
    for (let j = 0; j < layout.thin; j++) {
      next[j] = this.thin.start[j];
      this.thin.start[j + 1] = next[j] + layout.count[j] - 1;
    }
    this.cutPanels(layout, list, next);
    this.findRows(layout, terms, list, next);
    for (let j = layout.thin; j < layout.size; j++) if (layout.last[j] === j) pad(list, next[j]);
    this.listUpdates();
  }

  /** The panels of a supernode share one list. `next` learns where its rows below the diagonal block will go. */
  private cutPanels(layout: Layout, list: I32, next: I32): void {
    const value = newF64(toInt(layout.panelEntries));
    for (let first = layout.thin, from = 0, at = 0; first < layout.size; first = layout.last[first] + 1) {
      const last = layout.last[first];
      const width = last + 1 - first;
      for (let k = 0; k < width; k++) list[from + k] = first + k;
      next[last] = pad(list, from + width);
      const to = next[last] + padded(layout.count[last] - 1);
      const step = panelWidth(to - from);
      for (let k = 0; k < width; k += step) {
        const panel = new Panel(value, at, first + k, minInt(step, width - k), list, from + k, to);
        this.panels.push(panel);
        at = panel.strip(to + 4);
      }
      from = to;
    }
  }

  /** Row i of the factor is the union of the paths up the tree to i, from the first row of each term that has i. */
  private findRows(layout: Layout, terms: Terms, list: I32, next: I32): void {
    const thin = this.thin;
    const last = layout.last;
    const parent = layout.parent;
    const thinColumns = layout.thin;
    const seen = newI32(layout.size).fill(NONE);
    for (let i = 0, entries = 0; i < layout.size; i++) {
      seen[last[i]] = i;
      for (let q = terms.rowStart[i], end = terms.rowStart[i + 1]; q < end; q++) {
        for (let j = last[terms.index[terms.start[terms.rowColumn[q]]]]; seen[j] !== i; j = last[parent[j]]) {
          seen[j] = i;
          const at = next[j]++;
          if (j >= thinColumns) list[at] = i;
          else {
            thin.index[at] = i;
            thin.rowColumn[entries] = j;
            thin.rowEntry[entries++] = at;
          }
        }
      }
      thin.rowStart[i + 1] = entries;
    }
    thin.findEnds();
  }

  private listUpdates(): void {
    const panels = this.panels;
    const owner = this.owner;
    for (let J = 0; J < panels.length; J++) for (let k = 0; k < panels[J].width; k++) owner[panels[J].first + k] = J;
    const height = newI32(panels.length);
    const next = newI32(panels.length + 1);
    for (let K = 0; K < panels.length; K++) {
      const panel = panels[K];
      for (let t = panel.below; t < panel.to; t = runEnd(panel, t, owner)) {
        const J = owner[panel.list[t]];
        next[J] += 3;
        height[J] = maxInt(height[J], height[K] + 1);
      }
    }
    const updates = newI32(startsFromCounts(next));
    this.updates = updates;
    this.updateStart = newI32(panels.length + 1);
    this.schedule = sortedByKey(height, panels.length);
    for (let s = 0; s < panels.length; s++) {
      const panel = panels[this.schedule[s]];
      for (let t = panel.below; t < panel.to; ) {
        const J = owner[panel.list[t]];
        updates[next[J]++] = this.schedule[s];
        updates[next[J]++] = t;
        t = runEnd(panel, t, owner);
        updates[next[J]++] = t;
      }
    }
    for (let J = 0; J < panels.length; J++) this.updateStart[J + 1] = next[J];
  }
}

/** Repeats the last row to the end of its strip. Returns that end. */
function pad(list: I32, end: i32): i32 {
  for (; end & 3; end++) list[end] = list[end - 1];
  return end;
}

/** Where the rows from position t on stop being columns of one panel. */
function runEnd(panel: Panel, t: i32, owner: I32): i32 {
  const list = panel.list;
  const J = owner[list[t]];
  while (t < panel.to && owner[list[t]] === J) t++;
  return t;
}
