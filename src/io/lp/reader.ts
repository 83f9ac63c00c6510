// The CPLEX LP format.
import { describe } from "../../input/values";
import { distinctNames } from "../draft/aliases";
import { Draft } from "../draft/draft";
import type { DraftObjective, RANK_FIELDS } from "../draft/extensions";
import type { FileModel } from "../draft/file-model";
import { type Relation, type Token, Tokens } from "./tokens";

/** Each section with the spellings of its heading. */
const HEADINGS = [
  ["min", /^min(imi[sz]e|imum)?$/i],
  ["max", /^max(imi[sz]e|imum)?$/i],
  ["constraints", /^(st\.?|s\.t\.?|subject ?to|such ?that|lazy constraints|user cuts)$/i],
  ["bounds", /^bounds?$/i],
  ["integers", /^(gen|generals?|int|integers?)$/i],
  ["binaries", /^(bin|binary|binaries)$/i],
  ["semis", /^semis?$/i],
  ["semi-integers", /^semi-integers?$/i],
  ["sets", /^sos[12]?$/i],
  ["general and piecewise-linear constraints", /^(gen(eral)? constraints?|gencons|pwl|pwlobj)$/i],
  ["scenarios", /^scenario$/i],
  ["end", /^end$/i],
] as const;
const FIRST_OF_TWO_WORDS = /^(subject|such|lazy|user|gen|general)$/i;
const LONGEST_KEYWORD = "subjectto".length;

type Section = (typeof HEADINGS)[number][0];

/** The sections that list variables. */
const KINDS = ["integers", "binaries", "semis", "semi-integers"] as const;
type Kind = (typeof KINDS)[number];

function isKind(section: Section): section is Kind {
  return KINDS.some((kind) => kind === section);
}

export interface LpFile {
  readonly model: FileModel;
  /** The rows' names as written: some may be missing, or alike. */
  readonly labels: readonly (string | undefined)[];
}

/** Stands for the objective where a row's number is expected. */
const OBJECTIVE = -1;
const RANK_WORDS = new Map<string, (typeof RANK_FIELDS)[number]>([
  ["priority", "priority"],
  ["weight", "weight"],
  ["abstol", "absoluteTolerance"],
  ["reltol", "relativeTolerance"],
]);
const MIRRORED = { "<=": ">=", ">=": "<=", "=": "=" } as const;

/** Whether a name could be taken for a keyword, or for a number. */
export function isReserved(name: string): boolean {
  return /^(inf|nan|e\d|e$|free$|multi$)/i.test(name) || FIRST_OF_TWO_WORDS.test(name) || !!sectionNamed(name);
}

export function sectionNamed(words: string): Section | undefined {
  return HEADINGS.find(([, pattern]) => pattern.test(words))?.[0];
}

class LpReader {
  private readonly tokens: Tokens;
  private readonly draft: Draft;
  private readonly labels: (string | undefined)[] = [];
  private readonly binaries: number[] = [];
  /** The one of several objectives that is being read. */
  private ranked: DraftObjective | undefined;

  constructor(bytes: Uint8Array) {
    this.tokens = new Tokens(bytes);
    this.draft = new Draft(bytes, this.tokens);
  }

  read(): LpFile {
    const { tokens, draft } = this;
    let section = this.takeHeading();
    if (section === "min" || section === "max") {
      this.readObjective(section);
      section = this.takeHeading() ?? this.expected('"+", "-" or a section such as "Subject To"');
    }
    while (section !== "end") {
      if (section === "min" || section === "max") draft.fail("a model can have only one objective, which comes first");
      if (section === undefined || tokens.is("end of file")) this.expected('"Minimize" or "Maximize"');
      const heading = this.takeHeading();
      if (heading) section = heading;
      else if (section === "constraints") this.readConstraint();
      else if (section === "bounds") this.readBound();
      else if (section === "sets") this.readSet();
      else if (isKind(section)) this.readKind(section);
      else draft.unsupported(section);
    }
    for (const column of this.binaries) {
      draft.min[column] = Math.max(draft.min[column], 0);
      draft.max[column] = Math.min(draft.max[column], 1);
    }
    return { model: draft.finish(distinctNames(this.labels, "c")), labels: this.labels };
  }

  private expected(what: string): never {
    const { tokens, draft } = this;
    if (tokens.is("end of file")) draft.fail('the file ends without "End": it may be cut short');
    if (!tokens.inBrackets && (tokens.is("[") || tokens.is("^") || tokens.is("*"))) {
      if (this.labels.length > 0) draft.unsupported("quadratic constraints");
      draft.fail('quadratic terms belong in brackets, as in "+ [ x ^ 2 + 4 x * y ] / 2"');
    }
    if (tokens.is("->")) draft.fail('an indicator constraint starts with a binary variable, as in "z = 1 -> x <= 3"');
    return draft.fail(`expected ${what}, but found ${describe(tokens.text)}`);
  }

  /** Moves past a heading if one is here, and to somewhere further on if not. A variable may be named like one. */
  private scanHeading(): Section | undefined {
    const { tokens } = this;
    const { text, from, to, indented } = tokens;
    const single = sectionNamed(text);
    const isVariable = this.draft.columns.find(from, to) >= 0;
    tokens.next();
    const double = FIRST_OF_TWO_WORDS.test(text) && !tokens.startsLine && sectionNamed(`${text} ${tokens.text}`);
    if (double || (single === "semis" && tokens.is("-"))) {
      if (!double) tokens.next();
      const section = double || sectionNamed(`${text}-${tokens.text}`) || single;
      tokens.next();
      if (tokens.is(":")) tokens.next();
      return section;
    }
    const alone = tokens.startsLine || tokens.is("end of file");
    if (alone) return isVariable && indented ? undefined : single;
    return isVariable || tokens.is(":") || tokens.relation() ? undefined : single;
  }

  private atHeading(): boolean {
    const { tokens } = this;
    if (!tokens.is("name") || tokens.to - tokens.from > LONGEST_KEYWORD) return false;
    const { text } = tokens;
    if (!sectionNamed(text) && !FIRST_OF_TWO_WORDS.test(text)) return false;
    return tokens.ahead(() => this.scanHeading()) !== undefined;
  }

  private takeHeading(): Section | undefined {
    return this.atHeading() ? this.scanHeading() : undefined;
  }

  private readObjective(sense: "min" | "max"): void {
    const { tokens, draft } = this;
    draft.sense = sense;
    if (/^multi$/i.test(tokens.text) && !tokens.startsLine) this.readSeveralObjectives();
    if (this.atHeading()) return;
    tokens.takeLabel();
    if (!this.atHeading()) draft.offset = this.readSum(OBJECTIVE);
  }

  /** "multi-objectives", and then for each: "name: Priority=2 Weight=1 AbsTol=0 RelTol=0" and a sum. */
  private readSeveralObjectives(): void {
    const { tokens } = this;
    const { extensions } = this.draft;
    tokens.next();
    this.skip("-", '"multi-objectives"');
    this.skip("name", '"multi-objectives"');
    while (!this.atHeading()) {
      const objective = extensions.addObjective(tokens.takeLabel() ?? this.expected("an objective's name and a colon"));
      this.ranked = objective;
      while (this.isAhead("name", "=")) {
        const field = RANK_WORDS.get(tokens.text.toLowerCase()) ?? this.expected("Priority, Weight, AbsTol or RelTol");
        tokens.next();
        tokens.next();
        const value = this.readNumber();
        this.take(() => extensions.setRank(objective, field, value));
      }
      if (!this.atObjectiveEnd()) objective.offset = this.readSum(OBJECTIVE);
    }
  }

  private atObjectiveEnd(): boolean {
    return this.atHeading() || (this.ranked !== undefined && this.tokens.endOfLabel() >= 0);
  }

  /** Whether these tokens come next. */
  private isAhead(...kinds: Token[]): boolean {
    const { tokens } = this;
    const takes = (kind: Token): boolean => {
      const matches = tokens.is(kind);
      tokens.next();
      return matches;
    };
    return tokens.is(kinds[0]) && tokens.ahead(() => kinds.every(takes));
  }

  private readSigns(): number {
    const { tokens } = this;
    let sign = 1;
    for (; tokens.is("+") || tokens.is("-"); tokens.next()) if (tokens.is("-")) sign = -sign;
    return sign;
  }

  private readVariable(): number {
    const { tokens } = this;
    if (!tokens.is("name")) this.expected("a variable");
    const column = this.draft.column(tokens.from, tokens.to);
    tokens.next();
    return column;
  }

  /** Adds the terms of a sum to a row, and returns its constant. */
  private readSum(row: number): number {
    const { tokens, draft } = this;
    let constant = 0;
    do {
      let coefficient = this.readSigns();
      if (row === OBJECTIVE && tokens.is("[")) {
        if (this.ranked) draft.unsupported("quadratic terms in one of several objectives");
        this.readQuadratic(coefficient);
        continue;
      }
      if (tokens.is("number")) {
        coefficient *= this.readCoefficient();
        if (tokens.is("*")) tokens.next();
        else if (!tokens.is("name") || (row === OBJECTIVE && this.atObjectiveEnd())) {
          constant += coefficient;
          continue;
        }
      }
      if (tokens.to - tokens.from === 3 && /^(nan|inf)$/i.test(tokens.text)) {
        draft.fail(`${describe(tokens.text)} can be neither a coefficient nor a variable`);
      }
      const column = this.readVariable();
      if (row !== OBJECTIVE) draft.addEntry(row, column, coefficient);
      else if (this.ranked) this.ranked.costs.set(column, (this.ranked.costs.get(column) ?? 0) + coefficient);
      else draft.cost[column] += coefficient;
    } while (tokens.is("+") || tokens.is("-"));
    return constant;
  }

  private readCoefficient(): number {
    const { tokens } = this;
    const { value } = tokens;
    if (!Number.isFinite(value)) this.draft.fail(`the coefficient ${describe(tokens.text)} is not finite`);
    tokens.next();
    return value;
  }

  private skip(kind: Token, what: string, value?: number): void {
    const { tokens } = this;
    if (!tokens.is(kind) || (value !== undefined && tokens.value !== value)) this.expected(what);
    tokens.next();
  }

  /** "[ x ^ 2 + 4 x * y ] / 2". Readers differ on what the brackets mean without the division, so it must be there. */
  private readQuadratic(sign: number): void {
    const { tokens } = this;
    tokens.inBrackets = true;
    tokens.next();
    while (!tokens.is("]")) {
      this.readProduct(sign / 2);
      if (!(tokens.is("+") || tokens.is("-") || tokens.is("]"))) this.expected('"+", "-" or "]"');
    }
    tokens.inBrackets = false;
    tokens.next();
    this.skip("/", '"/ 2" after the quadratic terms');
    this.skip("number", '"/ 2" after the quadratic terms', 2);
  }

  private readProduct(factor: number): void {
    const { tokens } = this;
    let coefficient = factor * this.readSigns();
    if (tokens.is("number")) {
      coefficient *= this.readCoefficient();
      if (tokens.is("*")) tokens.next();
    }
    const first = this.readVariable();
    const isSquare = tokens.is("^");
    this.skip(isSquare ? "^" : "*", '"^ 2", or "*" and a variable');
    if (isSquare) this.skip("number", "the power 2", 2);
    const second = isSquare ? first : this.readVariable();
    this.draft.quadratic.add(Math.max(first, second), Math.min(first, second), coefficient);
  }

  /** A signed number or infinity. NaN if there is none, and then only the signs are taken. */
  private scanNumber(): number {
    const { tokens } = this;
    const sign = this.readSigns();
    const value = tokens.is("number") || tokens.is("name") ? sign * tokens.value : Number.NaN;
    if (!Number.isNaN(value)) tokens.next();
    return value;
  }

  private readNumber(): number {
    const value = this.scanNumber();
    return Number.isNaN(value) ? this.expected("a number") : value;
  }

  private readRelation(): Relation {
    const relation = this.tokens.relation() ?? this.expected('"+", "-", "<=", ">=" or "="');
    this.tokens.next();
    return relation;
  }

  /** The "2 <=" of "2 <= x + y", turned to read from the sum. */
  private takeLeadingLimit(): [Relation, number] | undefined {
    const { tokens } = this;
    if (!tokens.ahead(() => !Number.isNaN(this.scanNumber()) && tokens.relation())) return undefined;
    const value = this.readNumber();
    return [MIRRORED[this.readRelation()], value];
  }

  /** The limits after a sum or a variable. There need be none if one came before it. */
  private readLimits(leading: [Relation, number] | undefined): [Relation, number][] {
    if (leading && !this.tokens.relation()) return [leading];
    const relation = this.readRelation();
    if (leading && (relation === "=" || leading[0] !== MIRRORED[relation])) {
      this.draft.fail('a range needs "<=" on both sides, or ">=" on both');
    }
    const trailing: [Relation, number] = [relation, this.readNumber()];
    return leading ? [leading, trailing] : [trailing];
  }

  /** Uses a number whose token has been passed, so that an error names the line of that token. */
  private take(use: () => void): void {
    const { tokens } = this;
    tokens.ahead(() => {
      tokens.line = tokens.previousLine;
      use();
    });
  }

  private setLimit(min: number[], max: number[], at: number, relation: Relation, value: number): void {
    const { draft } = this;
    this.take(() => {
      if (relation !== "<=") min[at] = draft.lower(value);
      if (relation !== ">=") max[at] = draft.upper(value);
    });
  }

  /** Whether the constraint compares two numbers, as "0 >= -1" does. Some writers give an empty row so. */
  private comparesNumbers(): boolean {
    const { tokens } = this;
    return tokens.ahead(
      () => !!this.takeLeadingLimit() && !Number.isNaN(this.scanNumber()) && tokens.startsLine && !tokens.relation(),
    );
  }

  private readConstraint(): void {
    const { tokens, draft } = this;
    const label = this.atSetType() ? undefined : tokens.takeLabel();
    if (this.atSetType()) {
      this.readSet(label);
      return;
    }
    const row = draft.addRow(label?.length ?? 0);
    this.labels.push(label);
    if (this.isAhead("name", "=", "number", "->")) {
      const column = this.readVariable();
      tokens.next();
      draft.extensions.addIndicator(row, column, tokens.value);
      tokens.next();
      tokens.next();
    }
    const leading = this.comparesNumbers() ? undefined : this.takeLeadingLimit();
    const constant = tokens.relation() ? 0 : this.readSum(row);
    for (const [relation, value] of this.readLimits(leading)) {
      this.setLimit(draft.rowMin, draft.rowMax, row, relation, value - constant);
    }
    if (!tokens.startsLine && tokens.endOfLabel() < 0 && !this.atHeading()) {
      this.expected("the end of the line, as only a number may stand on the right of a constraint");
    }
  }

  private readBound(): void {
    const { tokens, draft } = this;
    const leading = this.takeLeadingLimit();
    const column = this.readVariable();
    if (!leading && /^free$/i.test(tokens.text)) {
      tokens.next();
      draft.min[column] = -Infinity;
      draft.max[column] = Infinity;
      return;
    }
    if (!leading && !tokens.relation()) this.expected('"<=", ">=", "=" or "free"');
    for (const [relation, value] of this.readLimits(leading))
      this.setLimit(draft.min, draft.max, column, relation, value);
  }

  /** Whether "S1::" or "S2::" is here. */
  private atSetType(): boolean {
    const { tokens } = this;
    return tokens.to - tokens.from === 2 && this.isAhead("name", ":", ":") && /^s[12]$/i.test(tokens.text);
  }

  /** "name: S2:: x:1 y:2" */
  private readSet(label = this.atSetType() ? undefined : this.tokens.takeLabel()): void {
    const { tokens } = this;
    const { extensions } = this.draft;
    if (!this.atSetType()) this.expected('"S1::" or "S2::"');
    const set = extensions.addSet(label, tokens.text);
    for (let k = 0; k < 3; k++) tokens.next();
    while (this.atMember()) {
      const column = this.readVariable();
      tokens.next();
      const weight = this.readNumber();
      this.take(() => extensions.addMember(set, column, weight));
    }
  }

  /** Whether a variable and its weight are here, and not the name of the next set or row. */
  private atMember(): boolean {
    const { tokens } = this;
    const endsAtWeight = (): boolean => {
      tokens.next();
      tokens.next();
      if (Number.isNaN(this.scanNumber())) return false;
      return tokens.startsLine || tokens.endOfLabel() >= 0 || tokens.is("end of file") || this.atHeading();
    };
    return this.isAhead("name", ":") && tokens.ahead(endsAtWeight);
  }

  private readKind(section: Kind): void {
    const column = this.readVariable();
    if (section !== "semis") this.draft.integer[column] = 1;
    if (section === "binaries") this.binaries.push(column);
    if (section.startsWith("semi")) this.draft.extensions.semicontinuous.add(column);
  }
}

export function readLp(bytes: Uint8Array): LpFile {
  return new LpReader(bytes).read();
}
