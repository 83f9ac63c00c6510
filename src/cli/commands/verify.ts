import { readModel } from "../../io/read-model";
import { readSolution } from "../../io/solution";
import { verify } from "../../verify/verify";
import { type CommandContext, EXIT, type Reply } from "../command";

export default function verifyFile(context: CommandContext<{ json?: boolean }>): Reply {
  const model = context.read(context.args[0], readModel);
  const claims = context.read(context.args[1], readSolution);
  const verdict = verify(model, claims, { tolerance: context.options.tolerance });
  const code = verdict.ok ? EXIT.proven : EXIT.unproven;
  const { status, objective, relaxed } = claims;
  if (context.flags.json) return { code, lines: [JSON.stringify({ ...verdict, status, objective, relaxed })] };
  const claim = [status, Number.isFinite(objective) && `objective ${objective}`, relaxed && "integrality relaxed"];
  const lines = [
    `${verdict.ok ? "Verified" : "Rejected"}: ${claim.filter(Boolean).join(", ")}`,
    ...verdict.problems.map((problem) => `  wrong: ${problem}`),
    ...verdict.unchecked.map((claim) => `  not checked: ${claim}`),
  ];
  return { code, lines };
}
