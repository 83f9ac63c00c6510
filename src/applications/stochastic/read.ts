// SMPS: a core file in MPS, a time file that parts the stages, and a stoch file with the distribution.
import { decodeBytes, type FileContent } from "../../io/decode";
import type { FileModel } from "../../io/draft";
import { type MpsFile, readMps } from "../../io/mps-reader";
import { range } from "../common/lists";
import { type Opener, openerOf } from "../common/reading";
import type { StochasticProblem } from "./problem";
import { readStoch } from "./read-stoch";
import { SmpsFile } from "./smps-file";

type SmpsName = "core" | "time" | "stoch";

/** The first-stage columns. A row's stage follows from its columns and from whether it is random. */
function readTime(content: FileContent, core: MpsFile): number[] {
  const file = new SmpsFile(content, core);
  const { cols } = core.model.matrix;
  const periods: string[] = [];
  const starts: number[] = [];
  const periodOf = new Map<number, number>();
  for (const { heading, fields } of file.lines("TIME", ["PERIODS", "ROWS", "COLUMNS"])) {
    if (heading[0] === "PERIODS") {
      if (fields.length !== 1 && fields.length !== 3)
        file.fail("a period needs its first column, its first row and its name");
      if (periods.push(fields[fields.length - 1]) > 2)
        file.fail("this is a third period, but only two stages are supported");
      if (fields.length === 1) continue;
      starts.push(file.column(fields[0]));
      file.row(fields[1]);
      if (starts[1] <= starts[0]) file.fail("the second period must start at a later column than the first");
    } else {
      const at = heading[0] === "ROWS" ? file.row(fields[0]) : file.column(fields[0]);
      if (!periods.includes(fields[1])) file.fail(`${fields[0]} must be followed by one of the periods`);
      if (heading[0] === "COLUMNS") periodOf.set(at, periods.indexOf(fields[1]));
    }
  }
  if (periods.length < 2) file.fail(`the file must have two periods, but has ${periods.length}`);
  if (starts.length === 2) return range(starts[1]);
  const missing = range(cols).find((j) => !periodOf.has(j));
  if (missing !== undefined) file.fail(`the column ${core.model.columnNames[missing]} is in no period`);
  return range(cols).filter((j) => periodOf.get(j) === 0);
}

export function openStochastic(open: Opener<SmpsName>): StochasticProblem<FileModel> {
  const core = open("core", (content) => readMps(decodeBytes(content)));
  const firstStage = open("time", (content) => readTime(content, core));
  return { model: core.model, firstStage, factors: open("stoch", (content) => readStoch(content, core)) };
}

/** Reads a two-stage program from the contents of its three SMPS files. */
export function readStochastic(files: Readonly<Record<SmpsName, FileContent>>): StochasticProblem<FileModel> {
  return openStochastic(openerOf(files, ["core", "time", "stoch"]));
}
