import { solve } from "../api/solve";
import { checkPrice, checkRank, checkSet } from "../check/extensions";
import { readVariable, VARIABLE_KEYS } from "../check/named";
import { InputError } from "../input/errors";
import type { Solution } from "../input/options";
import { checkFunction, checkKeys, checkObject, describe, isList, refuse } from "../input/values";
import type { ArrayModel, Variable as Declaration, IndexedSet, Sense } from "../model/model";
import type { Result } from "../result/result";
import { type Goal, objectiveFields, type RankedGoal, tableFields } from "./assemble";
import type { Builder, Declarations, GoalOptions, PlanOptions, RequireOptions } from "./builder-types";
import { describePart } from "./expand";
import { Column } from "./expression";
import { familyOver } from "./families";
import { Formulation, Rows } from "./formulation";
import { type Key, type Name, Namespace } from "./names";
import { forEachItem } from "./nested";
import { alternativeOf, type Plan, type Point, planOf, pointOf } from "./plan";
import { SparseFamily } from "./sparse";

const LIMITS = ["min", "max", "equal"] as const;
const GOAL_KEYS = ["name", "priority", "weight", "absoluteTolerance", "relativeTolerance"];

type ByKeys<T> = T | ((...keys: Key[]) => T);
type Make = (name: string, keys: readonly Key[]) => unknown;

/** A function that gives nothing has most likely looked up a key that its data lack. */
function resolve(place: string, given: ByKeys<number>, keys: readonly Key[]): number {
  return typeof given === "function" ? (given(...keys) ?? refuse(place, "a number", undefined)) : given;
}

function priceOf(name: string, { soft = Infinity }: RequireOptions<ByKeys<number>>, keys: readonly Key[] = []): number {
  return soft === Infinity ? soft : checkPrice(`${name}.soft`, resolve(`${name}.soft`, soft, keys));
}

/** Its methods take what JavaScript may pass. `Builder` has the types that users see. */
class ModelBuilder {
  private readonly formulation = new Formulation();
  private readonly table = this.formulation.table;
  private readonly variableNames = new Namespace("variable");
  private readonly constraintNames = new Namespace("constraint");
  private readonly sets = new Map<string, IndexedSet>();
  /** The integer columns that the user has declared. */
  private readonly integers: number[] = [];
  private readonly ranked: RankedGoal[] = [];
  private goal: Goal | undefined;
  private unnamed = 0;

  constructor(private readonly name: string | undefined) {}

  variable(name: Name, declaration: Declaration = {}): Column {
    return this.variableNames.single(name, (whole) => {
      checkKeys(`The declaration of ${describe(whole)}`, declaration, VARIABLE_KEYS);
      return this.addVariable(whole, readVariable(whole, declaration));
    });
  }

  variables(name: string, axes: unknown, declarations: Declarations<Key[]> = {}): unknown {
    return this.addVariables(name, familyOver(name, axes), declarations);
  }

  sparseVariables(name: string, tuples: unknown, declarations: Declarations<Key[]> = {}): unknown {
    return this.addVariables(name, SparseFamily.over(name, tuples), declarations);
  }

  require(first: unknown, second?: unknown, third?: unknown): Rows {
    const isNamed = typeof first === "string" || (Array.isArray(first) && typeof first[0] === "string");
    const [relation, options] = isNamed ? [second, third] : [first, second];
    const add = (name: string): Rows => {
      if (options === undefined) return this.formulation.require(name, relation, Infinity);
      checkKeys(`The options of ${describe(name)}`, options, ["soft"]);
      return this.formulation.require(name, relation, priceOf(name, options as RequireOptions));
    };
    return isNamed ? this.constraintNames.single(first as Name, add) : add(`constraint#${++this.unnamed}`);
  }

  requireEach(
    name: string,
    axes: unknown,
    rule: (...keys: Key[]) => unknown,
    options: RequireOptions<ByKeys<number>> = {},
  ): unknown {
    checkFunction(`The rule of ${describe(name)}`, rule);
    checkKeys(`The options of ${describe(name)}`, options, ["soft"]);
    const fill = familyOver(name, axes);
    this.constraintNames.family(name);
    return fill((whole, keys) => {
      const relation = rule(...keys);
      if (relation === null) return new Rows(this.table, whole, 0, 0);
      return this.formulation.require(whole, relation, priceOf(whole, options, keys));
    });
  }

  sos(name: Name, type: unknown, variables: unknown): void {
    this.constraintNames.single(name, (whole) => {
      if (!Array.isArray(variables)) refuse(`The variables of ${describe(whole)}`, "an array", variables);
      const columns = Array.from(variables, (member) => this.own(`The set ${describe(whole)}`, member).index);
      this.sets.set(whole, { name: whole, ...checkSet(whole, type, columns) });
    });
  }

  minimize(objective: unknown, options?: GoalOptions): void {
    this.addGoal("min", objective, options);
  }

  maximize(objective: unknown, options?: GoalOptions): void {
    this.addGoal("max", objective, options);
  }

  toModel(): ArrayModel {
    const { name, table, sets } = this;
    return {
      ...(name !== undefined && { name }),
      ...objectiveFields(this.goal, this.ranked, table.columnNames.length),
      ...tableFields(table),
      ...(sets.size > 0 && { sos: [...sets.values()] }),
      rowNames: this.constraintNames.publish(table.rowNames),
      columnNames: this.variableNames.publish(table.columnNames),
    };
  }

  solve(options: PlanOptions = {}): Plan {
    checkObject("options", options);
    const { formulation } = this;
    const { start, distinct, onSolution, ...others } = options;
    if (onSolution !== undefined) checkFunction("options.onSolution", onSolution);
    // The binaries that functions and conditions bring would make one solution count as several.
    const columns: number[] = [];
    if (distinct !== undefined) forEachItem(distinct, (item) => columns.push(this.own("options.distinct", item).index));
    const result = solve(this.toModel(), {
      ...others,
      start: start === undefined ? start : this.startFrom(start),
      distinct: distinct === undefined ? (others.solutions === undefined ? undefined : this.integers) : columns,
      onSolution: onSolution && ((solution: Solution) => onSolution(alternativeOf(formulation, solution))),
    });
    return planOf(formulation, result);
  }

  read(given: Result | ArrayLike<number>): Plan | Point {
    const isPoint = isList(given);
    const x = isPoint ? given : given?.x;
    if (!isList(x) || (!isPoint && !isList(given.activities)))
      refuse("What is read", "a result or an array of values", given);
    if (x.length > this.table.columnNames.length)
      throw new InputError("What is read has more values than the model has variables");
    return isPoint ? pointOf(this.formulation, x) : planOf(this.formulation, given);
  }

  cut(comparison: unknown) {
    const { affine, min, max } = this.formulation.cut(comparison);
    return { coefficients: { index: affine.index, value: affine.value }, min, max };
  }

  private own(place: string, item: unknown): Column {
    if (!(item instanceof Column)) throw new InputError(`${place} has ${describePart(item)} where a variable belongs`);
    if (item.owner === this.table) return item;
    throw new InputError(`${place} has the variable ${describe(item.name)}, which belongs to another model`);
  }

  private startFrom(start: NonNullable<PlanOptions["start"]>): Record<string, number> {
    const { columnNames } = this.table;
    const isObject = typeof start === "object" && start !== null;
    if (isObject && "x" in start) return Object.fromEntries(Array.from(start.x, (value, j) => [columnNames[j], value]));
    if (!isObject || !(Symbol.iterator in start))
      refuse("options.start", "a plan, or pairs of a variable and its value", start);
    return Object.fromEntries(Array.from(start, (pair) => [this.own("options.start", pair?.[0]).name, pair[1]]));
  }

  private addVariable(name: string, declaration: ReturnType<typeof readVariable>): Column {
    const index = this.table.addColumn(name, declaration);
    if (declaration.integer) this.integers.push(index);
    return new Column(this.table, index);
  }

  private addVariables(stem: string, fill: (make: Make) => unknown, given: Declarations<Key[]>): unknown {
    checkKeys(`The declaration of ${describe(stem)}`, given, VARIABLE_KEYS);
    const varying = LIMITS.filter((key) => typeof given[key] === "function");
    const shared = varying.length === 0 ? readVariable(stem, given as Declaration) : undefined;
    this.variableNames.family(stem);
    return fill((name, keys) => {
      if (shared) return this.addVariable(name, shared);
      const declaration = { ...given };
      for (const key of varying) declaration[key] = resolve(`${name}.${key}`, given[key] as ByKeys<number>, keys);
      return this.addVariable(name, readVariable(name, declaration as Declaration));
    });
  }

  private addGoal(sense: Sense, objective: unknown, options: GoalOptions | undefined): void {
    const sign = sense === "min" ? 1 : -1;
    if (options === undefined) {
      this.goal = { sense, ...this.formulation.objective(undefined, objective, sign, false) };
      return;
    }
    checkKeys("The objective's options", options, GOAL_KEYS);
    const { name = `objective#${this.ranked.length + 1}` } = options;
    if (typeof name !== "string") refuse("The objective's name", "a string", name);
    if (this.ranked.some((other) => other.name === name))
      throw new InputError(`The model already has an objective called ${describe(name)}`);
    const rank = checkRank(name, options);
    const { linear } = this.formulation.objective(name, objective, sign * rank.weight, true);
    this.ranked.push({ ...rank, name, sense, linear });
  }
}

/** Begins a model, to write with variables and expressions. The name is used in files and reports. */
export function createModel(name?: string): Builder {
  if (name !== undefined && typeof name !== "string") refuse("The model's name", "a string", name);
  return new ModelBuilder(name) as Builder;
}
