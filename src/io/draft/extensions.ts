// Semi-continuous variables, special ordered sets, indicators and several objectives, while a file is being read.

import { describe } from "../../input/values";
import { type CheckedObjective, type Extensions, inUse } from "../../model/extensions";
import type { Indicator } from "../../model/model";
import { FileError } from "../file-error";
import { distinctNames } from "./aliases";
import type { FileModel } from "./file-model";

export interface DraftSet {
  readonly name: string | undefined;
  readonly type: 1 | 2;
  /** Each member's weight, by its column. The weights give only the order. */
  readonly weights: Map<number, number>;
}

/** In the order in which MPS gives them. */
export const RANK_FIELDS = ["priority", "weight", "absoluteTolerance", "relativeTolerance"] as const;

export type DraftObjective = Record<(typeof RANK_FIELDS)[number] | "offset", number> & {
  readonly name: string | undefined;
  readonly costs: Map<number, number>;
};

export class DraftExtensions {
  readonly semicontinuous = new Set<number>();
  readonly sets: DraftSet[] = [];
  readonly objectives: DraftObjective[] = [];
  private readonly indicators = new Map<number, Indicator & { readonly line: number }>();

  constructor(private readonly place: { readonly line: number }) {}

  private fail(reason: string, line = this.place.line): never {
    throw new FileError(reason, line);
  }

  addSet(name: string | undefined, type: string): DraftSet {
    const set: DraftSet = { name, type: type.endsWith("2") ? 2 : 1, weights: new Map() };
    this.sets.push(set);
    return set;
  }

  /** Members without weights keep the file's order. */
  addMember({ weights }: DraftSet, column: number, weight = weights.size): void {
    if (weights.has(column)) this.fail("a variable occurs twice in one SOS constraint");
    weights.set(column, weight);
  }

  addIndicator(row: number, column: number, value: number): void {
    if (value !== 0 && value !== 1) this.fail(`an indicator's value must be 0 or 1, but is ${value}`);
    if (this.indicators.has(row)) this.fail("a row can have only one indicator");
    this.indicators.set(row, { row, column, value: value + 0, line: this.place.line });
  }

  addObjective(name: string | undefined): DraftObjective {
    const rank = { priority: 0, weight: 1, absoluteTolerance: 0, relativeTolerance: 0 };
    this.objectives.push({ name, costs: new Map(), offset: 0, ...rank });
    return this.objectives[this.objectives.length - 1];
  }

  setRank(objective: DraftObjective, field: (typeof RANK_FIELDS)[number], value: number): void {
    const least = field.endsWith("Tolerance") ? 0 : -Infinity;
    if (!(Number.isFinite(value) && value >= least)) this.fail(`${value} cannot be an objective's ${field}`);
    objective[field] = value;
  }

  finish({ min, max, integer, columnNames }: FileModel): Extensions | undefined {
    const indicators = Array.from(this.indicators.values(), ({ line, ...indicator }) => {
      const j = indicator.column;
      if (integer?.[j] && min[j] >= 0 && max[j] <= 1) return indicator;
      return this.fail(`the indicator ${describe(columnNames[j])} must be a binary variable`, line);
    });
    const setNames = distinctNames(
      this.sets.map(({ name }) => name),
      "s",
    );
    const sos = this.sets.map(({ type, weights }, k) => {
      const members = [...weights].sort(([, a], [, b]) => a - b);
      return { name: setNames[k], type, columns: members.map(([column]) => column) };
    });
    const objectiveNames = distinctNames(
      this.objectives.map(({ name }) => name),
      "obj",
    );
    const objectives = this.objectives.map(({ costs, ...rank }, k): CheckedObjective => {
      const cost = min.map((_, j) => costs.get(j) ?? 0);
      if (cost.every(Number.isFinite) && Number.isFinite(rank.offset))
        return { ...rank, name: objectiveNames[k], cost };
      return this.fail(`the objective ${describe(objectiveNames[k])} has a number that is not finite`);
    });
    const flags = this.semicontinuous.size > 0 ? new Uint8Array(min.length) : undefined;
    if (flags) for (const j of this.semicontinuous) flags[j] = 1;
    return inUse({ semicontinuous: flags, sos, indicators, objectives });
  }
}
