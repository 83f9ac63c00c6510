import { readModel } from "../../io/read-model";
import { type ModelFormat, writeModel } from "../../io/write-model";
import { InputError } from "../../model/errors";
import { EXIT, type Job, type Reply } from "../command";

export default function convert(job: Job): Reply {
  const [from, to] = job.args;
  const format = /\.(mps|lp)(\.gz)?$/i.exec(to)?.[1].toLowerCase() as ModelFormat | undefined;
  if (!format) throw new InputError(`${to}: the name must end in .mps or .lp, with or without .gz, to tell the format`);
  job.write(to, writeModel(job.read(from, readModel), format));
  return { code: EXIT.proven, lines: [] };
}
