import { InputError } from "../../input/errors";
import { readModel } from "../../io/read-model";
import { type ModelFormat, writeModel } from "../../io/write-model";
import { type CommandContext, EXIT, type Reply } from "../command";

export default function convert(context: CommandContext): Reply {
  const [from, to] = context.args;
  const format = /\.(mps|lp)(\.gz)?$/i.exec(to)?.[1].toLowerCase() as ModelFormat | undefined;
  if (!format) throw new InputError(`${to}: the name must end in .mps or .lp, with or without .gz, to tell the format`);
  context.write(to, writeModel(context.read(from, readModel), format));
  return { code: EXIT.proven, lines: [] };
}
