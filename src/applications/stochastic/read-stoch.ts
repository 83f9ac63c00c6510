// The stoch file of SMPS: sections INDEP, BLOCKS and SCENARIOS.

import type { FileContent } from "../../index";
import { describe, suggestion } from "../../input/values";
import type { MpsFile } from "../../io/mps/reader";
import { entryAt } from "./formulate";
import type { Change, Factor, Scenario } from "./problem";
import { type Line, SmpsFile } from "./smps-file";

/** Only the first three are read. The others are known so that they can be refused by name. */
const SECTIONS = ["INDEP", "BLOCKS", "SCENARIOS", "NODES", "DISTRIB", "CHANCE", "ICC"];
const BOUND_TYPES = ["UP", "LO", "FX"];
/** Names for the right-hand side that files use whatever the core calls it. */
const RHS_NAMES = /^(RHS\w*|RIGHT)$/i;

/** How a section's numbers act on the core's. */
const MODES: Record<string, (core: number, value: number) => number> = {
  REPLACE: (_, value) => value,
  ADD: (core, value) => core + value,
  MULTIPLY: (core, value) => core * value,
};

/** The continuous distributions of INDEP, by their two parameters. */
const DISTRIBUTIONS: Record<string, (a: number, b: number, random: () => number) => number> = {
  UNIFORM: (low, high, random) => low + (high - low) * random(),
  NORMAL: (mean, variance, random) =>
    mean + Math.sqrt(-2 * variance * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
};

/** A random number of the core: its name, its value there, and the change that gives it another. */
interface Entry {
  readonly name: string;
  readonly usual: number;
  change(value: number): Change;
}

/** Changes by their entries' names, so that a later one replaces an inherited one. */
interface Outcome {
  readonly probability: number;
  readonly changes: Map<string, Change>;
  readonly history: Scenario["history"];
}

class StochReader {
  private readonly listed = new Map<string, Outcome[]>();
  private readonly drawn: Factor[] = [];
  private readonly scenarios = new Map<string, Outcome>();
  /** The outcome that a BL or SC line has opened, and that line's section. */
  private open: { outcome: Outcome; heading: Line["heading"] } | undefined;

  constructor(
    private readonly file: SmpsFile,
    private readonly periods: readonly string[],
  ) {}

  read(): Factor[] {
    for (const line of this.file.lines("STOCH", SECTIONS)) {
      const [section, distribution = "DISCRETE"] = line.heading.filter((word) => !(word in MODES));
      if (section === "INDEP" && (distribution === "DISCRETE" || distribution in DISTRIBUTIONS)) {
        this.readIndependent(line, distribution);
      } else if (section === "BLOCKS" && distribution === "DISCRETE") this.readOutcomes(line, "BL");
      else if (section === "SCENARIOS" && distribution === "DISCRETE") this.readOutcomes(line, "SC");
      else this.file.fail(`the section ${describe(line.heading.join(" "))} is not supported`);
    }
    const listed = Array.from(this.listed, ([name, outcomes]) => ({
      name,
      scenarios: outcomes.map(({ probability, changes, history }) => ({
        probability,
        changes: [...changes.values()],
        ...(history && { history }),
      })),
    }));
    return [...listed, ...this.drawn];
  }

  /** With more than two stages: the parent's labels before this period, and from there on the outcome's own. */
  private historyOf(own: number, period: string | undefined, parent?: Outcome): Scenario["history"] {
    const { periods } = this;
    if (periods.length === 2 || period === undefined) return undefined;
    const branches = periods.findIndex((name) => name.toUpperCase() === period.toUpperCase());
    if (branches < 0) this.file.fail(`the time file has no period ${describe(period)}.${suggestion(period, periods)}`);
    return periods.slice(1).map((_, k) => (k + 1 < branches ? (parent?.history?.[k] ?? -1) : own));
  }

  private addOutcome(factor: string, probability: string | undefined, period?: string, parent?: Outcome): Outcome {
    const outcomes = this.listed.get(factor) ?? [];
    const outcome = {
      probability: this.file.toNumber(probability, "the probability"),
      changes: new Map(parent?.changes),
      history: this.historyOf(outcomes.length, period, parent),
    };
    if (outcome.probability < 0 || outcome.probability > 1)
      this.file.fail(`the probability ${probability} is not from 0 to 1`);
    this.listed.set(factor, outcomes);
    outcomes.push(outcome);
    return outcome;
  }

  /** column row value [period] probability, with the distribution's parameters as the two numbers if it has any. */
  private readIndependent({ heading, fields }: Line, distribution: string): void {
    const { file } = this;
    const [entry, rest] = this.entryOf(fields);
    if (rest.length < 2 || rest.length > 3)
      file.fail("an INDEP line needs a column, a row, a value, perhaps a period, and a probability");
    const first = file.toNumber(rest[0], "the value");
    if (distribution === "DISCRETE") {
      this.addOutcome(entry.name, rest.at(-1), rest.at(-3) && rest[1]).changes.set(
        entry.name,
        changeOf(entry, first, heading),
      );
      return;
    }
    const second = file.toNumber(rest.at(-1), "the second parameter");
    if (distribution === "NORMAL" && second < 0) file.fail(`the variance ${second} is below 0`);
    const draw = (random: () => number) => [
      changeOf(entry, DISTRIBUTIONS[distribution](first, second, random), heading),
    ];
    this.drawn.push({ name: entry.name, draw });
  }

  private readOutcomes({ heading, fields }: Line, marker: "BL" | "SC"): void {
    const { file, open } = this;
    if (fields[0].toUpperCase() === marker && !(file.hasColumn(fields[0]) && file.hasRow(fields[1]))) {
      this.open = { heading, outcome: marker === "BL" ? this.openBlock(fields) : this.openScenario(fields) };
      return;
    }
    if (open?.heading !== heading) this.file.fail(`a line that starts with ${marker} must come before the values`);
    // A line may have a second row and value for its column.
    for (let left = fields; left.length > 1 || left === fields; ) {
      const [entry, [value, ...more]] = this.entryOf(left);
      open.outcome.changes.set(entry.name, changeOf(entry, file.toNumber(value, "the value"), heading));
      left = [fields[0], ...more];
    }
  }

  /** BL name [period] probability. Later outcomes of a block list only what differs from its first. */
  private openBlock(fields: readonly string[]): Outcome {
    if (fields.length < 3 || fields.length > 4) this.file.fail("a BL line needs a name, a period and a probability");
    return this.addOutcome(fields[1], fields.at(-1), fields.at(-4) && fields[2], this.listed.get(fields[1])?.[0]);
  }

  /** SC name parent probability [period]. A scenario lists only what differs from its parent. */
  private openScenario([, name, parent = "", probability, period]: readonly string[]): Outcome {
    const { file, scenarios } = this;
    if (probability === undefined) file.fail("an SC line needs a name, a parent, a probability and a period");
    if (scenarios.has(name)) file.fail(`the scenario ${describe(name)} is given twice`);
    const inherited = scenarios.get(parent);
    if (!inherited && !/^'?ROOT'?$/i.test(parent))
      file.fail(`the parent ${describe(parent)} is neither ROOT nor an earlier scenario`);
    const outcome = this.addOutcome("SCENARIOS", probability, period, inherited);
    scenarios.set(name, outcome);
    return outcome;
  }

  /** The entry that a line's first fields name, and the fields after those. */
  private entryOf(fields: readonly string[]): [Entry, string[]] {
    const { file } = this;
    const { model, rhsName } = file.core;
    const word = fields[0].toUpperCase();
    const name = `${fields[0]} ${fields[1]}`;
    if (!file.hasColumn(fields[0])) {
      if (BOUND_TYPES.includes(word)) return [this.bound(word, file.column(fields[2])), fields.slice(3)];
      if (word === rhsName?.toUpperCase() || RHS_NAMES.test(word))
        return [this.rightHandSide(file.row(fields[1])), fields.slice(2)];
    }
    const [variable, row] = [file.column(fields[0]), file.row(fields[1])];
    if (row < 0)
      return [{ name, usual: model.cost[variable], change: (cost) => ({ variable, cost }) }, fields.slice(2)];
    const usual = model.matrix.value[entryAt(model.matrix, row, variable)] ?? 0;
    return [{ name, usual, change: (coefficient) => ({ row, variable, coefficient }) }, fields.slice(2)];
  }

  private bound(type: string, variable: number): Entry {
    const { min, max, columnNames } = this.file.core.model;
    return {
      name: `${type} ${columnNames[variable]}`,
      usual: (type === "UP" ? max : min)[variable],
      change: (value) => ({ variable, min: type === "UP" ? undefined : value, max: type === "LO" ? undefined : value }),
    };
  }

  /** Each of the row's limits keeps its distance from the right-hand side, which is 0 unless it is a range. */
  private rightHandSide(row: number): Entry {
    if (row < 0) this.file.fail("the objective's constant cannot be random");
    const { model, rhs } = this.file.core;
    const moved = (limit: number, value: number) => (Number.isFinite(limit) ? value + (limit - rhs[row]) : undefined);
    return {
      name: `RHS ${model.rowNames[row]}`,
      usual: rhs[row],
      change: (value) => ({ row, min: moved(model.rowMin[row], value), max: moved(model.rowMax[row], value) }),
    };
  }
}

function changeOf(entry: Entry, value: number, heading: Line["heading"]): Change {
  return entry.change(MODES[heading.find((word) => word in MODES) ?? "REPLACE"](entry.usual, value));
}

export function readStoch(content: FileContent, core: MpsFile, periods: readonly string[]): Factor[] {
  return new StochReader(new SmpsFile(content, core), periods).read();
}
