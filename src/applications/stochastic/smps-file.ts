// What the time and stoch files of SMPS share: sections, and names from the core file.

import type { FileContent } from "../../index";
import { describe, suggestion } from "../../input/values";
import type { MpsFile } from "../../io/mps/reader";
import { Cursor } from "../../io/text/cursor";

export interface Line {
  /** The heading of its section, in capitals: "INDEP", "DISCRETE", … */
  readonly heading: readonly string[];
  readonly fields: string[];
}

export class SmpsFile extends Cursor {
  private readonly columns: Map<string, number>;
  private readonly rows: Map<string, number>;

  constructor(
    content: FileContent,
    readonly core: MpsFile,
  ) {
    super(content, { comment: /^\s*\*.*/ });
    this.columns = new Map(core.model.columnNames.map((name, j) => [name, j]));
    this.rows = new Map(core.model.rowNames.map((name, i) => [name, i]));
  }

  /** The data lines up to ENDATA. `title` may come first. A heading is the same array for all its lines. */
  *lines(title: string, sections: readonly string[]): Generator<Line> {
    let heading: string[] | undefined;
    for (let text = this.nextLine(); text !== undefined; text = this.nextLine()) {
      const fields = this.rest();
      const word = fields[0].toUpperCase();
      // Headings start their lines, but editors add and remove indentation, so only a name is ever taken for data.
      const isName = /^\s/.test(text) && (this.columns.has(fields[0]) || this.rows.has(fields[0]));
      if (word === "ENDATA" && !isName) {
        if (this.nextLine() !== undefined) this.fail("the file goes on after ENDATA");
        return;
      }
      if (sections.includes(word) && !isName) heading = fields.map((field) => field.toUpperCase());
      else if (heading) {
        if (this.done) break;
        yield { heading, fields };
      } else if (word !== title && word !== "NAME") {
        this.fail(
          `a ${title.toLowerCase()} file needs ${title} or ${sections[0]} here, but has ${describe(fields[0])}`,
        );
      }
    }
    this.fail("the file ends without ENDATA: it may be cut short");
  }

  hasColumn(name: string): boolean {
    return this.columns.has(name);
  }

  hasRow(name: string): boolean {
    return this.rows.has(name) || name === this.core.objectiveName;
  }

  column(name: string | undefined): number {
    return this.find("column", this.columns, name);
  }

  /** −1 for the objective. */
  row(name: string | undefined): number {
    return name !== undefined && name === this.core.objectiveName ? -1 : this.find("row", this.rows, name);
  }

  private find(what: string, indices: Map<string, number>, name: string | undefined): number {
    if (name === undefined) this.fail(`the name of a ${what} is missing`);
    const index = indices.get(name);
    if (index !== undefined) return index;
    return this.fail(`the core file has no ${what} ${describe(name)}.${suggestion(name, indices.keys())}`);
  }
}
