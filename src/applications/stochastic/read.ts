// SMPS: a core file in MPS, a time file that parts the stages, and a stoch file with the distribution.

import type { FileContent, FileModel } from "../../index";
import { describe } from "../../input/values";
import { type MpsFile, readMps } from "../../io/mps/reader";
import { decodeBytes } from "../../io/text/decode";
import { type Opener, openerOf } from "../common/files/reading";
import { range } from "../common/structures/lists";
import type { StochasticProblem } from "./problem";
import { readStoch } from "./read-stoch";
import { SmpsFile } from "./smps-file";

type SmpsName = "core" | "time" | "stoch";

/** The periods' names and columns. A row's stage follows from its columns and from when its numbers are known. */
function readTime(content: FileContent, core: MpsFile): { periods: string[]; columns: number[][] } {
  const file = new SmpsFile(content, core);
  const { cols } = core.model.matrix;
  const periods: string[] = [];
  const starts: number[] = [];
  const periodOf = new Map<number, number>();
  for (const { heading, fields } of file.lines("TIME", ["PERIODS", "ROWS", "COLUMNS"])) {
    if (heading[0] === "PERIODS") {
      if (fields.length !== 1 && fields.length !== 3)
        file.fail("a period needs its first column, its first row and its name");
      const name = fields[fields.length - 1];
      if (periods.includes(name)) file.fail(`the period ${describe(name)} is given twice`);
      periods.push(name);
      if (fields.length === 1) continue;
      const start = file.column(fields[0]);
      file.row(fields[1]);
      if (start <= (starts.at(-1) ?? -1)) file.fail("a period must start at a later column than the one before it");
      starts.push(start);
    } else {
      const at = heading[0] === "ROWS" ? file.row(fields[0]) : file.column(fields[0]);
      if (!periods.includes(fields[1])) file.fail(`${fields[0]} must be followed by one of the periods`);
      if (heading[0] === "COLUMNS") periodOf.set(at, periods.indexOf(fields[1]));
    }
  }
  if (periods.length < 2) file.fail(`the file must have two periods or more, but has ${periods.length}`);
  if (starts.length === periods.length) {
    for (const j of range(cols))
      periodOf.set(
        j,
        Math.max(
          0,
          starts.findLastIndex((start) => start <= j),
        ),
      );
  }
  const missing = range(cols).find((j) => !periodOf.has(j));
  if (missing !== undefined) file.fail(`the column ${core.model.columnNames[missing]} is in no period`);
  return { periods, columns: periods.map((_, period) => range(cols).filter((j) => periodOf.get(j) === period)) };
}

export function openStochastic(open: Opener<SmpsName>): StochasticProblem<FileModel> {
  const core = open("core", (content) => readMps(decodeBytes(content)));
  const { periods, columns } = open("time", (content) => readTime(content, core));
  const [firstStage, , ...laterStages] = columns;
  const factors = open("stoch", (content) => readStoch(content, core, periods));
  return { model: core.model, firstStage, ...(laterStages.length > 0 && { laterStages }), factors };
}

/** Reads a stochastic program from the contents of its three SMPS files. */
export function readStochastic(files: Readonly<Record<SmpsName, FileContent>>): StochasticProblem<FileModel> {
  return openStochastic(openerOf(files, ["core", "time", "stoch"]));
}
