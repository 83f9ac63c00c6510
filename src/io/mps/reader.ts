// Reads the MPS format, free or fixed. A file is a series of sections, each a heading and then lines of fields. ROWS
// names the rows, COLUMNS gives the entries column by column, and RHS, RANGES and BOUNDS give the limits.
import { describe, MOST_NAMES } from "../../input/values";
import { Draft } from "../draft/draft";
import { type DraftObjective, type DraftSet, RANK_FIELDS } from "../draft/extensions";
import type { FileModel } from "../draft/file-model";
import { NameTable } from "../draft/name-table";
import { FileError } from "../file-error";
import { DOLLAR, QUOTE } from "../text/ascii";
import { textOf } from "../text/decode";
import { decimalSum, parseNumber } from "../text/numbers";
import { Cards } from "./cards";
import { SetReader } from "./sets";

export interface MpsFile {
  readonly model: FileModel;
  readonly objectiveName: string | undefined;
  readonly rhsName: string | undefined;
  /** Each row's right-hand side, before any range. */
  readonly rhs: readonly number[];
}

/** Sections whose heading may be followed by their one value. */
const PREAMBLE = ["NAME", "OBJSENSE", "OBJSENS", "OBJNAME"];
/** Each gives the Q of ½xᵀQx: whole in QMATRIX, and one triangle of it in the others. */
const QUADRATIC = ["QUADOBJ", "QMATRIX", "QSECTION", "QUADS", "HESSIAN"];
const EXTENSIONS = ["SOS", "SETS", "INDICATORS"];
const SECTIONS = [
  "ROWS",
  "LAZYCONS",
  "USERCUTS",
  "COLUMNS",
  "RHS",
  "RANGES",
  "BOUNDS",
  ...QUADRATIC,
  ...EXTENSIONS,
  "ENDATA",
];
const REFUSED_SECTIONS: readonly [RegExp, string][] = [
  [/^QCMATRIX$/, "quadratic constraints"],
  [/^CSECTION$/, "cones"],
  [/^(GENCONS|PWLOBJ|PWLNAM|PWLCON)$/, "general and piecewise-linear constraints"],
  [/^SCENARIOS$/, "scenarios"],
];
/** PuLP gives the sense only in an opening comment, and leaves the costs as they are. */
const PULP_MAXIMIZE = /^\s*\*SENSE:\s*MAX/i;
const BOUNDS_WITH_VALUE = ["UP", "LO", "FX", "UI", "LI", "SC", "SI"];
const BOUNDS_WITHOUT_VALUE = ["FR", "MI", "PL", "BV"];

/** What an N row is, in place of a row's number: the objective, a row that is ignored, or one of several objectives. */
const OBJECTIVE = -1;
const IGNORED = -2;
const RANKED = -3;
/** What BOUNDS has said about a variable. */
const BOUNDED = 1;
const BOUNDED_BELOW = 2;

function refusal(section: string): string | undefined {
  return REFUSED_SECTIONS.find(([pattern]) => pattern.test(section))?.[1];
}

export function isMpsHeading(word: string): boolean {
  return PREAMBLE.includes(word) || SECTIONS.includes(word);
}

class MpsReader {
  private readonly cards: Cards;
  private readonly draft: Draft;
  private readonly rows: NameTable;
  /** For each name in ROWS: its row in the model, and the last column with an entry in it. */
  private readonly rowOf: number[] = [];
  private readonly lastColumn: number[] = [];
  private readonly rowTypes: string[] = [];
  private readonly rhs: number[] = [];
  private readonly ranges = new Map<number, string>();
  private readonly bounded: number[] = [];
  /** A file may hold several vectors of right-hand sides, ranges or bounds. The first of each is the model's. */
  private readonly firstVector = new Map<string, string>();
  /** The places in the quadratic part that have had an entry. */
  private readonly pairs = new Set<number>();
  /** Each of several objectives, by the number of its name in ROWS. */
  private readonly ranked = new Map<number, DraftObjective>();
  private readonly sets: SetReader;
  /** The set that markers in COLUMNS have opened. */
  private markedSet: DraftSet | undefined;
  private section = "";
  private objectiveName: string | undefined;
  private column = -1;
  private inIntegers = 0;

  constructor(
    bytes: Uint8Array,
    private readonly fixed: boolean,
  ) {
    this.cards = new Cards(bytes);
    this.draft = new Draft(bytes, this.cards);
    this.rows = new NameTable(bytes);
    this.sets = new SetReader(bytes, this.cards, this.draft);
    if (PULP_MAXIMIZE.test(textOf(bytes, 0, Math.min(bytes.length, 32)))) this.draft.sense = "max";
  }

  read(): MpsFile {
    const { cards } = this;
    this.readToEnd();
    // Some writers put the quadratic part after the linear part's ENDATA.
    while (cards.next()) {
      this.refuse(cards.keyword(0));
      if ([...QUADRATIC, ...EXTENSIONS].includes(cards.keyword(0)) && this.readHeading()) this.readToEnd();
    }
    return {
      model: this.finish(),
      objectiveName: this.objectiveName,
      rhsName: this.firstVector.get("RHS"),
      rhs: this.rhs,
    };
  }

  private readToEnd(): void {
    const { cards, draft } = this;
    while (this.section !== "ENDATA" && cards.next()) {
      if (this.readHeading()) continue;
      if (cards.cutShort) break;
      if (this.fixed) cards.splitByColumns();
      this.readData();
    }
    if (this.section !== "ENDATA") draft.fail("the file ends without ENDATA: it may be cut short");
  }

  private refuse(section: string): void {
    const what = refusal(section);
    if (what) this.draft.unsupported(`${what} (section ${section})`);
  }

  /** In free MPS data may start in the first column and headings may not, so a heading is known by its word. */
  private readHeading(): boolean {
    const { cards, draft } = this;
    const inPreamble = this.rows.size === 0;
    if (cards.count > 1 && cards.indented && !inPreamble) return false;
    const word = cards.keyword(0);
    const takesValue = PREAMBLE.includes(word) && (inPreamble || (word !== "NAME" && cards.count <= 2));
    if (!takesValue && !(SECTIONS.includes(word) && cards.count <= 2) && !refusal(word)) {
      const takesOneField = PREAMBLE.includes(this.section) || (this.section === "SOS" && cards.indented);
      if (cards.count > 1 || takesOneField || cards.cutShort) return false;
      draft.fail(`${describe(cards.text(0))} is not a section of an MPS file, nor a whole line of data`);
    }
    if (word === "QSECTION" && cards.count > 1 && this.rowOf[this.rowId(1)] !== OBJECTIVE) {
      draft.unsupported(`quadratic constraints (section QSECTION for the row ${describe(cards.text(1))})`);
    }
    this.section = word;
    if (takesValue && cards.count > 1) this.readPreamble(cards.rest(1));
    return true;
  }

  private readPreamble(value: string): void {
    const { draft, section } = this;
    if (section === "NAME") draft.name = value;
    else if (section === "OBJNAME") this.objectiveName = value;
    else if (/^max(imi[sz]e)?$/i.test(value)) draft.sense = "max";
    else if (/^min(imi[sz]e)?$/i.test(value)) draft.sense = "min";
    else draft.fail(`OBJSENSE must be MIN or MAX, but is ${describe(value)}`);
    this.section = "";
  }

  private readData(): void {
    const { section } = this;
    if (section === "COLUMNS") this.readColumn();
    else if (section === "ROWS" || section === "LAZYCONS" || section === "USERCUTS") this.readRow();
    else if (section === "RHS" || section === "RANGES") this.readLimits();
    else if (section === "BOUNDS") this.readBound();
    else if (QUADRATIC.includes(section)) this.readQuadratic();
    else if (section === "SOS" || section === "SETS") this.sets.read();
    else if (section === "INDICATORS") this.readIndicator();
    else if (PREAMBLE.includes(section) && section !== "NAME") this.readPreamble(this.cards.rest(0));
    else {
      this.refuse(section);
      this.expected("a section such as ROWS");
    }
  }

  private expected(what: string): never {
    this.draft.fail(`expected ${what}, but found ${describe(this.cards.rest(0))}`);
  }

  /** A field that starts with "$" where a row's name belongs starts a comment, unless it is such a name. */
  private dropComment(field: number): void {
    const { cards } = this;
    if (field >= cards.count || cards.firstByte(field) !== DOLLAR) return;
    if (this.rows.find(cards.from[field], cards.to[field]) < 0) cards.count = field;
  }

  private readRow(): void {
    const { cards, draft, rows } = this;
    const type = cards.keyword(0);
    this.dropComment(2);
    const isRanked = type === "N" && cards.count === 2 + RANK_FIELDS.length;
    if ((cards.count !== 2 && !isRanked) || !/^[NLGE]$/.test(type))
      this.expected("a row's type (N, L, G or E) and its name");
    if (rows.intern(cards.from[1], cards.to[1]) < this.rowOf.length) {
      draft.fail(`the row ${describe(cards.text(1))} is declared twice`);
    }
    this.lastColumn.push(-1);
    if (isRanked) {
      const objective = draft.extensions.addObjective(cards.text(1));
      for (const [k, field] of RANK_FIELDS.entries()) draft.extensions.setRank(objective, field, this.number(2 + k));
      this.ranked.set(this.rowOf.push(RANKED) - 1, objective);
      return;
    }
    if (type === "N") {
      this.objectiveName ??= cards.text(1);
      this.rowOf.push(cards.text(1) === this.objectiveName ? OBJECTIVE : IGNORED);
      return;
    }
    const row = draft.addRow(cards.to[1] - cards.from[1]);
    this.rowOf.push(row);
    this.rowTypes.push(type);
    this.setRhs(row, 0);
  }

  private rowId(field: number): number {
    const { cards } = this;
    const id = this.rows.find(cards.from[field], cards.to[field]);
    if (id < 0) this.draft.fail(`the row ${describe(cards.text(field))} is not declared in ROWS`);
    return id;
  }

  private number(field: number): number {
    const value = this.cards.number(field);
    if (Number.isNaN(value)) this.draft.fail(`${describe(this.cards.text(field))} is not a number`);
    return value;
  }

  private coefficient(field: number): number {
    const value = this.number(field);
    if (!Number.isFinite(value)) this.draft.fail(`the coefficient ${describe(this.cards.text(field))} is not finite`);
    return value;
  }

  private readColumn(): void {
    const { cards, draft } = this;
    if (cards.firstByte(1) === QUOTE || cards.firstByte(2) === QUOTE) {
      if (this.readMarker()) return;
    }
    this.dropComment(3);
    // In fixed MPS a blank name continues the column before.
    const first = this.fixed && cards.count % 2 === 0 && this.column >= 0 ? 0 : 1;
    if (cards.count !== first + 2 && cards.count !== first + 4) {
      this.expected("a variable and one or two pairs of a row and a number");
    }
    if (first === 1 && (this.column < 0 || !draft.columns.matches(this.column, cards.from[0], cards.to[0]))) {
      this.column = draft.column(cards.from[0], cards.to[0]);
      draft.integer[this.column] |= this.inIntegers;
      if (this.markedSet) draft.extensions.addMember(this.markedSet, this.column);
    }
    for (let field = first; field < cards.count; field += 2) this.readEntry(field);
  }

  private readEntry(field: number): void {
    const { cards, draft, column } = this;
    const id = this.rowId(field);
    const value = this.coefficient(field + 1);
    if (this.lastColumn[id] === column) draft.fail(`the row ${describe(cards.text(field))} occurs twice in a column`);
    this.lastColumn[id] = column;
    const row = this.rowOf[id];
    if (row >= 0) draft.addEntry(row, column, value);
    else if (row === OBJECTIVE) draft.cost[column] += value;
    else this.ranked.get(id)?.costs.set(column, value);
  }

  private readIndicator(): void {
    const { cards } = this;
    if (cards.count !== 4 || cards.keyword(0) !== "IF") this.expected("IF, a row, a binary variable and 0 or 1");
    const row = this.rowOf[this.rowId(1)];
    if (row < 0) this.draft.fail(`the N row ${describe(cards.text(1))} cannot have an indicator`);
    this.draft.extensions.addIndicator(row, this.declaredColumn(2), this.number(3));
  }

  private declaredColumn(field: number): number {
    const { cards, draft } = this;
    const column = draft.columns.find(cards.from[field], cards.to[field]);
    if (column < 0) draft.fail(`the variable ${describe(cards.text(field))} is not declared in COLUMNS`);
    return column;
  }

  private readQuadratic(): void {
    const { cards, draft, section } = this;
    if (cards.count !== 3 && cards.count !== 5)
      this.expected("a variable and one or two pairs of a variable and a number");
    const first = this.declaredColumn(0);
    for (let field = 1; field < cards.count; field += 2) {
      const second = this.declaredColumn(field);
      const value = this.coefficient(field + 1);
      const isTriangle = section !== "QMATRIX" && first !== second;
      const [row, column] = isTriangle && second < first ? [first, second] : [second, first];
      if (this.pairs.size === MOST_NAMES)
        draft.fail(`the model has more than the limit of ${MOST_NAMES} quadratic terms`);
      // Readers differ on a pair that comes twice: some add the two, and some keep one.
      if (this.pairs.size === this.pairs.add(row * MOST_NAMES + column).size) {
        const hint = isTriangle ? `. ${section} holds one triangle of the matrix, and QMATRIX both` : "";
        draft.fail(`the pair ${describe(cards.text(0))}, ${describe(cards.text(field))} occurs twice${hint}`);
      }
      draft.quadratic.add(row, column, isTriangle ? value : value / 2);
    }
  }

  private readMarker(): boolean {
    const marker = /'MARKER'\s*(.*)/i.exec(this.cards.rest(1))?.[1].toUpperCase();
    if (marker === undefined) return false;
    const { cards, draft } = this;
    if (marker.includes("SOSORG")) {
      const isTyped = cards.count > 3 && /^S[12]$/.test(cards.keyword(0));
      this.markedSet = draft.extensions.addSet(cards.text(isTyped ? 1 : 0), isTyped ? cards.text(0) : "S1");
    } else if (marker.includes("SOSEND")) this.markedSet = undefined;
    else if (/INTORG|INTEND/.test(marker)) this.inIntegers = marker.includes("INTORG") ? 1 : 0;
    else this.expected("the marker 'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'");
    return true;
  }

  private inFirstVector(field: number): boolean {
    const name = this.cards.text(field);
    if (!this.firstVector.has(this.section)) this.firstVector.set(this.section, name);
    return this.firstVector.get(this.section) === name;
  }

  private readLimits(): void {
    const { cards, draft } = this;
    this.dropComment(3);
    if (cards.count < 2 || cards.count > 5) this.expected("a name and one or two pairs of a row and a number");
    const first = cards.count % 2;
    const counts = first === 0 || this.inFirstVector(0);
    for (let field = first; field < cards.count; field += 2) {
      const id = this.rowId(field);
      const row = this.rowOf[id];
      const value = this.number(field + 1);
      if (!counts || row === IGNORED) continue;
      if (this.section === "RANGES") {
        if (row >= 0) this.ranges.set(row, cards.text(field + 1));
      } else if (row === OBJECTIVE) draft.offset = 0 - value;
      else if (row === RANKED) (this.ranked.get(id) as DraftObjective).offset = 0 - value;
      else this.setRhs(row, value);
    }
  }

  private setRhs(row: number, value: number): void {
    const { draft } = this;
    this.rhs[row] = value;
    if (this.rowTypes[row] !== "L") draft.rowMin[row] = draft.lower(value);
    if (this.rowTypes[row] !== "G") draft.rowMax[row] = draft.upper(value);
  }

  private readBound(): void {
    const { cards, draft } = this;
    const type = cards.keyword(0);
    const hasValue = BOUNDS_WITH_VALUE.includes(type);
    if (!hasValue && !BOUNDS_WITHOUT_VALUE.includes(type)) this.expected("a bound's type, such as UP, LO, FX or FR");
    this.dropComment(hasValue ? 4 : 3);
    if (cards.count < (hasValue ? 3 : 2) || cards.count > 4) this.expected(`${type}, a name, a variable and a number`);
    const find = (field: number): number => draft.columns.find(cards.from[field], cards.to[field]);
    // The vector's name may be missing, and a type that needs no number may have one.
    const unnamed = cards.count === 2 || (cards.count === 3 && (hasValue || (find(2) < 0 && find(1) >= 0)));
    const field = unnamed ? 1 : 2;
    const value = hasValue ? this.number(field + 1) : 0;
    if (!unnamed && !this.inFirstVector(1)) return;
    // The variable may be new: some writers leave one that has no entries out of COLUMNS.
    this.setBound(type, draft.column(cards.from[field], cards.to[field]), value);
  }

  private setBound(type: string, column: number, value: number): void {
    const { draft, bounded } = this;
    const { min, max } = draft;
    while (bounded.length <= column) bounded.push(0);
    if (type === "SC" || type === "SI") {
      if (value === 0) draft.fail(`readers differ on an ${type} bound of 0: write 1e30 for no limit`);
      draft.extensions.semicontinuous.add(column);
      max[column] = draft.upper(value);
      bounded[column] |= BOUNDED;
      if (type === "SI") draft.integer[column] = 1;
      return;
    }
    const onlyAbove = type === "UP" || type === "UI" || type === "PL";
    // By convention, a negative upper bound removes the lower bound of 0 that no line has asked for.
    if (onlyAbove && value < 0 && bounded[column] < BOUNDED_BELOW) min[column] = -Infinity;
    bounded[column] |= onlyAbove ? BOUNDED : BOUNDED_BELOW;
    if (type === "LO" || type === "LI" || type === "FX" || type === "BV") min[column] = draft.lower(value);
    if (type === "UP" || type === "UI" || type === "FX") max[column] = draft.upper(value);
    if (type === "MI" || type === "FR") min[column] = -Infinity;
    if (type === "PL" || type === "FR") max[column] = Infinity;
    if (type === "BV") max[column] = 1;
    if (type === "BV" || type === "LI" || type === "UI") draft.integer[column] = 1;
  }

  private applyRange(row: number, text: string): void {
    const { draft } = this;
    const range = parseNumber(text);
    const rhs = this.rhs[row];
    const sign = this.rowTypes[row] === "L" || (this.rowTypes[row] === "E" && range < 0) ? -1 : 1;
    const rounded = rhs + sign * Math.abs(range);
    const limit = Number.isFinite(rounded) && range !== 0 ? Number(decimalSum(String(rhs), sign, text)) : rounded;
    if (sign < 0) draft.rowMin[row] = draft.lower(limit);
    else draft.rowMax[row] = draft.upper(limit);
  }

  private finish(): FileModel {
    const { draft, rowOf, objectiveName } = this;
    if (objectiveName !== undefined && !rowOf.includes(OBJECTIVE)) {
      draft.fail(`OBJNAME names ${describe(objectiveName)}, which is not an N row`);
    }
    for (const [row, text] of this.ranges) this.applyRange(row, text);
    // An integer variable that BOUNDS does not mention is binary.
    for (let j = 0; j < draft.integer.length; j++) if (draft.integer[j] && !this.bounded[j]) draft.max[j] = 1;
    return draft.finish(this.rows.names().filter((_, id) => rowOf[id] >= 0));
  }
}

/** Reads free MPS, and failing that fixed MPS, whose names may hold spaces. The reading that gets further is right. */
export function readMps(bytes: Uint8Array): MpsFile {
  let furthest: FileError | undefined;
  for (const fixed of [false, true]) {
    try {
      return new MpsReader(bytes, fixed).read();
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      if ((error.line ?? 0) > (furthest?.line ?? -1)) furthest = error;
    }
  }
  throw furthest;
}
