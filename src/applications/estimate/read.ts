import type { FileContent } from "../../index";
import { FileError } from "../../index";
import { checkKeys, describe } from "../../input/values";
import { Table } from "../common/files/csv";
import { range } from "../common/structures/lists";
import type { Sample } from "./slab";

interface SampleFile {
  readonly samples: Sample[];
  /** The names of the input columns, and of the output column. */
  readonly inputs: string[];
  readonly output: string;
  /** The names of the columns that were left out because they hold no measurements. */
  readonly ignored: readonly string[];
  /** The line that each sample is on. */
  readonly lines: readonly number[];
  /** The lines of units and of totals, which were left out. */
  readonly skipped: readonly number[];
}

/** Columns go by name, or by number from 1. */
interface SampleColumns {
  /** Unless given: a column named "output" or "y", or else the last. */
  readonly output?: string;
  /** All the others unless given. */
  readonly inputs?: readonly string[];
}

/** A column that is named as the output must hold it, even if that means refusing the file. */
function defaultOutput(table: Table): number {
  const lower = [...table.names, ...table.ignored].map((name) => name.toLowerCase());
  const named = lower.find((name) => name === "output" || (name === "y" && !lower.includes("z")));
  return named === undefined ? table.names.length - 1 : table.find(named);
}

/** Reads samples from CSV, a row each. */
export function readSamples(content: FileContent, columns: SampleColumns = {}): SampleFile {
  checkKeys("columns", columns, ["output", "inputs"]);
  const table = new Table(content, ["output", "y", columns.output, ...(columns.inputs ?? [])]);
  const { names, ignored, lines, skipped } = table;
  const output = columns.output === undefined ? defaultOutput(table) : table.find(columns.output);
  const inputs = columns.inputs?.map((name) => table.find(name)) ?? range(names.length).filter((k) => k !== output);
  if (inputs.includes(output))
    throw new FileError(`the column ${describe(names[output])} cannot be both input and output`);
  const values = inputs.map((k) => table.column(k));
  const samples = Array.from(table.column(output), (value, row) => ({
    inputs: values.map((column) => column[row]),
    output: value,
  }));
  return { samples, inputs: inputs.map((k) => names[k]), output: names[output], ignored, lines, skipped };
}
