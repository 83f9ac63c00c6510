// A model while it is being read. The MPS and LP readers both fill one.
import { vouchForNames } from "../../check/arrays";
import { asLimit, describe, MOST_NAMES } from "../../input/values";
import type { Sense } from "../../model/model";
import { FileError } from "../file-error";
import { DraftExtensions } from "./extensions";
import type { FileModel } from "./file-model";
import { NameTable } from "./name-table";
import { Triplets } from "./triplets";

/** In bytes. A longer name is far more likely a damaged file than a model. */
const LONGEST_NAME = 4096;

export class Draft {
  name = "";
  sense: Sense = "min";
  offset = 0;
  readonly columns: NameTable;
  readonly cost: number[] = [];
  readonly min: number[] = [];
  readonly max: number[] = [];
  readonly integer: number[] = [];
  readonly rowMin: number[] = [];
  readonly rowMax: number[] = [];
  /** Each entry (i, j, q) adds q·xᵢ·xⱼ to the objective. */
  readonly quadratic = new Triplets();
  readonly extensions: DraftExtensions;
  private readonly entries = new Triplets();

  constructor(
    bytes: Uint8Array,
    /** Where the reader stands, for errors. */
    private readonly place: { readonly line: number },
  ) {
    this.columns = new NameTable(bytes);
    this.extensions = new DraftExtensions(place);
  }

  fail(reason: string): never {
    throw new FileError(reason, this.place.line);
  }

  unsupported(what: string): never {
    this.fail(
      `${what} are not supported: dikin takes linear, SOS and indicator constraints, a linear or convex quadratic objective, and integer and semi-continuous variables`,
    );
  }

  private checkNewName(kind: string, count: number, length: number): void {
    if (count >= MOST_NAMES) this.fail(`the model has more than the limit of ${MOST_NAMES} ${kind}`);
    if (length > LONGEST_NAME) this.fail(`a name is longer than the limit of ${LONGEST_NAME} bytes`);
  }

  /** The variable whose name is in this range of the file, which is added if it is new. */
  column(from: number, to: number): number {
    const column = this.columns.intern(from, to);
    if (column < this.cost.length) return column;
    this.checkNewName("variables", column, to - from);
    this.cost.push(0);
    this.min.push(0);
    this.max.push(Infinity);
    this.integer.push(0);
    return column;
  }

  /** Adds a row without limits. */
  addRow(nameLength: number): number {
    this.checkNewName("rows", this.rowMin.length, nameLength);
    this.rowMin.push(-Infinity);
    return this.rowMax.push(Infinity) - 1;
  }

  /** Entries may come in any order. Those for one place are summed. */
  addEntry(row: number, column: number, value: number): void {
    this.entries.add(row, column, value);
  }

  lower(value: number): number {
    return this.limit(value, -Infinity, "a lower");
  }

  upper(value: number): number {
    return this.limit(value, Infinity, "an upper");
  }

  private limit(value: number, open: number, side: string): number {
    const limit = asLimit(value, open);
    if (Number.isNaN(limit)) this.fail(`${value} cannot be ${side} limit: a size of 1e20 or more counts as infinite`);
    return limit + 0;
  }

  private overflow(column: number): never {
    this.fail(`the coefficients of ${describe(this.columns.names()[column])} add up to more than a number can hold`);
  }

  /** The row names must be distinct. */
  finish(rowNames: string[]): FileModel {
    const huge = this.cost.findIndex((cost) => !Number.isFinite(cost));
    if (huge >= 0) this.overflow(huge);
    if (!Number.isFinite(this.offset)) this.fail("the objective's constant is not finite");
    const cols = this.cost.length;
    const overflow = (column: number): never => this.overflow(column);
    const model = {
      ...(this.name ? { name: this.name } : {}),
      sense: this.sense,
      cost: new Float64Array(this.cost),
      offset: this.offset,
      ...(this.quadratic.isEmpty ? {} : { quadratic: this.quadratic.matrix(cols, cols, overflow) }),
      matrix: this.entries.matrix(this.rowMin.length, cols, overflow),
      rowMin: new Float64Array(this.rowMin),
      rowMax: new Float64Array(this.rowMax),
      min: new Float64Array(this.min),
      max: new Float64Array(this.max),
      ...(this.integer.includes(1) ? { integer: new Uint8Array(this.integer) } : {}),
      rowNames: vouchForNames(rowNames),
      columnNames: vouchForNames(this.columns.names()),
    };
    return { ...model, ...this.extensions.finish(model) };
  }
}
