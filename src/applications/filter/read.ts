import type { FileContent } from "../../index";
import { FileError } from "../../index";
import { checkKeys, describe } from "../../input/values";
import { Table } from "../common/files/csv";

/** Columns go by name, or by number from 1. */
export interface SignalColumns {
  /** Unless given: a column named "input", or else the first of the last two that is not the desired signal. */
  readonly input?: string;
  /** Unless given: a column named "desired", or else the last that is not the input. */
  readonly desired?: string;
}

interface Signals {
  input: Float64Array;
  desired: Float64Array;
}

/** The signals, with the names of their columns and the lines that were left out. */
export function openSignals(content: FileContent, columns: SignalColumns) {
  checkKeys("columns", columns, ["input", "desired"]);
  const table = new Table(content, [columns.input ?? "input", columns.desired ?? "desired"]);
  const last = table.names.length - 1;
  const [input, desired] = (["input", "desired"] as const).map((role) => {
    const name = columns[role] ?? [...table.names, ...table.ignored].find((known) => known.toLowerCase() === role);
    return name === undefined ? undefined : table.find(name);
  });
  const to = desired ?? (input === last ? last - 1 : last);
  const from = input ?? (to === last - 1 ? last : last - 1);
  if (from === to)
    throw new FileError(`the column ${describe(table.names[to])} cannot be both the input and the desired signal`);
  const signals: Signals = { input: table.column(from), desired: table.column(to) };
  return { signals, names: { input: table.names[from], desired: table.names[to] }, skipped: table.skipped };
}

/** Reads a filter's input and the output desired of it from CSV, a row for each step of time. */
export function readSignals(content: FileContent, columns: SignalColumns = {}): Signals {
  return openSignals(content, columns).signals;
}
