import { basename } from "node:path";
import { solve } from "../../api/solve";
import { solveDecomposed } from "../../api/solve-decomposed";
import { checkExtendedModel } from "../../check/model";
import { InputError } from "../../input/errors";
import { type Method, ORACLE_TOLERANCE } from "../../input/options";
import { readBlocks } from "../../io/blocks";
import type { FileModel } from "../../io/draft/file-model";
import { readModel } from "../../io/read-model";
import type { Result } from "../../result/result";
import { type Verification, verify } from "../../verify/verify";
import type { CommandContext, Outcome } from "../command";
import { type Figures, withoutNoise } from "../noise";
import type { Section } from "../report/page";
import { statisticsLines } from "../statistics";
import { type Cell, counted } from "../text";
import { explain } from "./explain";

interface Flags {
  readonly decompose?: string;
  readonly redis?: string;
  readonly method?: Method;
  readonly stats?: boolean;
}

function describeSize({ matrix: { rows, cols, start }, integer }: FileModel): string {
  const integers = integer ? ` (${integer.reduce((sum, flag) => sum + flag, 0)} integer)` : "";
  return `${counted(rows, "row")}, ${counted(cols, "variable")}${integers}, ${counted(start[cols], "nonzero")}`;
}

async function solveByBlocks(
  context: CommandContext<Flags>,
  model: FileModel,
  source: string,
): Promise<[Result, string]> {
  const { redis, method = "auto" } = context.flags;
  if (method !== "auto") throw new InputError("--method cannot be used with --decompose");
  const blocks = source === "auto" ? source : context.read(source, (bytes) => readBlocks(bytes, model));
  const { options } = context;
  const result = await (redis === undefined
    ? solveDecomposed({ model, blocks }, options)
    : (await import("../../cluster")).solveDecomposed({ model, blocks }, { ...options, redis, onNote: context.note }));
  if (result.blocks === 0) return [result, "no blocks, so solved whole"];
  return [result, `${counted(result.blocks, "block")}, ${counted(result.couplingRows, "coupling row")}`];
}

function describeCheck({ ok, problems, unchecked }: Verification): string {
  if (!ok) return `no: ${problems.join("; ")}`;
  return unchecked.length > 0 ? `in part: ${unchecked.join("; ")}` : "yes, against the model";
}

/** The tables of a solution, or else the explanation of why there is none. */
async function sections(
  model: FileModel,
  result: Figures,
  [heading, ...reasons]: readonly string[],
): Promise<Section[]> {
  const [{ figure, table }, { matrixPicture }] = await Promise.all([
    import("../report/page"),
    import("../report/charts"),
  ]);
  const picture = figure("The matrix", matrixPicture(model.matrix));
  if (!Number.isFinite(result.objective)) {
    return heading
      ? [
          table(
            "Why",
            [heading],
            reasons.map((line) => [line]),
          ),
          picture,
        ]
      : [picture];
  }
  const values = Array.from(result.x, (value, j) => [model.columnNames[j], value, result.reducedCosts[j] ?? ""]);
  const duals = Array.from(result.y, (dual, i) => [model.rowNames[i], dual]);
  const isNonzero = ([, value]: readonly Cell[]) => value !== 0;
  return [
    table("Variables that are not zero", ["variable", "value", "reduced cost"], values.filter(isNonzero)),
    table("Rows with a price", ["row", "dual"], duals.filter(isNonzero)),
    picture,
  ];
}

export default async function solveFile(context: CommandContext<Flags>): Promise<Outcome> {
  const [path] = context.args;
  const { decompose, method, redis, stats } = context.flags;
  if (redis !== undefined && decompose === undefined) throw new InputError("--redis needs --decompose");
  if (stats && decompose !== undefined) throw new InputError("--stats cannot be used with --decompose");
  const model = context.read(path, readModel);
  const title = model.name ?? basename(path);
  context.note(`${title}: ${describeSize(model)}`);

  const [result, structure] =
    decompose === undefined
      ? [solve(model, { ...context.options, method, statistics: stats })]
      : await solveByBlocks(context, model, decompose);
  const makesClaims =
    result.status === "infeasible" || result.status === "unbounded" || Number.isFinite(result.objective);
  const check = verify(model, result, { tolerance: Math.max(context.options.tolerance ?? 0, ORACLE_TOLERANCE) });
  const shown = withoutNoise(model, result);
  const { text, details } = explain(checkExtendedModel(model), result, shown.x, context.options);

  return {
    // A claim that fails its check is not passed on as an answer.
    result: check.ok ? result : { ...result, status: "numerical-trouble" },
    shown,
    details: { ...(makesClaims ? { verified: check.ok } : {}), ...details, statistics: result.statistics },
    facts: {
      ...(result.relaxed && { integers: "relaxed" }),
      ...(result.infeasibility !== undefined && { "worst row missed by": result.infeasibility }),
      ...(structure && { structure }),
      ...(makesClaims && { verified: describeCheck(check) }),
    },
    text: [...text, ...statisticsLines(result.statistics)],
    page: async () => ({ title, subtitle: describeSize(model), sections: await sections(model, shown, text) }),
  };
}
